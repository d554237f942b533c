//! Builds the two REST requests that carry a token, and parses their responses, for the REST client
//! in `login`. `GET /me` checks a token and returns its user, and `POST /oauth/logout` revokes a
//! token.

use serde_json::{Value, json};
use ureq_proto::http::{HeaderMap, Method, request};

use super::error_response::{self, error_refs};
use super::http::{self, HttpResponse};
use super::json::{self, Document};
use super::url::{HTTP_SCHEMES, Url};
use crate::error::{Error, ErrorKind, Result};
use crate::status::User;
use crate::string_utils::{NulString, Secret, sanitize_line};

const UNAUTHORIZED: u32 = 401;

/// Builds the request that asks which user owns `token`. `api` is the API base URL.
pub fn me_request(api: &Url, headers: &HeaderMap, token: &Secret) -> Result<request::Builder> {
    bearer_request(Method::GET, api.join("/me"), headers, token)
}

/// Builds the request that revokes `token`.
pub fn logout_request(api: &Url, headers: &HeaderMap, token: &Secret) -> Result<request::Builder> {
    Ok(bearer_request(Method::POST, api.join("/oauth/logout"), headers, token)?
        .header("content-type", "application/x-www-form-urlencoded")
        .header("content-length", "0"))
}

/// Begins building a REST request that carries `token` in its `Authorization` header.
fn bearer_request(
    method: Method,
    url: Url,
    headers: &HeaderMap,
    token: &Secret,
) -> Result<request::Builder> {
    let bearer = http::authorization_value("Bearer", token.expose())?;
    Ok(http::json_request(method, &url, headers).header("authorization", bearer))
}

/// Parses the response to `GET /me`. Fails with `NotSignedIn` if mod.io rejected the token. `token`
/// is passed only so that it can be removed from error messages.
pub fn parse_user(response: &HttpResponse, token: &Secret) -> Result<User> {
    let Document(user) = &success_body(response, "GET /me", token)?;
    let id = json::positive(&user["id"]).ok_or_else(|| {
        Error::protocol("a reply to /me that has no user id").with_http_status(response.status)
    })?;
    let sanitized = |value: &Value| sanitize_line(&json::text(value));
    let valid_url = |value: &Value| {
        let valid = value.as_str().filter(|url| Url::parse(url, HTTP_SCHEMES).is_ok());
        valid.unwrap_or_default().to_owned()
    };
    let (username, avatar) = (sanitized(&user["username"]), &user["avatar"]);
    // A hand-over writes this profile to the user file of mod.io's SDK, so each value is sanitized
    // and given the type that the SDK expects.
    let profile = json!({
        "id": id,
        "username": username,
        "display_name_portal": sanitized(&user["display_name_portal"]),
        "profile_url": valid_url(&user["profile_url"]),
        "date_online": json::positive::<i64>(&user["date_online"]).unwrap_or(0),
        "verified": user["verified"] == true,
        "avatar": {
            "filename": sanitized(&avatar["filename"]).replace(['/', '\\', ':'], "_"),
            "original": valid_url(&avatar["original"]),
            "thumb_50x50": valid_url(&avatar["thumb_50x50"]),
            "thumb_100x100": valid_url(&avatar["thumb_100x100"]),
        },
    });
    let avatar_url = NulString::new(&valid_url(&avatar["thumb_100x100"]));
    Ok(User { id, username: NulString::new(&username), avatar_url, profile: profile.into() })
}

/// Parses the response to `POST /oauth/logout`. Succeeds if the token no longer works, either
/// because this request revoked the token or because the token was already invalid.
pub fn parse_logout(response: &HttpResponse, token: &Secret) -> Result<()> {
    const REQUEST: &str = "the sign-out";
    let Document(body) = &match success_body(response, REQUEST, token) {
        Err(rejected) if rejected.kind == ErrorKind::NotSignedIn => return Ok(()),
        other => other?,
    };
    if body["success"] == false || error_response::is_present(&body["error"]) {
        return Err(refusal_error(response, REQUEST, token));
    }
    if !body.is_object() && !response.body.is_empty() {
        let error = Error::protocol("a reply to /oauth/logout that is not a JSON object");
        return Err(error.with_http_status(response.status));
    }
    Ok(())
}

/// Returns the JSON body of a successful response. Any other response gives an error. The error is
/// `NotSignedIn` only if mod.io itself rejected the token, which can happen with any HTTP status. A
/// web page with the status 401 is not such a rejection, because a firewall may have sent the page.
fn success_body(response: &HttpResponse, request: &str, token: &Secret) -> Result<Document> {
    let refusal = refusal_error(response, request, token);
    let is_401_from_mod_io = response.status == UNAUTHORIZED && !refusal.is_web_page;
    let cause = match refusal.error_ref {
        error_refs::ACCOUNT_BANNED => "mod.io no longer accepts the token: its account is banned",
        error_refs::ACCOUNT_DELETED => "mod.io no longer accepts the token: its account is deleted",
        error_refs::TOKEN_EXPIRED_OR_REVOKED => "mod.io no longer accepts the token",
        _ if is_401_from_mod_io => "mod.io no longer accepts the token",
        _ if response.is_success() => return Ok(Document::parse(&response.body)),
        _ => return Err(refusal),
    };
    let Error { http_status, error_ref, .. } = refusal;
    Err(Error { http_status, error_ref, ..Error::not_signed_in(cause) })
}

/// Builds an [`Error`] from an error response, and keeps `token` out of the error's message.
fn refusal_error(response: &HttpResponse, request: &str, token: &Secret) -> Error {
    error_response::from_http_response(response, request, &[token.expose()], "[token]")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind::{NotSignedIn, Protocol, RateLimited, Refused};

    fn response(status: u32, body: &str) -> HttpResponse {
        HttpResponse { status, body: body.into(), ..HttpResponse::default() }
    }

    #[test]
    fn a_401_web_page_does_not_mean_that_the_token_is_rejected() {
        let token = "hunter2".into();
        let mut html_without_body = response(401, "");
        let html_type = "Text/HTML; charset=utf-8".parse().unwrap();
        html_without_body.headers.insert("content-type", html_type);
        for page in [response(401, "<html>Blocked</html>"), html_without_body] {
            assert_eq!(parse_user(&page, &token).unwrap_err().kind, Refused);
            assert_eq!(parse_logout(&page, &token).unwrap_err().kind, Refused);
        }
    }

    #[test]
    fn only_a_401_or_a_token_error_ref_means_rejected() {
        let token = "hunter2".into();
        assert_eq!(parse_user(&response(401, ""), &token).unwrap_err().kind, NotSignedIn);
        for (status, error_ref) in [(403, 11006), (403, 11007), (200, 11005), (500, 11006)] {
            let rejected = response(status, &format!(r#"{{"error":{{"error_ref":{error_ref}}}}}"#));
            let error = parse_user(&rejected, &token).unwrap_err();
            assert_eq!((error.kind, error.error_ref), (NotSignedIn, error_ref));
            assert_eq!(error.message().contains("banned"), error_ref == 11007);
            assert_eq!(parse_logout(&rejected, &token), Ok(()));
        }
        for (status, body, kind) in [
            (200, "<html>", Protocol),
            (200, r#"{"id":0}"#, Protocol),
            (302, "", Refused),
            (403, r#"{"error":{"code":401,"message":"hunter2 is banned"}}"#, Refused),
            (429, "", RateLimited),
            (503, "", Refused),
        ] {
            let error = parse_user(&response(status, body), &token).unwrap_err();
            assert_eq!((error.kind, error.http_status), (kind, status));
            assert!(!error.message().contains("hunter2"));
        }
    }

    #[test]
    fn a_user_is_made_safe_to_show() {
        let body = r#"{"id":"7","username":"Zoë\u0000\n!","avatar":{"thumb_100x100":"file:///a"}}"#;
        let user = parse_user(&response(200, body), &"t".into()).unwrap();
        assert_eq!((user.id(), user.username(), user.avatar_url()), (7, "Zoë  !", ""));
    }

    #[test]
    fn a_logout_succeeds_only_if_the_token_no_longer_works() {
        for (status, body, is_revoked) in [
            (200, r#"{"code":200,"success":true}"#, true),
            (204, "", true),
            (401, "", true),
            (200, r#"{"success":false}"#, false),
            (200, "<html>", false),
            (500, "", false),
        ] {
            let result = parse_logout(&response(status, body), &"t".into());
            assert_eq!(result.is_ok(), is_revoked, "{status} {body}");
        }
    }
}
