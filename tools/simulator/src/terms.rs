//! The endpoint `GET /v1/authenticate/terms`, and the web pages that the terms link to.
//!
//! `rest_api.rs` calls it for the endpoint, and `lib.rs` for the pages.

use serde_json::json;

use crate::Terms;
use crate::http::{Request, Response, form_field};
use crate::server_state::ServerState;

pub const PATH: &str = "/v1/authenticate/terms";
pub const LINKED_PAGES: [&str; 2] = ["/terms", "/privacy"];

const TEXT: &str = "These terms are simulated. They are not mod.io's, and they bind nobody.\n\n\
    The real service sends its own wording here, in the player's language, \
    along with the labels of the two buttons and the links below.";

pub fn serve(request: &Request, server: &ServerState) -> Response {
    let key = form_field(request.query.as_bytes(), "api_key").unwrap_or_default();
    if key.is_empty() {
        return Response::error(401, 11000, "The request has no API key.");
    }
    let paragraphs = server.options.terms_text.as_deref().unwrap_or(TEXT);
    let text = match request.query_option("terms").map(|it| it.unwrap_or(server.options.terms)) {
        Ok(Terms::Short) => paragraphs.into(),
        Ok(Terms::Long) => {
            (1..=16).map(|n| format!("{n}. {paragraphs}")).collect::<Vec<_>>().join("\n\n")
        }
        Err(refusal) => return refusal,
    };
    let link = |text: &str, path: &str, required: bool| json!({"text": text, "url": format!("http://127.0.0.1:{}{path}", server.port), "required": required});
    Response::json(
        200,
        json!({
            "plaintext": text,
            "html": format!("<p>{text}</p>"),
            "buttons": {"agree": {"text": "Agree"}, "disagree": {"text": "Decline"}},
            "links": {
                "website": link("Simulator", "/", false),
                "terms": link("Simulated terms", LINKED_PAGES[0], true),
                "privacy": link("Simulated privacy policy", LINKED_PAGES[1], true),
            },
        }),
    )
}

pub fn linked_page() -> Response {
    Response::with_body(
        200,
        "text/plain",
        "This page is simulated. The real link leads to mod.io.".into(),
    )
}
