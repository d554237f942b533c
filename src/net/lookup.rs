//! Name lookup that can be given up on.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::mpsc;

use super::Waiter;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::url::Address;
use crate::threads;

/// Rust's default. The system's resolver runs plug-ins whose needs we cannot know.
const STACK_BYTES: usize = 2 * 1024 * 1024;

pub fn resolve(address: &Address, waiter: &Waiter) -> Result<Vec<SocketAddr>> {
    let Address { host, port } = address.clone();
    if let Some(ip) = address.ip() {
        return Ok(vec![(ip, port).into()]);
    }
    if address.is_localhost() {
        // Plain text is allowed to this name, so no resolver gets a say in where it leads.
        return Ok(vec![(Ipv4Addr::LOCALHOST, port).into(), (Ipv6Addr::LOCALHOST, port).into()]);
    }

    // The system's lookup cannot be interrupted, so it gets a thread that can be left behind.
    let (sender, receiver) = mpsc::channel();
    let alarm = waiter.alarm();
    threads::spawn("modio-dl-lookup", STACK_BYTES, move || {
        let _ = sender.send((host, port).to_socket_addrs());
        alarm();
    })?;

    let host = &address.host;
    loop {
        if let Ok(found) = receiver.try_recv() {
            return found.map(Iterator::collect).map_err(|cause| {
                Error::link(ErrorKind::Network, format!("Could not look up {host}: {cause}"))
            });
        }
        if !waiter.wait() {
            return Err(waiter.gave_up(format!("looking up {host}")));
        }
    }
}
