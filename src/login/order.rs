//! The order of calls: one player's jobs take effect in the order in which they were started.
//!
//! Only a sign-out needs ordering. It overtakes the jobs before it, and holds up those after it.

use std::sync::Arc;
use std::time::Duration;

use super::worker_registry::{self, Worker};
use crate::error::Result;
use crate::net::Waiter;

/// The jobs that were running when one started, as far as they can bear on it.
pub type Earlier = Vec<Arc<Worker>>;

/// On the game's thread, so that a job counts from the call itself.
pub fn join(job: &Worker, running: &[Arc<Worker>]) -> Earlier {
    if job.is_sign_out {
        running.iter().for_each(|it| it.claim.note_sign_out(&job.claim));
    }
    running.iter().filter(|it| it.is_sign_out || job.is_sign_out).cloned().collect()
}

/// On the worker, before the job and its deadlines begin.
pub fn await_turn(job: &Worker, mut earlier: Earlier, waiter: &Waiter) -> Result<()> {
    earlier.retain(|it| it.claim.overlaps(&job.claim));
    let sign_outs: Earlier = earlier.extract_if(.., |it| it.is_sign_out).collect();
    let waited = waiter.wait_while(|| !have_ended(&sign_outs, Duration::ZERO));
    // A sign-out that a shutdown has stopped still empties the store.
    if !job.is_sign_out {
        waited?;
    }
    earlier.iter().for_each(|it| drop(it.claim.settle()));
    Ok(())
}

/// Once the job is out of the census.
pub fn leave(job: &Worker) {
    if job.is_sign_out {
        worker_registry::workers().iter().for_each(|held_up| held_up.canceller.wake());
    }
}

/// Nothing else but an exit stops a sign-out.
pub fn cancel_sign_outs() {
    worker_registry::workers()
        .iter()
        .filter(|it| it.is_sign_out)
        .for_each(|it| it.canceller.cancel());
}

/// Waits up to `timeout` for that.
pub fn have_ended(jobs: &Earlier, timeout: Duration) -> bool {
    jobs.is_empty()
        || worker_registry::wait_for(timeout, |it| jobs.iter().any(|job| Arc::ptr_eq(job, it))) == 0
}
