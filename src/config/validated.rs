//! Checks a [`Config`] and fills in its defaults. `Login` does this on the game's thread, so
//! nothing here may block.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ureq_proto::http::{HeaderMap, HeaderValue};

use super::ca_pem::{self, RootCertificates};
use super::proxy::{self, EnvLookup, Route};
use super::public_config::{Config, Environment};
use crate::error::{Error, Result};
use crate::limits;
use crate::protocol::http::USER_AGENT;
use crate::protocol::url::{HTTP_SCHEMES, Schemes, Url, WEBSOCKET_SCHEMES};
use crate::string_utils::{Secret, is_printable_ascii, trim};
use crate::token_store::TokenStore;
use crate::token_store::file_format::TokenScope;
use crate::ui_strings::locale;

/// The longest timeout that the C API can express. A longer timeout from the Rust API is shortened
/// to this one, so that adding a timeout to a clock reading cannot overflow.
const LONGEST_TIMEOUT: Duration = Duration::from_millis(u32::MAX as u64);

/// A server's URL, and whether to reach it directly or through a proxy.
#[derive(Debug)]
pub struct Endpoint {
    pub url: Url,
    /// The route is an error if `HTTPS_PROXY` is invalid. The error is stored instead of failing
    /// the validation, so that it affects only an operation that connects to this server.
    pub route: Result<Route>,
}

/// The options that decide when a login pings, reconnects and gives up.
#[derive(Clone, Copy, Debug)]
pub struct ConnectionOptions {
    pub connect_timeout: Duration,
    pub login_timeout: Duration,
    pub heartbeat: Duration,
    /// Whether to fetch a new code when the old one stops working.
    pub renew: bool,
}

/// A config that has passed every check, in the form that a worker uses.
#[derive(Debug)]
pub struct ValidatedConfig {
    pub game_id: u64,
    pub gateway: Endpoint,
    pub api: Endpoint,
    /// The extra root certificates from `ca_pem`.
    pub roots: RootCertificates,
    /// The HTTP headers that every request to mod.io carries.
    pub headers: HeaderMap,
    pub saved_token: Option<Secret>,
    pub store: Option<TokenStore>,
    pub no_code: bool,
    /// The API key with which to fetch the terms, or `None` if the game does not ask for consent.
    pub terms_api_key: Option<Secret>,
    pub fetch_user: bool,
    pub connection_options: ConnectionOptions,
    /// The time allowed for all requests of a sign-out. Its default is shorter than a login's,
    /// because a `Screen` has no Cancel button while it signs out.
    pub sign_out_timeout: Duration,
}

impl ValidatedConfig {
    /// Checks `config`. If a field is invalid, the error's message begins with that field's name in
    /// the C API.
    pub fn new(config: &Config, env_var: EnvLookup) -> Result<Self> {
        let id = config.game_id;
        if id == 0 {
            return Err(Error::config("game_id", "is required: give your game's id on mod.io"));
        }
        let domain = match config.environment {
            Environment::Live => "modapi.io",
            Environment::Test => "test.mod.io",
        };
        let configured_proxy = proxy::from_config(config.proxy_url.expose())?;
        let endpoint = |field: &str, given: &str, default: String, schemes: Schemes| {
            let text = Some(trim(given)).filter(|given| !given.is_empty()).unwrap_or(&default);
            let url = Url::parse(text, schemes).map_err(|problem| Error::config(field, problem))?;
            let route = match &configured_proxy {
                Some(proxy) => Ok(Route::Via(proxy.clone())),
                None => proxy::from_environment(&url.address, env_var),
            };
            Ok(Endpoint { url, route })
        };
        let gateway_default = format!("wss://g-{id}.ws.{domain}/");
        let gateway =
            endpoint("gateway_url", &config.gateway_url, gateway_default, WEBSOCKET_SCHEMES)?;

        let saved_token = optional_secret("saved_token", &config.saved_token, limits::MAX_TOKEN)?;
        let store_dir = absolute_folder("store_dir", &config.store_dir)?;
        let local_player = trim(&config.local_player);
        if local_player.len() > limits::MAX_LOCAL_PLAYER {
            return Err(Error::too_long("local_player", limits::MAX_LOCAL_PLAYER));
        }
        let api_key = optional_secret("api_key", &config.api_key, limits::MAX_API_KEY)?;
        if config.ask_consent && api_key.is_none() {
            let problem = "is required to ask for consent: give your game's API key from mod.io";
            return Err(Error::config("api_key", problem));
        }
        let needs_api =
            saved_token.is_some() || store_dir.is_some() || config.fetch_user || config.ask_consent;
        if needs_api && !config.has_matching_api_url() {
            let problem = "must be set along with gateway_url, so that a token cannot go to the wrong service";
            return Err(Error::config("api_url", problem));
        }
        let api_default = format!("https://g-{id}.{domain}/v1");
        let api = endpoint("api_url", &config.api_url, api_default, HTTP_SCHEMES)?;

        let new_store =
            |folder| TokenStore::new(folder, TokenScope::new(id, &api.url), local_player);

        Ok(Self {
            game_id: id,
            store: store_dir.map(new_store),
            no_code: config.no_code,
            terms_api_key: api_key.filter(|_| config.ask_consent),
            gateway,
            api,
            roots: ca_pem::parse(&config.ca_pem)?,
            headers: headers(config)?,
            saved_token,
            fetch_user: config.fetch_user,
            connection_options: connection_options(config)?,
            sign_out_timeout: duration_or_default(config.connect_timeout, 10),
        })
    }
}

/// Returns `value` trimmed. Fails if the trimmed value is longer than `limit` bytes, or has a
/// character that is not safe in an HTTP header.
fn checked_for_header<'a>(field: &str, value: &'a str, limit: usize) -> Result<&'a str> {
    let value = trim(value);
    if value.len() > limit {
        return Err(Error::too_long(field, limit));
    }
    if !is_printable_ascii(value) {
        return Err(Error::config(field, "must be printable ASCII"));
    }
    Ok(value)
}

/// Applies [`checked_for_header`] to a secret. Returns `None` if the secret is blank.
fn optional_secret(field: &str, value: &Secret, limit: usize) -> Result<Option<Secret>> {
    let value = checked_for_header(field, value.expose(), limit)?;
    Ok((!value.is_empty()).then(|| value.into()))
}

/// Returns `given` as a trimmed, absolute path, or `None` if `given` is blank. `field` is the name
/// to use in an error.
pub fn absolute_folder(field: &str, given: &Path) -> Result<Option<PathBuf>> {
    let path = given.to_str().map_or(given, |text| Path::new(trim(text)));
    match path.as_os_str().len() {
        0 => Ok(None),
        // The path is made absolute now, because the game may change its working folder later.
        1..=limits::MAX_PATH => std::path::absolute(path)
            .map(Some)
            .map_err(|cause| Error::config(field, format!("is not a usable path: {cause}"))),
        _ => Err(Error::too_long(field, limits::MAX_PATH)),
    }
}

fn headers(config: &Config) -> Result<HeaderMap> {
    let mut headers = HeaderMap::new();
    headers.insert("user-agent", HeaderValue::from_static(USER_AGENT));
    let checked = |field, value| checked_for_header(field, value, limits::MAX_HEADER_VALUE);
    for (name, value) in [
        ("accept-language", locale::accept_language(&config.language)),
        ("x-modio-platform", checked("platform", &config.platform)?),
        ("x-modio-portal", checked("portal", &config.portal)?),
    ] {
        if let Some(value) = HeaderValue::from_str(value).ok().filter(|it| !it.is_empty()) {
            headers.insert(name, value);
        }
    }
    Ok(headers)
}

/// Returns `given`, capped at [`LONGEST_TIMEOUT`], or `default_s` seconds if `given` is zero.
fn duration_or_default(given: Duration, default_s: u64) -> Duration {
    if given.is_zero() { Duration::from_secs(default_s) } else { given.min(LONGEST_TIMEOUT) }
}

fn connection_options(config: &Config) -> Result<ConnectionOptions> {
    let heartbeat = duration_or_default(config.heartbeat, 20);
    if !(Duration::from_secs(15)..=Duration::from_secs(25)).contains(&heartbeat) {
        return Err(Error::config("heartbeat_ms", "must be from 15000 to 25000, as mod.io asks"));
    }
    Ok(ConnectionOptions {
        // The default is long because a DNS lookup alone can take 15 s. That happens behind routers
        // that never answer queries for IPv6 addresses.
        connect_timeout: duration_or_default(config.connect_timeout, 30),
        login_timeout: duration_or_default(config.login_timeout, 15 * 60),
        heartbeat,
        renew: !config.no_renew,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(change: impl FnOnce(&mut Config)) -> Result<ValidatedConfig> {
        let mut config = Config::new(3);
        change(&mut config);
        ValidatedConfig::new(&config, &|_| None)
    }

    #[test]
    fn default_urls_follow_the_environment() {
        for (environment, gateway, api) in [
            (Environment::Live, "https://g-3.ws.modapi.io:443/", "https://g-3.modapi.io:443/v1"),
            (
                Environment::Test,
                "https://g-3.ws.test.mod.io:443/",
                "https://g-3.test.mod.io:443/v1",
            ),
        ] {
            let validated = check(|config| config.environment = environment).unwrap();
            assert_eq!(validated.gateway.url.to_http(), gateway);
            assert_eq!(validated.api.url.to_http(), api);
        }
    }

    #[test]
    fn default_times_are_the_documented_ones() {
        let options = check(|_| {}).unwrap().connection_options;
        let seconds = [options.connect_timeout, options.login_timeout, options.heartbeat]
            .map(|t| t.as_secs());
        assert_eq!((seconds, options.renew), ([30, 900, 20], true));
        assert_eq!(check(|_| {}).unwrap().sign_out_timeout.as_secs(), 10);
        let given = check(|config| config.connect_timeout = Duration::from_secs(45)).unwrap();
        assert_eq!(given.sign_out_timeout.as_secs(), 45);
    }

    #[test]
    fn proxy_url_is_used_even_for_loopback() {
        let validated =
            check(|c| (c.gateway_url, c.proxy_url) = ("ws://localhost".into(), "a:1".into()));
        let route = validated.unwrap().gateway.route;
        assert!(matches!(route, Ok(Route::Via(proxy)) if proxy.address.to_string() == "a:1"));
    }

    #[test]
    fn a_saved_token_is_trimmed_and_hidden() {
        let validated = check(|config| config.saved_token = "\u{feff} hunter2\r\n".into()).unwrap();
        assert_eq!(validated.saved_token, Some("hunter2".into()));
        assert!(!format!("{validated:?}").contains("hunter2"));
        assert_eq!(check(|config| config.saved_token = " \n".into()).unwrap().saved_token, None);
    }

    #[test]
    fn the_nearest_supported_language_is_sent_and_a_bad_one_is_omitted() {
        for (language, sent) in [("es_MX.UTF-8", Some("es-419")), ("de\r\nX: y", None)] {
            let validated = check(|config| config.language = language.into()).unwrap();
            assert_eq!(
                validated.headers.get("accept-language").map(|it| it.to_str().unwrap()),
                sent
            );
        }
    }

    #[test]
    fn store_dir_is_trimmed_and_made_absolute() {
        let store_dir = |given| absolute_folder("store_dir", given);
        let here = std::env::current_dir().unwrap();
        assert_eq!(store_dir("\u{feff} a b\r\n".as_ref()), Ok(Some(here.join("a b"))));
        assert_eq!(store_dir("~/x".as_ref()), Ok(Some(here.join("~/x"))));
        assert_eq!(store_dir(" ".as_ref()), Ok(None));
    }

    #[test]
    fn each_local_player_has_a_file_of_their_own_inside_the_store() {
        let file = |id: &str| {
            let validated = check(|c| (c.store_dir, c.local_player) = ("store".into(), id.into()));
            validated.unwrap().store.unwrap().path()
        };
        assert_eq!([file(" \n"), file("\u{feff} ann\r\n")], [file(""), file("ann")]);
        let longest = "é".repeat(50);
        let ids =
            ["", "ann", "Ann", "ann.", "a nn", "616e6e", "../ann", "C:\\a", "NUL", "\0", &longest];
        let mut names = std::collections::BTreeSet::new();
        for path in ids.map(file) {
            assert_eq!(path.parent(), file("").parent());
            assert!(names.insert(path.file_name().unwrap().to_ascii_lowercase()), "{path:?}");
        }
    }

    #[test]
    fn an_error_names_its_field() {
        type Change = fn(&mut Config);
        let cases: [(&str, Change); 18] = [
            ("game_id", |c| c.game_id = 0),
            ("gateway_url", |c| c.gateway_url = "ws://example.com".into()),
            ("api_url", |c| c.api_url = "http://example.com".into()),
            ("api_url", |c| (c.gateway_url, c.fetch_user) = ("wss://a".into(), true)),
            ("api_url", |c| (c.gateway_url, c.saved_token) = ("wss://a".into(), "t".into())),
            ("api_url", |c| (c.gateway_url, c.store_dir) = ("wss://a".into(), "b".into())),
            ("api_url", |c| {
                (c.gateway_url, c.api_key, c.ask_consent) = ("wss://a".into(), "k".into(), true)
            }),
            ("api_key", |c| (c.api_key, c.ask_consent) = (" \n".into(), true)),
            ("api_key", |c| c.api_key = "a\nb".into()),
            ("api_key", |c| c.api_key = "a".repeat(257).into()),
            ("store_dir", |c| c.store_dir = "a".repeat(4097).into()),
            ("local_player", |c| c.local_player = "é".repeat(50) + "a"),
            ("portal", |c| c.portal = "a".repeat(257)),
            ("saved_token", |c| c.saved_token = "a\nb".into()),
            ("saved_token", |c| c.saved_token = "tökén".into()),
            ("saved_token", |c| c.saved_token = "a".repeat(16385).into()),
            ("heartbeat_ms", |c| c.heartbeat = Duration::from_millis(14_999)),
            ("heartbeat_ms", |c| c.heartbeat = Duration::from_millis(25_001)),
        ];
        for (field, change) in cases {
            let error = check(change).unwrap_err();
            assert_eq!(error.kind, crate::error::ErrorKind::InvalidConfig);
            assert!(error.message().starts_with(field), "{error}");
        }
    }
}
