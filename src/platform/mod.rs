//! Operating-system functions that Rust's standard library lacks. Nearly all of them exist for both
//! Unix and Windows, so that the rest of the crate needs almost no `cfg` attributes. This module
//! and `ffi` are the only ones that may use `unsafe`.

#[cfg(windows)]
mod dpapi;
#[cfg(openssl)]
mod openssl;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

#[cfg(windows)]
pub use dpapi::*;
pub use openssl::*;
pub use system::*;

/// Empty versions of the functions in `openssl.rs`, for systems that do not use OpenSSL. Their TLS
/// libraries (schannel on Windows, Secure Transport on Apple's systems) are never shut down while a
/// thread is using them, so those libraries need no clean-up.
#[cfg(not(openssl))]
mod openssl {
    pub fn init_openssl_with_exit_handler(_before_teardown: extern "C" fn()) -> bool {
        true
    }

    pub fn free_openssl_thread_state() {}
}
