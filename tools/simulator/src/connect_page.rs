//! The `/connect` web page, where a person enters the code. `lib.rs` passes it the page's requests.

use crate::http::{Request, Response, form_field};
use crate::server_state::ServerState;

const PAGE: &str = include_str!("connect_page.html");
const FORM: &str = r#"<form method="post" action="/connect">
<label for="code">Enter the code that the game shows</label>
<input id="code" name="code" value="{code}" required autofocus autocomplete="off" spellcheck="false">
<button>Sign in</button>
</form>"#;
const UNKNOWN: &str = r#"<p role="alert">No game is waiting with that code. It may have expired: check the game.</p>"#;
const DONE: &str = r#"<p role="status">Signed in. You can go back to the game.</p>"#;

/// Shows the form for a GET, and checks the submitted code for a POST.
pub fn serve(request: &Request, server: &ServerState) -> Response {
    let submitted = request.method == "POST";
    let fields = if submitted { &request.body } else { request.query.as_bytes() };
    let code = form_field(fields, "code").unwrap_or_default();
    let form = FORM.replace("{code}", &escape(&code));
    let (status, content) = match submitted {
        false => (200, form),
        true if server.enter_code(&code) => (200, DONE.into()),
        true => (404, [UNKNOWN, &form].concat()),
    };
    Response::with_body(status, "text/html; charset=utf-8", PAGE.replace("{content}", &content))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
