//! Builds the CONNECT request that asks an HTTP proxy for a tunnel, and checks the proxy's
//! response. `net::connect` sends the request.

use ureq_proto::http::{Method, Request, request};

use super::http::{self, HttpResponse};
use super::url::Address;
use crate::error::{Error, ErrorKind, Result};
use crate::string_utils::Secret;

/// An HTTP proxy.
#[derive(Clone, Debug, PartialEq)]
pub struct Proxy {
    pub address: Address,
    /// The proxy's `user:password` in Base64, if the proxy's URL contained them.
    pub credentials: Option<Secret>,
}

/// Builds the request for a tunnel through `proxy` to `target`.
pub fn request(proxy: &Proxy, target: &Address) -> Result<request::Builder> {
    let request = Request::builder()
        .method(Method::CONNECT)
        .uri(target.to_string())
        .header("user-agent", http::USER_AGENT);
    let Some(credentials) = &proxy.credentials else { return Ok(request) };
    let authorization = http::authorization_value("Basic", credentials.expose())?;
    Ok(request.header("proxy-authorization", authorization))
}

/// Fails if the proxy refused the tunnel. The error never quotes the response, which could echo the
/// password.
pub fn check(proxy: &Proxy, response: &HttpResponse) -> Result<()> {
    let advice = match response.status {
        200..300 => return Ok(()),
        401 | 407 => "Check the user name and password in the proxy's URL.",
        _ => "Check that the proxy allows connections to mod.io.",
    };
    let (http_status, retry_after_s) = (response.status, response.retry_after_s().unwrap_or(0));
    let cause = format!("The proxy {} refused the tunnel (HTTP {http_status})", proxy.address);
    Err(Error { http_status, retry_after_s, ..Error::with_advice(ErrorKind::Proxy, cause, advice) })
}
