//! Starts the background thread that runs one operation. [`Login`](super::Login) calls [`spawn`].

use super::shared_status::SharedStatus;
use super::sign_out_ordering::QueuePosition;
use super::worker_registry::Registration;
use crate::config::ValidatedConfig;
use crate::error::{Result, catch_panic};
use crate::net::Waiter;
use crate::status::State;
use crate::{platform, threads};

const STACK_BYTES: usize = 512 * 1024;

/// Everything that a [`Task`] needs while it runs on its worker.
pub struct Context<'a> {
    pub config: &'a ValidatedConfig,
    pub waiter: &'a Waiter,
    pub shared_status: &'a SharedStatus,
    /// The operation's place among the player's other operations. See `sign_out_ordering.rs`.
    pub queue_position: &'a QueuePosition,
}

/// The code that a worker runs. If the task returns an error, the worker publishes that error as
/// `Failed`. The task must publish a success itself. That lets it publish before it closes its
/// socket, so the game gets the result sooner.
pub type Task = Box<dyn FnOnce(&Context) -> Result<()> + Send>;

/// Starts a worker that waits for the operation's turn, and then runs `task`.
pub fn spawn(task: Task, config: ValidatedConfig, queue_position: QueuePosition) -> Result<()> {
    let registration = Registration::new(queue_position.record.operation.control.clone())?;
    threads::spawn("modio-dl", STACK_BYTES, move || {
        run(task, config, queue_position);
        platform::free_openssl_thread_state();
        drop(registration);
    })
}

fn run(task: Task, config: ValidatedConfig, mut queue_position: QueuePosition) {
    let operation = queue_position.record.operation.clone();
    let shared_status = &operation.status;
    let result = catch_panic(|| {
        // Tests cause a panic here by setting a header to this value.
        #[cfg(all(feature = "panic-trigger", debug_assertions))]
        assert!(config.headers.values().all(|value| value != "panic-in-worker"));
        let waiter = &Waiter::new(operation.control.clone())?;
        queue_position.wait_for_turn(waiter)?;
        task(&Context { config: &config, waiter, shared_status, queue_position: &queue_position })
    });
    if let Err(error) = result {
        shared_status.publish(State::Failed(error));
    }
}
