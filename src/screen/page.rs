//! What a screen shows.

use std::ffi::CStr;
use std::sync::Arc;

use crate::status::Status;
use crate::strings::Text;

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
    /// What the page was made from. It has the token while the player is signed in. While its
    /// revision is the same, the items differ only in a countdown.
    pub status: Arc<Status>,
    pub(crate) name: &'static CStr,
    pub(crate) focus: &'static CStr,
    pub(crate) back: &'static CStr,
}

impl Page {
    /// Such as `terms` or `code`. `docs/screen.md` lists them.
    pub fn name(&self) -> &'static str {
        plain(self.name)
    }

    /// The key of the button that takes the focus, or "".
    pub fn focus(&self) -> &'static str {
        plain(self.focus)
    }

    /// The key of the button that Back presses, or "".
    pub fn back(&self) -> &'static str {
        plain(self.back)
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
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// How to draw it.
    pub kind: ItemKind,
    /// False for a button that waits out a rate limit.
    pub enabled: bool,
    pub(crate) key: &'static CStr,
    pub(crate) text: Text,
    pub(crate) value: Text,
    pub(crate) url: Text,
}

impl Item {
    /// Names it whatever the language.
    pub fn key(&self) -> &'static str {
        plain(self.key)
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

pub(super) fn plain(key: &'static CStr) -> &'static str {
    key.to_str().unwrap_or_default()
}
