//! What a caller asks for, and its checked form.

use std::path::PathBuf;
use std::time::Duration;

use crate::string_utils::{Secret, trim};

/// Which of mod.io's services to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Environment {
    /// mod.io.
    #[default]
    Live,
    /// test.mod.io.
    Test,
}

/// The options of a login. Zero and "" mean the default. White space and a byte-order mark
/// around a string are ignored.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// The game's number on mod.io. Required.
    pub game_id: u64,
    /// Decides the default URLs.
    pub environment: Environment,
    /// Replaces the gateway: `wss://`, or `ws://` to a loopback host.
    pub gateway_url: String,
    /// Replaces the REST base: `https://`, or `http://` to a loopback host. With `gateway_url`
    /// set, REST calls need this too, so that a token never goes to the wrong service.
    pub api_url: String,
    /// PEM text of further trusted roots.
    pub ca_pem: String,
    /// `http://[user:password@]host:port`. The default comes from `HTTPS_PROXY` and `NO_PROXY`,
    /// and then from Windows' settings.
    pub proxy_url: Secret,
    /// The player's locale, in any spelling. The nearest of mod.io's languages is sent as
    /// `Accept-Language`. No value is an error.
    pub language: String,
    /// Sent as `X-Modio-Platform`.
    pub platform: String,
    /// Sent as `X-Modio-Portal`.
    pub portal: String,
    /// A token that the game kept itself. It is tried in place of the stored one.
    pub saved_token: Secret,
    /// One deadline from the name lookup to the code; 10 s.
    pub connect_timeout: Duration,
    /// The whole login, renewals included; 15 min.
    pub login_timeout: Duration,
    /// From 15 to 25 s; 20 s.
    pub heartbeat: Duration,
    /// Fail when a code dies, instead of fetching another.
    pub no_renew: bool,
    /// After a new token, try to fetch its owner.
    pub fetch_user: bool,
    /// A folder of the game's own in which the token is kept, one for each local player. It is
    /// taken literally: `~` is not expanded.
    pub store_dir: PathBuf,
    /// With no token that works, fail as [`NotSignedIn`](crate::ErrorKind::NotSignedIn) instead
    /// of asking for a code.
    pub no_code: bool,
    /// The game's key from mod.io, for `ask_consent`.
    pub api_key: Secret,
    /// Before the first code, show mod.io's terms in [`Status::terms`](crate::Status::terms) and
    /// wait for the player's agreement.
    pub ask_consent: bool,
    /// For [`Login::hand_over`](crate::Login::hand_over), which requires it: the SDK's
    /// `InitializeOptions.User`. It is used verbatim, white space included, as one folder's name.
    pub sdk_session: String,
    /// For a hand-over: replaces the folder in which the SDK keeps `mod.io/`. Android requires it.
    pub sdk_root: PathBuf,
}

impl Config {
    /// The defaults, for one game.
    pub fn new(game_id: u64) -> Self {
        Self { game_id, ..Self::default() }
    }

    /// With another gateway, the default REST base would be another service's.
    pub(crate) fn has_matching_api_url(&self) -> bool {
        !trim(&self.api_url).is_empty() || trim(&self.gateway_url).is_empty()
    }
}
