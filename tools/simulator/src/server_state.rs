//! What the connections share: the codes that wait, and the tokens that work.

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
    /// Each live code, and whether a player has entered it.
    codes: HashMap<String, bool>,
    tokens: HashSet<String>,
    /// How many connections each query string has had, so that each has its own place in a play.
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

    /// Returns how many came before.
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

    /// Whether the code was waiting.
    pub fn enter_code(&self, typed: &str) -> bool {
        let code: String = typed.to_uppercase().chars().filter(|c| c.is_alphanumeric()).collect();
        self.records().codes.get_mut(&code).is_some_and(|entered| !std::mem::replace(entered, true))
    }

    /// A token ends in the Unix nanoseconds of its issue, by which the benchmarks time its trip.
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

/// A code that the page takes until this is dropped.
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
