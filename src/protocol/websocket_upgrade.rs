//! Builds the WebSocket upgrade request and checks the response (RFC 6455, section 4.1), for
//! `net::Gateway`.
//!
//! The tungstenite crate handles the WebSocket frames, but its handshake is not used. That
//! handshake loses the body of an error response unless the body arrives together with the headers.
//! That body holds mod.io's Error Object.

use tungstenite::handshake::derive_accept_key;
use ureq_proto::http::{HeaderMap, Method, request};

use super::error_response;
use super::http::{self, HttpResponse};
use super::url::Url;
use crate::error::{Error, Result};

/// Builds the upgrade request. `websocket_key` is the random `Sec-WebSocket-Key`.
pub fn request(url: &Url, headers: &HeaderMap, websocket_key: &str) -> request::Builder {
    http::request(Method::GET, url.to_http(), headers)
        .header("connection", "Upgrade")
        .header("upgrade", "websocket")
        .header("sec-websocket-version", "13")
        .header("sec-websocket-key", websocket_key)
}

/// Fails unless `response` accepts the upgrade request that was sent with `websocket_key`.
pub fn check(response: &HttpResponse, websocket_key: &str) -> Result<()> {
    if response.status >= 300 {
        return Err(error_response::from_http_response(response, "the WebSocket upgrade", &[], ""));
    }
    let is_upgrade = |it: &[u8]| it.eq_ignore_ascii_case(b"upgrade");
    let has_items = |header| response.header_list(header).next().is_some();
    let problem = if response.status != 101 {
        "its status is not 101"
    } else if !response.header("upgrade").eq_ignore_ascii_case("websocket") {
        "it lacks the header Upgrade: websocket"
    } else if !response.header_list("connection").any(is_upgrade) {
        "it lacks the header Connection: Upgrade"
    } else if response.header("sec-websocket-accept") != derive_accept_key(websocket_key.as_bytes())
    {
        "its Sec-WebSocket-Accept header is wrong"
    } else if has_items("sec-websocket-extensions") {
        "it names an extension that was not requested"
    } else if has_items("sec-websocket-protocol") {
        "it names a subprotocol that was not requested"
    } else {
        return Ok(());
    };
    let what = format!("a reply that does not accept the WebSocket upgrade: {problem}");
    Err(Error::protocol(what).with_http_status(response.status))
}
