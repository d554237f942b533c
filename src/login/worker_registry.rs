//! Which workers are running: waiting for them, and stopping them when the process exits.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::claim::Claim;
use super::order::{self, Earlier};
use crate::error::{Error, ErrorKind, Result};
use crate::net::Canceller;
use crate::platform;
use crate::sync::lock;

/// A cancelled worker ends at once, unless it is loading the system's roots or writing a file.
pub const TIME_TO_STOP: Duration = Duration::from_secs(1);

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { workers: Vec::new(), exit: ExitHandler::NotInstalled });
static ENDED: Condvar = Condvar::new();
/// A forked child inherits the exit handler, but none of the workers.
static HANDLER_PROCESS_ID: AtomicU32 = AtomicU32::new(0);

thread_local! {
    #[allow(clippy::missing_const_for_thread_local, reason = "wrongly raised for Android and MinGW")]
    static CALLED_EXIT: Cell<bool> = const { Cell::new(false) };
}

/// What other threads know of a worker.
pub struct Worker {
    pub canceller: Arc<Canceller>,
    pub is_sign_out: bool,
    pub claim: Claim,
}

struct Registry {
    workers: Vec<Arc<Worker>>,
    exit: ExitHandler,
}

enum ExitHandler {
    NotInstalled,
    Installed,
    HasRun,
}

/// Counts one worker, from before its thread starts.
pub struct Registration(pub Arc<Worker>);

impl Registration {
    pub fn new(worker: Worker) -> Result<(Self, Earlier)> {
        let mut registry = lock(&REGISTRY);
        let is_safe = match registry.exit {
            ExitHandler::Installed => true,
            ExitHandler::NotInstalled => install_exit_handler(),
            // A later exit handler of the host's may still sign out. Ours then runs again.
            ExitHandler::HasRun => CALLED_EXIT.get() && install_exit_handler(),
        };
        if !is_safe {
            let message = "The process is exiting, or has shut OpenSSL down. Start earlier.";
            return Err(Error::new(ErrorKind::Internal, message));
        }
        registry.exit = ExitHandler::Installed;
        let (earlier, worker) = (order::join(&worker, &registry.workers), Arc::new(worker));
        registry.workers.push(worker.clone());
        Ok((Self(worker), earlier))
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        lock(&REGISTRY).workers.retain(|worker| !Arc::ptr_eq(worker, &self.0));
        ENDED.notify_all();
        order::leave(&self.0);
    }
}

fn install_exit_handler() -> bool {
    // Unloading would pull the code from under a worker, a name lookup or a thread-local destructor.
    platform::pin_library();
    HANDLER_PROCESS_ID.store(std::process::id(), Ordering::SeqCst);
    platform::init_tls_with_exit_handler(stop_workers)
}

extern "C" fn stop_workers() {
    if HANDLER_PROCESS_ID.load(Ordering::SeqCst) != std::process::id() {
        return;
    }
    CALLED_EXIT.set(true);
    lock(&REGISTRY).exit = ExitHandler::HasRun;
    workers().iter().for_each(|worker| worker.canceller.cancel());
    wait_for_workers(TIME_TO_STOP);
}

pub fn workers() -> Vec<Arc<Worker>> {
    lock(&REGISTRY).workers.clone()
}

/// Waits for the workers of all logins to end, and returns how many still run. Drop the logins
/// first. A program need not call this before it exits, but see [`wait_for_sign_outs`].
pub fn wait_for_workers(timeout: Duration) -> usize {
    wait_for(timeout, |_| true)
}

/// For a program that is about to exit: waits for running sign-outs and for nothing else, and
/// returns how many still run.
pub fn wait_for_sign_outs(timeout: Duration) -> usize {
    wait_for(timeout, |worker| worker.is_sign_out)
}

/// Waits for the chosen workers to end, and returns how many still run.
pub fn wait_for(timeout: Duration, is_chosen: impl Fn(&Arc<Worker>) -> bool) -> usize {
    let count = |registry: &Registry| registry.workers.iter().filter(|it| is_chosen(it)).count();
    // A count and not a join: under Windows' loader lock a join would never return.
    let waited = ENDED.wait_timeout_while(lock(&REGISTRY), timeout, |it| count(it) > 0);
    count(&waited.unwrap_or_else(PoisonError::into_inner).0)
}
