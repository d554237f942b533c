//! [`Login`], the handle through which a game starts, polls and cancels an operation. The C API and
//! the login screen are both built on `Login`.
//!
//! An operation is one of three things. A login (`sign_in.rs`) gets a token, a sign-out
//! (`sign_out.rs`) deletes and revokes a token, and a hand-over (`hand_over/`) passes a token to
//! mod.io's C++ SDK. Despite its name, a `Login` handle can hold any of the three. Each operation
//! runs on its own background thread, which is called its worker.

mod device_flow;
pub(crate) mod hand_over;
mod operation;
mod reconnect;
mod rest_client;
mod shared_status;
mod sign_in;
mod sign_out;
mod sign_out_ordering;
mod worker;
mod worker_registry;

use std::sync::Arc;

pub(crate) use operation::OperationKind;
pub(crate) use sign_out_ordering::cancel_sign_outs;
pub use sign_out_ordering::wait_for_sign_outs;
pub use worker_registry::wait_for_workers;

use crate::config::{Config, ValidatedConfig};
use crate::error::Error;
use crate::status::{State, Status};
use crate::string_utils::Secret;
use crate::token_store::TokenStore;
use operation::Operation;
use sign_out_ordering::{OperationRecord, Player, QueuePosition};

/// A handle to one operation that runs in the background: a login, a sign-out or a hand-over.
///
/// 1. Create it with [`start`](Self::start), [`sign_out`](Self::sign_out) or
///    [`hand_over`](Self::hand_over).
/// 2. Call [`poll`](Self::poll) once a frame, until the [`State`] is final. If the status has
///    terms, show them and call [`agree`](Self::agree).
/// 3. Drop the handle.
///
/// No method blocks. Dropping the handle early cancels the operation, with two exceptions: a token
/// that has already arrived is still stored, and a sign-out always runs to its end.
pub struct Login {
    operation: Arc<Operation>,
    /// Tells whether a later sign-out has signed this login's player out. It is `None` if the
    /// operation failed before it started.
    record: Option<Arc<OperationRecord>>,
}

impl Login {
    /// Starts to sign a player in. If the config is invalid, the first poll gives
    /// [`State::Failed`].
    pub fn start(config: &Config) -> Self {
        Self::start_operation(OperationKind::SignIn, config, Vec::new())
    }

    /// Starts a sign-out, which deletes the stored token and then asks mod.io to revoke both that
    /// token and the config's `saved_token`.
    ///
    /// Operations that share a token file or a `saved_token` take effect in the order in which you
    /// start them. A login or a hand-over from before the sign-out no longer uses an existing
    /// token, and no longer stores any token. A login or a hand-over from after the sign-out waits
    /// until the sign-out has ended.
    pub fn sign_out(config: &Config) -> Self {
        Self::sign_out_and_revoke(config, Vec::new())
    }

    /// Starts a hand-over, which signs the player in to mod.io's C++ SDK. It writes the config's
    /// `saved_token`, or else the stored token, into the SDK's user file. The SDK must not be
    /// running.
    ///
    /// The hand-over first checks the token with mod.io. It ends in the same states as a login with
    /// `no_code`: `SignedIn` or `Failed`.
    pub fn hand_over(config: &Config) -> Self {
        Self::start_operation(OperationKind::HandOver, config, Vec::new())
    }

    /// Tells the login that the player has agreed to [`Status::terms`]. The login then asks mod.io
    /// for a code. This call does nothing if the status has no terms.
    pub fn agree(&self) {
        self.operation.status.agree();
        self.operation.control.wake();
    }

    /// Returns the latest status. It does no I/O and allocates nothing.
    pub fn poll(&self) -> Arc<Status> {
        self.operation.status.latest()
    }

    /// Returns the revision of the latest status. Unlike [`poll`](Self::poll), it takes no lock.
    pub fn revision(&self) -> u32 {
        self.operation.status.revision()
    }

    /// Starts a sign-out that also revokes `extra_tokens`. A screen passes the tokens that it holds
    /// in memory, because they may not be in the token store.
    pub(crate) fn sign_out_and_revoke(config: &Config, extra_tokens: Vec<Secret>) -> Self {
        Self::start_operation(OperationKind::SignOut, config, extra_tokens)
    }

    /// Prevents the login from accepting a token, and returns true. Returns false if it is too
    /// late, because the worker has already accepted a token and has not failed since.
    pub(crate) fn try_cancel_before_token(&self) -> bool {
        self.operation.status.try_cancel_before_token()
    }

    /// Returns true if this login succeeded and its player has since been signed out.
    pub(crate) fn was_signed_out(&self) -> bool {
        self.record.as_ref().is_some_and(|record| record.was_signed_out())
    }

    /// Returns a handle that has no worker and has already failed with `error`.
    pub(crate) fn failed(error: Error) -> Self {
        let operation = Operation::new(OperationKind::SignIn, State::Failed(error));
        Self { operation, record: None }
    }

    /// Validates the config, and then starts the worker. The validation runs on the game's thread,
    /// so that the first poll already reports a mistake. `tokens` holds the extra tokens that a
    /// sign-out must revoke, and is empty for the other operations.
    fn start_operation(kind: OperationKind, config: &Config, mut tokens: Vec<Secret>) -> Self {
        let operation = Operation::new(kind, State::Connecting(None));
        let spawned = ValidatedConfig::new(config, &env_var).and_then(|validated| {
            let task = match kind {
                OperationKind::SignIn => Box::new(sign_in::run),
                OperationKind::SignOut => sign_out::prepare(&validated)?,
                OperationKind::HandOver => hand_over::prepare(config)?,
            };
            tokens.extend(validated.saved_token.clone());
            let token_file = validated.store.as_ref().map(TokenStore::path);
            let position = QueuePosition::new(operation.clone(), Player { token_file, tokens });
            let record = position.record.clone();
            worker::spawn(task, validated, position).map(|()| record)
        });
        spawned.map_or_else(Self::failed, |record| Self { operation, record: Some(record) })
    }
}

impl Drop for Login {
    fn drop(&mut self) {
        if !self.operation.is_sign_out() {
            self.operation.control.cancel();
        }
    }
}

impl std::fmt::Debug for Login {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Login").field(&self.poll()).finish()
    }
}

/// Reads an environment variable that configures the proxy. Only the game's thread may call this,
/// because a read on a worker could race with the game's own `setenv`. The value is a `Secret`
/// because a proxy URL can contain a password.
fn env_var(name: &str) -> Option<Secret> {
    std::env::var(name).ok().map(Secret::from)
}
