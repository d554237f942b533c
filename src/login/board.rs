//! Where the worker posts states and the game reads them.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use crate::status::{State, Status};
use crate::sync::lock;

pub struct Board {
    /// Never empty. Old states are kept because C may hold pointers into them until it frees
    /// the login; the limit on codes and the back-off keep the list short.
    history: Mutex<Vec<Arc<Status>>>,
    revision: AtomicU32,
}

impl Board {
    pub fn new(state: State) -> Self {
        let first = Status { revision: 1, ..Status::new(state) };
        Self { history: vec![Arc::new(first)].into(), revision: 1.into() }
    }

    pub fn revision(&self) -> u32 {
        self.revision.load(Ordering::Acquire)
    }

    pub fn latest(&self) -> Arc<Status> {
        let history = lock(&self.history);
        history[history.len() - 1].clone()
    }

    pub fn post(&self, state: State) {
        self.post_status(Status::new(state));
    }

    /// Called by the worker alone. A repeat, or anything after a final state, is dropped.
    pub fn post_status(&self, status: Status) {
        let latest = self.latest();
        if latest.state.is_final() || latest.state == status.state {
            return;
        }
        let revision = latest.revision + 1;
        let status = Arc::new(Status { revision, ..status });
        lock(&self.history).push(status);
        self.revision.store(revision, Ordering::Release);
    }
}
