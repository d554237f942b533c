//! Builds the requests that `net` and `login` send, and parses the responses. Nothing in this
//! module does I/O or reads a clock, so its tests need no server.

pub mod clock_readings;
pub mod error_response;
pub mod gateway;
pub mod http;
mod json;
pub mod proxy_tunnel;
pub mod rest;
pub mod terms;
pub mod url;
pub mod websocket_upgrade;
