//! What goes over the wire, as pure functions: nothing here touches a socket or a clock.

pub mod error_response;
pub mod gateway;
pub mod http;
mod json;
pub mod proxy_tunnel;
pub mod rest;
pub mod server_clock;
pub mod terms;
pub mod url;
pub mod websocket_upgrade;
