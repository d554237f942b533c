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
/// A zero or an empty string selects the default. White space and a byte-order mark around a string
/// are ignored. `docs/options.md` gives each option's limit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// The game's id on mod.io. It is required.
    pub game_id: u64,
    /// The mod.io service to use, which decides the default URLs.
    pub environment: Environment,
    /// Replaces the URL of the gateway, which is mod.io's WebSocket endpoint. It must be `wss://`,
    /// or `ws://` to a loopback host.
    pub gateway_url: String,
    /// Replaces the base URL of the REST API. It must be `https://`, or `http://` to a loopback
    /// host.
    ///
    /// If you set `gateway_url` and use any option that needs the REST API, you must set this too,
    /// so that a token is never sent to the wrong service.
    pub api_url: String,
    /// Root certificates to trust in addition to the system's, as PEM text.
    pub ca_pem: String,
    /// The proxy to use, as `http://[user:password@]host:port`. By default it comes from
    /// `HTTPS_PROXY` and `NO_PROXY`, and then from Windows' settings.
    pub proxy_url: Secret,
    /// The player's locale, such as `pt_BR`, spelled as the system, an engine or Steam spells it.
    /// The library uses the nearest language that mod.io supports. Every value is accepted.
    pub language: String,
    /// The platform that the game runs on, such as `windows`. It is sent as `X-Modio-Platform`.
    pub platform: String,
    /// The storefront that the game came from, such as `steam`. It is sent as `X-Modio-Portal`.
    pub portal: String,
    /// A token that the game has kept itself. A login tries it instead of the stored token.
    pub saved_token: Secret,
    /// The time allowed from the DNS lookup until the code arrives, and for all requests of a
    /// sign-out. The default is 30 s, and 10 s for a sign-out.
    pub connect_timeout: Duration,
    /// The time allowed for the whole login, including any new codes. The default is 15 minutes.
    pub login_timeout: Duration,
    /// The interval between WebSocket pings. It must be from 15 to 25 s, and the default is 20 s.
    pub heartbeat: Duration,
    /// If true, the login fails when its code stops working, instead of fetching a new code.
    pub no_renew: bool,
    /// If true, the login tries to fetch the user after it has received a new token.
    pub fetch_user: bool,
    /// The folder of the token store. If it is set, the token is kept there, so that the player
    /// signs in only once. The path is taken literally: `~` is not expanded.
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
    /// [`Login::hand_over`](crate::Login::hand_over) requires it, and uses it as a folder's name
    /// without trimming white space.
    pub sdk_session: String,
    /// Replaces the folder in which a hand-over expects the SDK's `mod.io` folder. It is required
    /// on Android.
    pub sdk_root: PathBuf,
    /// The game's own id for the person who is playing, such as a Steam id or a profile name. It
    /// can be any text of up to 100 bytes.
    ///
    /// The token store keeps a separate token for each id, including the empty id. The id
    /// has no effect without `store_dir`, and is never sent to mod.io.
    pub local_player: String,
}

impl Config {
    /// Returns the default options for the game with this id.
    pub fn new(game_id: u64) -> Self {
        Self { game_id, ..Self::default() }
    }

    /// Returns false if the game has replaced the gateway but not the API base URL. The default
    /// REST API would then belong to a different service than the one that issued the token.
    pub(crate) fn has_matching_api_url(&self) -> bool {
        !trim(&self.api_url).is_empty() || trim(&self.gateway_url).is_empty()
    }
}
