//! The ids of the screen's pages and buttons. Games compare against the strings in this file, so
//! the strings must never change. `docs/screen.md` describes each page.

use std::ffi::CStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PageId {
    Connecting,
    Terms,
    Code,
    Reconnecting,
    SigningIn,
    SignedIn,
    SignInFailed,
    SigningOut,
    SignedOut,
    SignOutFailed,
    Cancelled,
}

impl PageId {
    /// Returns the page's public name. If the page has a fixed headline, the name is also the key
    /// of that headline's UI string.
    pub fn name(self) -> &'static CStr {
        match self {
            Self::Connecting => c"connecting",
            Self::Terms => c"terms",
            Self::Code => c"code",
            Self::Reconnecting => c"reconnecting",
            Self::SigningIn => c"signing_in",
            Self::SignedIn => c"signed_in",
            Self::SignInFailed => c"sign_in_failed",
            Self::SigningOut => c"signing_out",
            Self::SignedOut => c"signed_out",
            Self::SignOutFailed => c"sign_out_failed",
            Self::Cancelled => c"cancelled",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Button {
    Agree,
    Decline,
    Cancel,
    Continue,
    Retry,
    SignIn,
    SignOut,
}

impl Button {
    /// Returns the item key by which a renderer reports a press of this button.
    pub fn key(self) -> &'static CStr {
        match self {
            Self::Agree => c"agree",
            Self::Decline => c"decline",
            Self::Cancel => c"cancel",
            Self::Continue => c"continue",
            Self::Retry => c"retry",
            Self::SignIn => c"sign_in",
            Self::SignOut => c"sign_out",
        }
    }

    /// Returns whether pressing this button tells the game to close the screen.
    pub fn closes_screen(self) -> bool {
        matches!(self, Self::Decline | Self::Cancel | Self::Continue)
    }
}
