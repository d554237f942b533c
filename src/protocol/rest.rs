//! The two REST calls that carry a token: whose is it, and revoke it.

use ureq_proto::http::{HeaderMap, Method, request};

use super::http::{self, Reply};
use super::json::{self, Document};
use super::refusal::{self, refs};
use super::url::{Url, WEB};
use crate::error::{Error, Result};
use crate::status::User;
use crate::text::{Secret, Text, printable};

const UNAUTHORIZED: u32 = 401;

pub fn me_request(api: &Url, headers: &HeaderMap, token: &Secret) -> Result<request::Builder> {
    authorized(Method::GET, api.join("/me"), headers, token)
}

pub fn logout_request(api: &Url, headers: &HeaderMap, token: &Secret) -> Result<request::Builder> {
    Ok(authorized(Method::POST, api.join("/oauth/logout"), headers, token)?
        .header("content-type", "application/x-www-form-urlencoded")
        .header("content-length", "0"))
}

fn authorized(
    method: Method,
    url: Url,
    headers: &HeaderMap,
    token: &Secret,
) -> Result<request::Builder> {
    let bearer = http::credentials("Bearer", token.expose())?;
    Ok(http::json_request(method, &url, headers).header("authorization", bearer))
}

/// `None` if the token is dead.
pub fn user(reply: &Reply, token: &Secret) -> Result<Option<User>> {
    let Some(body) = unless_dead(reply, "GET /me", token)? else { return Ok(None) };
    let user = &body.0;
    let id = json::positive(&user["id"]).ok_or_else(|| {
        Error::protocol("a reply to /me that holds no user").with_http_status(reply.status)
    })?;
    let avatar_url = json::text(&user["avatar"]["thumb_100x100"]);
    Ok(Some(User {
        id,
        username: Text::new(&printable(&json::text(&user["username"]))),
        avatar_url: Text::new(if Url::parse(&avatar_url, WEB).is_ok() { &avatar_url } else { "" }),
    }))
}

pub fn signed_out(reply: &Reply, token: &Secret) -> Result<()> {
    const REQUEST: &str = "the sign-out";
    let Some(Document(body)) = &unless_dead(reply, REQUEST, token)? else { return Ok(()) };
    if body["success"] == false || refusal::is_present(&body["error"]) {
        return Err(refused(reply, REQUEST, token));
    }
    if !body.is_object() && !reply.body.is_empty() {
        let error = Error::protocol("a reply to /oauth/logout that is not mod.io's");
        return Err(error.with_http_status(reply.status));
    }
    Ok(())
}

/// The body of a success, or `None` if mod.io says that the token will never work again.
fn unless_dead(reply: &Reply, request: &str, token: &Secret) -> Result<Option<Document>> {
    let body = Document::parse(&reply.body);
    let error_ref = refusal::error_ref(&body.0["error"]);
    if reply.status == UNAUTHORIZED
        || [refs::TOKEN_DEAD, refs::ACCOUNT_DELETED].contains(&error_ref)
    {
        return Ok(None);
    }
    match reply.is_success() {
        true => Ok(Some(body)),
        false => Err(refused(reply, request, token)),
    }
}

fn refused(reply: &Reply, request: &str, token: &Secret) -> Error {
    refusal::from_reply(reply, request, &[(token.expose(), "[token]")])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind::{Protocol, RateLimited, Refused};

    fn reply(status: u32, body: &str) -> Reply {
        Reply { status, body: body.into(), ..Reply::default() }
    }

    #[test]
    fn only_a_401_or_a_dead_tokens_ref_means_revoked() {
        let token = "hunter2".into();
        assert_eq!(user(&reply(401, ""), &token), Ok(None));
        for (status, error_ref) in [(403, 11006), (403, 11005), (200, 11005), (500, 11006)] {
            let dead = reply(status, &format!(r#"{{"error":{{"error_ref":{error_ref}}}}}"#));
            assert_eq!((user(&dead, &token), signed_out(&dead, &token)), (Ok(None), Ok(())));
        }
        for (status, body, kind) in [
            (403, r#"{"error":{"error_ref":11007}}"#, Refused),
            (200, "<html>", Protocol),
            (200, r#"{"id":0}"#, Protocol),
            (302, "", Refused),
            (403, r#"{"error":{"code":401,"message":"hunter2 is banned"}}"#, Refused),
            (429, "", RateLimited),
            (503, "", Refused),
        ] {
            let error = user(&reply(status, body), &token).unwrap_err();
            assert_eq!((error.kind, error.http_status), (kind, status));
            assert!(!error.message().contains("hunter2"));
        }
    }

    #[test]
    fn a_user_is_made_safe_to_show() {
        let body = r#"{"id":"7","username":"Zoë\u0000\n!","avatar":{"thumb_100x100":"file:///a"}}"#;
        let user = user(&reply(200, body), &"t".into()).unwrap().unwrap();
        assert_eq!((user.id(), user.username(), user.avatar_url()), (7, "Zoë  !", ""));
    }

    #[test]
    fn signed_out_means_that_the_token_is_dead() {
        for (status, body, dead) in [
            (200, r#"{"code":200,"success":true}"#, true),
            (204, "", true),
            (401, "", true),
            (200, r#"{"success":false}"#, false),
            (200, "<html>", false),
            (500, "", false),
        ] {
            assert_eq!(
                signed_out(&reply(status, body), &"t".into()).is_ok(),
                dead,
                "{status} {body}"
            );
        }
    }
}
