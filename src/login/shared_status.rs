//! Where the worker posts states and the game reads them.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use crate::error::{Error, ErrorKind, Result};
use crate::status::{State, Status, TokenState};
use crate::sync::lock;

pub struct SharedStatus {
    inner: Mutex<Inner>,
    revision: AtomicU32,
}

struct Inner {
    /// Never empty. Old states are kept because C may hold pointers into them until it frees
    /// the login; the limit on codes and the back-off keep the list short.
    history: Vec<Arc<Status>>,
    /// For the next status.
    token_state: TokenState,
    is_cancelled: bool,
}

impl Inner {
    fn latest(&self) -> &Arc<Status> {
        &self.history[self.history.len() - 1]
    }
}

impl SharedStatus {
    pub fn new(state: State) -> Self {
        let history = vec![Arc::new(Status { revision: 1, ..Status::new(state) })];
        let inner = Inner { history, token_state: TokenState::None, is_cancelled: false };
        Self { inner: inner.into(), revision: 1.into() }
    }

    pub fn revision(&self) -> u32 {
        self.revision.load(Ordering::Acquire)
    }

    pub fn latest(&self) -> Arc<Status> {
        lock(&self.inner).latest().clone()
    }

    pub fn publish(&self, state: State) {
        self.publish_status(Status::new(state));
    }

    /// A repeat, or anything after a final state, is dropped.
    pub fn publish_status(&self, status: Status) {
        self.publish_if(status, |latest, new| {
            !latest.state.is_final() && (new.terms.is_some() || latest.state != new.state)
        });
    }

    /// The game's thread takes the terms down itself, so that its next poll does not show them again.
    pub fn agree(&self) {
        self.publish_if(Status::new(State::Connecting(None)), |latest, _| latest.terms.is_some());
    }

    pub fn set_token_state(&self, token_state: TokenState) {
        lock(&self.inner).token_state = token_state;
    }

    /// For the worker, before it stores a token. Of this and [`abandon`](Self::abandon), the first wins.
    pub fn accept_token(&self) -> Result<()> {
        let mut inner = lock(&self.inner);
        if inner.is_cancelled {
            return Err(Error::new(ErrorKind::Internal, "The player has cancelled."));
        }
        inner.token_state = TokenState::Received;
        Ok(())
    }

    /// Makes sure that no token will be stored. False if it is too late for that.
    pub fn try_cancel_before_token(&self) -> bool {
        let mut inner = lock(&self.inner);
        inner.is_cancelled = inner.token_state != TokenState::Received
            || matches!(inner.latest().state, State::Failed(_));
        inner.is_cancelled
    }

    fn publish_if(&self, status: Status, is_wanted: impl FnOnce(&Status, &Status) -> bool) {
        let mut inner = lock(&self.inner);
        if is_wanted(inner.latest(), &status) {
            let (revision, token_state) = (inner.latest().revision + 1, inner.token_state);
            inner.history.push(Arc::new(Status { revision, token_state, ..status }));
            self.revision.store(revision, Ordering::Release);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_login_is_abandoned_or_keeps_its_token_but_never_both() {
        let [early, late] = [(); 2].map(|()| SharedStatus::new(State::Connecting(None)));
        assert!(early.try_cancel_before_token() && early.accept_token().is_err());
        assert!(late.accept_token().is_ok() && !late.try_cancel_before_token());
    }
}
