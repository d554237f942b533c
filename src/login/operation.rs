//! [`Operation`], the data that a [`Login`](super::Login) handle shares with its worker.

use std::sync::Arc;

use super::shared_status::SharedStatus;
use crate::net::WorkerControl;
use crate::status::State;

/// The three things that a `Login` handle can run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OperationKind {
    SignIn,
    SignOut,
    HandOver,
}

/// One login, sign-out or hand-over. The worker publishes its progress to `status`, which the
/// game's thread reads. The game's thread wakes or cancels the worker through `control`.
pub struct Operation {
    pub kind: OperationKind,
    pub status: SharedStatus,
    pub control: Arc<WorkerControl>,
}

impl Operation {
    pub fn new(kind: OperationKind, state: State) -> Arc<Self> {
        Arc::new(Self { kind, status: SharedStatus::new(state), control: Arc::default() })
    }

    pub fn is_sign_out(&self) -> bool {
        self.kind == OperationKind::SignOut
    }
}
