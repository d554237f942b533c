//! TLS 1.2 or later, with the certificate and the host name always checked.

mod errors;
mod native;
#[cfg(openssl)]
mod system_roots;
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

/// Loading the system's roots is most of a first login's time, and most of a login's memory.
/// A game has one set of further roots, so the last connector is kept.
static CACHED_CONNECTOR: Mutex<Option<Arc<Connector>>> = Mutex::new(None);

pub struct Connector {
    roots: RootCertificates,
    backend: Backend,
}

enum Backend {
    Native(native_tls::TlsConnector),
    #[cfg(windows)]
    Wine(Arc<rustls::ClientConfig>),
}

impl Connector {
    pub fn shared(roots: &RootCertificates, waiter: &Waiter) -> Result<Arc<Self>> {
        // Held while building, so that logins that start together build once. Workers only.
        let mut cached = lock(&CACHED_CONNECTOR);
        if let Some(connector) = cached.as_ref().filter(|connector| connector.roots == *roots) {
            return Ok(connector.clone());
        }
        waiter.require_not_cancelled()?;
        let connector = Self { roots: roots.clone(), backend: Backend::new(roots)? };
        Ok(cached.insert(Arc::new(connector)).clone())
    }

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
                // The system's roots may be mended, or may have failed to load: read them afresh.
                *lock(&CACHED_CONNECTOR) = None;
                #[cfg(openssl)]
                let has_system_roots = system_roots::has_system_roots;
                #[cfg(not(openssl))]
                let has_system_roots = || true;
                errors::handshake_failed(host, &cause, has_system_roots)
            }
        })
    }
}

impl Backend {
    fn new(roots: &RootCertificates) -> Result<Self> {
        #[cfg(windows)]
        if crate::platform::is_wine() {
            return wine::config(roots).map(Self::Wine);
        }
        #[cfg(openssl)]
        system_roots::require_utf8_paths()?;
        native::connector(roots).map(Self::Native)
    }
}
