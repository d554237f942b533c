use serde_json::json;

use super::*;
use crate::error::ErrorKind;

const PAGE: &str = "https://mod.io/connect";

fn message(operation: &str, context: Value) -> Value {
    json!({"operation": operation, "context": context})
}

fn parse_all(messages: &[Value]) -> Result<ServerMessage> {
    parse(json!({"messages": messages}).to_string().as_bytes())
}

fn parse_context(context: Value) -> Result<ServerMessage> {
    parse_all(&[message(OPERATION, context)])
}

fn code_of(context: Value) -> Code {
    match parse_context(context) {
        Ok(ServerMessage::Code(code)) => code,
        other => panic!("{other:?}"),
    }
}

fn token_message(secret: &str, expires_at: Option<i64>) -> Result<ServerMessage> {
    Ok(ServerMessage::Token(Token { secret: secret.into(), expires_at }))
}

#[test]
fn the_request_is_the_documented_one() {
    let sent: Value = serde_json::from_str(&request(u64::MAX)).unwrap();
    assert_eq!(sent, json!({"messages": [message(OPERATION, json!({"game_id": u64::MAX}))]}));
}

#[test]
fn a_code_has_a_display_url_and_a_direct_url() {
    let code = code_of(json!({"code": "007R7", "login_url": PAGE}));
    assert_eq!(code.code(), "007R7");
    assert_eq!(code.display_url(), "mod.io/connect");
    assert_eq!(code.direct_url(), "https://mod.io/connect?code=007R7");
    assert_eq!(code.expires_at(), None);

    let code =
        code_of(json!({"code": "a&b é", "login_url": "https://a/?x=1#y", "display_url": "a"}));
    assert_eq!(code.direct_url(), "https://a/?x=1&code=a%26b%20%C3%A9#y");
    assert_eq!(code.display_url(), "a");
}

#[test]
fn a_code_may_be_a_number_and_a_date_may_be_a_string() {
    assert_eq!(code_of(json!({"code": 200, "login_url": PAGE})).code(), "200");
    for (sent, expiry) in [
        (json!("17"), Some(17)),
        (json!(17.0), Some(17)),
        (json!(0), None),
        (json!(-4), None),
        (json!(1e40), None),
        (json!("NaN"), None),
    ] {
        let context = json!({"code": "200", "access_token": "t", "date_expires": sent});
        assert_eq!(parse_context(context), token_message("t", expiry));
    }
}

#[test]
fn a_token_comes_under_either_operation_with_or_without_an_envelope() {
    for operation in [OPERATION, "login_success"] {
        let bare = message(operation, json!({"code": 200, "access_token": "t", "error": null}));
        assert_eq!(parse(bare.to_string().as_bytes()), token_message("t", None));
        assert_eq!(parse_all(&[bare]), token_message("t", None));
    }
}

#[test]
fn a_token_takes_priority_over_the_rest_of_its_envelope() {
    let token = message(OPERATION, json!({"access_token": "t"}));
    for other in [
        message(OPERATION, json!({"code": "A", "login_url": PAGE})),
        message(OPERATION, json!({"code": "", "login_url": "ftp://a"})),
        message("failed_operation", json!({"error": {"code": 500}})),
        message("login_success", json!({})),
    ] {
        assert_eq!(parse_all(&[other.clone(), token.clone()]), token_message("t", None));
        assert_eq!(parse_all(&[token.clone(), other]), token_message("t", None));
    }
}

#[test]
fn errors_come_in_either_dialect() {
    let error =
        json!({"code": "422", "error_ref": 13009, "message": "No.\n", "errors": {"a": "b"}});
    for message in [
        message(OPERATION, json!({"error": error})),
        json!({"error": error}),
        json!({"operation": OPERATION, "error": error}),
        message("failed_operation", json!({"operation": OPERATION, "error": error})),
    ] {
        let error = parse_all(&[message]).unwrap_err();
        assert_eq!(
            (error.kind, error.http_status, error.error_ref),
            (ErrorKind::Refused, 422, 13009)
        );
        assert!(error.message().contains("No.  a: b"), "{error}");
    }
    let limited = parse_context(json!({"error": {"error_ref": 11008}})).unwrap_err();
    assert_eq!(limited.kind, ErrorKind::RateLimited);
}

#[test]
fn unrecognised_input_is_an_unknown_message() {
    for text in ["", "pong", "[]", "7", "{}", r#"{"messages":null}"#, &"[".repeat(9999)] {
        assert!(matches!(parse(text.as_bytes()), Ok(ServerMessage::Unknown(_))));
    }
    for message in [
        json!(4),
        message("news", json!({"access_token": "t", "error": {"code": 500}})),
        message("failed_operation", json!({"operation": "news", "error": {"code": 500}})),
        message(OPERATION, json!(null)),
        message(OPERATION, json!([])),
        message(OPERATION, json!({"error": []})),
    ] {
        assert!(matches!(parse_all(&[message]), Ok(ServerMessage::Unknown(_))));
    }
}

#[test]
fn an_unknown_message_is_described_without_its_data() {
    for (sent, description) in [
        (json!({"message": "No\n", "id": "t"}), r#"a message with no operation that says "No""#),
        (message("ok", json!({"jwt": "t", "message": {"jwt": "t"}})), r#"operation "ok""#),
        (
            message("ok", json!({"access_token": "hunter2", "message": "Take hunter2"})),
            r#"operation "ok" that says "Take [token]""#,
        ),
        (
            message("failed_operation", json!({"operation": "a", "error": {"message": "Bad"}})),
            r#"operation "failed_operation" that says "Bad""#,
        ),
    ] {
        assert_eq!(
            parse(sent.to_string().as_bytes()),
            Ok(ServerMessage::Unknown(description.into()))
        );
    }
}

#[test]
fn an_invalid_code_url_or_token_is_a_protocol_error() {
    for context in [
        json!({"code": "A"}),
        json!({"login_url": PAGE}),
        json!({"code": " ", "login_url": PAGE}),
        json!({"code": "A\u{1b}", "login_url": PAGE}),
        json!({"code": "A", "login_url": "http://mod.io/connect"}),
        json!({"code": "A", "login_url": PAGE, "display_url": "a\nb"}),
        json!({"code": 200, "access_token": ""}),
        json!({"code": 200, "access_token": "hunter2\r\nX: y"}),
    ] {
        let error = parse_context(context).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Protocol);
        assert!(!error.message().contains("hunter2"));
    }
}

#[test]
fn limits_are_exact() {
    let url = |length: usize| format!("https://a/{}", "b".repeat(length - 10));
    for extra in [0, 1] {
        for context in [
            json!({"code": "😀".repeat(32 + extra), "login_url": url(2048)}),
            json!({"code": "A", "login_url": url(2048 + extra)}),
            json!({"code": "A", "login_url": PAGE, "display_url": url(2048 + extra)}),
            json!({"access_token": "t".repeat(16384 + extra)}),
        ] {
            assert_eq!(parse_context(context).is_ok(), extra == 0);
        }
    }
}
