//! The list of running worker threads. `worker.rs` adds each worker to the list, so that the game
//! can wait for the workers.
//!
//! Where the library uses OpenSSL (Linux and Android), this module also installs an exit handler
//! that stops the workers. Other systems need no handler, so there "installing" one does nothing
//! and succeeds.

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
/// The id of the process that installed the exit handler. A forked child inherits the handler but
/// none of the workers, so the handler must do nothing there.
static HANDLER_PROCESS_ID: AtomicU32 = AtomicU32::new(0);

thread_local! {
    /// Whether this is the thread that called `exit`, and so runs the exit handlers.
    #[allow(clippy::missing_const_for_thread_local, reason = "wrongly raised for Android and MinGW")]
    static CALLED_EXIT: Cell<bool> = const { Cell::new(false) };
}

struct Registry {
    /// The `WorkerControl` of each running worker, through which the exit handler cancels it.
    workers: Vec<Arc<WorkerControl>>,
    exit_handler: ExitHandler,
}

/// Whether our exit handler, [`stop_workers`], is installed or has run. The handler must stop the
/// workers before OpenSSL frees its global data at `exit`.
enum ExitHandler {
    NotInstalled,
    Installed,
    HasRun,
}

/// A guard that keeps one worker in the registry. Dropping the guard removes the worker.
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
            // that, but only on the thread that called `exit`. We install our handler again, so
            // that it runs once more after the game's handler.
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

/// Installs the exit handler, and prevents this library from being unloaded. Returns false if the
/// handler cannot be installed, for example because OpenSSL has already shut down.
fn install_exit_handler() -> bool {
    // Unloading the library would unmap code that may still be needed by a worker, a DNS lookup or
    // a thread-local destructor.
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

/// Waits up to `timeout` for all worker threads to end. Returns the number of workers that are
/// still running.
///
/// This function cancels nothing, so drop every [`Login`](crate::Login) and
/// [`Screen`](crate::Screen) first. A program can exit safely without this call, but should call
/// [`wait_for_sign_outs`](crate::wait_for_sign_outs).
pub fn wait_for_workers(timeout: Duration) -> usize {
    // Wait for the list to become empty, instead of joining the threads. On Windows, a join never
    // returns while the caller holds the loader lock, as it does in `DllMain`.
    let waited =
        WORKER_ENDED.wait_timeout_while(lock(&REGISTRY), timeout, |it| !it.workers.is_empty());
    waited.unwrap_or_else(PoisonError::into_inner).0.workers.len()
}
