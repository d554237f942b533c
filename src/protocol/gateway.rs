//! Builds and parses the JSON messages that a login exchanges with the gateway, which is mod.io's
//! WebSocket endpoint. A message has an `operation` field, and its data is in its `context` field.
//!
//! mod.io's documentation and its Unity plugin describe two different dialects of these messages.
//! The parser accepts both dialects, and `docs/protocol.md` compares them.

use serde_json::Value;

use super::error_response;
use super::json::{self, Document};
use super::url::{HTTP_SCHEMES, Url, display_form, encode};
use crate::clock::Time;
use crate::error::{Error, Result};
use crate::limits;
use crate::qr::QrImage;
use crate::status::{Code, Token};
use crate::string_utils::{NulString, sanitize_line};

/// The value of a message's `operation` field for Device Login.
const OPERATION: &str = "device_login";

/// A gateway message that is not an error.
#[derive(Clone, Debug, PartialEq)]
pub enum ServerMessage {
    /// A code for the player. Its `expires_at` has not yet been converted from the server's clock
    /// to the device's, and its `deadline` is not set yet.
    Code(Code),
    /// The token, which the gateway sends once the player has entered the code.
    Token(Token),
    /// A message that the library does not recognise. The string describes the message, so that a
    /// later error can mention it. The description quotes only the `operation` and `message`
    /// fields, because any other field could hold a token.
    Unknown(String),
}

/// Returns the message that asks the gateway for a code.
pub fn request(game_id: u64) -> String {
    format!(r#"{{"messages":[{{"operation":"{OPERATION}","context":{{"game_id":{game_id}}}}}]}}"#)
}

/// Parses one WebSocket message. It holds either a single gateway message, or several gateway
/// messages in an envelope, `{"messages":[…]}`. An error from mod.io is returned as `Err`, and so
/// is an invalid code or token.
///
/// If an envelope holds several messages, only one of them is returned. A token takes priority, so
/// that it is never lost. Without a token, the result is the first error. Without an error, it is
/// the last code.
pub fn parse(bytes: &[u8]) -> Result<ServerMessage> {
    let document = Document::parse(bytes);
    if document.0.is_null() {
        return Ok(ServerMessage::Unknown("a message that is not JSON".into()));
    }
    let messages = messages_in(&document);
    let mut last_code = None;
    let mut first_error = None;
    for message in messages {
        let context = &message["context"];
        let error = match classify(message) {
            Kind::Token => match read_token(context) {
                Ok(token) => return Ok(ServerMessage::Token(token)),
                Err(error) => error,
            },
            Kind::Error => error_response::from_gateway_message(error_in(message)),
            Kind::Code => {
                last_code = Some(context);
                continue;
            }
            Kind::Unknown => continue,
        };
        first_error.get_or_insert(error);
    }
    match (first_error, last_code) {
        (Some(error), _) => Err(error),
        (None, Some(context)) => read_code(context).map(ServerMessage::Code),
        (None, None) => Ok(ServerMessage::Unknown(describe(messages))),
    }
}

/// Returns whether a WebSocket message answers the request for a code. A code, a token and an error
/// all count as answers.
pub fn is_answer(bytes: &[u8]) -> bool {
    messages_in(&Document::parse(bytes)).iter().any(|it| !matches!(classify(it), Kind::Unknown))
}

/// Returns the messages in an envelope, or the document itself if it has no envelope.
fn messages_in(document: &Document) -> &[Value] {
    match &document.0["messages"] {
        Value::Array(messages) if !messages.is_empty() => messages,
        _ => std::slice::from_ref(&document.0),
    }
}

/// Returns a message's Error Object, which is either in its `context` or at its top level.
fn error_in(message: &Value) -> &Value {
    let in_context = &message["context"]["error"];
    if error_response::is_present(in_context) { in_context } else { &message["error"] }
}

/// Returns a description of unknown messages, made from their fields `operation` and `message`.
/// Other fields are omitted, because they could contain a token.
fn describe(messages: &[Value]) -> String {
    let describe_one = |message: &Value| {
        let context = &message["context"];
        let mut text = match message["operation"].as_str() {
            Some(operation) => format!("operation \"{}\"", sanitize_line(operation)),
            None => "a message with no operation".into(),
        };
        let places = [message, context, error_in(message)];
        if let Some(explanation) = places.iter().find_map(|it| it["message"].as_str()) {
            let tokens = places.iter().filter_map(|it| it["access_token"].as_str());
            let tokens: Vec<_> = tokens.filter(|token| !token.is_empty()).collect();
            let explanation = error_response::redact(explanation, &tokens, "[token]");
            text += &format!(" that says \"{}\"", sanitize_line(&explanation));
        }
        text
    };
    let listed = messages.iter().take(limits::MAX_UNKNOWN_MESSAGES_LISTED);
    listed.map(describe_one).collect::<Vec<_>>().join(", ")
}

/// The type of one gateway message.
enum Kind {
    Code,
    Token,
    Error,
    Unknown,
}

/// Works out a message's type from the fields that the message has. The `operation` field is not
/// enough, because its value is `device_login` for codes, tokens and errors alike. The `code` field
/// is not enough either: it can hold the player's code, or the status 200 in a token message.
fn classify(message: &Value) -> Kind {
    let context = &message["context"];
    let has = |field: &str| !context[field].is_null();
    let operation = json::text(&message["operation"]);
    match &*operation {
        "" if error_response::is_present(error_in(message)) => Kind::Error,
        "failed_operation" => match &*json::text(&context["operation"]) {
            "" | OPERATION | "login_success" => Kind::Error,
            _ => Kind::Unknown,
        },
        OPERATION | "login_success" => {
            if !json::text(&context["access_token"]).is_empty() {
                Kind::Token
            } else if error_response::is_present(error_in(message)) {
                Kind::Error
            } else if operation != OPERATION || (has("access_token") && !has("login_url")) {
                // This is a success message whose `access_token` is missing or empty. Classify it as
                // `Token` anyway, so that `read_token` rejects it with a clear error.
                Kind::Token
            } else if has("code") || has("login_url") {
                Kind::Code
            } else {
                Kind::Unknown
            }
        }
        _ => Kind::Unknown,
    }
}

/// Reads and validates the `context` of a token message.
fn read_token(context: &Value) -> Result<Token> {
    let secret = context["access_token"].as_str().unwrap_or_default();
    validate_text("an access_token", secret, secret.len(), limits::MAX_TOKEN)?;
    Ok(Token { secret: secret.into(), expires_at: json::positive(&context["date_expires"]) })
}

/// Reads and validates the `context` of a code message.
fn read_code(context: &Value) -> Result<Code> {
    let code = json::text(&context["code"]);
    validate_text("a code", &code, code.chars().count(), limits::MAX_CODE)?;

    let login_url = json::text(&context["login_url"]);
    Url::parse(&login_url, HTTP_SCHEMES)
        .map_err(|problem| Error::protocol(format!("a login_url that {problem}")))?;

    let sent_display_url = json::text(&context["display_url"]);
    let display_url = match &*sent_display_url {
        "" => display_form(&login_url),
        sent => sent,
    };
    validate_text("a display_url", display_url, display_url.len(), limits::MAX_URL)?;

    let direct_url = direct_url(&login_url, &code);
    Ok(Code {
        code: NulString::new(&code),
        login_url: NulString::new(&login_url),
        display_url: NulString::new(display_url),
        direct_url: NulString::new(&direct_url),
        expires_at: json::positive(&context["date_expires"]),
        deadline: Time::MAX,
        qr: QrImage::encode(&direct_url)
            .ok_or_else(|| Error::protocol("a login_url that is too long for a QR code"))?,
    })
}

/// Fails if `text` is blank, contains a control character, or has a `length` above `limit`. The
/// caller measures `length`, because some limits count bytes and others count characters. `what`
/// names the value in the error message.
fn validate_text(what: &str, text: &str, length: usize, limit: usize) -> Result<()> {
    let problem = if length > limit {
        format!("exceeds the length limit of {limit}")
    } else if text.trim().is_empty() {
        "is empty".into()
    } else if text.chars().any(char::is_control) {
        "contains a control character".into()
    } else {
        return Ok(());
    };
    Err(Error::protocol(format!("{what} that {problem}")))
}

/// Returns `login_url` with the code added to its query, so that the player does not have to type
/// the code.
fn direct_url(login_url: &str, code: &str) -> String {
    let (page, fragment) = login_url.split_at(login_url.find('#').unwrap_or(login_url.len()));
    let separator = if page.contains('?') { '&' } else { '?' };
    format!("{page}{separator}code={}{fragment}", encode(code))
}

#[cfg(test)]
mod tests;
