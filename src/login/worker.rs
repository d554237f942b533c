//! The life of a worker thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, Once, PoisonError};
use std::time::Duration;

use super::board::Board;
use crate::config::Settings;
use crate::error::{Error, ErrorKind, Result};
use crate::net::{Canceller, Waiter};
use crate::status::State;
use crate::sync::lock;
use crate::threads;

const STACK_BYTES: usize = 512 * 1024;

static RUNNING: Mutex<usize> = Mutex::new(0);
static ENDED: Condvar = Condvar::new();

/// What a worker has to work with.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub waiter: &'a Waiter,
    pub board: &'a Board,
}

/// A worker's task. It posts its own success, so that the game need not wait for the clean-up.
pub type Job = fn(&Context) -> Result<()>;

pub fn spawn(
    job: Job,
    settings: Settings,
    board: Arc<Board>,
    canceller: Arc<Canceller>,
) -> Result<()> {
    // Unloading would pull the code from under a worker, a name lookup or a thread-local destructor.
    static PIN: Once = Once::new();
    PIN.call_once(crate::platform::pin_library);

    let running = Running::new();
    threads::spawn("modio-dl", STACK_BYTES, move || {
        run(job, settings, board, canceller);
        drop(running);
    })
}

fn run(job: Job, settings: Settings, board: Arc<Board>, canceller: Arc<Canceller>) {
    let result = contain_panic(|| {
        #[cfg(all(feature = "panic-trigger", debug_assertions))]
        assert!(settings.headers.values().all(|value| value != "panic-in-worker"));
        let waiter = Waiter::new(canceller)?;
        job(&Context { settings: &settings, waiter: &waiter, board: &board })
    });
    if let Err(error) = result {
        board.post(State::Failed(error));
    }
}

/// The panic's own text is left out: it could hold a secret.
pub fn contain_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Internal, "modio-dl hit a bug of its own. Please report it."))
    })
}

/// Waits for the workers of all logins to end, and returns how many still run. Drop the logins
/// first. A program need not call this before it exits.
pub fn wait_for_workers(timeout: Duration) -> usize {
    // A count and not a join: under Windows' loader lock a join would never return.
    let waited = ENDED.wait_timeout_while(lock(&RUNNING), timeout, |running| *running > 0);
    *waited.unwrap_or_else(PoisonError::into_inner).0
}

/// Counts one worker, from before its thread starts.
struct Running;

impl Running {
    fn new() -> Self {
        *lock(&RUNNING) += 1;
        Self
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        *lock(&RUNNING) -= 1;
        ENDED.notify_all();
    }
}
