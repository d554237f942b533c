//! The bodies of the fuzz targets in `fuzz/`. Each public function passes arbitrary input to a
//! parser and asserts what must hold for any input. The functions live in this crate because the
//! parsers are private.

use ureq_proto::http::{HeaderMap, Method};

use crate::config::{Config, ValidatedConfig, proxy::Route};
use crate::login::hand_over::sdk_user_file::merge;
use crate::protocol::clock_readings::ClockReadings;
use crate::protocol::gateway::{self, ServerMessage};
use crate::protocol::http::{self, Exchange, HttpResponse};
use crate::protocol::url::{HTTP_SCHEMES, Url};
use crate::protocol::{proxy_tunnel, rest, terms, websocket_upgrade};
use crate::token_store::file_format::TokenScope;
use crate::{limits, status::Token};

/// Asserts that `text` has no control characters.
fn assert_printable(text: &str) {
    assert!(!text.chars().any(char::is_control), "{text:?}");
}

/// Checks that everything parsed from a gateway message is safe to display.
pub fn gateway_message(bytes: &[u8]) {
    match gateway::parse(bytes) {
        Ok(ServerMessage::Code(code)) => {
            [code.code(), code.display_url(), code.direct_url()]
                .into_iter()
                .for_each(assert_printable);
            assert!((1..=limits::MAX_CODE).contains(&code.code().chars().count()));
            assert!(code.login_url().to_ascii_lowercase().starts_with("http"));
            // The clock values are arbitrary. This only checks that no expiry causes a panic.
            let (monotonic, device_unix_ms) = (Default::default(), 1 << 41);
            let clock = ClockReadings { monotonic, device_unix_ms, server_unix_s: Some(0) };
            code.expires_at().and_then(|date| clock.expiry(date));
        }
        Ok(ServerMessage::Token(token)) => assert_printable(token.secret().expose()),
        Ok(ServerMessage::Unknown(description)) => assert_printable(&description),
        Err(error) => assert_printable(error.message()),
    }
}

/// Checks that an HTTP response gives the same result whether it arrives at once or in pieces, and
/// that no error made from the response quotes the token.
pub fn http_reply(bytes: &[u8]) {
    let read = |piece_size: usize| {
        let request = http::request(Method::GET, "https://a/".into(), &HeaderMap::new());
        let mut exchange = Exchange::start(request).expect("a valid request").0;
        for piece in bytes.chunks(piece_size) {
            if let Some(response) = exchange.feed(piece).ok()? {
                return Some(HttpResponse { unparsed: Vec::new(), ..response });
            }
        }
        exchange.finish_early().map(|response| HttpResponse { unparsed: Vec::new(), ..response })
    };
    let whole = read(usize::MAX);
    assert_eq!(whole, read(3));

    let Some(response) = whole else { return };
    let token = "hunter2".into();
    let user = rest::parse_user(&response, &token);
    if let Ok(user) = &user {
        [user.username(), user.avatar_url()].into_iter().for_each(assert_printable);
    }
    let errors = [user.err(), rest::parse_logout(&response, &token).err()];
    for error in errors.into_iter().flatten() {
        assert_printable(error.message());
        assert!(!error.message().contains(token.expose()));
    }
    let _ = websocket_upgrade::check(&response, "key");
}

/// Checks that any accepted config produces valid requests, and uses TLS for every host except a
/// loopback host. `text` holds the values of `HTTPS_PROXY` and `NO_PROXY` and then the config's
/// strings, separated by `|`. A final `!` turns `ask_consent` on.
pub fn config_text(text: &str) {
    let mut parts = text.split('|');
    let mut next = || parts.next().unwrap_or_default();
    let (https_proxy, no_proxy) = (next(), next());
    let config = Config {
        gateway_url: next().into(),
        api_url: next().into(),
        proxy_url: next().into(),
        language: next().into(),
        saved_token: next().into(),
        ca_pem: next().into(),
        api_key: next().into(),
        ask_consent: text.ends_with('!'),
        ..Config::new(3)
    };
    let is_no_proxy = |name: &str| name.eq_ignore_ascii_case("no_proxy");
    let env_var = |name: &str| Some(if is_no_proxy(name) { no_proxy } else { https_proxy }.into());
    let Ok(validated) = ValidatedConfig::new(&config, &env_var) else { return };

    // Each request must contain exactly one blank line, at its end. Otherwise a config value could
    // inject a second request.
    let ValidatedConfig { gateway, api, headers, .. } = &validated;
    let mut requests = vec![Ok(websocket_upgrade::request(&gateway.url, headers, "key"))];
    let (token, api_key) = (validated.saved_token.as_ref(), validated.terms_api_key.as_ref());
    requests.extend(token.map(|token| rest::logout_request(&api.url, headers, token)));
    requests.extend(api_key.map(|key| Ok(terms::request(&api.url, headers, key))));
    if let Ok(Route::Via(proxy)) = &gateway.route {
        requests.push(proxy_tunnel::request(proxy, &gateway.url.address));
    }
    for request in requests {
        let bytes = request.and_then(Exchange::start).expect("a request that can be sent").1;
        assert_eq!(bytes.windows(4).position(|it| it == b"\r\n\r\n"), Some(bytes.len() - 4));
    }
    assert!([gateway, api].iter().all(|it| it.url.tls || it.url.address.is_loopback()));
}

/// Checks that a token survives a round trip through the token file, and that another game cannot
/// read that file.
pub fn store_record(bytes: &[u8]) {
    let api = Url::parse("https://g-3.modapi.io/v1", HTTP_SCHEMES).expect("a valid URL");
    let (scope, other_game) = (TokenScope::new(3, &api), TokenScope::new(4, &api));
    // Few random files pass the checksum. So use the input not only as a file to decode, but also
    // as a token to encode.
    let as_token =
        Token { secret: String::from_utf8_lossy(bytes).into_owned().into(), expires_at: None };
    let decoded = scope.decode(bytes);
    assert!(decoded.as_ref().is_none_or(|token| scope.encode(token).is_some()));
    for token in decoded.into_iter().chain([as_token]) {
        let Some(file) = scope.encode(&token) else { continue };
        assert_printable(token.secret().expose());
        assert_eq!((scope.decode(&file), other_game.decode(&file)), (Some(token), None));
    }
}

/// Checks how a hand-over merges a token into an existing `user.json`, whose bytes are `old`.
/// Repeating a merge must change nothing. A different user must inherit nothing from the previous
/// user except the location of the installed mods.
pub fn sdk_file(old: &[u8]) {
    type Members = std::collections::BTreeMap<String, Box<serde_json::value::RawValue>>;
    let token = Token { secret: "hunter2".into(), expires_at: None };
    let merged = |old: &[u8], id: u64| {
        let body = format!(r#"{{"id":{id}}}"#).into();
        let me = HttpResponse { status: 200, body, ..Default::default() };
        merge(old, &token, &rest::parse_user(&me, &token.secret).expect("a user"), 0)
    };
    let members = |file: &[u8]| serde_json::from_slice::<Members>(file).expect("a JSON object");

    let first = merged(old, 1);
    assert!(members(&first)["OAuth"].get().contains("hunter2"));
    let texts = |file| members(file).into_iter().map(|(name, it)| (name, it.get().to_owned()));
    let second = merged(&first, 1);
    assert!(texts(&second).eq(texts(&first)));
    let allowed = ["OAuth", "Profile", "Avatar", "RootLocalStoragePath"];
    assert!(members(&merged(&first, 2)).keys().all(|name| allowed.contains(&name.as_str())));
}

/// Checks that parsed terms are safe to display, and that no error quotes the API key.
pub fn terms(body: &[u8]) {
    let key = "hunter2".into();
    for status in [200, 401] {
        let response = HttpResponse { status, body: body.into(), ..Default::default() };
        match terms::parse(&response, &key) {
            Ok(terms) => {
                assert!(terms.text().len() <= limits::MAX_TERMS && terms.links().len() >= 2);
                assert_printable(&terms.text().replace("\r\n", "").replace(['\n', '\t'], ""));
                [terms.agree_label(), terms.decline_label()].into_iter().for_each(assert_printable);
                for link in terms.links() {
                    [link.text(), link.url()].into_iter().for_each(assert_printable);
                    assert!(link.url().to_ascii_lowercase().starts_with("http"));
                }
            }
            Err(error) => {
                assert_printable(error.message());
                assert!(!error.message().contains(key.expose()));
            }
        }
    }
}
