//! Converts a server's refusal of a request into an [`Error`] with a cause and advice. The other
//! parsers in `protocol` use this module.
//!
//! mod.io describes a refusal with its Error Object, `{"code":…,"error_ref":…,"message":…}`, both
//! in gateway messages and in HTTP responses. `code` is an HTTP status, and `error_ref` is mod.io's
//! own number for the error.

use serde_json::Value;

use super::http::HttpResponse;
use super::json::{self, Document};
use crate::error::{Error, ErrorKind};
use crate::string_utils::sanitize_line;

/// The values of mod.io's `error_ref` that affect the library's behaviour or advice.
/// `docs/errors.md` explains them.
pub mod error_refs {
    pub const OUTAGE: u32 = 10000;
    pub const TOKEN_EXPIRED_OR_REVOKED: u32 = 11005;
    pub const ACCOUNT_DELETED: u32 = 11006;
    pub const ACCOUNT_BANNED: u32 = 11007;
    pub const TERMS_NOT_AGREED: u32 = 11074;
    pub const CODE_INVALID: u32 = 11097;
    pub const NOT_AUTHORISED: u32 = 11098;
    /// The gateway has lost track of this WebSocket connection, so a new connection may work.
    pub const NO_CONNECTION_ID: u32 = 11099;
    /// The rate limit that applies to every endpoint, not only to the one that was called.
    pub const GLOBAL_RATE_LIMIT: u32 = 11008;
    pub const RATE_LIMITS: [u32; 3] = [GLOBAL_RATE_LIMIT, 11009, 11102];
    pub const BAD_API_KEY: [u32; 3] = [11000, 11001, 11002];
    pub const NO_SUCH_GAME: [u32; 2] = [14001, 14006];
}

/// How many seconds to wait if the server reports a rate limit without saying how long it lasts.
/// mod.io documents that `retry-after: 0` means 60 s, and the library assumes the same if the
/// header is missing.
const DEFAULT_RETRY_AFTER_S: u32 = 60;

/// Returns whether a message really reports an error. `error` is the message's `error` field, which
/// counts only if it is a non-empty object or a non-empty string.
pub fn is_present(error: &Value) -> bool {
    match error {
        Value::Object(fields) => !fields.is_empty(),
        Value::String(text) => !text.is_empty(),
        _ => false,
    }
}

/// Builds an [`Error`] from the Error Object of a gateway message.
pub fn from_gateway_message(error: &Value) -> Error {
    let status = json::positive(&error["code"]).unwrap_or(0);
    refusal("the login", status, 0, error, &explanation(error))
}

/// Builds an [`Error`] from an HTTP error response. `request` completes the sentence "mod.io
/// refused …".
///
/// A server may echo the token or API key that the request carried. Each of `secrets` is therefore
/// replaced with `placeholder` in the error's message.
pub fn from_http_response(
    response: &HttpResponse,
    request: &str,
    secrets: &[&str],
    placeholder: &str,
) -> Error {
    let body = Document::parse(&response.body);
    let error = &body.0["error"];
    // A CDN or a load balancer sends no Error Object, and puts its `message` at the top level.
    let source = if is_present(error) { error } else { &body.0 };
    let explanation = redact(&explanation(source), secrets, placeholder);
    let retry_after_s = response.retry_after_s().unwrap_or(0);
    let is_html = response.header("content-type").to_ascii_lowercase().contains("html");
    let is_web_page = body.0.is_null() && (is_html || !response.body.is_empty());
    Error { is_web_page, ..refusal(request, response.status, retry_after_s, error, &explanation) }
}

/// Replaces each of `secrets` in `text` with `placeholder`. An inserted placeholder is not searched
/// for the remaining secrets, because a short secret such as "key" can occur inside the placeholder
/// `[api_key]`.
pub fn redact(text: &str, secrets: &[&str], placeholder: &str) -> String {
    let [first, rest @ ..] = secrets else { return text.into() };
    let pieces: Vec<_> = text.split(first).map(|piece| redact(piece, rest, placeholder)).collect();
    pieces.join(placeholder)
}

/// Builds a `RateLimited` or `Refused` error. `wait_s` is the value of the `Retry-After` header, or
/// 0 without that header. `error` is the Error Object, or null if the server sent none.
/// `explanation` is the server's text, with any secret removed.
fn refusal(request: &str, status: u32, wait_s: u32, error: &Value, explanation: &str) -> Error {
    let error_ref = json::positive(&error["error_ref"]).unwrap_or(0);
    let is_from_mod_io = is_present(error);
    let sender = if is_from_mod_io { "mod.io" } else { "The server" };
    let numbers = match (status, error_ref) {
        (0, 0) => String::new(),
        (_, 0) => format!(" (HTTP {status})"),
        (0, _) => format!(" (error_ref {error_ref})"),
        _ => format!(" (HTTP {status}, error_ref {error_ref})"),
    };
    let cause = match sanitize_line(explanation).trim_end_matches('.') {
        "" => format!("{sender} refused {request}{numbers}"),
        explanation => format!("{sender} refused {request}{numbers}: {explanation}"),
    };
    let is_rate_limit = status == 429 || error_refs::RATE_LIMITS.contains(&error_ref);
    let retry_after_s = if is_rate_limit && wait_s == 0 { DEFAULT_RETRY_AFTER_S } else { wait_s };
    let error = match is_rate_limit {
        true => Error::with_advice(ErrorKind::RateLimited, cause, "Wait before trying again."),
        false => {
            Error::with_advice(ErrorKind::Refused, cause, advice(error_ref, status, is_from_mod_io))
        }
    };
    Error { http_status: status, error_ref, retry_after_s, ..error }
}

/// Returns what a developer should do about a refusal that is not a rate limit.
fn advice(error_ref: u32, status: u32, is_from_mod_io: bool) -> &'static str {
    use error_refs::*;
    match (error_ref, status) {
        _ if NO_SUCH_GAME.contains(&error_ref) => "Check game_id and environment.",
        (ACCOUNT_DELETED | ACCOUNT_BANNED, _) => "Check the account's status on mod.io.",
        (TERMS_NOT_AGREED, _) => "The player must agree to mod.io's terms.",
        (TOKEN_EXPIRED_OR_REVOKED | CODE_INVALID, _) => "Start again.",
        (NOT_AUTHORISED, _) => "Start again, and approve the login on mod.io's page.",
        (OUTAGE | NO_CONNECTION_ID, _) | (_, 500..) => "Try again later.",
        (_, 300..400) => "Redirects are not followed: check the URL.",
        _ if !is_from_mod_io => {
            "That is not one of mod.io's own errors, so a CDN or a firewall may have sent it: \
             check game_id and the URL, and try another network."
        }
        _ => "If mod.io's text does not explain the error, report this message.",
    }
}

/// Returns the Error Object's message, followed by its complaints about individual fields of the
/// request. mod.io sends such complaints with HTTP 422.
fn explanation(error: &Value) -> String {
    let mut explanation =
        json::text(if error.is_string() { error } else { &error["message"] }).into_owned();
    for (field, problem) in error["errors"].as_object().into_iter().flatten() {
        explanation += &format!(" {field}: {}", json::text(problem));
    }
    explanation
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn refused(status: u32, body: &str) -> Error {
        let response = HttpResponse { status, body: body.into(), ..HttpResponse::default() };
        from_http_response(&response, "it", &[], "")
    }

    #[test]
    fn a_rate_limit_without_retry_after_lasts_a_minute() {
        let by_ref =
            [11008, 11009, 11102].map(|it| from_gateway_message(&json!({"error_ref": it})));
        let by_status = [from_gateway_message(&json!({"code": 429})), refused(429, "")];
        for error in by_ref.into_iter().chain(by_status) {
            assert_eq!((error.kind, error.retry_after_s), (ErrorKind::RateLimited, 60), "{error}");
        }
        assert_eq!(refused(503, "").retry_after_s, 0);
    }

    #[test]
    fn only_an_account_error_mentions_the_account() {
        let banned = refused(403, r#"{"error":{"error_ref":11007,"message":"No."}}"#);
        assert_eq!(
            banned.message(),
            "mod.io refused it (HTTP 403, error_ref 11007): No. \
             Check the account's status on mod.io."
        );
        for (body, cause, advice) in [
            ("<h1>Blocked</h1>", "The server refused it (HTTP 403)", "CDN"),
            (r#"{"message":"Forbidden"}"#, "The server refused it (HTTP 403): Forbidden", "CDN"),
            (r#"{"error":{"message":"Odd"}}"#, "mod.io refused it (HTTP 403): Odd", "report"),
        ] {
            let error = refused(403, body);
            assert_eq!(error.cause(), cause);
            assert!(error.advice().contains(advice) && !error.advice().contains("account"));
        }
    }
}
