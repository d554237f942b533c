//! One HTTP/1.1 exchange. ureq-proto does the framing; this file adds the limits.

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

pub const USER_AGENT: &str = concat!("modio-dl/", env!("CARGO_PKG_VERSION"));

/// A request that carries the config's headers.
pub fn request(method: Method, uri: String, headers: &HeaderMap) -> request::Builder {
    let builder = Request::builder().method(method).uri(uri);
    headers.iter().fold(builder, |builder, (name, value)| builder.header(name, value))
}

/// A request to the REST API, on a connection of its own.
pub fn json_request(method: Method, url: &Url, headers: &HeaderMap) -> request::Builder {
    request(method, url.to_http(), headers)
        .header("accept", "application/json")
        .header("connection", "close")
}

/// An `Authorization` value that `Debug` hides and that is wiped on drop.
pub fn authorization_value(scheme: &str, secret: &str) -> Result<HeaderValue> {
    let bytes = Bytes::from_owner(Zeroizing::new([scheme, " ", secret].concat().into_bytes()));
    let mut value = HeaderValue::from_maybe_shared(bytes).map_err(request_error)?;
    value.set_sensitive(true);
    Ok(value)
}

#[derive(Debug, Default, PartialEq)]
pub struct HttpResponse {
    pub status: u32,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
    /// What came after the reply: after an upgrade, the first frames.
    pub unparsed: Vec<u8>,
}

impl HttpResponse {
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// "" if absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default().trim()
    }

    /// A header that holds a date, in Unix seconds.
    pub fn date(&self, name: &str) -> Option<i64> {
        let date = httpdate::parse_http_date(self.header(name)).ok()?;
        Some(date.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs() as i64)
    }

    pub fn retry_after_s(&self) -> Option<u32> {
        let seconds = match self.header("retry-after").parse::<f64>() {
            Ok(seconds) => seconds.ceil(),
            Err(_) => (self.date("retry-after")? - self.date("date")?).max(1) as f64,
        };
        (seconds >= 0.0).then_some(seconds as u32)
    }
}

enum Phase {
    Head(Call<RecvResponse>),
    Body(Call<RecvBody>),
    Done,
}

/// Takes the bytes of a reply as they come.
pub struct Exchange {
    phase: Phase,
    /// False for CONNECT, where only the status matters.
    wants_body: bool,
    /// Unread input waits in `surplus`.
    response: HttpResponse,
}

impl Exchange {
    /// Also returns the bytes to send. The request has no body.
    pub fn start(request: request::Builder) -> Result<(Self, Zeroizing<Vec<u8>>)> {
        let request = request.body(()).map_err(request_error)?;
        let wants_body = request.method() != Method::CONNECT;
        let line_lengths =
            request.headers().iter().map(|(name, value)| name.as_str().len() + value.len() + 4);
        let header_bytes: usize = line_lengths.sum();
        // The URL is spread over the request line and the Host header.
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

    /// Returns the reply once it is whole.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<Option<HttpResponse>> {
        self.response.unparsed.extend_from_slice(bytes);
        while self.advance().map_err(|error| error.with_http_status(self.response.status))? {}
        match self.phase {
            Phase::Done => Ok(Some(std::mem::take(&mut self.response))),
            _ if self.response.unparsed.len() > MAX_HTTP_HEAD => Err(head_too_long()),
            _ => Ok(None),
        }
    }

    /// The reply, if it is of use now that no more will come. A body without a length ends with
    /// its connection, and a refusal stands even if its body was cut.
    pub fn finish_early(self) -> Option<HttpResponse> {
        let Phase::Body(call) = self.phase else { return None };
        let ends_here = call.body_mode() == BodyMode::CloseDelimited;
        (ends_here || !self.response.is_success()).then_some(self.response)
    }

    /// Whether it got any further.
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
                if let BodyMode::LengthDelimited(announced) = call.body_mode() {
                    self.require_room(announced)?;
                }
                call.stop_on_chunk_boundary(true);
                Ok((Phase::Body(call), consumed))
            }
            _ => Ok((Phase::Done, consumed)),
        }
    }

    fn read_body(&mut self, mut call: Call<RecvBody>) -> Result<(Phase, usize)> {
        let input = &self.response.unparsed;
        if call.is_on_chunk_boundary()
            && let Ok(httparse::Status::Complete((_, announced))) =
                httparse::parse_chunk_size(input)
        {
            self.require_room(announced)?;
        }
        let mut output = [0; 4096];
        let (consumed, produced) = call.read(input, &mut output).map_err(malformed_response)?;
        self.require_room(produced as u64)?;
        self.response.body.extend_from_slice(&output[..produced]);
        let ended = call.can_proceed() && call.body_mode() != BodyMode::CloseDelimited;
        Ok((if ended { Phase::Done } else { Phase::Body(call) }, consumed))
    }

    fn require_room(&self, more: u64) -> Result<()> {
        if more > (MAX_MESSAGE - self.response.body.len()) as u64 {
            return Err(Error::protocol(format!("an HTTP body of over {MAX_MESSAGE} bytes")));
        }
        Ok(())
    }
}

fn head_too_long() -> Error {
    Error::protocol(format!("HTTP headers of over {MAX_HTTP_HEAD} bytes"))
}

/// ureq-proto's own words are left out: they can quote the peer.
fn malformed_response(_: ureq_proto::Error) -> Error {
    Error::protocol("a reply that is not valid HTTP")
}

fn request_error(cause: impl std::fmt::Display) -> Error {
    let cause = format!("Could not write an HTTP request: {cause}");
    Error::with_advice(ErrorKind::Internal, cause, "Please report this bug.")
}

#[cfg(test)]
mod tests;
