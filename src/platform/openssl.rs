//! The life of OpenSSL, which on Linux the host may share with us.

use std::ffi::{c_int, c_void};

const INIT_NO_LOAD_CONFIG: u64 = 0x80;
const INIT_NO_ATEXIT: u64 = 0x8_0000;

// native-tls links the library, but offers neither call.
unsafe extern "C" {
    fn OPENSSL_init_crypto(options: u64, settings: *const c_void) -> c_int;
    safe fn OPENSSL_thread_stop();
}

/// Has `exit` call `before_teardown` ahead of OpenSSL's own clean-up. False if that has run.
pub fn init_tls_with_exit_handler(before_teardown: extern "C" fn()) -> bool {
    // The system's configuration is written for the system's OpenSSL, and can break ours.
    let config = if cfg!(feature = "vendored") { INIT_NO_LOAD_CONFIG } else { 0 };
    // After its first initialisation, OpenSSL's exit handler is either registered or never will
    // be. Ours comes later, and so runs earlier.
    // SAFETY: null means no settings. The handler's code is pinned in memory.
    unsafe {
        OPENSSL_init_crypto(INIT_NO_ATEXIT | config, std::ptr::null()) == 1
            && libc::atexit(before_teardown) == 0
    }
}

/// Frees this thread's state now. Left to the thread's end, that could race with the teardown.
pub fn free_tls_thread_state() {
    OPENSSL_thread_stop();
}
