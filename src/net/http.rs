//! Sends one HTTP request over an open connection and reads the response. The REST client, the
//! WebSocket upgrade and the proxy tunnel all use [`send_request`]. `protocol::http` does the
//! parsing.

use std::io;

use ureq_proto::http::request;

use super::{socket::ReadWrite, tls::readable_cause, waiter::Waiter};
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::http::{Exchange, HttpResponse};
use crate::protocol::url::Address;

/// Sends `request` on `stream` and waits for the response until the waiter's deadline. `peer` is
/// the server to name in error messages.
pub fn send_request(
    stream: &mut dyn ReadWrite,
    request: request::Builder,
    peer: &Address,
    waiter: &Waiter,
) -> Result<HttpResponse> {
    let to_error = |cause: io::Error| match cause.kind() {
        io::ErrorKind::WouldBlock => {
            waiter.timeout_error(format!("waiting for a reply from {peer}"))
        }
        _ => {
            let cause = format!("{peer} did not finish its reply: {}", readable_cause(cause));
            Error::transport(ErrorKind::Network, cause)
        }
    };
    let (mut exchange, bytes) = Exchange::start(request)?;
    stream.write_all(&bytes).and_then(|()| stream.flush()).map_err(to_error)?;

    let mut buffer = [0; 4096];
    let cause = loop {
        match stream.read(&mut buffer) {
            Ok(0) => break io::Error::other("it closed the connection"),
            Ok(count) => {
                if let Some(response) = exchange.feed(&buffer[..count])? {
                    waiter.record_response();
                    return Ok(response);
                }
            }
            Err(cause) => break cause,
        }
    };
    // After a timeout or a cancellation, a response with a 2xx status may be truncated and must not
    // be used. An error response is still useful, because its status and headers have arrived.
    let gave_up = cause.kind() == io::ErrorKind::WouldBlock;
    let usable = exchange.finish_early().filter(|response| !(gave_up && response.is_success()));
    usable.inspect(|_| waiter.record_response()).ok_or_else(|| to_error(cause))
}
