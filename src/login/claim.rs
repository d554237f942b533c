//! Whose job it is, by its store and its saved tokens, and whether a sign-out has overtaken it.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::atomic_file::is_same_path;
use crate::string_utils::Secret;
use crate::sync::lock;

/// A job's right to act for its player, which a later sign-out of that player ends.
#[derive(Default)]
pub struct Claim {
    file: Option<PathBuf>,
    pub tokens: Vec<Secret>,
    token_is_signed_out: AtomicBool,
    /// Of the later sign-outs. The game's thread adds them, so no I/O holds this lock.
    files_signed_out: Mutex<Vec<PathBuf>>,
    /// The token that came too late. Its lock is held while the claim is exercised.
    turned_away: Mutex<Option<Secret>>,
}

impl Claim {
    pub fn new(file: Option<PathBuf>, tokens: Vec<Secret>) -> Self {
        Self { file, tokens, ..Self::default() }
    }

    /// For the game's thread, which cannot ask the disk whether two paths are one.
    pub fn note_sign_out(&self, later: &Self) {
        self.token_is_signed_out.fetch_or(self.shares_a_token(later), Ordering::SeqCst);
        let mut files = lock(&self.files_signed_out);
        if let Some(file) = later.file.as_ref().filter(|it| !files.contains(it)) {
            files.push(file.clone());
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.shares_a_token(other) || self.is_on_any(other.file.as_slice())
    }

    pub fn is_overtaken(&self) -> bool {
        let files = lock(&self.files_signed_out).clone();
        self.token_is_signed_out.load(Ordering::SeqCst) || self.is_on_any(&files)
    }

    /// Does something with `token`, unless the job is overtaken. A later sign-out waits for it.
    pub fn exercise<T>(&self, token: &Secret, act: impl FnOnce() -> T) -> Option<T> {
        let mut turned_away = lock(&self.turned_away);
        *turned_away = self.is_overtaken().then(|| token.clone());
        turned_away.is_none().then(act)
    }

    /// Waits for an exercise that is under way. It is the last, once a sign-out has been noted.
    pub fn settle(&self) -> Option<Secret> {
        lock(&self.turned_away).clone()
    }

    fn shares_a_token(&self, other: &Self) -> bool {
        self.tokens.iter().any(|token| other.tokens.contains(token))
    }

    fn is_on_any(&self, files: &[PathBuf]) -> bool {
        self.file.iter().any(|own| files.iter().any(|file| is_same_path(own, file)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sign_out_of_the_same_store_turns_a_token_away_however_it_is_spelled() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("there")).unwrap();
        for (other, is_stored) in [("there/../new/./a", false), ("new/b", true), ("old/a", true)] {
            let on = |file| Claim::new(Some(folder.path().join(file)), Vec::new());
            let claim = on("new/a");
            claim.note_sign_out(&on(other));
            assert_eq!(claim.exercise(&"t".into(), || ()).is_some(), is_stored, "{other}");
            assert_eq!(claim.settle(), (!is_stored).then(|| "t".into()));
        }
    }
}
