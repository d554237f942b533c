//! Builds the WebSocket upgrade request and checks the response (RFC 6455, section 4.1), for
//! `net::Gateway`.
//!
//! tungstenite's own handshake is not used, because it loses the body of an error response unless
//! the body arrives together with the headers. That body holds mod.io's Error Object.

use tungstenite::handshake::derive_accept_key;
use ureq_proto::http::{HeaderMap, Method, request};

use super::error_response;
use super::http::{self, HttpResponse};
use super::url::Url;
use crate::error::{Error, Result};

/// Builds the upgrade request. `key` is the random `Sec-WebSocket-Key`.
pub fn request(url: &Url, headers: &HeaderMap, key: &str) -> request::Builder {
    http::request(Method::GET, url.to_http(), headers)
        .header("connection", "Upgrade")
        .header("upgrade", "websocket")
        .header("sec-websocket-version", "13")
        .header("sec-websocket-key", key)
}

/// Fails unless `response` accepts the upgrade request that was sent with `key`.
pub fn check(response: &HttpResponse, key: &str) -> Result<()> {
    if response.status >= 300 {
        return Err(error_response::from_http_response(response, "the WebSocket upgrade", &[], ""));
    }
    let accepted = response.status == 101
        && response.header("upgrade").eq_ignore_ascii_case("websocket")
        && response.header("sec-websocket-accept") == derive_accept_key(key.as_bytes())
        && response.header("sec-websocket-extensions").is_empty();
    if !accepted {
        let error = Error::protocol("a reply that does not accept the WebSocket upgrade");
        return Err(error.with_http_status(response.status));
    }
    Ok(())
}
