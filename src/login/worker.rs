//! The life of a worker thread.

use std::sync::Arc;

use super::claim::Claim;
use super::order::{self, Earlier};
use super::shared_status::SharedStatus;
use super::worker_registry::{Registration, Worker};
use crate::config::ValidatedConfig;
use crate::error::{Result, catch_panic};
use crate::net::Waiter;
use crate::status::State;
use crate::{platform, threads};

const STACK_BYTES: usize = 512 * 1024;

/// What a worker has to work with.
pub struct Context<'a> {
    pub config: &'a ValidatedConfig,
    pub waiter: &'a Waiter,
    pub shared_status: &'a SharedStatus,
    pub claim: &'a Claim,
}

/// A worker's task. It posts its own success, so that the game need not wait for the clean-up.
pub type Task = Box<dyn FnOnce(&Context) -> Result<()> + Send>;

pub fn spawn(
    task: Task,
    config: ValidatedConfig,
    shared_status: Arc<SharedStatus>,
    worker: Worker,
) -> Result<()> {
    let (running, earlier) = Registration::new(worker)?;
    threads::spawn("modio-dl", STACK_BYTES, move || {
        run(task, config, shared_status, &running.0, earlier);
        platform::free_tls_thread_state();
        drop(running);
    })
}

fn run(
    task: Task,
    config: ValidatedConfig,
    shared_status: Arc<SharedStatus>,
    worker: &Worker,
    earlier: Earlier,
) {
    let result = catch_panic(|| {
        #[cfg(all(feature = "panic-trigger", debug_assertions))]
        assert!(config.headers.values().all(|value| value != "panic-in-worker"));
        let waiter = &Waiter::new(worker.canceller.clone())?;
        order::await_turn(worker, earlier, waiter)?;
        task(&Context {
            config: &config,
            waiter,
            shared_status: &shared_status,
            claim: &worker.claim,
        })
    });
    if let Err(error) = result {
        shared_status.publish(State::Failed(error));
    }
}
