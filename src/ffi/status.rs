//! Defines `modio_dl_status`, and converts an operation's [`Status`] to that struct for
//! `modio_dl_poll` and `modio_dl_screen_poll`.

use std::ffi::{CStr, c_char};

use super::constants::*;
use super::error_codes;
use super::versioned_struct::write_fields;
use crate::error::Error;
use crate::status::{State, Status};

/// A link to a web page that the terms refer to. The player must be able to open the link in a
/// browser.
#[repr(C)]
pub struct modio_dl_link {
    /// The link's label.
    pub text: *const c_char,
    /// The link's URL, which begins with https://, or with http:// for a loopback host.
    pub url: *const c_char,
}

/// A snapshot of a login, a sign-out or a hand-over. Initialise the struct with
/// MODIO_DL_STATUS_INIT, and let modio_dl_poll fill it.
///
/// After a poll, no string is NULL: a string that does not apply is "". The library owns the memory
/// that the pointers point to, and never changes that memory. Every pointer stays valid, across
/// later polls and on any thread, until modio_dl_free or modio_dl_shutdown frees the handle. The
/// exception is the status inside a modio_dl_page, which is valid only as long as that page.
// When you append fields to this struct, start with one that is 8-byte aligned. Otherwise that
// field could fit into the old struct's trailing padding, and both versions of the struct would
// have the same `struct_size`.
#[repr(C)]
pub struct modio_dl_status {
    /// The size of this struct in your build. MODIO_DL_STATUS_INIT sets it, and a poll does not
    /// change it.
    pub struct_size: u32,
    /// A MODIO_DL_STATE_ value.
    pub state: u32,
    /// A counter that increases whenever the status changes. The counter is never 0. Compare it
    /// with the previous poll's value to find out whether you need to redraw.
    pub revision: u32,
    /// The code that the player types. The fields from `code` to `qr_size` are set only in the
    /// state WAITING_FOR_PLAYER.
    pub code: *const c_char,
    /// The URL of the web page where the player enters the code.
    pub login_url: *const c_char,
    /// The short form of login_url, to show to the player.
    pub display_url: *const c_char,
    /// A URL that opens the same web page as login_url, with the code already filled in.
    pub direct_url: *const c_char,
    /// When the code expires or the login times out, whichever is first. The time is in Unix
    /// seconds on this device's clock, and is 0 if the code's expiry is unknown.
    pub code_expires_at: i64,
    /// direct_url as a QR code, or NULL when there is no login code. The image has
    /// `qr_size * qr_size` bytes, row by row from the top, and includes the white border. Each byte
    /// is one module (one square of the QR code): 0 is dark and 255 is light.
    pub qr_pixels: *const u8,
    /// The width and the height of qr_pixels, in modules.
    pub qr_size: u32,
    /// The player's token, which is set when a login or a hand-over has SUCCEEDED. Copy the token,
    /// because freeing the handle wipes this string.
    pub access_token: *const c_char,
    /// When the token expires, in Unix seconds on mod.io's clock, or 0 if that is unknown. The
    /// expiry of a saved_token is unknown, unless the token store holds the same token.
    pub token_expires_at: i64,
    /// The user's id on mod.io. The id is set in the state SUCCEEDED if the operation fetched the
    /// user's details, and is 0 otherwise.
    pub user_id: u64,
    /// The user's name. The user chose this text, so show it as plain text, and never use it as
    /// markup or as a format string.
    pub username: *const c_char,
    /// The URL of the user's avatar, which is 100 by 100 pixels.
    pub avatar_url: *const c_char,
    /// A MODIO_DL_ERROR_ value that says why the operation FAILED, or why a login is CONNECTING
    /// again.
    pub error: u32,
    /// An English message for your log. The message gives the error's cause and the fix, and may
    /// quote the server. For a text to show to the player, use modio_dl_text.
    pub message: *const c_char,
    /// The error's HTTP status, or 0 if there is none. The HTTP status comes from the HTTP
    /// response, or from the JSON error that mod.io sent (its "Error Object").
    pub http_status: u32,
    /// mod.io's own number for the error, or 0 if there is none.
    pub error_ref: u32,
    /// How many seconds to wait before trying again, or 0 if no wait is needed. It is 60 for a rate
    /// limit for which the server gave no time.
    pub retry_after_s: u32,
    /// The full text of mod.io's terms, with its line breaks. Show the terms as plain text. The
    /// fields from `terms_text` to `link_count` are set only in the state NEEDS_CONSENT.
    pub terms_text: *const c_char,
    /// The label for the button that agrees to the terms. That button should call modio_dl_agree.
    pub agree_label: *const c_char,
    /// The label for the button that declines the terms. That button should call modio_dl_free.
    pub decline_label: *const c_char,
    /// The links to show with the terms: the terms of use, the privacy policy, and then any other
    /// link that mod.io requires. The pointer is NULL when there are no links.
    pub links: *const modio_dl_link,
    /// The number of elements in `links`.
    pub link_count: u32,
    /// 1 if the state is SUCCEEDED and the token is in the token store, and 0 otherwise. If the
    /// library failed to store the token, `message` says why.
    pub remembered: u32,
}

// SAFETY: the pointers point to memory that never changes, so any thread may read it.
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

    /// The status that a poll shows for a handle that is not in the handle table, or that was
    /// passed to the wrong poll function.
    pub(super) const INVALID_HANDLE: Self = Self::failure(
        MODIO_DL_ERROR_INVALID_HANDLE,
        c"The handle is freed or unknown. Start again.",
    );
    /// The status that a poll shows if the poll itself panics.
    pub(super) const PANICKED: Self =
        Self::failure(MODIO_DL_ERROR_INTERNAL, c"A poll hit a bug. Please report it.");

    /// Returns a failed status that belongs to no operation. Its revision is the highest possible,
    /// so that it differs from the revision that the caller saw last.
    const fn failure(error: u32, message: &'static CStr) -> Self {
        Self {
            state: MODIO_DL_STATE_FAILED,
            error,
            message: message.as_ptr(),
            ..Self::empty(u32::MAX)
        }
    }

    /// Converts a status without allocating. The pointers in the result point into `status`, so
    /// `status` must outlive them. An operation keeps its statuses alive until its handle is freed.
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

    /// Copies this status to the caller's struct, and skips the fields for which that struct is too
    /// short. Returns the `MODIO_DL_STATE_` value.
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
