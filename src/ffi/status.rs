//! The C status, and copying it out.

use std::ffi::{CStr, c_char};

use super::constants::*;
use super::error_codes;
use super::versioned_struct::write_fields;
use crate::error::Error;
use crate::status::{State, Status};

/// A page that the terms refer to. It must open in a browser.
#[repr(C)]
pub struct modio_dl_link {
    /// What the player reads.
    pub text: *const c_char,
    /// https, or http to loopback.
    pub url: *const c_char,
}

/// A snapshot of a login. Start from MODIO_DL_STATUS_INIT.
///
/// After a poll no string is NULL; an absent one is "". The library owns what the pointers lead
/// to, and never changes it. Every pointer stays valid, across later polls and on any thread,
/// until the handle is freed by modio_dl_free or modio_dl_shutdown. The status of a
/// modio_dl_page lasts only as long as that page.
// A new field must be 8-byte aligned: one in the padding at the end would not change the size.
#[repr(C)]
pub struct modio_dl_status {
    /// sizeof(modio_dl_status), as you compiled it. A poll leaves it alone.
    pub struct_size: u32,
    /// A MODIO_DL_STATE_ value.
    pub state: u32,
    /// Grows whenever anything here changes. Never 0.
    pub revision: u32,
    /// What the player types. This and the fields down to qr_size are set only while
    /// WAITING_FOR_PLAYER.
    pub code: *const c_char,
    /// The page that takes the code.
    pub login_url: *const c_char,
    /// The page's address as a player should read it.
    pub display_url: *const c_char,
    /// The page with the code filled in.
    pub direct_url: *const c_char,
    /// Unix seconds on this device's clock, or 0 if unknown.
    pub code_expires_at: i64,
    /// direct_url as a QR code of qr_size * qr_size bytes: one a module, 0 dark, 255 light, top
    /// row first, quiet zone included. NULL when there is no code.
    pub qr_pixels: *const u8,
    /// The width and the height of qr_pixels.
    pub qr_size: u32,
    /// Set when a login has SUCCEEDED. Copy it: freeing the handle wipes it.
    pub access_token: *const c_char,
    /// Unix seconds as mod.io sent them, or 0 if unknown, as for a saved_token.
    pub token_expires_at: i64,
    /// Set on SUCCEEDED where the user was fetched, else 0.
    pub user_id: u64,
    /// Chosen by the user: show it as plain text, never as markup or as a format string.
    pub username: *const c_char,
    /// A picture of 100 by 100 pixels.
    pub avatar_url: *const c_char,
    /// A MODIO_DL_ERROR_ value: why the login FAILED, or why it is CONNECTING again.
    pub error: u32,
    /// For your log: the cause and what to do, in English. It may quote the server.
    pub message: *const c_char,
    /// From mod.io's Error Object or from the HTTP reply, else 0.
    pub http_status: u32,
    /// mod.io's own number for the error, else 0.
    pub error_ref: u32,
    /// How many seconds the server asked us to wait, else 0.
    pub retry_after_s: u32,
    /// mod.io's terms, whole, with their line breaks. Show them as plain text. This and the fields
    /// down to link_count are set only in NEEDS_CONSENT.
    pub terms_text: *const c_char,
    /// For the button that calls modio_dl_agree.
    pub agree_label: *const c_char,
    /// For the button that calls modio_dl_free.
    pub decline_label: *const c_char,
    /// The terms, the privacy policy, then any other that is required. NULL when there are none.
    pub links: *const modio_dl_link,
    /// How many links there are.
    pub link_count: u32,
    /// 1 on SUCCEEDED if the token is in the store. If storing failed, `message` says why.
    pub remembered: u32,
}

// SAFETY: the pointers lead to text that never changes, and that any thread may read.
unsafe impl Send for modio_dl_status {}

impl modio_dl_status {
    const fn empty(revision: u32) -> Self {
        let blank = c"".as_ptr();
        Self {
            struct_size: size_of::<Self>() as u32,
            state: MODIO_DL_STATE_CONNECTING,
            revision,
            code: blank,
            login_url: blank,
            display_url: blank,
            direct_url: blank,
            code_expires_at: 0,
            qr_pixels: std::ptr::null(),
            qr_size: 0,
            access_token: blank,
            token_expires_at: 0,
            user_id: 0,
            username: blank,
            avatar_url: blank,
            error: MODIO_DL_ERROR_NONE,
            message: blank,
            http_status: 0,
            error_ref: 0,
            retry_after_s: 0,
            terms_text: blank,
            agree_label: blank,
            decline_label: blank,
            links: std::ptr::null(),
            link_count: 0,
            remembered: 0,
        }
    }

    pub(super) const INVALID_HANDLE: Self = Self::failure(
        MODIO_DL_ERROR_INVALID_HANDLE,
        c"The handle is freed or unknown. Start again.",
    );
    pub(super) const PANICKED: Self =
        Self::failure(MODIO_DL_ERROR_INTERNAL, c"A poll hit a bug. Please report it.");

    /// A failure with no login behind it. Its revision is above any that the caller has seen.
    const fn failure(error: u32, message: &'static CStr) -> Self {
        Self {
            state: MODIO_DL_STATE_FAILED,
            error,
            message: message.as_ptr(),
            ..Self::empty(u32::MAX)
        }
    }

    /// The pointers lead into `status`, which its login keeps until it is dropped.
    pub(super) fn from_status(status: &Status) -> Self {
        let mut c_status = Self::empty(status.revision);
        match &status.state {
            State::Connecting(None) => {
                if let Some(terms) = &status.terms {
                    c_status.state = MODIO_DL_STATE_NEEDS_CONSENT;
                    c_status.terms_text = terms.text.as_ptr();
                    c_status.agree_label = terms.agree_label.as_ptr();
                    c_status.decline_label = terms.decline_label.as_ptr();
                    c_status.links = terms.c_links.as_ptr().cast();
                    c_status.link_count = terms.c_links.len() as u32;
                }
            }
            State::Connecting(Some(error)) => c_status.set_error(error),
            State::WaitingForPlayer(code) => {
                c_status.state = MODIO_DL_STATE_WAITING_FOR_PLAYER;
                c_status.code = code.code.as_ptr();
                c_status.login_url = code.login_url.as_ptr();
                c_status.display_url = code.display_url.as_ptr();
                c_status.direct_url = code.direct_url.as_ptr();
                c_status.code_expires_at = code.expires_at.unwrap_or(0);
                c_status.qr_pixels = code.qr.pixels().as_ptr();
                c_status.qr_size = code.qr.size();
            }
            State::SignedIn(token, user) => {
                c_status.state = MODIO_DL_STATE_SUCCEEDED;
                c_status.access_token = token.secret.0.as_ptr();
                c_status.token_expires_at = token.expires_at.unwrap_or(0);
                c_status.remembered = status.remembered.into();
                if let Some(error) = &status.store_error {
                    c_status.message = error.message.as_ptr();
                }
                if let Some(user) = user {
                    c_status.user_id = user.id;
                    c_status.username = user.username.as_ptr();
                    c_status.avatar_url = user.avatar_url.as_ptr();
                }
            }
            State::SignedOut => c_status.state = MODIO_DL_STATE_SUCCEEDED,
            State::Failed(error) => {
                c_status.state = MODIO_DL_STATE_FAILED;
                c_status.set_error(error);
            }
        }
        c_status
    }

    fn set_error(&mut self, error: &Error) {
        self.error = error_codes::number(error.kind);
        self.message = error.message.as_ptr();
        self.http_status = error.http_status;
        self.error_ref = error.error_ref;
        self.retry_after_s = error.retry_after_s;
    }

    /// Writes the fields that fit whole in the caller's size, and returns the state.
    ///
    /// # Safety
    /// `target` is null, or points to `struct_size` writable bytes.
    pub(super) unsafe fn write(&self, target: *mut Self) -> u32 {
        write_fields! {
            self, target;
            state revision code login_url display_url direct_url code_expires_at qr_pixels qr_size
            access_token token_expires_at user_id username avatar_url
            error message http_status error_ref retry_after_s
            terms_text agree_label decline_label links link_count remembered
        }
        self.state
    }
}
