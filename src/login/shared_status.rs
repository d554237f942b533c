//! The status of one operation. The worker publishes the status, and the game's thread polls it.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use crate::error::{Error, ErrorKind, Result};
use crate::status::{State, Status, TokenState};
use crate::sync::lock;

/// Holds every status that an operation has published. It also decides the race between the
/// player's Cancel and an arriving token.
pub struct SharedStatus {
    inner: Mutex<Inner>,
    /// The revision of the latest status, so that a poll can detect a change without the lock.
    revision: AtomicU32,
}

struct Inner {
    /// Every status so far. The list is never empty. Old statuses are kept because a C caller may
    /// hold pointers into them until it frees its handle. The list stays short, because a login
    /// accepts a limited number of codes and pauses between reconnections.
    history: Vec<Arc<Status>>,
    /// The token state that the next published status will carry.
    token_state: TokenState,
    /// Whether [`SharedStatus::try_cancel_before_token`] has succeeded.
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

    /// Makes `status` the latest status, with two exceptions. Nothing is published after a final
    /// state. Nothing is published if `status` has no terms and only repeats the latest state.
    pub fn publish_status(&self, status: Status) {
        self.publish_if(status, |latest, new| {
            !latest.state.is_final() && (new.terms.is_some() || latest.state != new.state)
        });
    }

    /// Removes the terms from the status. The waiting worker continues when it sees that they are
    /// gone. The game's thread calls this method, so the terms are already gone at the game's next
    /// poll.
    pub fn agree(&self) {
        self.publish_if(Status::new(State::Connecting(None)), |latest, _| latest.terms.is_some());
    }

    /// Sets the token state of the statuses that are published from now on.
    pub fn set_token_state(&self, token_state: TokenState) {
        lock(&self.inner).token_state = token_state;
    }

    /// Records that the worker has a valid token and is about to store it. This fails if
    /// [`try_cancel_before_token`](Self::try_cancel_before_token) has already succeeded.
    pub fn accept_token(&self) -> Result<()> {
        let mut inner = lock(&self.inner);
        if inner.is_cancelled {
            return Err(Error::new(ErrorKind::Internal, "The player has cancelled."));
        }
        inner.token_state = TokenState::Received;
        Ok(())
    }

    /// Prevents the login from accepting a token, and returns true. Returns false if it is too
    /// late, because the worker has already accepted a token and has not failed since. In that
    /// case, a screen ignores the player's press of Cancel.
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
    fn a_login_is_cancelled_or_keeps_its_token_but_never_both() {
        let [cancelled, accepted] = [(); 2].map(|()| SharedStatus::new(State::Connecting(None)));
        assert!(cancelled.try_cancel_before_token() && cancelled.accept_token().is_err());
        assert!(accepted.accept_token().is_ok() && !accepted.try_cancel_before_token());
    }
}
