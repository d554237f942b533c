//! The state that all of the simulator's connections share: the options, the pending codes and the
//! valid tokens.
//!
//! The gateway issues codes and tokens, the `/connect` page enters codes, and the REST API checks
//! and revokes tokens.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use crate::Options;

const CODE_ALPHABET: &[u8] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

pub struct ServerState {
    pub options: Options,
    pub port: u16,
    records: Mutex<Records>,
}

#[derive(Default)]
struct Records {
    /// Each pending code, and whether a player has entered it.
    codes: HashMap<String, bool>,
    tokens: HashSet<String>,
    /// The number of connections so far for each query string. Clients with different query strings
    /// therefore go through the steps independently.
    connections: HashMap<String, usize>,
}

pub fn unix_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

impl ServerState {
    pub fn new(options: Options, port: u16) -> Self {
        Self { options, port, records: Mutex::default() }
    }

    fn records(&self) -> MutexGuard<'_, Records> {
        self.records.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Counts a connection, and returns the number of earlier ones with the same query string.
    pub fn count_connection(&self, query: &str) -> usize {
        let mut records = self.records();
        let count = records.connections.entry(query.into()).or_default();
        *count += 1;
        *count - 1
    }

    pub fn issue_code(&self) -> PendingCode<'_> {
        let mut records = self.records();
        loop {
            let letters = (0..5).filter_map(|_| fastrand::choice(CODE_ALPHABET));
            let text: String = letters.map(|&letter| char::from(letter)).collect();
            if !records.codes.contains_key(&text) {
                records.codes.insert(text.clone(), false);
                return PendingCode { text, server: self };
            }
        }
    }

    /// Marks the code that a player typed as entered. Returns whether it was waiting to be entered.
    pub fn enter_code(&self, typed: &str) -> bool {
        let code: String = typed.to_uppercase().chars().filter(|c| c.is_alphanumeric()).collect();
        self.records().codes.get_mut(&code).is_some_and(|entered| !std::mem::replace(entered, true))
    }

    /// Returns a new token. It ends with the current Unix time in nanoseconds, from which the
    /// benchmarks compute how long the token took to reach the game.
    pub fn issue_token(&self) -> String {
        let random: String = std::iter::repeat_with(fastrand::alphanumeric).take(64).collect();
        let token = format!("simulated.{random}.{}", unix_time().as_nanos());
        self.records().tokens.insert(token.clone());
        token
    }

    pub fn is_valid_token(&self, token: &str) -> bool {
        self.records().tokens.contains(token)
    }

    pub fn revoke_token(&self, token: &str) {
        self.records().tokens.remove(token);
    }
}

/// A code that the `/connect` page accepts until this value is dropped.
pub struct PendingCode<'s> {
    pub text: String,
    server: &'s ServerState,
}

impl PendingCode<'_> {
    pub fn is_entered(&self) -> bool {
        self.server.records().codes.get(&self.text) == Some(&true)
    }
}

impl Drop for PendingCode<'_> {
    fn drop(&mut self) {
        self.server.records().codes.remove(&self.text);
    }
}
