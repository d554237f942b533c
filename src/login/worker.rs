//! Starts the background thread that runs one operation. [`Login`](super::Login) calls [`spawn`].

use super::shared_status::SharedStatus;
use super::sign_out_ordering::Ticket;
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
    pub ticket: &'a Ticket,
}

/// The code that a worker runs. If it returns an error, the worker publishes that as the result.
/// A task publishes its success itself, so that the game need not wait while it closes its socket.
pub type Task = Box<dyn FnOnce(&Context) -> Result<()> + Send>;

/// Starts a worker that waits for the operation's turn, and then runs `task`.
pub fn spawn(task: Task, config: ValidatedConfig, ticket: Ticket) -> Result<()> {
    let registration = Registration::new(ticket.entry.operation.control.clone())?;
    threads::spawn("modio-dl", STACK_BYTES, move || {
        run(task, config, ticket);
        platform::free_openssl_thread_state();
        drop(registration);
    })
}

fn run(task: Task, config: ValidatedConfig, mut ticket: Ticket) {
    let operation = ticket.entry.operation.clone();
    let shared_status = &operation.status;
    let result = catch_panic(|| {
        #[cfg(all(feature = "panic-trigger", debug_assertions))]
        assert!(config.headers.values().all(|value| value != "panic-in-worker"));
        let waiter = &Waiter::new(operation.control.clone())?;
        ticket.wait_for_turn(waiter)?;
        task(&Context { config: &config, waiter, shared_status, ticket: &ticket })
    });
    if let Err(error) = result {
        shared_status.publish(State::Failed(error));
    }
}
