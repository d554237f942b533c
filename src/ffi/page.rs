//! The C page, and copying it out.

use std::ffi::c_char;

use super::constants::*;
use super::status::modio_dl_status;
use super::versioned_struct::{struct_size, write_fields};
use crate::screen::{Changes, Item, ItemKind, Outcome, Screen};
use crate::string_utils::NulString;

/// One thing on a page. No string is NULL. Show each as plain text, never as markup.
// It stands in an array, so it can never grow.
#[repr(C)]
pub struct modio_dl_item {
    /// A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know.
    pub kind: u32,
    /// 0 for a button that waits out a rate limit, else 1. It should still take the focus.
    pub enabled: u32,
    /// Names it whatever the language. Links may share one, so it is no id for a widget.
    pub key: *const c_char,
    /// Ready to show.
    pub text: *const c_char,
    /// What took the place of {0}, so that you can use your own words for the key.
    pub value: *const c_char,
    /// What a link opens.
    pub url: *const c_char,
}

/// All that a screen shows. Start from MODIO_DL_PAGE_INIT.
///
/// Its pointers, and those of its items and its status, last until the next poll or the free of
/// that screen. A press does not end them.
#[repr(C)]
pub struct modio_dl_page {
    /// sizeof(modio_dl_page), as you compiled it. A poll leaves it alone.
    pub struct_size: u32,
    /// Grows when anything here changes, and with each press that counts. Never 0.
    pub revision: u32,
    /// Such as "terms" or "code". docs/screen.md lists them.
    pub name: *const c_char,
    /// In reading order.
    pub items: *const modio_dl_item,
    /// How many items there are.
    pub item_count: u32,
    /// The key of the button that takes the focus, or "".
    pub focus: *const c_char,
    /// The key of the button that Back presses, or "".
    pub back: *const c_char,
    /// What the page was made from. Never NULL. Its access_token is "" while nobody is signed in.
    pub status: *const modio_dl_status,
    /// MODIO_DL_CHANGE_ bits, each once for each time that it happens. A poll with no page, or with
    /// one too small for this field, loses none.
    pub changes: u32,
    /// The one of mod.io's 22 codes that the words are in, such as "ja". Pick a font and a direction
    /// by it.
    pub language: *const c_char,
}

impl modio_dl_page {
    /// With no screen behind it.
    pub(super) const fn empty(status: *const modio_dl_status) -> Self {
        let (blank, items) = (c"".as_ptr(), std::ptr::null());
        let revision = u32::MAX;
        Self {
            struct_size: 0,
            revision,
            name: blank,
            items,
            item_count: 0,
            focus: blank,
            back: blank,
            status,
            changes: 0,
            language: c"en".as_ptr(),
        }
    }

    /// # Safety
    /// `target` is null, or points to `struct_size` writable bytes.
    pub(super) unsafe fn write(&self, target: *mut Self) {
        write_fields! { self, target; revision name items item_count focus back status changes language }
    }

    /// # Safety
    /// As for [`write`](Self::write).
    pub(super) unsafe fn has_changes_field(target: *const Self) -> bool {
        let end = std::mem::offset_of!(Self, changes) + size_of::<u32>();
        // SAFETY: every version of the struct begins with its size.
        end <= unsafe { struct_size(target) }
    }
}

/// A screen, and its last polled page as C reads it. It must not move once it has been polled.
pub struct ScreenEntry {
    pub screen: Screen,
    revision: u32,
    items: Vec<modio_dl_item>,
    status: modio_dl_status,
    language: NulString,
}

// SAFETY: the pointers lead to static text, to `language`, or into the screen's page, which only a poll replaces.
unsafe impl Send for ScreenEntry {}

impl ScreenEntry {
    pub fn new(screen: Screen) -> Self {
        let language = NulString::new(screen.page().language);
        Self {
            screen,
            revision: 0,
            items: Vec::new(),
            status: modio_dl_status::INVALID_HANDLE,
            language,
        }
    }

    /// Also gives a MODIO_DL_SCREEN_ value.
    pub fn poll(&mut self, has_changes_field: bool) -> (u32, modio_dl_page) {
        let page = self.screen.poll_page(has_changes_field);
        if self.revision != page.revision {
            self.items = page.items.iter().map(c_item).collect();
            self.status = modio_dl_status::from_status(&page.status);
            self.revision = page.revision;
        }
        let outcome = match page.outcome {
            Outcome::Open => MODIO_DL_SCREEN_OPEN,
            Outcome::Continued => MODIO_DL_SCREEN_CONTINUED,
            Outcome::Cancelled => MODIO_DL_SCREEN_CANCELLED,
        };
        let c_page = modio_dl_page {
            struct_size: 0,
            revision: page.revision,
            name: page.name.as_ptr(),
            items: self.items.as_ptr(),
            item_count: self.items.len() as u32,
            focus: page.focus.as_ptr(),
            back: page.back.as_ptr(),
            status: &self.status,
            changes: change_bits(page.changes),
            language: self.language.as_ptr(),
        };
        (outcome, c_page)
    }
}

fn change_bits(changes: Changes) -> u32 {
    let bit = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
    bit(changes.page, MODIO_DL_CHANGE_PAGE)
        | bit(changes.texts, MODIO_DL_CHANGE_TEXTS)
        | bit(changes.signed_in, MODIO_DL_CHANGE_SIGNED_IN)
        | bit(changes.signed_out, MODIO_DL_CHANGE_SIGNED_OUT)
        | bit(changes.closed, MODIO_DL_CHANGE_CLOSED)
}

fn c_item(item: &Item) -> modio_dl_item {
    modio_dl_item {
        kind: match item.kind {
            ItemKind::Title => MODIO_DL_ITEM_TITLE,
            ItemKind::Headline => MODIO_DL_ITEM_HEADLINE,
            ItemKind::Text => MODIO_DL_ITEM_TEXT,
            ItemKind::Terms => MODIO_DL_ITEM_TERMS,
            ItemKind::Url => MODIO_DL_ITEM_URL,
            ItemKind::Code => MODIO_DL_ITEM_CODE,
            ItemKind::Qr => MODIO_DL_ITEM_QR,
            ItemKind::Note => MODIO_DL_ITEM_NOTE,
            ItemKind::Link => MODIO_DL_ITEM_LINK,
            ItemKind::Button => MODIO_DL_ITEM_BUTTON,
        },
        enabled: item.enabled.into(),
        key: item.key.as_ptr(),
        text: item.text.as_ptr(),
        value: item.value.as_ptr(),
        url: item.url.as_ptr(),
    }
}
