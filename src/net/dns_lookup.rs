//! Name lookup that can be given up on.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::mpsc;

use super::waiter::Waiter;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::url::Address;
use crate::threads;

/// Rust's default. The system's resolver runs plug-ins whose needs we cannot know.
const STACK_BYTES: usize = 2 * 1024 * 1024;

/// A lookup under way.
pub struct Lookup<'a> {
    pub address: &'a Address,
    answer: mpsc::Receiver<io::Result<Vec<SocketAddr>>>,
}

impl<'a> Lookup<'a> {
    pub fn start(address: &'a Address, waiter: &Waiter) -> Result<Self> {
        waiter.require_not_cancelled()?;
        let (sender, answer) = mpsc::channel();
        if let Some(known) = resolve_literal(address) {
            let _ = sender.send(Ok(known));
        } else {
            // The system's lookup cannot be interrupted, so it gets a thread that can be left behind.
            let (Address { host, port }, wake_callback) = (address.clone(), waiter.wake_callback());
            threads::spawn("modio-dl-lookup", STACK_BYTES, move || {
                let _ = sender.send((host, port).to_socket_addrs().map(Iterator::collect));
                wake_callback();
            })?;
        }
        Ok(Self { address, answer })
    }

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

fn resolve_literal(address: &Address) -> Option<Vec<SocketAddr>> {
    let port = address.port;
    if address.is_localhost() {
        // Plain text is allowed to this name, so no resolver gets a say in where it leads.
        return Some(vec![(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()]);
    }
    address.ip().map(|ip| vec![(ip, port).into()])
}
