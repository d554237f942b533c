//! Keeps a sign-out final: no login of this process that began before it may store a token after it.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::error::{Error, ErrorKind, Result};
use crate::strings::Secret;
use crate::sync::lock;

/// A login's right to store its token, which a later sign-out of the same store ends.
pub struct Claim {
    file: PathBuf,
    /// The files of the later sign-outs. The game's thread adds them, so no I/O holds this lock.
    signed_out: Mutex<Vec<PathBuf>>,
    /// The token that came too late. Its lock is held for as long as a token is being stored.
    turned_away: Mutex<Option<Secret>>,
}

impl Claim {
    pub fn new(file: PathBuf) -> Self {
        Self { file, signed_out: Mutex::default(), turned_away: Mutex::default() }
    }

    /// For the game's thread, which cannot ask the disk whether two paths are one.
    pub fn note_sign_out(&self, file: &Path) {
        let mut signed_out = lock(&self.signed_out);
        if file.file_name() == self.file.file_name() && !signed_out.iter().any(|it| it == file) {
            signed_out.push(file.into());
        }
    }

    pub fn is_on(&self, file: &Path) -> bool {
        file == self.file
            || (file.file_name() == self.file.file_name() && resolved(file) == resolved(&self.file))
    }

    /// Runs `store`, unless a sign-out has begun.
    pub fn exercise(&self, token: &Secret, store: impl FnOnce() -> Result<()>) -> Result<()> {
        let mut turned_away = lock(&self.turned_away);
        let signed_out = lock(&self.signed_out).clone();
        if !signed_out.iter().any(|file| self.is_on(file)) {
            return store();
        }
        *turned_away = Some(token.clone());
        let cause = "The token is not stored, because a sign-out began after this login";
        Err(Error::advised(ErrorKind::Storage, cause, "Start a login after the sign-out's ending."))
    }

    /// Waits for a storing that is under way. It is the last, once the sign-out has been noted.
    pub fn settle(&self) {
        drop(lock(&self.turned_away));
    }

    pub fn turned_away(&self) -> Option<Secret> {
        lock(&self.turned_away).clone()
    }
}

/// Without links, as far as the path exists.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.ancestors().find_map(|it| Some(it.canonicalize().ok()?.join(path.strip_prefix(it).ok()?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sign_out_of_the_same_store_turns_a_token_away_however_it_is_spelled() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("there")).unwrap();
        for (signed_out, is_stored) in
            [("new/a", false), ("there/../new/./a", false), ("new/b", true), ("other/a", true)]
        {
            let claim = Claim::new(folder.path().join("new/a"));
            claim.note_sign_out(&folder.path().join(signed_out));
            assert_eq!(claim.exercise(&"t".into(), || Ok(())).is_ok(), is_stored, "{signed_out}");
            assert_eq!(claim.turned_away(), (!is_stored).then(|| "t".into()));
        }
    }
}
