//! The C API, which C programs and all engine wrappers call. `screen_functions.rs` exports the
//! functions for screens, and this file exports all the others.
//!
//! `build.rs` generates `modio_dl.h` from this folder, so the doc comments on exported items are
//! the C manual. The header opens with `introduction.h` and `macros.h.in`. After a change, run
//! `cargo xtask header` to update the committed copy.

#![allow(non_camel_case_types)]

mod config;
mod constants;
mod error_codes;
mod handle_table;
mod page;
mod panic_guard;
mod screen_functions;
mod status;
mod versioned_struct;

use std::ffi::c_char;
use std::time::Duration;

use crate::config::Config;
use crate::error::catch_panic;
use crate::login::{self, Login};
use crate::ui_strings;
use config::modio_dl_config;
use handle_table::modio_dl_handle;
use panic_guard::guard;
use status::modio_dl_status;

/// Starts a login on a background thread, and returns its handle without blocking.
///
/// The function always returns a handle, which you must pass to modio_dl_free. If `config` is NULL
/// or invalid, polling the handle gives FAILED with the error INVALID_CONFIG.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_start(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header requires `config` to be null or a valid config.
    unsafe { start_operation(config, false, Login::start) }
}

/// Returns the current MODIO_DL_STATE_ value of a login, a sign-out or a hand-over, and fills
/// `status` unless `status` is NULL.
///
/// Call this function once a frame. It does no I/O, allocates nothing and never waits for the
/// network. The operation runs whether or not you poll, and a poll shows only the latest state, so
/// you may not see every state. A freed or invalid handle gives FAILED with the error
/// INVALID_HANDLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_poll(
    handle: modio_dl_handle,
    status: *mut modio_dl_status,
) -> u32 {
    // SAFETY: the header requires a status of `struct_size` bytes, or null.
    let write = |c_status: &modio_dl_status| unsafe { c_status.write(status) };
    match guard(|| handle_table::with_status(handle, write)) {
        Some(Some(state)) => state,
        Some(None) => write(&modio_dl_status::INVALID_HANDLE),
        None => write(&modio_dl_status::PANICKED),
    }
}

/// Tells a login that the player has agreed to the terms, so that the login goes on to fetch a
/// code.
///
/// The call does nothing unless the login is in the state NEEDS_CONSENT. A freed or invalid handle
/// is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_agree(handle: modio_dl_handle) {
    guard(|| handle_table::agree(handle));
}

/// Frees a handle of any kind, without blocking. A freed or invalid handle, or 0, is ignored.
///
/// The call invalidates every pointer that polls of this handle returned, so no other thread may
/// still be using those pointers. The library wipes its copies of the token from memory.
///
/// A running login or hand-over is cancelled: its background thread closes the connection and ends.
/// If the player has already entered the code and the token has arrived, the login still stores
/// that token, and only a sign-out removes it. A running sign-out is not cancelled, and finishes in
/// the background.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_free(handle: modio_dl_handle) {
    guard(|| handle_table::remove(handle));
}

/// Starts a sign-out on a background thread, and returns its handle without blocking.
///
/// The sign-out first deletes the stored token of the config's local_player, which works even
/// offline. Then the sign-out asks mod.io to revoke both that token and the config's saved_token.
/// Other local players stay signed in. You can poll the handle for the result, or free it at once,
/// because a sign-out finishes either way.
///
/// SUCCEEDED means that the player has no stored token any more, and that neither the deleted token
/// nor saved_token still works. SUCCEEDED says nothing about a token that an earlier sign-out
/// deleted but could not revoke.
///
/// When the sign-out ends, each screen that has this player signed in forgets its token, shows the
/// page "signed_out", and reports MODIO_DL_CHANGE_SIGNED_OUT once.
///
/// Operations for the same player take effect in the order of your calls. Two operations are for
/// the same player if they use the same stored token, which depends on store_dir, local_player,
/// game_id and the API base URL. They are also for the same player if their saved_token is the same.
///
/// - A login or a hand-over that you start after the sign-out waits, in the background, until the
///   sign-out ends.
/// - A login or a hand-over that is still running from before the sign-out can no longer use its
///   existing token, and does not store a new one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_sign_out(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header requires `config` to be null or a valid config.
    unsafe { start_operation(config, false, Login::sign_out) }
}

/// Starts a hand-over on a background thread, and returns its handle without blocking. A hand-over
/// passes the player's token to mod.io's C++ SDK or Unreal plugin.
///
/// Shut the SDK down before this call, and initialise it again after the hand-over has ended. In
/// C++, modio_dl_sdk.hpp does the shutdown, the hand-over and the initialisation for you.
///
/// The hand-over checks saved_token or the stored token in the same way as a login with NO_CODE.
/// Then the hand-over writes the token into the SDK's user file for sdk_session. If that file
/// already belongs to the same mod.io user, the rest of the file is kept. If the file belongs to
/// another user, only the location of the installed mods is kept.
///
/// Poll the handle until the hand-over ends, and then free it. SUCCEEDED means that the file is on
/// disk, and the status then has the token and the user. After FAILED, the file is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_hand_over(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header requires `config` to be null or a valid config.
    unsafe { start_operation(config, true, Login::hand_over) }
}

/// Blocks for up to `timeout_ms` until all running sign-outs have ended. Returns how many sign-outs
/// are still running. The function does not wait for logins or hand-overs.
///
/// Call this function when the game quits; a timeout of 1000 ms is enough. Exiting the process
/// interrupts a sign-out. On Linux and Android, the library's exit handler still waits up to a
/// second for the stored token to be deleted. On Windows, macOS and iOS, the token could stay on
/// disk.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_wait_for_sign_outs(timeout_ms: u32) -> u32 {
    let timeout = Duration::from_millis(timeout_ms.into());
    guard(|| login::wait_for_sign_outs(timeout) as u32).unwrap_or(u32::MAX)
}

/// Frees every handle in the process, then blocks for up to `timeout_ms` until the operations'
/// background threads have ended. Returns how many of those threads are still running.
///
/// This function also cancels running sign-outs, even those whose handles you have freed. A
/// cancelled sign-out still deletes the stored token, but might not revoke it.
///
/// You do not need to call this function before you exit or unload the library. You can still start
/// new operations afterwards.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_shutdown(timeout_ms: u32) -> u32 {
    guard(handle_table::clear);
    guard(login::cancel_sign_outs);
    let timeout = Duration::from_millis(timeout_ms.into());
    guard(|| login::wait_for_workers(timeout) as u32).unwrap_or(u32::MAX)
}

/// Returns the name of a MODIO_DL_ERROR_ value, such as "rate_limited" for
/// MODIO_DL_ERROR_RATE_LIMITED, or "unknown" for any other number. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_error_name(error: u32) -> *const c_char {
    error_codes::name(error).as_ptr()
}

/// Returns a UI string in the player's language. The string is static, and is never NULL.
///
/// `key` is either an error's name from modio_dl_error_name, or a string key of the login screen
/// such as "title", "connecting", "reconnecting", "retry", "cancel" or "sign_out". docs/texts.md
/// lists the string keys. An unknown `key` gives "".
///
/// `language` is a locale, as in modio_dl_config. NULL or an unknown locale gives English.
///
/// A UI string contains at most one placeholder, {0}, which you replace yourself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_text(
    key: *const c_char,
    language: *const c_char,
) -> *const c_char {
    // SAFETY: the header requires strings that end in NUL, or null.
    let (key, language) = unsafe { (config::read_str(key, "key"), config::read_locale(language)) };
    guard(|| ui_strings::c_text(key.unwrap_or_default(), &language)).unwrap_or_default().as_ptr()
}

/// Returns the version of the loaded library, in the same form as MODIO_DL_VERSION. The string is
/// static.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Reads a C config, passes it to the function `start` to start an operation, and returns the
/// operation's new handle. A bad config or a panic gives the handle of an operation that has
/// already failed.
///
/// # Safety
/// The requirements of [`config::read`] apply.
unsafe fn start_operation(
    config: *const modio_dl_config,
    is_hand_over: bool,
    start: fn(&Config) -> Login,
) -> modio_dl_handle {
    let login = catch_panic(|| {
        panic_guard::silence_worker_panics();
        // SAFETY: this function's caller gives the same guarantee.
        Ok(start(&unsafe { config::read(config, is_hand_over) }?))
    });
    guard(|| handle_table::insert_operation(login.unwrap_or_else(Login::failed)))
        .unwrap_or(handle_table::HANDLE_AFTER_PANIC)
}
