//! The public types for mod.io's terms dialog. `protocol::terms` builds these types from mod.io's
//! response, and a `Status` carries them to the game.

use std::ffi::c_char;
use std::sync::atomic::AtomicPtr;

use crate::string_utils::NulString;

/// The terms that a player must agree to before their first login, in mod.io's wording. Show every
/// string as plain text, not as markup.
#[derive(Debug)]
pub struct Terms {
    pub(crate) text: NulString,
    pub(crate) agree_label: NulString,
    pub(crate) decline_label: NulString,
    links: Vec<Link>,
    /// The text pointer and the URL pointer of each link, laid out like an array of
    /// `modio_dl_link`. The array is built in advance, so that a poll does not allocate. The
    /// pointers never change. Their type is `AtomicPtr` only because raw pointers are not `Sync`.
    pub(crate) c_links: Vec<[AtomicPtr<c_char>; 2]>,
}

impl Terms {
    pub(crate) fn new(
        text: NulString,
        agree_label: NulString,
        decline_label: NulString,
        links: Vec<Link>,
    ) -> Self {
        let pointer = |text: &NulString| AtomicPtr::new(text.as_ptr().cast_mut());
        let c_links = links.iter().map(|link| [pointer(&link.text), pointer(&link.url)]).collect();
        Self { text, agree_label, decline_label, links, c_links }
    }

    /// Returns the full text of the terms, with its line breaks.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Returns the label of the button that calls [`Login::agree`](crate::Login::agree).
    pub fn agree_label(&self) -> &str {
        self.agree_label.as_str()
    }

    /// Returns the label of the button that declines. To decline, drop the [`Login`](crate::Login).
    pub fn decline_label(&self) -> &str {
        self.decline_label.as_str()
    }

    /// Returns the links to show: the terms of use, the privacy policy, then any others that mod.io
    /// marks as required. The player must be able to open each link in a browser.
    pub fn links(&self) -> &[Link] {
        &self.links
    }
}

/// `Clone` is written by hand, because the copy's `c_links` must point into the copy's own `links`.
impl Clone for Terms {
    fn clone(&self) -> Self {
        let (agree, decline) = (self.agree_label.clone(), self.decline_label.clone());
        Self::new(self.text.clone(), agree, decline, self.links.clone())
    }
}

/// A link to a web page that the terms refer to.
#[derive(Clone, Debug)]
pub struct Link {
    pub(crate) text: NulString,
    pub(crate) url: NulString,
}

impl Link {
    /// Returns the link's label.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Returns the link's URL, which begins with `https://`, or with `http://` for a loopback host.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }
}
