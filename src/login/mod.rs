//! The safe API: a login, and the worker thread behind it.

mod claim;
mod device_flow;
pub(crate) mod hand_over;
mod order;
mod reconnect;
mod rest_client;
mod shared_status;
mod sign_in;
mod sign_out;
mod worker;
mod worker_registry;

use std::sync::Arc;

pub(crate) use order::cancel_sign_outs;
pub use worker_registry::{wait_for_sign_outs, wait_for_workers};

use crate::config::{Config, ValidatedConfig};
use crate::error::{Error, Result};
use crate::net::Canceller;
use crate::status::{State, Status};
use crate::string_utils::Secret;
use crate::token_store::TokenStore;
use claim::Claim;
use shared_status::SharedStatus;
use worker::Task;
use worker_registry::Worker;

/// A login, a sign-out or a hand-over under way. No method waits. Dropping it cancels, but a token
/// that has already come is still stored, and a sign-out runs to its end.
pub struct Login {
    shared_status: Arc<SharedStatus>,
    canceller: Arc<Canceller>,
    is_sign_out: bool,
}

impl Login {
    /// Starts to sign a player in. A bad config shows as [`State::Failed`].
    pub fn start(config: &Config) -> Self {
        Self::run(config, None, |_| Ok(Box::new(sign_in::sign_in)))
    }

    /// Starts to forget and revoke the stored token, and the config's `saved_token`. Earlier jobs
    /// with that store or token lose their token, and later ones wait for its end.
    pub fn sign_out(config: &Config) -> Self {
        Self::sign_out_with(config, Vec::new())
    }

    /// Starts to write the stored or saved token into the file from which mod.io's C++ SDK reads
    /// its player. The SDK must not be running. It ends like a login with `no_code`.
    pub fn hand_over(config: &Config) -> Self {
        Self::run(config, None, |_| hand_over::prepare(config))
    }

    /// Says that the player has agreed to [`Status::terms`]. With no terms showing, it does nothing.
    pub fn agree(&self) {
        self.shared_status.agree();
        self.canceller.wake();
    }

    /// The present state. It does no I/O and allocates nothing.
    pub fn poll(&self) -> Arc<Status> {
        self.shared_status.latest()
    }

    /// The revision that [`poll`](Self::poll) would show, without taking a lock.
    pub fn revision(&self) -> u32 {
        self.shared_status.revision()
    }

    /// A sign-out that revokes `more` too.
    pub(crate) fn sign_out_with(config: &Config, more: Vec<Secret>) -> Self {
        Self::run(config, Some(more), sign_out::prepare)
    }

    /// Makes sure that no token will be stored. False if one has come already.
    pub(crate) fn try_cancel_before_token(&self) -> bool {
        self.shared_status.try_cancel_before_token()
    }

    pub(crate) fn failed(error: Error) -> Self {
        Self::showing(State::Failed(error), false)
    }

    fn showing(state: State, is_sign_out: bool) -> Self {
        Self {
            shared_status: SharedStatus::new(state).into(),
            canceller: Arc::default(),
            is_sign_out,
        }
    }

    /// `also_revoked` makes it a sign-out. `prepare` runs on the caller's thread, and its job on
    /// the worker.
    fn run(
        config: &Config,
        also_revoked: Option<Vec<Secret>>,
        prepare: impl FnOnce(&ValidatedConfig) -> Result<Task>,
    ) -> Self {
        let is_sign_out = also_revoked.is_some();
        let login = Self::showing(State::Connecting(None), is_sign_out);
        let spawned = ValidatedConfig::new(config, &env_var).and_then(|validated| {
            let tokens = validated.saved_token.iter().chain(also_revoked.iter().flatten());
            let claim = Claim::new(
                validated.store.as_ref().map(TokenStore::path),
                tokens.cloned().collect(),
            );
            let worker = Worker { canceller: login.canceller.clone(), is_sign_out, claim };
            worker::spawn(prepare(&validated)?, validated, login.shared_status.clone(), worker)
        });
        spawned.map_or_else(Self::failed, |()| login)
    }
}

impl Drop for Login {
    fn drop(&mut self) {
        if !self.is_sign_out {
            self.canceller.cancel();
        }
    }
}

impl std::fmt::Debug for Login {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Login").field(&self.poll()).finish()
    }
}

/// The environment is read on the caller's thread, where the host's `setenv` cannot race with it.
fn env_var(name: &str) -> Option<Secret> {
    std::env::var(name).ok().map(Secret::from)
}
