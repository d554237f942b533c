//! Serialises one HTTP/1.1 request and parses its response, for `net::send_request`. The ureq-proto
//! crate handles the syntax of HTTP, and this file adds the size limits.

use std::time::SystemTime;

use tungstenite::Bytes;
use ureq_proto::BodyMode;
use ureq_proto::client::state::{RecvBody, RecvResponse};
use ureq_proto::client::{Call, RecvResponseResult, SendRequestResult};
use ureq_proto::http::{HeaderMap, HeaderValue, Method, Request, request};
use zeroize::Zeroizing;

use super::url::Url;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_HTTP_HEAD, MAX_MESSAGE, MAX_URL};

/// The value of the `User-Agent` header of every request.
pub const USER_AGENT: &str = concat!("modio-dl/", env!("CARGO_PKG_VERSION"));

/// Begins building a request. `headers` are the headers that come from the config.
pub fn request(method: Method, uri: String, headers: &HeaderMap) -> request::Builder {
    // Without `accept-encoding: identity`, a server or a proxy may compress the body, and the
    // library cannot decompress it.
    let builder = Request::builder().method(method).uri(uri).header("accept-encoding", "identity");
    headers.iter().fold(builder, |builder, (name, value)| builder.header(name, value))
}

/// Begins building a request to the REST API. Each such request uses a new connection.
pub fn json_request(method: Method, url: &Url, headers: &HeaderMap) -> request::Builder {
    request(method, url.to_http(), headers)
        .header("accept", "application/json")
        .header("connection", "close")
}

/// Returns the value of an authorization header, such as `Bearer <secret>`. `Debug` does not print
/// the value, and its memory is zeroed on drop.
pub fn authorization_value(scheme: &str, secret: &str) -> Result<HeaderValue> {
    let bytes = Bytes::from_owner(Zeroizing::new([scheme, " ", secret].concat().into_bytes()));
    let mut value = HeaderValue::from_maybe_shared(bytes).map_err(request_error)?;
    value.set_sensitive(true);
    Ok(value)
}

/// An HTTP response. The body of a success is complete, except that the response to CONNECT has
/// none. The body of an error may be cut short.
#[derive(Debug, Default, PartialEq)]
pub struct HttpResponse {
    pub status: u32,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
    /// The bytes that arrived after the response. After a WebSocket upgrade, they are the first
    /// frames.
    pub unparsed: Vec<u8>,
}

impl HttpResponse {
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Returns the first value of the header `name`, trimmed. Returns "" if the header is missing
    /// or is not ASCII.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default().trim()
    }

    /// Returns the items of a comma-separated header, from every line on which the header occurs.
    pub fn header_list(&self, name: &'static str) -> impl Iterator<Item = &[u8]> {
        let lines = self.headers.get_all(name).into_iter();
        let items = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b','));
        items.map(<[u8]>::trim_ascii).filter(|item| !item.is_empty())
    }

    /// Parses the header `name` as an HTTP date, and returns it in Unix seconds.
    pub fn date(&self, name: &str) -> Option<i64> {
        let date = httpdate::parse_http_date(self.header(name)).ok()?;
        Some(date.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs() as i64)
    }

    /// Returns the wait that the `Retry-After` header asks for, in seconds. The header holds either
    /// seconds or a date. A date is measured from the response's `Date` header.
    pub fn retry_after_s(&self) -> Option<u32> {
        let seconds = match self.header("retry-after").parse::<f64>() {
            Ok(seconds) => seconds.ceil(),
            Err(_) => (self.date("retry-after")? - self.date("date")?).max(1) as f64,
        };
        (seconds >= 0.0).then_some(seconds as u32)
    }
}

/// The part of the response that the parser expects next.
enum Phase {
    Head(Call<RecvResponse>),
    Body(Call<RecvBody>),
    Done,
}

/// An incremental parser for the response to one request.
///
/// Call [`start`](Self::start) and send the bytes that it returns. Pass each piece of received data
/// to [`feed`](Self::feed) until `feed` returns the response. If the data ends before that, call
/// [`finish_early`](Self::finish_early).
pub struct Exchange {
    phase: Phase,
    /// Whether to read the response's body. The field is false for a CONNECT request to a proxy,
    /// where only the status matters.
    wants_body: bool,
    /// The response so far. Input that has not been parsed yet waits in its `unparsed` field.
    response: HttpResponse,
}

impl Exchange {
    /// Serialises `request`, which has no body. Returns the parser and the bytes to send.
    pub fn start(request: request::Builder) -> Result<(Self, Zeroizing<Vec<u8>>)> {
        let request = request.body(()).map_err(request_error)?;
        let wants_body = request.method() != Method::CONNECT;
        // Each header line has 4 bytes besides its name and value: ": " and CRLF.
        let line_lengths =
            request.headers().iter().map(|(name, value)| name.as_str().len() + value.len() + 4);
        let header_bytes: usize = line_lengths.sum();
        // Allocate enough at once, because growing the buffer would leave an unwiped copy of the
        // token. The URL counts twice to cover both the request line and the Host header. The 128
        // bytes cover the fixed text, such as the method and the HTTP version.
        let mut bytes = Zeroizing::new(vec![0; header_bytes + 2 * MAX_URL + 128]);

        let mut call = Call::new(request).map_err(request_error)?.proceed();
        let mut length = 0;
        while !call.can_proceed() {
            length += call.write(&mut bytes[length..]).map_err(request_error)?;
        }
        bytes.truncate(length);
        let call = match call.proceed().map_err(request_error)? {
            Some(SendRequestResult::RecvResponse(call)) => Some(call),
            Some(SendRequestResult::SendBody(mut call)) => {
                call.write(&[], &mut []).map_err(request_error)?;
                call.proceed()
            }
            _ => None,
        };
        let phase = Phase::Head(call.ok_or_else(|| request_error("it needs a body"))?);
        Ok((Self { phase, wants_body, response: HttpResponse::default() }, bytes))
    }

    /// Parses more received bytes. Returns the response once it is complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<Option<HttpResponse>> {
        self.response.unparsed.extend_from_slice(bytes);
        while self.advance().map_err(|error| error.with_http_status(self.response.status))? {}
        match self.phase {
            Phase::Done => Ok(Some(std::mem::take(&mut self.response))),
            _ if self.response.unparsed.len() > MAX_HTTP_HEAD => Err(head_too_long()),
            _ => Ok(None),
        }
    }

    /// Ends the parsing when no more data will arrive, and returns the response if it is usable. A
    /// response whose headers are complete is usable in two cases. Either its body has no stated
    /// length, and so ends with the connection. Or it is an error response, whose status is useful
    /// even if its body is truncated.
    pub fn finish_early(self) -> Option<HttpResponse> {
        let Phase::Body(call) = self.phase else { return None };
        let is_complete = call.body_mode() == BodyMode::CloseDelimited;
        (is_complete || !self.response.is_success()).then_some(self.response)
    }

    /// Parses the next part of the buffered input. Returns whether any bytes were consumed.
    fn advance(&mut self) -> Result<bool> {
        let consumed;
        (self.phase, consumed) = match std::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Head(call) => self.read_head(call)?,
            Phase::Body(call) => self.read_body(call)?,
            Phase::Done => return Ok(false),
        };
        self.response.unparsed.drain(..consumed);
        Ok(consumed > 0)
    }

    /// Parses the status line and headers. Returns the next phase and the number of bytes consumed.
    fn read_head(&mut self, mut call: Call<RecvResponse>) -> Result<(Phase, usize)> {
        let (consumed, head) =
            call.try_response(&self.response.unparsed, false).map_err(malformed_response)?;
        if consumed > MAX_HTTP_HEAD {
            return Err(head_too_long());
        }
        let Some(head) = head else { return Ok((Phase::Head(call), consumed)) };
        self.response.status = head.status().as_u16().into();
        self.response.headers = head.into_parts().0.headers;
        match call.proceed() {
            Some(RecvResponseResult::RecvBody(mut call)) if self.wants_body => {
                if let BodyMode::LengthDelimited(stated_length) = call.body_mode() {
                    self.require_room(stated_length)?;
                }
                call.stop_on_chunk_boundary(true);
                Ok((Phase::Body(call), consumed))
            }
            _ => Ok((Phase::Done, consumed)),
        }
    }

    /// Parses some of the body. Returns the next phase and the number of bytes consumed.
    fn read_body(&mut self, mut call: Call<RecvBody>) -> Result<(Phase, usize)> {
        let input = &self.response.unparsed;
        if call.is_on_chunk_boundary()
            && let Ok(httparse::Status::Complete((_, stated_length))) =
                httparse::parse_chunk_size(input)
        {
            self.require_room(stated_length)?;
        }
        let mut output = [0; 4096];
        let (consumed, produced) = call.read(input, &mut output).map_err(malformed_response)?;
        self.require_room(produced as u64)?;
        self.response.body.extend_from_slice(&output[..produced]);
        let ended = call.can_proceed() && call.body_mode() != BodyMode::CloseDelimited;
        Ok((if ended { Phase::Done } else { Phase::Body(call) }, consumed))
    }

    /// Fails if adding `extra_bytes` would make the body larger than `MAX_MESSAGE`.
    fn require_room(&self, extra_bytes: u64) -> Result<()> {
        if extra_bytes > (MAX_MESSAGE - self.response.body.len()) as u64 {
            return Err(Error::protocol(format!("an HTTP body of over {MAX_MESSAGE} bytes")));
        }
        Ok(())
    }
}

fn head_too_long() -> Error {
    Error::protocol(format!("HTTP headers of over {MAX_HTTP_HEAD} bytes"))
}

/// Builds the error for invalid HTTP. The error omits ureq-proto's message, which can quote the
/// server.
fn malformed_response(_: ureq_proto::Error) -> Error {
    Error::protocol("a reply that is not valid HTTP")
}

/// Builds the error for a request that cannot be serialised. The config is validated first, so this
/// error means a bug in the library.
fn request_error(cause: impl std::fmt::Display) -> Error {
    let cause = format!("Could not write an HTTP request: {cause}");
    Error::with_advice(ErrorKind::Internal, cause, "Please report this bug.")
}

#[cfg(test)]
mod tests;
