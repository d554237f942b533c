//! Opens a TCP connection to whichever of a host's addresses answers first ("Happy Eyeballs", RFC
//! 8305). The host is either the server or the proxy.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use mio::Token as EventId;
use mio::net::TcpStream;

use super::stalled_addresses::STALLED;
use super::{dns_lookup::Lookup, socket::Socket, waiter::Waiter};
use crate::clock::{self, Time};
use crate::error::{Error, ErrorKind, Result};
use crate::sync::lock;

/// How long one connection attempt runs before the next address is tried in parallel. RFC 8305
/// recommends this value.
const ATTEMPT_DELAY: Duration = Duration::from_millis(250);

/// Waits for `lookup`, then tries the addresses in order and returns the first connection that
/// succeeds. When an attempt fails, the next attempt starts immediately.
pub fn connect<'w>(lookup: Lookup, waiter: &'w Waiter) -> Result<Socket<'w>> {
    let address = lookup.address;
    let mut peers = alternate_families(lookup.finish(waiter)?);
    lock(&STALLED).move_to_end(&mut peers);
    // The event id of an attempt is its index in `peers`.
    let mut untried = peers.iter().copied().enumerate();
    let mut racing: Vec<(EventId, TcpStream)> = Vec::new();
    let mut next_attempt_at = Time::ZERO;
    let mut last_error = io::Error::other("it has no address");
    loop {
        while clock::now() >= next_attempt_at {
            let attempt = untried.next().map(|(index, peer)| start(peer, EventId(index), waiter));
            match attempt {
                Some(Ok(attempt)) => {
                    racing.push(attempt);
                    next_attempt_at = clock::now() + ATTEMPT_DELAY;
                }
                Some(Err(error)) => last_error = error,
                None => next_attempt_at = Time::MAX,
            }
        }
        if racing.is_empty() {
            if crate::platform::is_out_of_descriptors(&last_error) {
                return Err(Error::out_of_resource("a file descriptor", last_error));
            }
            let cause = format!("Could not connect to {address}: {last_error}");
            return Err(Error::transport(ErrorKind::Network, cause));
        }
        if !waiter.wait_for_event_until(next_attempt_at) {
            return Err(waiter.timeout_error(format!("connecting to {address}")));
        }
        for (event_id, stream) in std::mem::take(&mut racing) {
            match if waiter.is_ready(event_id) { is_connected(&stream) } else { Ok(false) } {
                Ok(true) => {
                    // Turn off Nagle's algorithm, which holds small writes back in order to combine
                    // them. The library sends a small message and then waits for the answer, so
                    // holding the message back would only add delay.
                    let _ = stream.set_nodelay(true);
                    waiter.peer.set(Some((peers[event_id.0], clock::now())));
                    return Ok(Socket::new(stream, waiter));
                }
                Ok(false) => racing.push((event_id, stream)),
                Err(error) => (last_error, next_attempt_at) = (error, Time::ZERO),
            }
        }
    }
}

/// Starts a non-blocking connection attempt, which `waiter` will report under `event_id`.
fn start(peer: SocketAddr, event_id: EventId, waiter: &Waiter) -> io::Result<(EventId, TcpStream)> {
    let mut stream = TcpStream::connect(peer)?;
    waiter.register(&mut stream, event_id)?;
    Ok((event_id, stream))
}

/// Returns whether an attempt has connected, or the error that it failed with.
fn is_connected(stream: &TcpStream) -> io::Result<bool> {
    let connected = stream.peer_addr().is_ok();
    // `take_error` must come after `peer_addr`. In the other order, a connection that is reset
    // between the two calls would look like an attempt that is still in progress.
    stream.take_error()?.map_or(Ok(connected), Err)
}

/// Interleaves IPv6 and IPv4 addresses, keeping the resolver's order within each family. If one
/// family is unreachable, connecting then takes only one `ATTEMPT_DELAY` longer.
fn alternate_families(addresses: Vec<SocketAddr>) -> Vec<SocketAddr> {
    // An address's rank is the number of earlier addresses in the same family.
    let rank_in_family = |index: usize| {
        addresses[..index].iter().filter(|it| it.is_ipv6() == addresses[index].is_ipv6()).count()
    };
    let mut order: Vec<_> = (0..addresses.len()).collect();
    order.sort_by_key(|&index| rank_in_family(index));
    order.into_iter().map(|index| addresses[index]).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_second_address_is_of_the_other_family() {
        let parse = |list: [&str; 4]| list.map(|address| address.parse().unwrap()).to_vec();
        assert_eq!(
            super::alternate_families(parse(["[::1]:1", "[::1]:2", "[::1]:3", "127.0.0.1:4"])),
            parse(["[::1]:1", "127.0.0.1:4", "[::1]:2", "[::1]:3"])
        );
    }
}
