//! What a poll shows.

use crate::clock::Time;
use crate::error::Error;
use crate::qr::QrImage;
use crate::string_utils::{NulString, Secret};
use crate::terms::Terms;

/// A snapshot of a login.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// Starts at 1, and grows whenever anything here changes.
    pub revision: u32,
    /// Where the login stands.
    pub state: State,
    /// With `SignedIn`: whether the token is in the store.
    pub remembered: bool,
    /// With `SignedIn`: why the token could not be stored.
    pub store_error: Option<Error>,
    /// With `Connecting`: the login waits for [`Login::agree`](crate::Login::agree).
    pub terms: Option<Terms>,
    pub(crate) token_state: TokenState,
    /// After a failed sign-out: the tokens that may still work, of which the store has no copy left.
    pub(crate) unrevoked: Vec<Secret>,
}

/// What the worker knows of the device's token. A screen may not ask the disk itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum TokenState {
    #[default]
    None,
    /// A token is stored or saved, and mod.io has not called it dead.
    Existing,
    /// The login has its token, and will store it even if it is cancelled.
    Received,
    /// A sign-out has emptied the store.
    Cleared,
}

impl Status {
    /// The board gives it its revision and its custody.
    pub(crate) fn new(state: State) -> Self {
        Self {
            revision: 0,
            state,
            remembered: false,
            store_error: None,
            terms: None,
            token_state: TokenState::None,
            unrevoked: Vec::new(),
        }
    }
}

/// Where a login stands. `SignedIn`, `SignedOut` and `Failed` are final.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    /// There is no code to show. The error says why the login is connecting again.
    Connecting(Option<Error>),
    /// Show this code until the state changes.
    WaitingForPlayer(Code),
    /// The token, and its owner where the user was fetched.
    SignedIn(Token, Option<User>),
    /// After [`Login::sign_out`](crate::Login::sign_out): the token is forgotten and no longer works.
    SignedOut,
    /// The login is over, without a token.
    Failed(Error),
}

impl State {
    /// Whether the state will never change again.
    pub fn is_final(&self) -> bool {
        !matches!(self, Self::Connecting(_) | Self::WaitingForPlayer(_))
    }
}

/// A code for the player, and where to enter it.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    pub(crate) code: NulString,
    pub(crate) login_url: NulString,
    pub(crate) display_url: NulString,
    pub(crate) direct_url: NulString,
    pub(crate) expires_at: Option<i64>,
    pub(crate) qr: QrImage,
    /// When the worker will withdraw it, if the device stays awake.
    pub(crate) deadline: Time,
}

impl Code {
    /// What the player types. It is text, and may begin with a zero.
    pub fn code(&self) -> &str {
        self.code.as_str()
    }

    /// The page that takes the code.
    pub fn login_url(&self) -> &str {
        self.login_url.as_str()
    }

    /// The page's address as a player should read it.
    pub fn display_url(&self) -> &str {
        self.display_url.as_str()
    }

    /// The page with the code filled in.
    pub fn direct_url(&self) -> &str {
        self.direct_url.as_str()
    }

    /// When the code expires, in Unix seconds on this device's clock.
    pub fn expires_at(&self) -> Option<i64> {
        self.expires_at
    }

    /// [`direct_url`](Self::direct_url) as a QR code.
    pub fn qr(&self) -> &QrImage {
        &self.qr
    }
}

/// An access token for mod.io's REST API.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub(crate) secret: Secret,
    pub(crate) expires_at: Option<i64>,
}

impl Token {
    /// The bearer token.
    pub fn secret(&self) -> &Secret {
        &self.secret
    }

    /// The expiry in Unix seconds, as mod.io sent it. Unknown for a `saved_token`.
    pub fn expires_at(&self) -> Option<i64> {
        self.expires_at
    }
}

/// The owner of a token.
#[derive(Clone, Debug, PartialEq)]
pub struct User {
    pub(crate) id: u64,
    pub(crate) username: NulString,
    pub(crate) avatar_url: NulString,
    /// What a hand-over passes on. Each value has the type that mod.io's reference gives it.
    pub(crate) profile: Box<serde_json::Value>,
}

impl User {
    /// The user's number on mod.io.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Chosen by the user: show it as plain text.
    pub fn username(&self) -> &str {
        self.username.as_str()
    }

    /// A picture of 100 by 100 pixels, or "".
    pub fn avatar_url(&self) -> &str {
        self.avatar_url.as_str()
    }
}
