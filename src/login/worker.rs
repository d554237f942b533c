//! The life of a worker thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::board::Board;
use super::census::Running;
use crate::config::Settings;
use crate::error::{Error, ErrorKind, Result};
use crate::net::{Canceller, Waiter};
use crate::status::State;
use crate::{platform, threads};

const STACK_BYTES: usize = 512 * 1024;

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
    let running = Running::new(canceller.clone())?;
    threads::spawn("modio-dl", STACK_BYTES, move || {
        run(job, settings, board, canceller);
        platform::release_tls_thread();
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
