//! The public types that describe what a screen shows. `flow.rs` fills them in, and renderers read
//! them.

use std::ffi::CStr;
use std::sync::Arc;

use crate::status::Status;
use crate::string_utils::NulString;

/// Whether the player has asked to leave the screen. If the game keeps showing the screen anyway, a
/// later press can set the outcome back to `Open`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The player has not asked to leave, so keep drawing the screen.
    Open,
    /// The player is signed in, and pressed Continue on the page `signed_in`.
    Continued,
    /// The player pressed Cancel, or declined the terms. This is also the outcome if they pressed
    /// Continue, but were signed out elsewhere before the next poll.
    Cancelled,
}

/// What has happened since the previous poll. No event is reported twice. If the player signs in
/// and out between two polls, only the sign-out is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The page has a new status, so rebuild the widgets and set the focus. The first poll always
    /// reports this change.
    pub page: bool,
    /// An item's text or its `enabled` field has changed, for example during a countdown. `texts`
    /// is also true whenever `page` is true.
    pub texts: bool,
    /// The player has signed in. Copy the token from the page's status.
    pub signed_in: bool,
    /// The player pressed Sign out, or something else in this process has signed the player out.
    /// Stop using the token.
    pub signed_out: bool,
    /// The player pressed Continue or Cancel, or declined the terms. Close the screen.
    pub closed: bool,
}

impl Changes {
    /// Returns the changes to report now, and clears them.
    ///
    /// If a sign-out and a later login are both pending, `signed_in` is held back until the next
    /// poll. Games handle `signed_in` before `signed_out`, so a game that got both at once would
    /// forget the new token. `closed` is held back too, so that the game does not close the screen
    /// before it has the token.
    pub(super) fn take(&mut self) -> Self {
        let mut taken = std::mem::take(self);
        if taken.signed_in && taken.signed_out {
            self.signed_in = std::mem::take(&mut taken.signed_in);
            self.closed = std::mem::take(&mut taken.closed);
        }
        taken
    }
}

/// Everything that a renderer needs in order to draw the screen in its current state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Page {
    /// A number that grows whenever the page's contents change or a press is accepted.
    pub revision: u32,
    /// Whether the player has asked to leave the screen.
    pub outcome: Outcome,
    /// The elements to draw, in reading order.
    pub items: Vec<Item>,
    /// The status from which the page was built. This status holds the token while the player is
    /// signed in.
    pub status: Arc<Status>,
    /// What has happened since the previous poll.
    pub changes: Changes,
    /// The language of the UI strings, as one of mod.io's language codes such as `ja`. Use it to
    /// choose a font and a text direction.
    pub language: &'static str,
    pub(crate) name: &'static CStr,
    pub(crate) focus: &'static CStr,
    pub(crate) back: &'static CStr,
}

impl Page {
    /// Returns a page with no items, for the caller to fill in.
    pub(super) fn blank(status: Arc<Status>, language: &'static str) -> Self {
        let (outcome, items, changes) = (Outcome::Open, Vec::new(), Changes::default());
        Self {
            revision: 0,
            outcome,
            items,
            status,
            changes,
            language,
            name: c"",
            focus: c"",
            back: c"",
        }
    }

    /// Returns the page's name, such as `terms` or `code`. `docs/screen.md` lists them all.
    pub fn name(&self) -> &'static str {
        to_str(self.name)
    }

    /// Returns the item key of the page's default button, or "" if it has no buttons.
    ///
    /// Give that button the focus, unless the page has a [`Terms`](ItemKind::Terms) or a
    /// [`Code`](ItemKind::Code) item. On such a page, give the focus to that item instead, so that
    /// a stray press neither agrees to the terms nor cancels the login.
    pub fn focus(&self) -> &'static str {
        to_str(self.focus)
    }

    /// Returns the item key of the page's back button, or "" if the page has none. Press that
    /// button when the player uses the engine's cancel action (Esc, or B on a gamepad).
    pub fn back(&self) -> &'static str {
        to_str(self.back)
    }
}

/// How to draw an [`Item`]. Later releases may add kinds, so skip any that you do not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemKind {
    /// The screen's title, which is the same on every page.
    Title,
    /// A short line that says what is happening.
    Headline,
    /// An ordinary sentence.
    Text,
    /// mod.io's terms. The text is long and must not be shortened, so let it scroll.
    Terms,
    /// The web address that the player types on another device.
    Url,
    /// The code that the player enters at that address.
    Code,
    /// The place at which to draw the QR code. Get the image from [`Code::qr`](crate::Code::qr),
    /// through the page's status. The item has no text.
    Qr,
    /// Small print.
    Note,
    /// A hyperlink. When the player activates the link, open its URL in a browser.
    Link,
    /// A button. When the player presses the button, pass its key to
    /// [`Screen::press`](crate::Screen::press).
    Button,
}

/// One element of a page, such as a sentence or a button.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// How to draw the item.
    pub kind: ItemKind,
    /// False for a button that is disabled until a rate limit ends, and otherwise true.
    pub enabled: bool,
    pub(crate) key: &'static CStr,
    pub(crate) text: NulString,
    pub(crate) value: NulString,
    pub(crate) url: NulString,
}

impl Item {
    /// Returns the item's key, such as `retry`, which is the same in every language. Keys are not
    /// unique within a page: all links on the terms page share one key.
    pub fn key(&self) -> &'static str {
        to_str(self.key)
    }

    /// Returns the text to show, in the player's language. Show it as plain text, never as markup.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Returns the variable part of the text, such as the user's name or the time left, or "" if
    /// there is none. A game needs this value only to fill in the placeholder `{0}` of its own
    /// translation.
    pub fn value(&self) -> &str {
        self.value.as_str()
    }

    /// Returns the URL of a link, or "" for any other item.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }
}

/// Converts a key or a page name to `&str`. Both are kept as C strings, so that the C API can
/// return pointers to them.
pub(super) fn to_str(key: &'static CStr) -> &'static str {
    key.to_str().unwrap_or_default()
}
