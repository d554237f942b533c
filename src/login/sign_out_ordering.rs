//! Decides every race between a sign-out and another operation. `Login` gives each operation a
//! [`QueuePosition`], and the operation asks its [`OrderEntry`] before it uses a token.
//!
//! **The rule: one player's operations take effect in the order in which the game started them.**
//! Each operation runs on its own thread, so without this module any of them could finish first.
//! Two operations belong to the same player if they use the same token file, or if the game
//! supplied the same token to both. Only sign-outs need ordering, in these cases:
//!
//! 1. *A login, then a sign-out.* The login receives its token late and stores it after the
//!    sign-out has deleted the file, so the player is signed in again at the next launch. To
//!    prevent that, the sign-out *supersedes* the earlier login, which then neither stores a token
//!    nor uses an existing one. A write that has already begun finishes before the deletion.
//! 2. *A sign-out, then a login.* The login reads the old token before it is deleted, or the
//!    sign-out deletes the new player's token. To prevent that, the login waits until the sign-out
//!    has ended.
//! 3. *Two sign-outs.* If the second runs first, it reads and deletes the file. The first then
//!    finds no file, and reports success before the token is revoked. To prevent that, the second
//!    deletes its file only after the first has deleted its own. The second also waits for the
//!    first one's requests, but only after that deletion, so that a slow server never keeps a token
//!    on disk.
//!
//! A login that has already succeeded cannot be superseded, but a screen may still be showing its
//! token. So when a sign-out ends it marks such logins, and each screen checks that mark as it polls.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Condvar, Mutex, PoisonError, Weak};
use std::time::Duration;

use super::operation::Operation;
use crate::atomic_file::is_same_path;
use crate::error::Result;
use crate::net::Waiter;
use crate::status::State;
use crate::string_utils::Secret;
use crate::sync::lock;

/// The entry of every operation in this process, in the order in which they were started.
static ENTRIES: Mutex<Vec<Weak<OrderEntry>>> = Mutex::new(Vec::new());
/// Notified whenever a sign-out ends. Wait on it with the lock of [`ENTRIES`].
static SIGN_OUT_ENDED: Condvar = Condvar::new();

/// What identifies the player of an operation.
pub struct Player {
    pub token_file: Option<PathBuf>,
    /// The tokens that the game supplied. A sign-out revokes all of them.
    pub tokens: Vec<Secret>,
}

impl Player {
    /// Only a worker may call this, because comparing two paths can read the disk.
    fn is_same_as(&self, other: &Self) -> bool {
        self.shares_a_token_with(other) || self.uses_any_file(other.token_file.as_slice())
    }

    fn shares_a_token_with(&self, other: &Self) -> bool {
        self.tokens.iter().any(|token| other.tokens.contains(token))
    }

    fn uses_any_file(&self, files: &[PathBuf]) -> bool {
        self.token_file.iter().any(|own| files.iter().any(|file| is_same_path(own, file)))
    }
}

/// What the ordering knows about one operation. It tells the operation whether a later sign-out of
/// its player has superseded it.
pub struct OrderEntry {
    pub player: Player,
    pub operation: Arc<Operation>,
    /// Whether this operation is a sign-out that has finished with its token file.
    is_done_with_file: AtomicBool,
    has_ended: AtomicBool,
    /// Whether this operation signed a player in, and a sign-out of that player has ended since.
    was_signed_out: AtomicBool,
    /// Whether a later sign-out was given one of this player's tokens.
    shares_token_with_later_sign_out: AtomicBool,
    /// The token files of all later sign-outs. The game's thread must not read the disk, so it
    /// only records them here, and the worker finds out whether one of them is its own.
    later_sign_out_files: Mutex<Vec<PathBuf>>,
    /// Held during [`run_unless_superseded`](Self::run_unless_superseded).
    action_lock: Mutex<()>,
}

impl OrderEntry {
    /// Returns whether the game has started a sign-out of this player since this operation began.
    pub fn is_superseded(&self) -> bool {
        let files = lock(&self.later_sign_out_files).clone();
        self.shares_token_with_later_sign_out.load(SeqCst) || self.player.uses_any_file(&files)
    }

    /// Runs `action`, such as storing a token, or returns `None` if this operation is superseded.
    /// A sign-out that starts meanwhile waits until `action` has returned.
    pub fn run_unless_superseded<T>(&self, action: impl FnOnce() -> T) -> Option<T> {
        let _held = lock(&self.action_lock);
        (!self.is_superseded()).then(action)
    }

    /// Returns whether this operation signed a player in, and a sign-out of that player has
    /// finished since. It takes no lock.
    pub fn was_signed_out(&self) -> bool {
        self.was_signed_out.load(SeqCst)
    }

    fn record_later_sign_out(&self, sign_out_player: &Player) {
        let shares_a_token = self.player.shares_a_token_with(sign_out_player);
        self.shares_token_with_later_sign_out.fetch_or(shares_a_token, SeqCst);
        let mut files = lock(&self.later_sign_out_files);
        if let Some(file) = sign_out_player.token_file.as_ref().filter(|it| !files.contains(it)) {
            files.push(file.clone());
        }
    }
}

/// A worker's hold on its [`OrderEntry`]. The worker uses it to wait for its turn, and drops it
/// when the operation has ended.
pub struct QueuePosition {
    pub entry: Arc<OrderEntry>,
    /// The running operations that this one may have to wait for.
    earlier: Vec<Arc<OrderEntry>>,
}

impl QueuePosition {
    /// Puts an operation at the end of the order. This runs on the game's thread, so that the order
    /// is that of the game's calls and not that in which the workers happen to start.
    pub fn new(operation: Arc<Operation>, player: Player) -> Self {
        let mut entries = lock(&ENTRIES);
        entries.retain(|entry| entry.strong_count() > 0);
        let is_sign_out = operation.is_sign_out();
        let earlier: Vec<_> =
            running(&entries).filter(|it| is_sign_out || it.operation.is_sign_out()).collect();
        if is_sign_out {
            earlier.iter().for_each(|it| it.record_later_sign_out(&player));
        }
        let entry = Arc::new(OrderEntry {
            player,
            operation,
            is_done_with_file: false.into(),
            has_ended: false.into(),
            was_signed_out: false.into(),
            shares_token_with_later_sign_out: false.into(),
            later_sign_out_files: Mutex::default(),
            action_lock: Mutex::default(),
        });
        entries.push(Arc::downgrade(&entry));
        Self { entry, earlier }
    }

    /// Blocks the worker until its operation may use the token file. A login or a hand-over waits
    /// until the earlier sign-outs have ended, and a sign-out only until they have released the
    /// file.
    pub fn wait_for_turn(&mut self, waiter: &Waiter) -> Result<()> {
        self.earlier.retain(|it| it.player.is_same_as(&self.entry.player));
        for superseded in self.earlier.extract_if(.., |it| !it.operation.is_sign_out()) {
            // Only a sign-out has logins or hand-overs in `earlier`. Taking their lock waits for
            // any `run_unless_superseded` action that they have already begun.
            drop(lock(&superseded.action_lock));
        }
        if !self.entry.operation.is_sign_out() {
            return self.wait_for_earlier_sign_outs(waiter);
        }
        let is_using_file = |it: &Arc<OrderEntry>| !it.is_done_with_file.load(SeqCst);
        // A cancel ends the wait but is not an error: a sign-out must still delete its token file.
        waiter.wait_while(|| self.earlier.iter().any(is_using_file)).or(Ok(()))
    }

    /// Lets the next sign-out use the token file. A sign-out calls this once it has deleted it.
    pub fn release_token_file(&self) {
        self.entry.is_done_with_file.store(true, SeqCst);
        running(&lock(&ENTRIES)).for_each(|waiting| waiting.operation.control.wake());
    }

    /// Blocks until the player's earlier sign-outs have ended. It fails if this operation is
    /// cancelled meanwhile.
    pub fn wait_for_earlier_sign_outs(&self, waiter: &Waiter) -> Result<()> {
        waiter.wait_while(|| self.earlier.iter().any(|it| !it.has_ended.load(SeqCst)))
    }

    /// Marks every succeeded login of this sign-out's player as signed out. `tokens` are all the tokens
    /// that the sign-out has tried to revoke.
    pub fn mark_logins_signed_out(&self, tokens: &[Secret]) {
        // The list is copied, because comparing paths must not hold up the game's thread.
        let entries: Vec<_> = lock(&ENTRIES).iter().filter_map(Weak::upgrade).collect();
        for login in entries {
            let status = login.operation.status.latest();
            let State::SignedIn(token, _) = &status.state else { continue };
            // If the login has a token file, only the files decide who the player is, because a
            // game may give the same `saved_token` to different local players.
            let is_same_player = match login.player.token_file {
                Some(_) => login.player.uses_any_file(self.entry.player.token_file.as_slice()),
                None => login.player.shares_a_token_with(&self.entry.player),
            };
            // A login whose own token we tried to revoke is marked too, whoever its player is.
            if is_same_player || tokens.contains(&token.secret) {
                login.was_signed_out.store(true, SeqCst);
            }
        }
    }
}

impl Drop for QueuePosition {
    fn drop(&mut self) {
        self.entry.has_ended.store(true, SeqCst);
        if self.entry.operation.is_sign_out() {
            // The sign-out may have failed before it released the file. This also wakes the workers
            // that wait for its end.
            self.release_token_file();
            SIGN_OUT_ENDED.notify_all();
        }
    }
}

/// Waits up to `timeout` for all running sign-outs to end, and returns how many still run.
///
/// Call this before the program exits, because exiting stops a sign-out, possibly before it has
/// deleted the stored token. It does not wait for logins or hand-overs.
pub fn wait_for_sign_outs(timeout: Duration) -> usize {
    let count = |entries: &[_]| running(entries).filter(|it| it.operation.is_sign_out()).count();
    let waited = SIGN_OUT_ENDED.wait_timeout_while(lock(&ENTRIES), timeout, |it| count(it) > 0);
    count(&waited.unwrap_or_else(PoisonError::into_inner).0)
}

/// Cancels all running sign-outs. `modio_dl_shutdown` needs this, because freeing the handle of a
/// sign-out does not cancel it.
pub fn cancel_sign_outs() {
    for sign_out in running(&lock(&ENTRIES)).filter(|it| it.operation.is_sign_out()) {
        sign_out.operation.control.cancel();
    }
}

fn running(entries: &[Weak<OrderEntry>]) -> impl Iterator<Item = Arc<OrderEntry>> {
    entries.iter().filter_map(Weak::upgrade).filter(|entry| !entry.has_ended.load(SeqCst))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::login::operation::OperationKind;
    #[test]
    fn a_sign_out_supersedes_only_logins_on_the_same_file_however_its_path_is_spelled() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("there")).unwrap();
        let start = |kind, file| {
            let player = Player { token_file: Some(folder.path().join(file)), tokens: Vec::new() };
            QueuePosition::new(Operation::new(kind, State::Connecting(None)), player)
        };
        for (path, may_store) in [("there/../new/./a", false), ("new/b", true), ("old/a", true)] {
            let login = start(OperationKind::SignIn, "new/a");
            start(OperationKind::SignOut, path);
            assert_eq!(login.entry.run_unless_superseded(|| ()).is_some(), may_store, "{path}");
        }
    }

    #[test]
    fn a_sign_out_gets_its_turn_once_the_earlier_one_has_released_the_file() {
        let [first, mut second] = [(); 2].map(|()| {
            let player = Player { token_file: Some("queued".into()), tokens: Vec::new() };
            QueuePosition::new(
                Operation::new(OperationKind::SignOut, State::Connecting(None)),
                player,
            )
        });
        let waiter = Waiter::new(second.entry.operation.control.clone()).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(Duration::from_millis(50));
                first.release_token_file();
            });
            second.wait_for_turn(&waiter).unwrap();
            assert!(first.entry.is_done_with_file.load(SeqCst));
        });
    }
}
