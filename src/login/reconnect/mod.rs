//! Decides when a code is shown, when it is withdrawn, and when the login reconnects for a new one.
//!
//! [`ConnectionState`] decides during one connection to the gateway, and [`RetryPolicy`] decides between
//! connections. Neither does any I/O or reads a clock, so their tests run on a fake clock.
//! `device_flow.rs` runs them against the real network.

mod backoff;
mod connection_state;
mod heartbeat;
mod retry_policy;
#[cfg(test)]
mod tests;
mod unknown_messages;

pub use connection_state::{Action, ConnectionState, Event};
pub use retry_policy::RetryPolicy;
