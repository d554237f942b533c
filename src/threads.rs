//! Starts the library's background threads, the workers and the name lookups, in a way that does
//! not disturb the game's process.

use crate::error::{Error, Result};
use crate::platform;

/// Runs `work` on a new detached thread with `stack_bytes` of usable stack. The thread blocks all
/// asynchronous signals, so that they go to the game's own threads.
pub fn spawn(name: &str, stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> Result<()> {
    let builder = std::thread::Builder::new()
        .name(name.into())
        .stack_size(stack_bytes + platform::stack_taken_by_thread_locals());
    // A new thread inherits its parent's signal mask. Blocking signals here leaves no moment in
    // which the new thread could receive one.
    let spawned = platform::with_signals_blocked(|| builder.spawn(work));
    spawned.map(drop).map_err(|cause| Error::out_of_resource("a thread", cause))
}
