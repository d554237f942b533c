//! [`Status`], the snapshot that a poll returns, and the types inside it. An operation's worker
//! (its background thread) creates the statuses. The game and the login screen read them.

use crate::clock::Time;
use crate::error::Error;
use crate::qr::QrImage;
use crate::string_utils::{NulString, Secret};
use crate::terms::Terms;

/// A snapshot of one operation: a login, a sign-out, or a hand-over of the token to mod.io's SDK.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// A number that starts at 1, and grows whenever the status changes.
    pub revision: u32,
    /// How far the operation has come.
    pub state: State,
    /// In the state `SignedIn`, whether the token is in the token store.
    pub remembered: bool,
    /// In the state `SignedIn`, the reason why the token could not be stored, if that failed.
    pub store_error: Option<Error>,
    /// The terms that the player must agree to. While this is set, the state is `Connecting` and
    /// the login waits for [`Login::agree`](crate::Login::agree).
    pub terms: Option<Terms>,
    pub(crate) token_state: TokenState,
    /// The tokens that a failed sign-out could not revoke. A screen keeps this list for its Retry
    /// button, because the tokens may already be gone from the token store.
    pub(crate) unrevoked: Vec<Secret>,
}

/// What the worker knows about the player's token. A screen uses this value to choose its page and
/// buttons. The screen must not read the token store itself, because it runs on the game's thread.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum TokenState {
    /// The worker knows of no usable token.
    #[default]
    None,
    /// There is a stored token or a `saved_token` from the config, and mod.io has not rejected that
    /// token.
    Existing,
    /// The login has a valid token. It is now too late to cancel, because the worker will store the
    /// token anyway.
    Received,
    /// A sign-out has deleted the stored token, if there was one.
    Cleared,
}

impl Status {
    /// Returns a status that has `state` and is otherwise empty. `SharedStatus` fills in `revision`
    /// and `token_state` when it publishes the status.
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

/// How far an operation has come. `SignedIn`, `SignedOut` and `Failed` are final.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    /// The operation is in progress, and there is no code to show. If the login is reconnecting,
    /// the error says why.
    Connecting(Option<Error>),
    /// The login is waiting for the player to enter this code. Show the code until the state
    /// changes.
    WaitingForPlayer(Code),
    /// The player is signed in with this token. The `User` is `None` unless the operation fetched
    /// the player's profile from mod.io.
    SignedIn(Token, Option<User>),
    /// The sign-out has succeeded: the token is deleted from the token store, and revoked.
    SignedOut,
    /// The operation has failed.
    Failed(Error),
}

impl State {
    /// Returns whether the state will never change again.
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
    /// When the code must be hidden: at its expiry or at the login's timeout, whichever is first.
    pub(crate) deadline: Time,
}

impl Code {
    /// Returns the code that the player types. It is text, and may begin with a zero.
    pub fn code(&self) -> &str {
        self.code.as_str()
    }

    /// Returns the URL of the web page on which the player enters the code.
    pub fn login_url(&self) -> &str {
        self.login_url.as_str()
    }

    /// Returns a short form of [`login_url`](Self::login_url), to show to the player.
    pub fn display_url(&self) -> &str {
        self.display_url.as_str()
    }

    /// Returns [`login_url`](Self::login_url) with the code already filled in.
    pub fn direct_url(&self) -> &str {
        self.direct_url.as_str()
    }

    /// Returns when the code expires or the login times out, whichever is first. The time is in
    /// Unix seconds on this device's clock. It is `None` if the code's expiry is unknown.
    pub fn expires_at(&self) -> Option<i64> {
        self.expires_at
    }

    /// Returns [`direct_url`](Self::direct_url) as a QR code.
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
    /// Returns the token itself, which is sent as `Authorization: Bearer`.
    pub fn secret(&self) -> &Secret {
        &self.secret
    }

    /// Returns the expiry in Unix seconds, as mod.io sent it. The expiry is unknown for a token
    /// from the config's `saved_token`, unless the token store holds the same token.
    pub fn expires_at(&self) -> Option<i64> {
        self.expires_at
    }
}

/// The mod.io user who owns a token.
#[derive(Clone, Debug, PartialEq)]
pub struct User {
    pub(crate) id: u64,
    pub(crate) username: NulString,
    pub(crate) avatar_url: NulString,
    /// The profile that a hand-over writes into the user file of mod.io's C++ SDK. Each value has
    /// been converted to the JSON type that mod.io's REST reference documents, because the SDK
    /// aborts on any other type.
    pub(crate) profile: Box<serde_json::Value>,
}

impl User {
    /// Returns the user's id on mod.io.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Returns the user's name. Users choose their own names, so show the name as plain text, never
    /// as markup.
    pub fn username(&self) -> &str {
        self.username.as_str()
    }

    /// Returns the URL of the user's avatar at 100 by 100 pixels, or "" if there is none.
    pub fn avatar_url(&self) -> &str {
        self.avatar_url.as_str()
    }
}
