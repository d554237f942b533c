//! Resolves a host name in such a way that the worker can stop waiting at its deadline or when it
//! is cancelled. `connect` starts the lookup, and `tcp_connect` waits for its result.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::mpsc;

use super::waiter::Waiter;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::url::Address;
use crate::threads;

/// The stack size of the lookup thread. The size is Rust's generous default, because the system's
/// resolver runs plug-ins whose stack use is unknown.
const STACK_BYTES: usize = 2 * 1024 * 1024;

/// A name lookup that runs in the background.
pub struct Lookup<'a> {
    /// The host name and port that are being resolved.
    pub address: &'a Address,
    answer: mpsc::Receiver<io::Result<Vec<SocketAddr>>>,
}

impl<'a> Lookup<'a> {
    /// Starts resolving `address` and returns without waiting.
    pub fn start(address: &'a Address, waiter: &Waiter) -> Result<Self> {
        waiter.require_not_cancelled()?;
        let (sender, answer) = mpsc::channel();
        if let Some(known) = resolve_without_dns(address) {
            let _ = sender.send(Ok(known));
        } else {
            // The system's lookup cannot be interrupted, so it runs on a separate thread, which the
            // worker can abandon.
            let (Address { host, port }, wake_callback) = (address.clone(), waiter.wake_callback());
            threads::spawn("modio-dl-lookup", STACK_BYTES, move || {
                let _ = sender.send((host, port).to_socket_addrs().map(Iterator::collect));
                wake_callback();
            })?;
        }
        Ok(Self { address, answer })
    }

    /// Waits for the lookup and returns the host's addresses in the resolver's order.
    pub fn finish(self, waiter: &Waiter) -> Result<Vec<SocketAddr>> {
        let host = &self.address.host;
        loop {
            waiter.require_not_cancelled()?;
            if let Ok(found) = self.answer.try_recv() {
                let message = |cause| format!("Could not look up {host}: {cause}");
                return found.map_err(|cause| Error::transport(ErrorKind::Network, message(cause)));
            }
            if !waiter.wait_for_event() {
                return Err(waiter.timeout_error(format!("looking up {host}")));
            }
        }
    }
}

/// Resolves an IP address or `localhost` without the system's resolver. Returns `None` for any
/// other host name.
fn resolve_without_dns(address: &Address) -> Option<Vec<SocketAddr>> {
    let port = address.port;
    if address.is_localhost() {
        // Unencrypted traffic to `localhost` is allowed, so a resolver must not be able to point
        // that name at another machine.
        return Some(vec![(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()]);
    }
    address.ip().map(|ip| vec![(ip, port).into()])
}
