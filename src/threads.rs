//! Starting a thread that is safe in any host.

use crate::error::{Error, Result};
use crate::platform;

/// The thread is detached, takes none of the host's signals, and has `stack_bytes` to itself.
pub fn spawn(name: &str, stack_bytes: usize, work: impl FnOnce() + Send + 'static) -> Result<()> {
    let builder = std::thread::Builder::new()
        .name(name.into())
        .stack_size(stack_bytes + platform::stack_taken_by_thread_locals());
    // A new thread inherits the mask, so there is no moment at which it lacks it.
    let spawned = platform::with_signals_blocked(|| builder.spawn(work));
    spawned.map(drop).map_err(|cause| Error::out_of_resource("a thread", cause))
}
