//! The safe API: a login, and the worker thread behind it.

mod account;
mod api;
mod board;
mod census;
mod device;
mod renewal;
mod worker;

use std::sync::Arc;

pub use census::wait_for_workers;
pub(crate) use worker::contain_panic;

use crate::config::{Config, Settings};
use crate::error::{Error, Result};
use crate::net::Canceller;
use crate::status::{State, Status};
use crate::text::Secret;
use board::Board;
use worker::Job;

/// A login or a sign-out under way. No method waits. Dropping it cancels.
pub struct Login {
    board: Arc<Board>,
    canceller: Arc<Canceller>,
}

impl Login {
    /// Starts to sign a player in. A bad config shows as [`State::Failed`].
    pub fn start(config: &Config) -> Self {
        Self::run(settings(config), account::sign_in)
    }

    /// Starts to forget and revoke the stored token, and the config's `saved_token`.
    pub fn sign_out(config: &Config) -> Self {
        let settings = settings(config).and_then(|it| match (&it.saved_token, &it.store) {
            (None, None) => {
                Err(Error::config("saved_token", "or store_dir is required to sign out"))
            }
            _ => Ok(it),
        });
        Self::run(settings, account::sign_out)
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

    pub(crate) fn failed(error: Error) -> Self {
        Self { board: Board::new(State::Failed(error)).into(), canceller: Arc::default() }
    }

    fn run(settings: Result<Settings>, job: Job) -> Self {
        let login =
            Self { board: Board::new(State::Connecting(None)).into(), canceller: Arc::default() };
        settings
            .and_then(|settings| {
                worker::spawn(job, settings, login.board.clone(), login.canceller.clone())
            })
            .map_or_else(Self::failed, |()| login)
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
fn settings(config: &Config) -> Result<Settings> {
    Settings::new(config, &|name| std::env::var(name).ok().map(Secret::from))
}
