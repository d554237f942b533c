//! Initialises OpenSSL and keeps workers from using it while the process exits. On Linux the game
//! may share one OpenSSL with this library, and OpenSSL's exit handler frees its global state. The
//! code that starts and ends workers calls this file.

use std::ffi::{c_int, c_void};

/// OpenSSL's option to skip its configuration file.
const INIT_NO_LOAD_CONFIG: u64 = 0x80;
/// OpenSSL's option not to register its own exit handler.
const INIT_NO_ATEXIT: u64 = 0x8_0000;

// native-tls links OpenSSL, but exposes neither of these functions.
unsafe extern "C" {
    fn OPENSSL_init_crypto(options: u64, settings: *const c_void) -> c_int;
    safe fn OPENSSL_thread_stop();
}

/// Initialises OpenSSL, and registers `before_teardown` to run at `exit` before OpenSSL cleans up.
/// Returns false if that fails, as it does when OpenSSL has already cleaned up.
pub fn init_openssl_with_exit_handler(before_teardown: extern "C" fn()) -> bool {
    // A bundled OpenSSL skips the system's configuration file, which is written for the system's
    // version of OpenSSL and can break ours.
    let config = if cfg!(feature = "vendored") { INIT_NO_LOAD_CONFIG } else { 0 };
    // If we initialise OpenSSL first, `INIT_NO_ATEXIT` leaves it with no exit handler of its own. If
    // the game did, OpenSSL's handler is already registered. Ours then runs before it, because exit
    // handlers run in reverse order.
    //
    // SAFETY: a null `settings` pointer is allowed. The library is pinned in memory, so the
    // handler's code still exists at exit.
    unsafe {
        OPENSSL_init_crypto(INIT_NO_ATEXIT | config, std::ptr::null()) == 1
            && libc::atexit(before_teardown) == 0
    }
}

/// Frees OpenSSL's state for the calling thread. Otherwise OpenSSL would free it as the thread
/// ends, which could race with OpenSSL's clean-up at `exit`.
pub fn free_openssl_thread_state() {
    OPENSSL_thread_stop();
}
