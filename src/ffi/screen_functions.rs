//! The three exported functions for screens. The game's UI code calls them to open a screen, to
//! poll it and to report button presses.

use std::ffi::c_char;

use super::config::{self, modio_dl_config};
use super::constants::MODIO_DL_SCREEN_CANCELLED;
use super::handle_table::{self, modio_dl_handle};
use super::page::{ScreenEntry, modio_dl_page};
use super::panic_guard::{self, guard};
use super::status::modio_dl_status;
use crate::screen::Screen;

/// Opens a login screen, and returns its handle without blocking. The library decides what each
/// page shows, from agreeing to the terms to signing out. Your game only draws the pages.
///
/// The screen starts a login at once, and ignores NO_CODE. The screen fetches the user's name even
/// without FETCH_USER, unless you set gateway_url without api_url. It offers a Sign out button if
/// you set store_dir.
///
/// The function always returns a handle, which you must pass to modio_dl_free. If `config` is NULL
/// or invalid, the screen shows the page "sign_in_failed".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_open(config: *const modio_dl_config) -> modio_dl_handle {
    let open = || {
        panic_guard::silence_worker_panics();
        // SAFETY: the header requires `config` to be null or a valid config.
        let (config, language) =
            unsafe { (config::read(config, false), config::read_language(config)) };
        let screen = Screen::open_with_config_result(config, &language);
        handle_table::insert_screen(ScreenEntry::new(screen))
    };
    guard(open).unwrap_or(handle_table::HANDLE_AFTER_PANIC)
}

/// Returns a screen's MODIO_DL_SCREEN_ value, and fills `page` unless `page` is NULL.
///
/// Call this function once a frame. It does no I/O, and allocates nothing while the page is
/// unchanged. Each poll invalidates the pointers from the previous poll of the same screen.
///
/// CONTINUED and CANCELLED are not final, so your game may keep showing the screen. The result
/// returns to OPEN when the player presses a button such as Retry or Sign out. The result also
/// stops being CONTINUED when the player is signed out from elsewhere in your game.
///
/// A handle that does not belong to an open screen gives CANCELLED, with no items and no changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_poll(
    handle: modio_dl_handle,
    page: *mut modio_dl_page,
) -> u32 {
    let no_screen = |status| (MODIO_DL_SCREEN_CANCELLED, modio_dl_page::empty(status));
    // SAFETY: the header requires a page of `struct_size` bytes, or null.
    let has_changes_field = unsafe { modio_dl_page::has_changes_field(page) };
    let polled = guard(|| handle_table::with_screen(handle, |entry| entry.poll(has_changes_field)));
    let (outcome, c_page) = match polled {
        Some(Some(polled)) => polled,
        Some(None) => no_screen(&modio_dl_status::INVALID_HANDLE),
        None => no_screen(&modio_dl_status::PANICKED),
    };
    // SAFETY: the header requires a page of `struct_size` bytes, or null.
    unsafe { c_page.write(page) };
    outcome
}

/// Tells a screen that the player has pressed the button whose item key is `key`. When the player
/// presses Back (Esc, or B on a gamepad), pass the page's `back` field as `key`. The function does
/// not block.
///
/// The press is ignored if the button is disabled, or is not on the page that you last polled.
/// Cancel is ignored once the token has arrived.
///
/// An accidental double press must not cancel a login or agree to the terms. A press is therefore
/// ignored for 0.4 s after each of these events:
///
/// - the previous accepted press;
/// - the poll that first showed the terms;
/// - the opening of the screen, except that "continue" is accepted at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_press(handle: modio_dl_handle, key: *const c_char) {
    // SAFETY: the header requires a string that ends in NUL, or null.
    let key = unsafe { config::read_str(key, "key") }.unwrap_or_default();
    guard(|| handle_table::with_screen(handle, |entry| entry.screen.press(key)));
}
