//! Sockets and TLS. Every call blocks through a [`Waiter`], so it ends at a deadline or a cancel.

mod connect;
mod dns_lookup;
mod gateway;
mod http;
mod socket;
mod tcp_connect;
mod tls;
mod waiter;

pub use connect::connect;
pub use gateway::{Gateway, Incoming};
pub use http::send_request;
pub use waiter::{Canceller, Waiter};
