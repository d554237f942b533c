//! mod.io's terms dialog.

use std::ffi::c_char;
use std::sync::atomic::AtomicPtr;

use crate::string_utils::NulString;

/// What a player must agree to before a first login, in mod.io's wording. Show it as plain text.
#[derive(Debug)]
pub struct Terms {
    pub(crate) text: NulString,
    pub(crate) agree_label: NulString,
    pub(crate) decline_label: NulString,
    links: Vec<Link>,
    /// `links` as C reads them, so that a poll need not allocate. Atomic only to be `Sync`.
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

    /// The whole text, with its line breaks.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// For the button that calls [`Login::agree`](crate::Login::agree).
    pub fn agree_label(&self) -> &str {
        self.agree_label.as_str()
    }

    /// For the button that drops the login.
    pub fn decline_label(&self) -> &str {
        self.decline_label.as_str()
    }

    /// The terms, the privacy policy, then any other that is required. Each must open a browser.
    pub fn links(&self) -> &[Link] {
        &self.links
    }
}

/// Not derived, since `c_links` must lead into the copy's own links.
impl Clone for Terms {
    fn clone(&self) -> Self {
        let (agree, decline) = (self.agree_label.clone(), self.decline_label.clone());
        Self::new(self.text.clone(), agree, decline, self.links.clone())
    }
}

/// A page that the terms refer to.
#[derive(Clone, Debug)]
pub struct Link {
    pub(crate) text: NulString,
    pub(crate) url: NulString,
}

impl Link {
    /// What the player reads.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// https, or http to loopback.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }
}
