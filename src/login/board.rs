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
        Self { history: vec![Arc::new(Status { revision: 1, state })].into(), revision: 1.into() }
    }

    pub fn revision(&self) -> u32 {
        self.revision.load(Ordering::Acquire)
    }

    pub fn latest(&self) -> Arc<Status> {
        let history = lock(&self.history);
        history[history.len() - 1].clone()
    }

    /// Called by the worker alone. A repeat, or anything after a final state, is dropped.
    pub fn post(&self, state: State) {
        let latest = self.latest();
        if latest.state.is_final() || latest.state == state {
            return;
        }
        let revision = latest.revision + 1;
        let status = Arc::new(Status { revision, state });
        lock(&self.history).push(status);
        self.revision.store(revision, Ordering::Release);
    }
}
