//! Defines `modio_dl_page` and `modio_dl_item`, and converts a screen's page to those structs for
//! `modio_dl_screen_poll`.

use std::ffi::c_char;

use super::constants::*;
use super::status::modio_dl_status;
use super::versioned_struct::{struct_size, write_fields};
use crate::screen::{Changes, Item, ItemKind, Outcome, Screen};
use crate::string_utils::NulString;

/// One element of a page, such as a line of text or a button. None of its strings is NULL. Show
/// each string as plain text, never as markup.
// This struct can never gain a field, because compiled games step through an array of items by the
// struct's size.
#[repr(C)]
pub struct modio_dl_item {
    /// A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know, because a later release may
    /// add kinds.
    pub kind: u32,
    /// 0 if the item is a button that is disabled until a rate limit has passed, and 1 otherwise.
    /// Let a disabled button still take the focus.
    pub enabled: u32,
    /// The item key, which is a name for the item that is the same in every language. Several links
    /// may share one item key, so do not use the item key as a widget's id.
    pub key: *const c_char,
    /// The text to show, already translated and with its placeholder filled in.
    pub text: *const c_char,
    /// The string that replaced the placeholder {0} in `text`. You need this field only if you
    /// replace `text` with a wording of your own.
    pub value: *const c_char,
    /// The URL that a LINK item opens.
    pub url: *const c_char,
}

/// Everything that a screen currently shows. Initialise the struct with MODIO_DL_PAGE_INIT, and let
/// modio_dl_screen_poll fill it.
///
/// The pointers in the page, in its items and in its status stay valid until you poll the same
/// screen again or free the screen. modio_dl_screen_press does not invalidate them.
#[repr(C)]
pub struct modio_dl_page {
    /// The size of this struct in your build. MODIO_DL_PAGE_INIT sets it, and a poll does not
    /// change it.
    pub struct_size: u32,
    /// A counter that increases whenever the page changes or the screen accepts a button press. The
    /// counter is never 0.
    pub revision: u32,
    /// The page's name, such as "terms" or "code". docs/screen.md lists the pages.
    pub name: *const c_char,
    /// The page's items, in reading order.
    pub items: *const modio_dl_item,
    /// The number of elements in `items`.
    pub item_count: u32,
    /// The item key of the page's default button, or "" if the page has no button.
    ///
    /// Give this button the focus when the page appears, unless the page has a TERMS or a CODE
    /// item. On such a page, give the focus to the TERMS or CODE item instead, and draw an outline
    /// around that item. Ignore the confirm input (such as Enter, or A on a gamepad) while that
    /// item has the focus, so that a stray press cannot agree to the terms or cancel the login. Let
    /// Left or Right move the focus to the default button. docs/screen.md has the whole focus rule.
    pub focus: *const c_char,
    /// The item key of the button to press when the player presses Back (Esc, or B on a gamepad).
    /// It is "" if Back does nothing on this page.
    pub back: *const c_char,
    /// The status from which the page was built. The pointer is never NULL. The status's
    /// `access_token` is "" while nobody is signed in.
    pub status: *const modio_dl_status,
    /// MODIO_DL_CHANGE_ bits that say what has happened since the previous poll. Each event is
    /// reported once. If you poll with a NULL page, or with an older struct that lacks this field,
    /// the events are kept for a later poll.
    pub changes: u32,
    /// The language of the page's UI strings, as one of mod.io's language codes, such as "ja". Use
    /// the language to choose a font and a text direction.
    pub language: *const c_char,
}

impl modio_dl_page {
    /// Returns a page with no items, for a poll that cannot show a screen. `status` says why not.
    pub(super) const fn empty(status: &'static modio_dl_status) -> Self {
        let blank = c"".as_ptr();
        Self {
            struct_size: 0,
            revision: u32::MAX,
            name: blank,
            items: std::ptr::null(),
            item_count: 0,
            focus: blank,
            back: blank,
            status,
            changes: 0,
            language: c"en".as_ptr(),
        }
    }

    /// Copies this page to the caller's struct, and skips the fields for which that struct is too
    /// short.
    ///
    /// # Safety
    /// `target` is null, or points to `struct_size` writable bytes.
    pub(super) unsafe fn write(&self, target: *mut Self) {
        write_fields! { self, target; revision name items item_count focus back status changes language }
    }

    /// Returns whether the caller's struct is large enough to receive `changes`.
    ///
    /// # Safety
    /// The requirements of [`write`](Self::write) apply.
    pub(super) unsafe fn has_changes_field(target: *const Self) -> bool {
        let changes_end = std::mem::offset_of!(Self, changes) + size_of::<u32>();
        // SAFETY: every version of the struct begins with its size.
        changes_end <= unsafe { struct_size(target) }
    }
}

/// A screen in the handle table, together with the memory that the most recently polled
/// `modio_dl_page` points into. The entry must not move after its first poll, because that page
/// holds the address of the entry's `status` field.
pub struct ScreenEntry {
    pub screen: Screen,
    /// The revision of the page from which `items` and `status` were converted.
    revision: u32,
    items: Vec<modio_dl_item>,
    status: modio_dl_status,
    language: NulString,
}

// SAFETY: the raw pointers point to static strings or to heap memory that this entry owns, so they
// stay valid on another thread.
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

    /// Polls the screen, and returns its MODIO_DL_SCREEN_ value and its C page. If
    /// `has_changes_field` is false, the caller cannot receive the changes, so the screen keeps
    /// them for a later poll.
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
    let bit_if = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
    bit_if(changes.page, MODIO_DL_CHANGE_PAGE)
        | bit_if(changes.texts, MODIO_DL_CHANGE_TEXTS)
        | bit_if(changes.signed_in, MODIO_DL_CHANGE_SIGNED_IN)
        | bit_if(changes.signed_out, MODIO_DL_CHANGE_SIGNED_OUT)
        | bit_if(changes.closed, MODIO_DL_CHANGE_CLOSED)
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
