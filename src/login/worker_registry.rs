//! The list of running worker threads, in which `worker.rs` registers each one. It lets the game
//! wait for the workers, and it stops them when the process exits.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::error::{Error, ErrorKind, Result};
use crate::net::WorkerControl;
use crate::platform;
use crate::sync::lock;

/// How long the exit handler waits for the workers that it has cancelled. A cancelled worker ends
/// at once, unless it is loading the system's root certificates or writing a file.
const EXIT_TIMEOUT: Duration = Duration::from_secs(1);

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { workers: Vec::new(), exit_handler: ExitHandler::NotInstalled });
static WORKER_ENDED: Condvar = Condvar::new();
/// The process that installed the exit handler. A forked child inherits the handler but none of
/// the workers, so the handler must do nothing there.
static HANDLER_PROCESS_ID: AtomicU32 = AtomicU32::new(0);

thread_local! {
    /// Whether this is the thread that called `exit`, and so runs the exit handlers.
    #[allow(clippy::missing_const_for_thread_local, reason = "wrongly raised for Android and MinGW")]
    static CALLED_EXIT: Cell<bool> = const { Cell::new(false) };
}

struct Registry {
    /// The control of each running worker.
    workers: Vec<Arc<WorkerControl>>,
    exit_handler: ExitHandler,
}

/// The state of [`stop_workers`], which must run before OpenSSL frees its globals at `exit`.
enum ExitHandler {
    NotInstalled,
    Installed,
    HasRun,
}

/// Keeps one worker in the registry until it is dropped.
pub struct Registration(Arc<WorkerControl>);

impl Registration {
    /// Registers a worker before its thread starts. This fails if the process is exiting, because
    /// nothing would then stop the worker before OpenSSL is torn down.
    pub fn new(control: Arc<WorkerControl>) -> Result<Self> {
        let mut registry = lock(&REGISTRY);
        let has_exit_handler = match registry.exit_handler {
            ExitHandler::Installed => true,
            ExitHandler::NotInstalled => install_exit_handler(),
            // One of the game's own exit handlers may run after ours and start a sign-out. We allow
            // that by installing our handler again, so that it runs once more after theirs.
            ExitHandler::HasRun => CALLED_EXIT.get() && install_exit_handler(),
        };
        if !has_exit_handler {
            let message = "The process is exiting, or has shut OpenSSL down. Make this call \
                           before the process begins to exit.";
            return Err(Error::new(ErrorKind::Internal, message));
        }
        registry.exit_handler = ExitHandler::Installed;
        registry.workers.push(control.clone());
        Ok(Self(control))
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        lock(&REGISTRY).workers.retain(|worker| !Arc::ptr_eq(worker, &self.0));
        WORKER_ENDED.notify_all();
    }
}

/// Makes both `exit` and unloading safe for the workers. Returns false if it is too late for that.
fn install_exit_handler() -> bool {
    // Unloading would unmap code that a worker, a DNS lookup or a thread-local destructor still runs.
    platform::pin_library();
    HANDLER_PROCESS_ID.store(std::process::id(), Ordering::SeqCst);
    platform::init_openssl_with_exit_handler(stop_workers)
}

/// The exit handler: it cancels every worker, and waits briefly for them to end.
extern "C" fn stop_workers() {
    if HANDLER_PROCESS_ID.load(Ordering::SeqCst) != std::process::id() {
        return;
    }
    CALLED_EXIT.set(true);
    lock(&REGISTRY).exit_handler = ExitHandler::HasRun;
    lock(&REGISTRY).workers.iter().for_each(|worker| worker.cancel());
    wait_for_workers(EXIT_TIMEOUT);
}

/// Waits up to `timeout` for all worker threads to end, and returns how many still run.
///
/// It cancels nothing, so drop every [`Login`](crate::Login) and [`Screen`](crate::Screen) first.
/// A program can exit safely without this call, but should call
/// [`wait_for_sign_outs`](crate::wait_for_sign_outs).
pub fn wait_for_workers(timeout: Duration) -> usize {
    // We count the workers instead of joining them: a join never returns under Windows' loader lock.
    let waited =
        WORKER_ENDED.wait_timeout_while(lock(&REGISTRY), timeout, |it| !it.workers.is_empty());
    waited.unwrap_or_else(PoisonError::into_inner).0.workers.len()
}
