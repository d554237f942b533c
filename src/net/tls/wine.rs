//! The TLS backend that uses rustls. `tls::Connector` chooses this backend at run time if the game
//! runs under Wine or Proton.
//!
//! Wine's version of schannel, the TLS library of Windows, must never be used, for two reasons.
//! First, it rejects every certificate chain that a certificate authority issued. The error is
//! 0x800B010E, and comes from a revocation check that native-tls cannot turn off. Second, and
//! worse, it accepts a chain whose issuer it cannot find.

use std::io;
use std::sync::Arc;

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, NamedGroup, RootCertStore};

use super::errors::{HandshakeFailure, setup_failed, unusable_root};
use crate::config::ca_pem::RootCertificates;
use crate::error::Result;
use crate::net::socket::{Socket, Stream};

/// Builds a client configuration that trusts `roots` in addition to the system's root certificates.
pub fn config(roots: &RootCertificates) -> Result<Arc<ClientConfig>> {
    let mut store = RootCertStore::empty();
    // Wine fills this certificate store with the root certificates of the host Linux system.
    if let Ok(system) = schannel::cert_store::CertStore::open_current_user("ROOT") {
        store.add_parsable_certificates(system.certs().map(|root| root.to_der().to_vec().into()));
    }
    for (index, root) in roots.iter().enumerate() {
        store.add(root.clone()).map_err(|_| unusable_root(index))?;
    }
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange, and is small")]
    let mut provider = rustls::crypto::ring::default_provider();
    // Put X25519 first among the key exchange groups. The client's first message carries a key for
    // its first group only. If the server prefers another group, the handshake takes an extra round
    // trip.
    provider.kx_groups.sort_by_key(|group| group.name() != NamedGroup::X25519);
    let config = ClientConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()
        .map_err(setup_failed)?
        .with_root_certificates(store)
        .with_no_client_auth();
    Ok(config.into())
}

/// Runs the handshake with `host` over `socket`.
pub fn handshake<'w>(
    config: &Arc<ClientConfig>,
    host: &str,
    mut socket: Socket<'w>,
) -> Result<Stream<'w>, HandshakeFailure> {
    let failed = |cause: &dyn std::error::Error| HandshakeFailure::Failed(cause.to_string());
    let name = ServerName::try_from(host.to_owned()).map_err(|cause| failed(&cause))?;
    let mut tls = ClientConnection::new(config.clone(), name).map_err(|cause| failed(&cause))?;
    while tls.is_handshaking() {
        tls.complete_io(&mut socket).map_err(|cause| match cause.kind() {
            io::ErrorKind::WouldBlock => HandshakeFailure::TimedOutOrCancelled,
            _ => failed(&cause),
        })?;
    }
    Ok(Box::new(rustls::StreamOwned::new(tls, socket)))
}
