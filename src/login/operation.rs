//! The state of one operation that its [`Login`](super::Login) handle and its worker share.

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

/// One sign-in, sign-out or hand-over. The game's thread reads `status` and uses `control`,
/// while the worker publishes to `status` and obeys `control`.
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
