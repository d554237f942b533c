//! Sockets and TLS. Every call blocks through a [`Waiter`], so it ends at a deadline or a cancel.

mod dns_lookup;
mod gateway;
mod http;
mod socket;
mod tcp_connect;
mod tls;
mod waiter;

use std::io::{Read, Write};

pub use gateway::{Gateway, Incoming};
pub use http::send_request;
pub use waiter::{Canceller, Waiter};

use crate::config::Endpoint;
use crate::config::ca_pem::RootCertificates;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::proxy_tunnel::{self, Proxy};
use crate::protocol::url::Address;
use dns_lookup::Lookup;
use socket::Socket;

pub trait ReadWrite: Read + Write {}
impl<T: Read + Write> ReadWrite for T {}

/// A connection, with or without TLS. It fails with `WouldBlock` at the deadline or on a cancel.
pub type Stream<'w> = Box<dyn ReadWrite + 'w>;

pub fn connect<'w>(
    endpoint: &Endpoint,
    roots: &RootCertificates,
    waiter: &'w Waiter,
) -> Result<Stream<'w>> {
    let target = &endpoint.url.address;
    let proxy = endpoint.route.as_ref().map_err(Error::clone)?.proxy(target)?;
    let lookup = Lookup::start(proxy.as_ref().map_or(target, |proxy| &proxy.address), waiter)?;
    // The system's roots load while the name is looked up.
    let connector = endpoint.url.tls.then(|| tls::Connector::shared(roots, waiter)).transpose()?;
    let socket = match &proxy {
        Some(proxy) => open_tunnel(proxy, lookup, target, waiter)?,
        None => tcp_connect::connect(lookup, waiter)?,
    };
    match connector {
        Some(connector) => connector.handshake(&target.host, socket, waiter),
        None => Ok(Box::new(socket)),
    }
}

fn open_tunnel<'w>(
    proxy: &Proxy,
    lookup: Lookup,
    target: &Address,
    waiter: &'w Waiter,
) -> Result<Socket<'w>> {
    let blame_proxy = |error: Error| match error.kind {
        ErrorKind::Network | ErrorKind::Protocol => {
            let cause = format!("The proxy {} failed. {}", proxy.address, error.cause());
            Error::with_advice(ErrorKind::Proxy, cause, "Check the proxy settings.")
        }
        _ => error,
    };
    let mut socket = tcp_connect::connect(lookup, waiter).map_err(blame_proxy)?;
    let request = proxy_tunnel::request(proxy, target)?;
    let response =
        send_request(&mut socket, request, &proxy.address, waiter).map_err(blame_proxy)?;
    proxy_tunnel::check(proxy, &response)?;
    Ok(socket)
}
