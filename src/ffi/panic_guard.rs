//! No panic leaves the library, and a worker's is not printed.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

pub fn guard<T>(export: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(export)).ok()
}

/// In a static link the hook may be shared with the host's own Rust code, whose threads keep it.
pub fn silence_worker_panics() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !std::thread::current().name().is_some_and(|name| name.starts_with("modio-dl")) {
                previous(info);
            }
        }));
    });
}
