//! What the connections share: the codes that wait, and the tokens that work.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use crate::Options;

const CODE_ALPHABET: &[u8] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

pub struct World {
    pub options: Options,
    pub port: u16,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Each live code, and whether a player has entered it.
    codes: HashMap<String, bool>,
    tokens: HashSet<String>,
    /// How many connections each query string has had, so that each has its own place in a play.
    connections: HashMap<String, usize>,
}

pub fn unix_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

impl World {
    pub fn new(options: Options, port: u16) -> Self {
        Self { options, port, state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns how many came before.
    pub fn count_connection(&self, query: &str) -> usize {
        let mut state = self.state();
        let count = state.connections.entry(query.into()).or_default();
        *count += 1;
        *count - 1
    }

    pub fn issue_code(&self) -> LiveCode<'_> {
        let mut state = self.state();
        loop {
            let letters = (0..5).filter_map(|_| fastrand::choice(CODE_ALPHABET));
            let text: String = letters.map(|&letter| char::from(letter)).collect();
            if !state.codes.contains_key(&text) {
                state.codes.insert(text.clone(), false);
                return LiveCode { text, world: self };
            }
        }
    }

    /// Whether the code was waiting.
    pub fn enter_code(&self, typed: &str) -> bool {
        let code: String = typed.to_uppercase().chars().filter(|c| c.is_alphanumeric()).collect();
        self.state().codes.get_mut(&code).is_some_and(|entered| !std::mem::replace(entered, true))
    }

    /// A token ends in the Unix nanoseconds of its issue, by which the benchmarks time its trip.
    pub fn issue_token(&self) -> String {
        let random: String = std::iter::repeat_with(fastrand::alphanumeric).take(64).collect();
        let token = format!("simulated.{random}.{}", unix_time().as_nanos());
        self.state().tokens.insert(token.clone());
        token
    }

    pub fn knows_token(&self, token: &str) -> bool {
        self.state().tokens.contains(token)
    }

    pub fn revoke_token(&self, token: &str) {
        self.state().tokens.remove(token);
    }
}

/// A code that the page takes until this is dropped.
pub struct LiveCode<'w> {
    pub text: String,
    world: &'w World,
}

impl LiveCode<'_> {
    pub fn is_entered(&self) -> bool {
        self.world.state().codes.get(&self.text) == Some(&true)
    }
}

impl Drop for LiveCode<'_> {
    fn drop(&mut self) {
        self.world.state().codes.remove(&self.text);
    }
}
