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

    /// A repeat, or anything after a final state, is dropped.
    pub fn post_status(&self, status: Status) {
        self.post_if(status, |latest, new| {
            !latest.state.is_final() && (new.terms.is_some() || latest.state != new.state)
        });
    }

    /// The game's thread takes the terms down itself, so that its next poll does not show them again.
    pub fn agree(&self) {
        self.post_if(Status::new(State::Connecting(None)), |latest, _| latest.terms.is_some());
    }

    fn post_if(&self, status: Status, is_wanted: impl FnOnce(&Status, &Status) -> bool) {
        let mut history = lock(&self.history);
        let latest = &history[history.len() - 1];
        if is_wanted(latest, &status) {
            let revision = latest.revision + 1;
            history.push(Arc::new(Status { revision, ..status }));
            self.revision.store(revision, Ordering::Release);
        }
    }
}
