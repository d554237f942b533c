//! The token store, which keeps a player's token in a file between launches. Logins, sign-outs and
//! hand-overs use the store only from their worker threads, so the game's thread never waits for
//! the disk.

pub mod file_format;

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use crate::atomic_file::AtomicFile;
use crate::error::{Error, Result, catch_panic};
use crate::status::Token;
use crate::string_utils::Secret;
use crate::{limits, platform};
use file_format::TokenScope;

/// The file that holds the token of one local player, for one [`TokenScope`].
#[derive(Debug)]
pub struct TokenStore {
    scope: TokenScope,
    file: AtomicFile,
}

impl TokenStore {
    pub fn new(folder: PathBuf, scope: TokenScope, local_player: &str) -> Self {
        Self { file: AtomicFile { folder, name: scope.file_name(local_player) }, scope }
    }

    pub fn path(&self) -> PathBuf {
        self.file.path()
    }

    /// Returns the stored token. Returns `None` if the file is missing, damaged or too large, or if
    /// Windows encrypted it for another user or machine.
    pub fn load(&self) -> Result<Option<Token>> {
        catch_panic(|| {
            let protected =
                self.file.read(limits::MAX_STORE_FILE).or_else(|cause| match cause.kind() {
                    ErrorKind::FileTooLarge | ErrorKind::InvalidData => Ok(None),
                    _ => Err(self.storage_error("read", cause)),
                })?;
            Ok(protected
                .and_then(|protected| self.scope.decode(&platform::unprotect(&protected).ok()?)))
        })
    }

    /// Replaces the stored token atomically.
    pub fn save(&self, token: &Token) -> Result<()> {
        let encoded = self.scope.encode(token);
        (encoded.ok_or_else(|| io::Error::other("it is not printable ASCII")))
            .and_then(|encoded| self.file.replace(&platform::protect(&encoded)?))
            .map_err(|cause| self.storage_error("store", cause))
    }

    /// Deletes the stored token. A missing token is not an error.
    pub fn clear(&self) -> Result<()> {
        self.file.remove().map_err(|cause| self.storage_error("remove", cause))
    }

    /// Deletes the stored token, but only if it equals `rejected`. Another process may have stored
    /// a new token while mod.io was checking the old one. A failure to delete is ignored, because
    /// mod.io will reject the token again at the next launch.
    pub fn delete_if_equal(&self, rejected: &Secret) {
        if self.load().is_ok_and(|stored| stored.is_some_and(|it| it.secret == *rejected)) {
            let _ = self.clear();
        }
    }

    fn storage_error(&self, verb: &str, cause: io::Error) -> Error {
        self.file.storage_error(&format!("{verb} the token"), "store_dir", cause)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::url::{HTTP_SCHEMES, Url};

    #[test]
    fn the_longest_game_id_and_local_player_fit_in_a_file_name() {
        let folder = tempfile::tempdir().unwrap();
        let scope = TokenScope::new(u64::MAX, &Url::parse("https://a", HTTP_SCHEMES).unwrap());
        let store =
            TokenStore::new(folder.path().into(), scope, &"a".repeat(limits::MAX_LOCAL_PLAYER));
        let token = Token { secret: "t".into(), expires_at: None };
        store.save(&token).unwrap();
        assert_eq!(store.load(), Ok(Some(token)));
    }
}
