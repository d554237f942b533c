//! mod.io's Error Object, in a gateway message or in an HTTP reply.

use serde_json::Value;

use super::http::Reply;
use super::json::{self, Document};
use crate::error::{Error, ErrorKind};
use crate::text::printable;

const RATE_LIMIT_REFS: [u32; 2] = [11008, 11009];
const NO_SUCH_GAME_REFS: [u32; 2] = [14001, 14006];
/// What mod.io means by `retry-after: 0` on a 429.
const ROLLING_LIMIT_S: u32 = 60;

pub fn is_present(error: &Value) -> bool {
    match error {
        Value::Object(fields) => !fields.is_empty(),
        Value::String(text) => !text.is_empty(),
        _ => false,
    }
}

pub fn from_message(error: &Value) -> Error {
    describe(error, json::positive(&error["code"]).unwrap_or(0), None)
}

/// `token` is the one that the request carried, in case the reply repeats it.
pub fn from_reply(reply: &Reply, token: Option<&str>) -> Error {
    let body = Document::parse(&reply.body);
    let mut error = describe(&body.0["error"], reply.status, token);
    error.retry_after_s = match reply.retry_after_s() {
        Some(0) if error.kind == ErrorKind::RateLimited => ROLLING_LIMIT_S,
        seconds => seconds.unwrap_or(0),
    };
    error
}

fn describe(error: &Value, status: u32, token: Option<&str>) -> Error {
    let error_ref = json::positive(&error["error_ref"]).unwrap_or(0);
    let rate_limited = status == 429 || RATE_LIMIT_REFS.contains(&error_ref);
    let advice = match status {
        _ if rate_limited => "Wait before trying again.",
        _ if NO_SUCH_GAME_REFS.contains(&error_ref) => "Check game_id and environment.",
        300..400 => "Redirects are not followed: check the URL.",
        500.. => "Try again later.",
        _ => "Check the game's and the account's standing on mod.io.",
    };

    let mut words = words(error);
    if let Some(token) = token {
        words = words.replace(token, "[token]");
    }
    let mut message = String::from("mod.io refused the request");
    if status != 0 {
        message += &format!(" (HTTP {status})");
    }
    match printable(&words).trim_end_matches('.') {
        "" => message += &format!(". {advice}"),
        words => message += &format!(": {words}. {advice}"),
    }

    let kind = if rate_limited { ErrorKind::RateLimited } else { ErrorKind::Refused };
    Error { http_status: status, error_ref, ..Error::new(kind, message) }
}

/// The server's message, then what a 422 says of each field.
fn words(error: &Value) -> String {
    let mut words =
        json::text(if error.is_string() { error } else { &error["message"] }).into_owned();
    for (field, problem) in error["errors"].as_object().into_iter().flatten() {
        words += &format!(" {field}: {}", json::text(problem));
    }
    words
}
