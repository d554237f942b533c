//! The network I/O: name lookup, TCP, proxy tunnels, TLS, HTTP and the gateway's WebSocket. The
//! workers in `login` call this module. The formats of the messages are in `protocol`.
//!
//! Every call blocks the calling worker, but it does so through a [`Waiter`]. A call therefore
//! returns as soon as the waiter's deadline passes or the operation is cancelled. The exceptions are
//! loading the root certificates and reading the system's proxy settings, which cannot be interrupted.

mod connect;
mod dns_lookup;
mod gateway;
mod http;
mod socket;
mod stalled_addresses;
mod tcp_connect;
mod tls;
mod waiter;

pub use connect::connect;
pub use gateway::{Gateway, Incoming};
pub use http::send_request;
pub use waiter::{Waiter, WorkerControl};
