//! The C API. The doc comments in this folder become `modio_dl.h`, the C manual.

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

/// Starts to sign a player in, on one worker thread, and returns at once.
///
/// `config` is copied, and may be NULL. There is always a handle, which you must pass to
/// modio_dl_free: a bad config polls as FAILED with INVALID_CONFIG. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_start(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header asks the caller for what `start_operation` needs.
    unsafe { start_operation(config, false, Login::start) }
}

/// Returns the present MODIO_DL_STATE_ value and fills `status`, which may be NULL.
///
/// It does no I/O, allocates nothing and never waits on the network. It is a snapshot, not a
/// queue, and the login runs whether or not you poll. A freed or invented handle gives FAILED
/// with INVALID_HANDLE. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_poll(
    handle: modio_dl_handle,
    status: *mut modio_dl_status,
) -> u32 {
    // SAFETY: the header asks the caller for a status of `struct_size` bytes, or null.
    let write = |c_status: &modio_dl_status| unsafe { c_status.write(status) };
    match guard(|| handle_table::with_status(handle, write)) {
        Some(Some(state)) => state,
        Some(None) => write(&modio_dl_status::INVALID_HANDLE),
        None => write(&modio_dl_status::PANICKED),
    }
}

/// Says that the player has agreed to the terms, and the login goes on. Never waits.
///
/// In any state but NEEDS_CONSENT, and on a freed or invented handle, it does nothing. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_agree(handle: modio_dl_handle) {
    guard(|| handle_table::agree(handle));
}

/// Frees a handle, and cancels it if it is still running. Never waits.
///
/// The pointers from its polls become invalid, so no other thread may still be reading them. The
/// worker sends a Close frame and ends, and the library's copies of the token are wiped. A token
/// that has already come is still stored: only a sign-out undoes a login whose code was used. A
/// sign-out is not cancelled, and runs to its end. A freed or invented handle, or 0, is ignored.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_free(handle: modio_dl_handle) {
    guard(|| handle_table::remove(handle));
}

/// Starts to sign out, and returns at once.
///
/// It removes the token from store_dir, even offline, and then revokes it and the saved_token. Poll
/// the handle like a login's, or free it at once. SUCCEEDED means that the store is empty, and that
/// neither of those two tokens works. It says nothing of a token that an earlier sign-out removed
/// and could not revoke.
///
/// Whatever you start afterwards with that store or saved_token waits for its end. What you started
/// before, and still runs, loses its known token and stores no new one. `config` is copied. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_sign_out(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header asks the caller for what `start_operation` needs.
    unsafe { start_operation(config, false, Login::sign_out) }
}

/// Starts to hand the player over to mod.io's C++ SDK or Unreal plugin, and returns at once.
///
/// The SDK must be stopped: in C++, modio_dl_sdk.hpp does the whole restart round this call.
/// It checks the saved_token or the stored one as a NO_CODE login does, and writes it into
/// the SDK's file for sdk_session. The same player keeps all that is there, and another gets
/// nothing but the folder of the mods. Poll the handle to its end, and free it. SUCCEEDED shows the
/// token and the user, and means that the file is on disk; after FAILED it is as it was.
/// `config` is copied. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_hand_over(config: *const modio_dl_config) -> modio_dl_handle {
    // SAFETY: the header asks the caller for what `start_operation` needs.
    unsafe { start_operation(config, true, Login::hand_over) }
}

/// Call this as the game quits. It waits up to `timeout_ms` for running sign-outs, and for nothing else.
///
/// An exit ends a sign-out where it stands, so on Windows, macOS and iOS "sign out and quit" would
/// leave the token on disk. A second is enough. Returns how many still run. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_wait_for_sign_outs(timeout_ms: u32) -> u32 {
    let timeout = Duration::from_millis(timeout_ms.into());
    guard(|| login::wait_for_sign_outs(timeout) as u32).unwrap_or(u32::MAX)
}

/// Frees every handle in the process, then waits up to `timeout_ms` for the workers to end.
///
/// Returns how many still run. It stops a running sign-out, freed or not, which then removes the
/// stored token but may not revoke it. An exit or an unload needs no shutdown. modio_dl_start works
/// again afterwards. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_shutdown(timeout_ms: u32) -> u32 {
    guard(handle_table::clear);
    guard(login::cancel_sign_outs);
    let timeout = Duration::from_millis(timeout_ms.into());
    guard(|| login::wait_for_workers(timeout) as u32).unwrap_or(u32::MAX)
}

/// The last part of a MODIO_DL_ERROR_ name in lower case, such as "rate_limited", or "unknown".
///
/// The string is static. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_error_name(error: u32) -> *const c_char {
    error_codes::name(error).as_ptr()
}

/// A sentence or a word for players, in their language. Never NULL.
///
/// `key` is an error's name from modio_dl_error_name, or a word of a login screen such as "title",
/// "connecting", "reconnecting", "retry", "cancel" or "sign_out"; docs/texts.md lists them. An
/// unknown key gives "". `language` is a locale as in the config. An unknown one, and NULL, is
/// English. A text has at most one placeholder, {0}. The string is static. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn modio_dl_text(
    key: *const c_char,
    language: *const c_char,
) -> *const c_char {
    // SAFETY: the header asks the caller for strings that end in NUL, or null.
    let (key, language) = unsafe { (config::read_str(key, "key"), config::read_locale(language)) };
    guard(|| ui_strings::c_text(key.unwrap_or_default(), &language)).unwrap_or_default().as_ptr()
}

/// The library's version, in the form of MODIO_DL_VERSION.
///
/// The string is static. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn modio_dl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// # Safety
/// As for [`config::read`].
unsafe fn start_operation(
    config: *const modio_dl_config,
    is_hand_over: bool,
    start: fn(&Config) -> Login,
) -> modio_dl_handle {
    let login = catch_panic(|| {
        panic_guard::silence_worker_panics();
        // SAFETY: passed on from our caller.
        Ok(start(&unsafe { config::read(config, is_hand_over) }?))
    });
    guard(|| handle_table::insert_login(login.unwrap_or_else(Login::failed)))
        .unwrap_or(handle_table::INVALID_HANDLE)
}
