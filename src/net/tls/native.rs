//! The TLS backend that uses the system's library through native-tls: OpenSSL on Linux and Android,
//! schannel on Windows, and Secure Transport on macOS and iOS. `tls::Connector` uses this backend
//! except under Wine.

use native_tls::{Certificate, HandshakeError, Protocol, TlsConnector};

use super::errors::{HandshakeFailure, setup_failed, unusable_root};
use crate::config::ca_pem::RootCertificates;
use crate::error::Result;
use crate::net::socket::{Socket, Stream};

/// Builds a connector that trusts `roots` in addition to the system's root certificates.
pub fn connector(roots: &RootCertificates) -> Result<TlsConnector> {
    let mut builder = TlsConnector::builder();
    builder.min_protocol_version(Some(Protocol::Tlsv12));
    for (index, root) in roots.iter().enumerate() {
        let certificate = Certificate::from_der(root).map_err(|_| unusable_root(index))?;
        builder.add_root_certificate(certificate);
    }
    builder.build().map_err(setup_failed)
}

/// Runs the handshake with `host` over `socket`.
pub fn handshake<'w>(
    connector: &TlsConnector,
    host: &str,
    socket: Socket<'w>,
) -> Result<Stream<'w>, HandshakeFailure> {
    match connector.connect(host, socket) {
        Ok(stream) => Ok(Box::new(stream)),
        Err(HandshakeError::WouldBlock(_)) => Err(HandshakeFailure::TimedOutOrCancelled),
        Err(HandshakeError::Failure(cause)) => Err(HandshakeFailure::Failed(cause.to_string())),
    }
}
