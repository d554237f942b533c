//! What a screen shows.

use std::ffi::CStr;
use std::sync::Arc;

use crate::status::Status;
use crate::string_utils::NulString;

/// Whether the player is still on the screen. A later press can open it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Keep drawing it.
    Open,
    /// The player is signed in, has seen as whom, and pressed Continue.
    Continued,
    /// The player cancelled or declined.
    Cancelled,
}

/// What a poll found. Each is true once for each time that it happens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// Draw the page afresh, and move the focus. The first poll has it.
    pub page: bool,
    /// An item has another text or `enabled`, as in a countdown. True with `page` too.
    pub texts: bool,
    /// The page's status has a token.
    pub signed_in: bool,
    /// The player pressed Sign out. Stop using the token.
    pub signed_out: bool,
    /// The player pressed Continue or Cancel, or declined.
    pub closed: bool,
}

impl Changes {
    /// Takes them, but for a sign-in after a sign-out: told together, a game could forget the new token.
    pub(super) fn take(&mut self) -> Self {
        let mut taken = std::mem::take(self);
        if taken.signed_in && taken.signed_out {
            std::mem::swap(&mut taken.signed_in, &mut self.signed_in);
            std::mem::swap(&mut taken.closed, &mut self.closed);
        }
        taken
    }
}

/// All that there is to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Page {
    /// Grows when anything here changes, and with each press that counts.
    pub revision: u32,
    /// Whether to close the screen.
    pub outcome: Outcome,
    /// In reading order.
    pub items: Vec<Item>,
    /// What the page was made from. It has the token while the player is signed in.
    pub status: Arc<Status>,
    /// Since the poll before.
    pub changes: Changes,
    /// The one of mod.io's 22 codes that the words are in, such as `ja`. Pick a font and a direction by it.
    pub language: &'static str,
    pub(crate) name: &'static CStr,
    pub(crate) focus: &'static CStr,
    pub(crate) back: &'static CStr,
}

impl Page {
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

    /// Such as `terms` or `code`. `docs/screen.md` lists them.
    pub fn name(&self) -> &'static str {
        to_str(self.name)
    }

    /// The key of the button that takes the focus, or "".
    pub fn focus(&self) -> &'static str {
        to_str(self.focus)
    }

    /// The key of the button that Back presses, or "".
    pub fn back(&self) -> &'static str {
        to_str(self.back)
    }
}

/// How to draw an [`Item`]. Skip a kind that you do not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemKind {
    /// The same on every page.
    Title,
    /// What is happening.
    Headline,
    /// A sentence.
    Text,
    /// mod.io's terms: long, and to be shown whole.
    Terms,
    /// The address that the player types.
    Url,
    /// The code that the player types.
    Code,
    /// The QR code of the page's status. It has no text.
    Qr,
    /// Small print.
    Note,
    /// It opens its URL in a browser.
    Link,
    /// Report it to [`Screen::press`](crate::Screen::press).
    Button,
}

/// One thing on a page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// How to draw it.
    pub kind: ItemKind,
    /// False for a button that waits out a rate limit.
    pub enabled: bool,
    pub(crate) key: &'static CStr,
    pub(crate) text: NulString,
    pub(crate) value: NulString,
    pub(crate) url: NulString,
}

impl Item {
    /// Names it whatever the language. Links may share one.
    pub fn key(&self) -> &'static str {
        to_str(self.key)
    }

    /// Ready to show, as plain text.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// What took the place of `{0}`, so that a game can use its own words for the key.
    pub fn value(&self) -> &str {
        self.value.as_str()
    }

    /// What a link opens.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }
}

pub(super) fn to_str(key: &'static CStr) -> &'static str {
    key.to_str().unwrap_or_default()
}
