//! The safe API: a login, and the worker thread behind it.

mod account;
mod api;
mod board;
mod census;
mod claim;
mod device;
pub(crate) mod hand_over;
mod renewal;
mod sign_out;
mod worker;

use std::sync::Arc;

pub use census::{wait_for_sign_outs, wait_for_workers};

use crate::config::{Config, Settings};
use crate::error::{Error, Result};
use crate::net::Canceller;
use crate::status::{State, Status};
use crate::strings::Secret;
use board::Board;
use census::Worker;
use claim::Claim;
use worker::Job;

/// A login, a sign-out or a hand-over under way. No method waits. Dropping it cancels, but a token
/// that has already come is still stored.
pub struct Login {
    board: Arc<Board>,
    canceller: Arc<Canceller>,
}

impl Login {
    /// Starts to sign a player in. A bad config shows as [`State::Failed`].
    pub fn start(config: &Config) -> Self {
        Self::run(config, false, |_| Ok(Box::new(account::sign_in)))
    }

    /// Starts to forget and revoke the stored token, and the config's `saved_token`. From
    /// this call on, no earlier login of this process stores a token there.
    pub fn sign_out(config: &Config) -> Self {
        Self::sign_out_with(config, Vec::new())
    }

    /// Starts to write the stored or saved token into the file from which mod.io's C++ SDK reads
    /// its player. The SDK must not be running. It ends like a login with `no_code`.
    pub fn hand_over(config: &Config) -> Self {
        Self::run(config, false, |_| hand_over::begin(config))
    }

    /// Says that the player has agreed to [`Status::terms`]. With no terms showing, it does nothing.
    pub fn agree(&self) {
        self.board.agree();
        self.canceller.wake();
    }

    /// The present state. It does no I/O and allocates nothing.
    pub fn poll(&self) -> Arc<Status> {
        self.board.latest()
    }

    /// The revision that [`poll`](Self::poll) would show, without taking a lock.
    pub fn revision(&self) -> u32 {
        self.board.revision()
    }

    /// A sign-out that revokes `more` too.
    pub(crate) fn sign_out_with(config: &Config, more: Vec<Secret>) -> Self {
        Self::run(config, true, |settings| sign_out::begin(settings, more))
    }

    /// Makes sure that no token will be stored. False if one has come already.
    pub(crate) fn abandon(&self) -> bool {
        self.board.abandon()
    }

    pub(crate) fn failed(error: Error) -> Self {
        Self { board: Board::new(State::Failed(error)).into(), canceller: Arc::default() }
    }

    /// `prepare` runs on the caller's thread, and its job on the worker.
    fn run(
        config: &Config,
        is_sign_out: bool,
        prepare: impl FnOnce(&Settings) -> Result<Job>,
    ) -> Self {
        let login =
            Self { board: Board::new(State::Connecting(None)).into(), canceller: Arc::default() };
        let spawned = Settings::new(config, &variable).and_then(|settings| {
            let store = settings.store.as_ref().filter(|_| !is_sign_out);
            let claim = store.map(|store| Claim::new(store.path()));
            let worker = Worker { canceller: login.canceller.clone(), is_sign_out, claim };
            worker::spawn(prepare(&settings)?, settings, login.board.clone(), worker)
        });
        spawned.map_or_else(Self::failed, |()| login)
    }
}

impl Drop for Login {
    fn drop(&mut self) {
        self.canceller.cancel();
    }
}

impl std::fmt::Debug for Login {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Login").field(&self.poll()).finish()
    }
}

/// The environment is read on the caller's thread, where the host's `setenv` cannot race with it.
fn variable(name: &str) -> Option<Secret> {
    std::env::var(name).ok().map(Secret::from)
}
