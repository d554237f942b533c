//! Initialises OpenSSL and keeps workers from using OpenSSL while the process exits. On Linux the
//! game may share one OpenSSL with this library, and OpenSSL's exit handler frees OpenSSL's global
//! state. `login::worker` and `login::worker_registry` call these functions.

use std::ffi::{c_int, c_void};

/// OpenSSL's option to skip its configuration file.
const INIT_NO_LOAD_CONFIG: u64 = 0x80;
/// The option that stops OpenSSL from registering its own exit handler.
const INIT_NO_ATEXIT: u64 = 0x8_0000;

// native-tls links OpenSSL, but exposes neither of these functions.
unsafe extern "C" {
    fn OPENSSL_init_crypto(options: u64, settings: *const c_void) -> c_int;
    safe fn OPENSSL_thread_stop();
}

/// Initialises OpenSSL, and registers `before_teardown` to run at `exit` before OpenSSL cleans up.
/// Returns false if either step fails. Initialising fails if OpenSSL has already cleaned up.
pub fn init_openssl_with_exit_handler(before_teardown: extern "C" fn()) -> bool {
    // If OpenSSL is bundled with this library, skip the system's configuration file. That file is
    // written for the system's version of OpenSSL, and can break the bundled version.
    let config = if cfg!(feature = "vendored") { INIT_NO_LOAD_CONFIG } else { 0 };
    // If this call is the first to initialise OpenSSL, `INIT_NO_ATEXIT` leaves OpenSSL with no exit
    // handler of its own. If the game initialised OpenSSL earlier, OpenSSL's handler is already
    // registered. `before_teardown` still runs first, because exit handlers run in the reverse
    // order of their registration.
    //
    // SAFETY: a null `settings` pointer is allowed. `pin_library` keeps this library loaded, so the
    // handler's code still exists at exit.
    unsafe {
        OPENSSL_init_crypto(INIT_NO_ATEXIT | config, std::ptr::null()) == 1
            && libc::atexit(before_teardown) == 0
    }
}

/// Frees OpenSSL's state for the calling thread. Otherwise OpenSSL would free that state as the
/// thread ends, which could race with OpenSSL's clean-up at `exit`.
pub fn free_openssl_thread_state() {
    OPENSSL_thread_stop();
}
