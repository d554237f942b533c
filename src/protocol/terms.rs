//! Builds the request for mod.io's terms and parses the response, for the REST client in `login`.

use serde_json::Value;
use ureq_proto::http::{HeaderMap, Method, request};

use super::error_response::{self, error_refs};
use super::http::{self, HttpResponse};
use super::json::{self, Document};
use super::url::{HTTP_SCHEMES, Url, encode};
use crate::error::{Error, Result};
use crate::limits;
use crate::string_utils::{NulString, Secret, sanitize_line, sanitize_paragraphs};
use crate::terms::{Link, Terms};

/// The links that a game must always show, whether or not the response marks them as required.
const ALWAYS_LINKED: [&str; 2] = ["terms", "privacy"];

/// Builds the request for the terms. `api` is the API base URL, and `api_key` is the game's API
/// key.
pub fn request(api: &Url, headers: &HeaderMap, api_key: &Secret) -> request::Builder {
    let url = api.join("/authenticate/terms").with_query("api_key", api_key.expose());
    http::json_request(Method::GET, &url, headers)
}

/// Parses the response. `api_key` is passed only so that it can be removed from error messages.
pub fn parse(response: &HttpResponse, api_key: &Secret) -> Result<Terms> {
    let Document(body) = &Document::parse(&response.body);
    if !response.is_success() || error_response::is_present(&body["error"]) {
        return Err(refusal_error(response, api_key));
    }
    read_terms(body).map_err(|problem| {
        Error::protocol(format!("terms {problem}")).with_http_status(response.status)
    })
}

/// Builds an [`Error`] from an error response. If the API key is the likely cause, the advice says
/// so.
fn refusal_error(response: &HttpResponse, api_key: &Secret) -> Error {
    let secrets = [api_key.expose(), &encode(api_key.expose())];
    let request = "the request for its terms";
    let error = error_response::from_http_response(response, request, &secrets, "[api_key]");
    // The API key is this request's only credential, so a 401 or 403 from mod.io means a bad key.
    // The exception is a response that asks the client to wait, such as a rate limit.
    let is_denied = matches!(error.http_status, 401 | 403) && !error.is_web_page;
    if error_refs::BAD_API_KEY.contains(&error.error_ref) || (is_denied && error.retry_after_s == 0)
    {
        return error.with_message(error.cause(), "Check api_key, game_id and environment.");
    }
    error
}

/// Reads and validates the terms. The error completes the sentence "The server sent terms …", and
/// never quotes the response.
fn read_terms(body: &Value) -> Result<Terms, String> {
    let text = body["plaintext"].as_str().unwrap_or_default();
    if text.len() > limits::MAX_TERMS {
        return Err(format!("of over {} bytes", limits::MAX_TERMS));
    }
    let text = sanitize_paragraphs(text);
    if text.trim().is_empty() {
        return Err("with no text".into());
    }
    let button = |name: &str| label(&body["buttons"][name]).ok_or(format!("with no {name} button"));
    let (agree, decline) = (button("agree")?, button("disagree")?);
    Ok(Terms::new(NulString::new(&text), agree, decline, read_links(&body["links"])?))
}

/// Returns the links in [`ALWAYS_LINKED`], followed by any other links that the response marks as
/// required.
fn read_links(links: &Value) -> Result<Vec<Link>, String> {
    let is_required = |it: &Value| *it == true || matches!(&*json::text(it), "1" | "true");
    let others = (links.as_object().into_iter().flatten())
        .filter(|(name, link)| {
            !ALWAYS_LINKED.contains(&name.as_str()) && is_required(&link["required"])
        })
        // Error messages use the word "required" in place of this link's name, because the real
        // name is untrusted text from the server.
        .map(|(_, link)| ("required", link));
    let to_show: Vec<_> =
        ALWAYS_LINKED.map(|name| (name, &links[name])).into_iter().chain(others).collect();
    if to_show.len() > limits::MAX_LINKS {
        return Err(format!("with over {} links", limits::MAX_LINKS));
    }
    let read_link = |(name, link): (&str, &Value)| {
        let text = label(link).ok_or(format!("with no text for a {name} link"))?;
        let url = json::text(&link["url"]);
        Url::parse(&url, HTTP_SCHEMES)
            .map_err(|problem| format!("with a {name} link that {problem}"))?;
        Ok(Link { text, url: NulString::new(&url) })
    };
    to_show.into_iter().map(read_link).collect()
}

/// Returns the sanitized `text` field of a button or a link, or `None` if that field is missing or
/// blank.
fn label(button_or_link: &Value) -> Option<NulString> {
    let label = sanitize_line(button_or_link["text"].as_str()?);
    (!label.is_empty()).then(|| NulString::new(&label))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::error::ErrorKind;

    fn response(status: u32, body: &Value) -> HttpResponse {
        HttpResponse { status, body: body.to_string().into(), ..HttpResponse::default() }
    }

    fn parse_changed(pointer: &str, value: Value) -> Result<Terms> {
        let link =
            |text: &str, required| json!({"text": text, "url": "https://a/", "required": required});
        let mut body = json!({
            "plaintext": "Text",
            "buttons": {"agree": {"text": "Yes"}, "disagree": {"text": "No"}},
            "links": {
                "manage": link("Manage", true),
                "privacy": link("Privacy", false),
                "terms": link("Terms", true),
                "website": {"url": "ftp://a", "required": false},
            },
        });
        *body.pointer_mut(pointer).unwrap() = value;
        parse(&response(200, &body), &"key".into())
    }

    #[test]
    fn the_text_is_not_truncated_but_loses_its_control_characters() {
        let terms = parse_changed("/plaintext", json!("a\r\n\n\tb\0\u{1b}[2J\rc")).unwrap();
        assert_eq!(terms.text(), "a\r\n\n\tb  [2J\nc");
        assert_eq!((terms.agree_label(), terms.decline_label()), ("Yes", "No"));
        let longest = "é".repeat(limits::MAX_TERMS / 2);
        assert_eq!(parse_changed("/plaintext", json!(longest)).unwrap().text(), longest);
    }

    #[test]
    fn the_terms_and_privacy_links_come_before_other_required_links() {
        for (required, count) in
            [(json!(true), 3), (json!(1), 3), (json!(false), 2), (json!(null), 2)]
        {
            let terms = parse_changed("/links/manage/required", required).unwrap();
            let texts: Vec<_> = terms.links().iter().map(Link::text).collect();
            assert_eq!(texts, ["Terms", "Privacy", "Manage"][..count]);
        }
    }

    #[test]
    fn incomplete_or_unsafe_terms_are_a_protocol_error() {
        let many = (0..15).map(|n| (n.to_string(), json!({"required": true}))).collect();
        for (pointer, value, problem) in [
            ("", json!("<html>"), "no text"),
            ("/plaintext", json!(" \n\0"), "no text"),
            ("/plaintext", json!("a".repeat(limits::MAX_TERMS + 1)), "over 16384 bytes"),
            ("/buttons/agree/text", json!(""), "no agree button"),
            ("/buttons/disagree", json!([]), "no disagree button"),
            ("/links/privacy", json!(null), "privacy link"),
            ("/links/terms/url", json!("http://mod.io/terms"), "not loopback"),
            ("/links/manage/url", json!("javascript:a"), "begin with https"),
            ("/links", Value::Object(many), "over 16 links"),
        ] {
            let error = parse_changed(pointer, value).unwrap_err();
            assert_eq!(error.kind, ErrorKind::Protocol);
            assert!(error.message().contains(problem), "{error}");
        }
    }

    #[test]
    fn an_api_key_that_occurs_in_its_placeholder_is_redacted_once() {
        let body = json!({"error": {"message": "A wrong key"}});
        let error = parse(&response(401, &body), &"key".into());
        assert!(error.unwrap_err().cause().ends_with(": A wrong [api_key]"));
    }

    #[test]
    fn a_refused_api_key_is_reported_without_quoting_it() {
        for (status, error_ref, blames_key) in
            [(401, 0, true), (400, 11001, true), (403, 11008, false), (503, 0, false)]
        {
            let body =
                json!({"error": {"error_ref": error_ref, "message": "hun/ter or hun%2Fter"}});
            let error = parse(&response(status, &body), &"hun/ter".into()).unwrap_err();
            assert_eq!(error.advice().contains("api_key"), blames_key, "{error}");
            assert!(!error.message().contains("hun"), "{error}");
        }
    }
}
