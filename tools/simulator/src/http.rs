//! The small part of an HTTP server that the simulator's endpoints need.
//!
//! Each connection carries one request.

use std::io::{self, Read, Write};
use std::str::FromStr;
use std::time::SystemTime;

use serde_json::{Value, json};
use tungstenite::http::StatusCode;

const MAX_REQUEST_BYTES: usize = 64 * 1024;

pub struct Request {
    pub method: String,
    pub path: String,
    pub query: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Request {
    pub fn read(stream: &mut impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        loop {
            let mut buffer = [0; 4096];
            let count = stream.read(&mut buffer)?;
            bytes.extend(&buffer[..count]);
            if count == 0 || bytes.len() > MAX_REQUEST_BYTES {
                return Err(io::ErrorKind::InvalidData.into());
            }
            if let Some(request) = Self::parse(&bytes).map_err(io::Error::other)? {
                return Ok(request);
            }
        }
    }

    /// Returns the request, or `None` if `bytes` does not hold all of it yet.
    fn parse(bytes: &[u8]) -> Result<Option<Self>, httparse::Error> {
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        let httparse::Status::Complete(length) = head.parse(bytes)? else { return Ok(None) };
        let target = head.path.unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let pair = |h: &httparse::Header| (h.name.into(), String::from_utf8_lossy(h.value).into());
        let request = Self {
            method: head.method.unwrap_or_default().into(),
            path: path.into(),
            query: query.into(),
            headers: head.headers.iter().map(pair).collect(),
            body: bytes[length..].into(),
        };
        let body_length = request.header("content-length").parse().unwrap_or(0);
        Ok((request.body.len() >= body_length).then_some(request))
    }

    /// Returns the value of a header, or "" if the request does not have it.
    pub fn header(&self, name: &str) -> &str {
        self.headers
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map_or("", |(_, value)| value)
    }

    /// Returns an option that the URL's query string sets for this client only. An invalid value
    /// gives the 400 response to send.
    pub fn query_option<T: FromStr<Err = String>>(
        &self,
        name: &str,
    ) -> Result<Option<T>, Response> {
        let value = form_field(self.query.as_bytes(), name).map(|value| value.parse());
        value.transpose().map_err(|problem: String| Response::error(400, 0, &problem))
    }
}

/// Returns a field of a URL-encoded form or query string.
pub fn form_field(form: &[u8], name: &str) -> Option<String> {
    form_urlencoded::parse(form).find(|(key, _)| key == name).map(|(_, value)| value.into())
}

/// Returns an Error Object, the form in which mod.io describes every error.
pub fn error_object(status: u16, error_ref: u32, message: &str) -> Value {
    json!({"code": status, "error_ref": error_ref, "message": message})
}

pub struct Response {
    status: u16,
    headers: String,
    body: String,
}

impl Response {
    pub fn empty(status: u16) -> Self {
        Self { status, headers: String::new(), body: String::new() }
            .header("Date", httpdate::fmt_http_date(SystemTime::now()))
    }

    pub fn with_body(status: u16, content_type: &str, body: String) -> Self {
        let head = Self::empty(status)
            .header("Content-Type", content_type)
            .header("Content-Length", body.len())
            .header("Connection", "close");
        Self { body, ..head }
    }

    pub fn json(status: u16, body: Value) -> Self {
        Self::with_body(status, "application/json", body.to_string())
    }

    pub fn error(status: u16, error_ref: u32, message: &str) -> Self {
        Self::json(status, json!({"error": error_object(status, error_ref, message)}))
    }

    pub fn outage() -> Self {
        Self::error(503, 10000, "The simulator is simulating an outage.")
    }

    pub fn rate_limit(seconds: u32) -> Self {
        Self::error(429, 11008, "Too many requests.").header("Retry-After", seconds)
    }

    pub fn header(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        self.headers += &format!("{name}: {value}\r\n");
        self
    }

    pub fn send(&self, stream: &mut impl Write) -> io::Result<()> {
        let status = StatusCode::from_u16(self.status).map_err(io::Error::other)?;
        stream.write_all(
            format!("HTTP/1.1 {status}\r\n{}\r\n{}", self.headers, self.body).as_bytes(),
        )?;
        stream.flush()
    }
}
