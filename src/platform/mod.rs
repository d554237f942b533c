//! What the standard library does not offer.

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

/// schannel and Secure Transport are never torn down under a running thread.
#[cfg(not(openssl))]
mod openssl {
    pub fn init_tls_with_exit_handler(_before_teardown: extern "C" fn()) -> bool {
        true
    }

    pub fn free_tls_thread_state() {}
}
