//! Name lookup that can be given up on.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::mpsc;

use super::Waiter;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::url::Address;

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
    std::thread::Builder::new()
        .name("modio-dl-lookup".into())
        .spawn(move || {
            let _ = sender.send((host, port).to_socket_addrs());
            alarm();
        })
        .map_err(|cause| Error::exhausted("a thread", cause))?;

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
