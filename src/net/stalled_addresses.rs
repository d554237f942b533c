//! Remembers the addresses that have stalled, so that the next connection in this process tries
//! other addresses first. An address "stalls" if it accepts a TCP connection and then times out.
//! The `Waiter` records each stall, and `tcp_connect` orders its attempts by this record.
//!
//! On some home networks IPv6 connects and then carries no data, while IPv4 works. The IPv6 attempt
//! wins the race to connect, so without this record every retry would use IPv6 again and time out.

use std::net::SocketAddr;
use std::sync::Mutex;

/// How many stalled addresses are remembered. Beyond that, the oldest is forgotten.
const CAPACITY: usize = 32;

/// The record that all operations in the process share.
pub static STALLED: Mutex<StalledAddresses> = Mutex::new(StalledAddresses(Vec::new()));

/// The addresses that have not answered since they stalled. The most recent stall is last.
pub struct StalledAddresses(Vec<SocketAddr>);

impl StalledAddresses {
    /// Records that `address` has just stalled.
    pub fn record(&mut self, address: SocketAddr) {
        self.forget(address);
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push(address);
    }

    /// Removes `address` from the record, because it has answered.
    pub fn forget(&mut self, address: SocketAddr) {
        self.0.retain(|stalled| *stalled != address);
    }

    /// Moves the stalled addresses to the end of `addresses`, with the most recent stall last.
    ///
    /// Among the other addresses, the family (IPv4 or IPv6) that stalled most recently goes last.
    /// The reason is that a broken route usually affects every address of its family, even the
    /// addresses of other servers. With no stall on record, the order does not change.
    pub fn move_to_end(&self, addresses: &mut [SocketAddr]) {
        addresses.sort_by_key(|address| {
            let own_stall = self.0.iter().position(|stalled| stalled == address);
            let family_stall = self.0.iter().rposition(|it| it.is_ipv6() == address.is_ipv6());
            // `None` (no stall) sorts first, and a more recent stall has a higher index.
            (own_stall, family_stall)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stalled_addresses_and_their_family_go_last_until_they_answer() {
        let [a6, a4, b6, b4] =
            ["[::1]:1", "127.0.0.1:1", "[::2]:1", "127.0.0.2:1"].map(|it| it.parse().unwrap());
        let order = |stalled: &StalledAddresses| {
            let mut addresses = [a6, a4, b6, b4];
            stalled.move_to_end(&mut addresses);
            addresses
        };
        let mut stalled = StalledAddresses(Vec::new());
        stalled.record(a6);
        assert_eq!(order(&stalled), [a4, b4, b6, a6]);
        stalled.record(a4);
        assert_eq!(order(&stalled), [b6, b4, a6, a4]);
        stalled.record(a6);
        assert_eq!(order(&stalled), [b4, b6, a4, a6]);
        stalled.forget(a6);
        stalled.forget(a4);
        assert_eq!(order(&stalled), [a6, a4, b6, b4]);
    }

    #[test]
    fn only_the_most_recent_stalls_are_kept() {
        let addresses: Vec<_> = (1..100).map(|port| ([127, 0, 0, 1], port).into()).collect();
        let mut stalled = StalledAddresses(Vec::new());
        addresses.iter().for_each(|address| stalled.record(*address));
        assert_eq!(stalled.0, addresses[addresses.len() - CAPACITY..]);
    }
}
