//! The screen's three functions.

use std::ffi::c_char;

use super::config::{self, modio_dl_config};
use super::constants::MODIO_DL_SCREEN_CANCELLED;
use super::handle_table::{self, modio_dl_handle};
use super::page::{ScreenEntry, modio_dl_page};
use super::panic_guard::{self, guard};
use super::status::modio_dl_status;
use crate::screen::Screen;

/// Opens a whole login screen, from the terms to signing out, which you only draw.
///
/// It starts a login at once. It ignores NO_CODE, fetches the user where it has a REST base, and
/// offers to sign out if there is a store_dir. `config` is copied, and a bad one shows as the page
/// of a failure. There is always a handle, which you must pass to modio_dl_free. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_open(config: *const modio_dl_config) -> modio_dl_handle {
    let open = || {
        panic_guard::silence_worker_panics();
        // SAFETY: the header asks the caller for what both need.
        let (config, language) =
            unsafe { (config::read(config, false), config::read_language(config)) };
        handle_table::insert_screen(ScreenEntry::new(Screen::with(config, &language)))
    };
    guard(open).unwrap_or(handle_table::INVALID_HANDLE)
}

/// Fills `page`, which may be NULL, and returns a MODIO_DL_SCREEN_ value.
///
/// CONTINUED and CANCELLED last until a later press goes on, so a game may leave the screen up. It
/// does no I/O, and allocates nothing while the page is unchanged. Any other handle than a live
/// screen's gives CANCELLED, with no items and no changes. Any thread, but a poll ends the last one's
/// pointers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_poll(
    handle: modio_dl_handle,
    page: *mut modio_dl_page,
) -> u32 {
    let no_screen = |status: &'static modio_dl_status| {
        (MODIO_DL_SCREEN_CANCELLED, modio_dl_page::empty(status))
    };
    // SAFETY: the header asks the caller for a page of `struct_size` bytes, or null.
    let has_changes_field = unsafe { modio_dl_page::has_changes_field(page) };
    let (outcome, c_page) =
        match guard(|| handle_table::with_screen(handle, |entry| entry.poll(has_changes_field))) {
            Some(Some(polled)) => polled,
            Some(None) => no_screen(&modio_dl_status::INVALID_HANDLE),
            None => no_screen(&modio_dl_status::PANICKED),
        };
    // SAFETY: as above.
    unsafe { c_page.write(page) };
    outcome
}

/// Reports a press of the button with this key. For Back, pass the page's `back`. Never waits.
///
/// It does nothing if the button is not on the last polled page, or is disabled. A double press must
/// not cancel a login or agree to terms, so it also does nothing within 0.4 s of the last press that
/// counted, of the poll that first showed the terms or, but for "continue", of the opening. A cancel
/// does nothing once the token has come. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_screen_press(handle: modio_dl_handle, key: *const c_char) {
    // SAFETY: the header asks the caller for a string that ends in NUL, or null.
    let key = unsafe { config::read_str(key, "key") }.unwrap_or_default();
    guard(|| handle_table::with_screen(handle, |entry| entry.screen.press(key)));
}
