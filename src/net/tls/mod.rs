//! Runs the TLS handshake for `connect`. The handshake requires TLS 1.2 or later, and always
//! verifies the certificate and the host name. The system's TLS library does the work, except under
//! Wine, where rustls does.

mod errors;
mod native;
#[cfg(openssl)]
mod system_roots_check;
#[cfg(windows)]
mod wine;

use std::sync::{Arc, Mutex};

pub use errors::readable_cause;

use super::socket::{Socket, Stream};
use super::waiter::Waiter;
use crate::config::ca_pem::RootCertificates;
use crate::error::{Error, ErrorKind, Result};
use crate::sync::lock;
use errors::HandshakeFailure;

/// The most recently built connector. Loading the system's root certificates takes most of a first
/// login's time and memory, so logins share the result. One entry is enough, because a game
/// normally passes the same `ca_pem` every time.
static CACHED_CONNECTOR: Mutex<Option<Arc<Connector>>> = Mutex::new(None);

/// A TLS client configuration with its root certificates loaded.
pub struct Connector {
    /// The extra root certificates from `ca_pem`. The cached connector is reused only if these
    /// certificates are the same.
    roots: RootCertificates,
    backend: Backend,
}

/// The TLS library that a connector uses.
enum Backend {
    Native(native_tls::TlsConnector),
    #[cfg(windows)]
    Wine(Arc<rustls::ClientConfig>),
}

impl Connector {
    /// Returns a connector that trusts `roots` and the system's root certificates, from the cache
    /// if possible.
    pub fn shared(roots: &RootCertificates, waiter: &Waiter) -> Result<Arc<Self>> {
        // The lock is held while the connector is built, so that only one connector is built when
        // several logins start together. Only workers take this lock, so it cannot stall the game's
        // thread.
        let mut cached = lock(&CACHED_CONNECTOR);
        if let Some(connector) = cached.as_ref().filter(|connector| connector.roots == *roots) {
            return Ok(connector.clone());
        }
        waiter.require_not_cancelled()?;
        let connector = Self { roots: roots.clone(), backend: Backend::new(roots)? };
        Ok(cached.insert(Arc::new(connector)).clone())
    }

    /// Runs the handshake with `host` over `socket`, and returns the encrypted stream.
    pub fn handshake<'w>(
        &self,
        host: &str,
        socket: Socket<'w>,
        waiter: &Waiter,
    ) -> Result<Stream<'w>> {
        let result = match &self.backend {
            Backend::Native(connector) => native::handshake(connector, host, socket),
            #[cfg(windows)]
            Backend::Wine(config) => wine::handshake(config, host, socket),
        };
        result.map_err(|failure| match failure {
            HandshakeFailure::TimedOutOrCancelled => {
                waiter.timeout_error(format!("in the TLS handshake with {host}"))
            }
            HandshakeFailure::Failed(_) if waiter.connection_closed.get() => {
                let cause = format!("The connection to {host} dropped in the TLS handshake");
                Error::transport(ErrorKind::Network, cause)
            }
            HandshakeFailure::Failed(cause) => {
                // Empty the cache, so that a retry reloads the system's root certificates. Those
                // certificates may have failed to load, or the player may repair them before the
                // retry.
                *lock(&CACHED_CONNECTOR) = None;
                #[cfg(openssl)]
                let has_system_roots = system_roots_check::has_system_roots;
                // Windows, Wine, macOS and iOS always come with root certificates.
                #[cfg(not(openssl))]
                let has_system_roots = || true;
                errors::handshake_failed(host, &cause, has_system_roots)
            }
        })
    }
}

impl Backend {
    /// Sets up rustls under Wine, and the system's TLS library everywhere else.
    fn new(roots: &RootCertificates) -> Result<Self> {
        #[cfg(windows)]
        if crate::platform::is_wine() {
            return wine::config(roots).map(Self::Wine);
        }
        #[cfg(openssl)]
        system_roots_check::require_utf8_paths()?;
        native::connector(roots).map(Self::Native)
    }
}
