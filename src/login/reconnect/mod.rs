//! Decides when a code is shown, when it is withdrawn (hidden from the player), and when the login
//! reconnects to get a new code.
//!
//! [`ConnectionState`] makes the decisions during one connection to mod.io's WebSocket gateway.
//! [`RetryPolicy`] makes the decisions between connections. Neither type does any I/O or reads a
//! clock, so their tests run on a fake clock. `device_flow.rs` drives both types with the real
//! network.

mod backoff;
mod connection_state;
mod heartbeat;
mod retry_policy;
#[cfg(test)]
mod tests;
mod unknown_messages;

pub use connection_state::{Action, ConnectionState, Event};
pub use retry_policy::RetryPolicy;
