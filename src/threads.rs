//! Starts the library's background threads without disturbing the game's process. There are two
//! kinds of thread: a worker runs one operation, and a lookup thread resolves one host name.

use crate::error::{Error, Result};
use crate::platform;

/// Runs `work` on a new detached thread with `stack_bytes` of usable stack. All asynchronous
/// signals are masked on that thread, so that they go to the game's own threads.
pub fn spawn(name: &str, stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> Result<()> {
    let builder = std::thread::Builder::new()
        .name(name.into())
        .stack_size(stack_bytes + platform::stack_taken_by_thread_locals());
    // A new thread inherits its parent's signal mask. Masking the signals before the spawn leaves
    // no moment in which the new thread could receive a signal.
    let spawned = platform::with_signals_blocked(|| builder.spawn(work));
    spawned.map(drop).map_err(|cause| Error::out_of_resource("a thread", cause))
}
