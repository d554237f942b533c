//! The network I/O: DNS lookups, TCP, proxy tunnels, TLS, HTTP and the gateway's WebSocket. This
//! module runs on the workers, which are the background threads that `login` starts. The formats of
//! the messages are in `protocol`.
//!
//! Every call blocks the calling worker, but waits through the worker's [`Waiter`]. A call
//! therefore returns as soon as the waiter's deadline passes or the operation is cancelled. Only
//! two steps cannot be interrupted: loading the root certificates, and reading the system's proxy
//! settings.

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
