//! [`Config`], the options that a game passes to a login, a sign-out, a hand-over or a screen.

use std::path::PathBuf;
use std::time::Duration;

use crate::string_utils::{Secret, trim};

/// Which of mod.io's two services to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Environment {
    /// The live service, mod.io.
    #[default]
    Live,
    /// The test environment, test.mod.io.
    Test,
}

/// The options of a login, a sign-out, a hand-over or a screen. Start from [`Config::new`].
///
/// A zero or an empty string selects the option's default. White space and byte-order marks at
/// either end of a string are ignored, except in `sdk_session`. `docs/options.md` gives each
/// option's limit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// The game's id on mod.io. It is required.
    pub game_id: u64,
    /// The mod.io service to use, which decides the default URLs.
    pub environment: Environment,
    /// Replaces the URL of the gateway, which is mod.io's WebSocket endpoint. The URL must begin
    /// with `wss://`, or with `ws://` for a loopback host.
    pub gateway_url: String,
    /// Replaces the base URL of the REST API. The URL must begin with `https://`, or with `http://`
    /// for a loopback host.
    ///
    /// If you set `gateway_url`, you must also set `api_url` in order to use `saved_token`,
    /// `store_dir`, `fetch_user` or `ask_consent`. This rule keeps a token from being sent to the
    /// wrong service.
    pub api_url: String,
    /// Root certificates to trust in addition to the system's, as PEM text.
    pub ca_pem: String,
    /// The proxy to use, as `http://[user:password@]host:port`. By default the library follows
    /// `HTTPS_PROXY` and `NO_PROXY`, and then Windows' settings.
    pub proxy_url: Secret,
    /// The player's locale, such as `pt_BR`, spelled as the system, an engine or Steam spells it.
    /// The library uses the nearest language that mod.io supports. Every value is accepted.
    pub language: String,
    /// The platform that the game runs on, such as `windows`. It is sent as `X-Modio-Platform`.
    pub platform: String,
    /// The storefront that the game came from, such as `steam`. It is sent as `X-Modio-Portal`.
    pub portal: String,
    /// A token that the game has saved by its own means. A login tries this token instead of the
    /// one in `store_dir`.
    pub saved_token: Secret,
    /// For a login, the time allowed from the start of the DNS lookup until the login code arrives.
    /// The default is 30 s. The same limit applies to REST requests.
    /// If a login first checks an existing token, one timeout covers both that check and the next
    /// step, which is fetching the terms or getting the first code.
    ///
    /// For a sign-out, the time allowed for all of its requests together. The default is 10 s.
    pub connect_timeout: Duration,
    /// The time allowed for the whole login, including the time to replace codes that stop working.
    /// The default is 15 minutes.
    pub login_timeout: Duration,
    /// The interval between WebSocket pings. It must be from 15 to 25 s, and the default is 20 s.
    pub heartbeat: Duration,
    /// If true, the login fails when its code stops working, instead of fetching a new code.
    pub no_renew: bool,
    /// If true, the login tries to fetch the user's id, name and avatar after it has received a new
    /// token.
    pub fetch_user: bool,
    /// The folder of the token store. If the folder is set, the library keeps the token there, so
    /// that the player signs in only once. The path is taken literally: `~` is not expanded.
    pub store_dir: PathBuf,
    /// If true, a login that has no working token fails as
    /// [`NotSignedIn`](crate::ErrorKind::NotSignedIn) instead of asking for a code.
    pub no_code: bool,
    /// The game's API key from mod.io. Only `ask_consent` needs it.
    pub api_key: Secret,
    /// If true, the login puts mod.io's terms in [`Status::terms`](crate::Status::terms), and waits
    /// for the player to agree before it asks for a code.
    pub ask_consent: bool,
    /// The name that the game gives mod.io's SDK as `InitializeOptions.User`.
    /// [`Login::hand_over`](crate::Login::hand_over) requires this option. The name is used
    /// verbatim, including any white space, as the name of a folder.
    pub sdk_session: String,
    /// Replaces the folder in which a hand-over expects the SDK's `mod.io` folder. On Android, a
    /// hand-over requires this option.
    pub sdk_root: PathBuf,
    /// The game's own id for the person who is playing, such as a Steam id or a profile name. The
    /// id can be any text of up to 100 bytes.
    ///
    /// The token store keeps a separate token for each id, including the empty id. The id has no
    /// effect without `store_dir`, and is never sent to mod.io.
    pub local_player: String,
}

impl Config {
    /// Returns the default options for the game with this id.
    pub fn new(game_id: u64) -> Self {
        Self { game_id, ..Self::default() }
    }

    /// Returns whether the REST API can be assumed to belong to the same service as the gateway,
    /// which issues the token. The result is false only if the game has set `gateway_url` without
    /// `api_url`.
    pub(crate) fn has_matching_api_url(&self) -> bool {
        !trim(&self.api_url).is_empty() || trim(&self.gateway_url).is_empty()
    }
}
