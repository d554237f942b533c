//! Opens a connection to a server: a DNS lookup and TCP, followed by a proxy tunnel and TLS if they
//! are needed. `Gateway` and the REST client both connect through this file.

use super::socket::{Socket, Stream};
use super::waiter::Waiter;
use super::{dns_lookup::Lookup, http::send_request, tcp_connect, tls};
use crate::config::{Endpoint, ca_pem::RootCertificates};
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::proxy_tunnel::{self, Proxy};
use crate::protocol::url::Address;

/// Connects to `endpoint` before the waiter's deadline. TLS trusts `roots` in addition to the
/// system's root certificates.
pub fn connect<'w>(
    endpoint: &Endpoint,
    roots: &RootCertificates,
    waiter: &'w Waiter,
) -> Result<Stream<'w>> {
    // Forget the previous connection's address. Otherwise a timeout while this connection is being
    // opened would be recorded against that address.
    waiter.peer.set(None);
    let target = &endpoint.url.address;
    let proxy = endpoint.route.as_ref().map_err(Error::clone)?.proxy(target)?;
    let lookup = Lookup::start(proxy.as_ref().map_or(target, |proxy| &proxy.address), waiter)?;
    // The lookup is already running, so it overlaps with loading the system's root certificates.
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

/// Connects to `proxy`, and asks the proxy for a tunnel to `target`. `lookup` is the running lookup
/// of the proxy's host name.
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
