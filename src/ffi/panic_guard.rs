//! Keeps panics away from the game. Each exported function that could panic runs its body through
//! [`guard`], because a panic that unwinds into C would abort the game.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Runs the body of an exported function. Returns `None` if the body panics.
pub fn guard<T>(body: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(body)).ok()
}

/// Installs a panic hook that prints nothing for a panic on one of the library's threads. Only the
/// first call has an effect.
///
/// Panics on other threads still reach the previous hook, because a statically linked library may
/// share the hook with the game's own Rust code.
pub fn silence_worker_panics() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !std::thread::current().name().is_some_and(|name| name.starts_with("modio-dl")) {
                previous_hook(info);
            }
        }));
    });
}
