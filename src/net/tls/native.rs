//! The system's TLS: OpenSSL, schannel or Secure Transport.

use native_tls::{Certificate, HandshakeError, Protocol, TlsConnector};

use super::errors::{HandshakeFailure, setup_failed, unusable_root};
use crate::config::ca_pem::RootCertificates;
use crate::error::Result;
use crate::net::socket::{Socket, Stream};

pub fn connector(roots: &RootCertificates) -> Result<TlsConnector> {
    let mut builder = TlsConnector::builder();
    builder.min_protocol_version(Some(Protocol::Tlsv12));
    for (index, root) in roots.iter().enumerate() {
        let certificate = Certificate::from_der(root).map_err(|_| unusable_root(index))?;
        builder.add_root_certificate(certificate);
    }
    builder.build().map_err(setup_failed)
}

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
