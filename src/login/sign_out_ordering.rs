//! Decides every race between a sign-out and another operation. `Login` gives each operation a
//! [`QueuePosition`], which holds the operation's [`OperationRecord`]. Before the operation uses a
//! token, it asks that record whether a later sign-out has begun.
//!
//! **The rule: one player's operations take effect in the order in which the game started them.**
//! Each operation runs on its own thread, so without this module any of them could finish first.
//! Two operations belong to the same player if they use the same token file, or if the game
//! supplied the same token to both. The order matters only when one of the two is a sign-out. That
//! leaves three races:
//!
//! 1. *A login, then a sign-out.* The login could receive its token late, and store it after the
//!    sign-out has deleted the file. The player would be signed in again at the next launch. To
//!    prevent that, the sign-out *supersedes* the earlier login, which then neither stores a token
//!    nor uses an existing one. A write that has already begun finishes before the deletion.
//! 2. *A sign-out, then a login.* The login could read the old token before the sign-out deletes
//!    it, or the sign-out could delete the login's new token. To prevent that, the login waits
//!    until the sign-out has ended.
//! 3. *Two sign-outs.* The later sign-out could read and delete the file first. The earlier
//!    sign-out would find no file, and report success before the token is revoked. To prevent that,
//!    the later sign-out waits until the earlier one has finished with the file. The later sign-out
//!    then deletes the file, and only afterwards waits for the earlier one's requests. A slow
//!    server therefore never keeps a token on disk.
//!
//! A login that has already succeeded cannot be superseded, but a screen may still be showing its
//! token. A sign-out therefore ends by marking such logins as signed out. Each screen checks for
//! that mark whenever it is polled.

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

/// The records of all operations in this process, in the order in which the operations started.
static RECORDS: Mutex<Vec<Weak<OperationRecord>>> = Mutex::new(Vec::new());
/// Notified whenever a sign-out ends. Its mutex is [`RECORDS`].
static SIGN_OUT_ENDED: Condvar = Condvar::new();

/// What identifies the player of an operation.
pub struct Player {
    pub token_file: Option<PathBuf>,
    /// The tokens that the game supplied. If the operation is a sign-out, it revokes all of them.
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

/// What this module knows about one operation. The operation asks its record whether a later
/// sign-out of the same player has superseded it.
pub struct OperationRecord {
    pub player: Player,
    pub operation: Arc<Operation>,
    /// Whether this operation is a sign-out that has finished with its token file.
    is_done_with_file: AtomicBool,
    has_ended: AtomicBool,
    /// True if this operation signed a player in and that player has since been signed out.
    was_signed_out: AtomicBool,
    /// Whether a later sign-out was given one of this player's tokens.
    shares_token_with_later_sign_out: AtomicBool,
    /// The token files of all later sign-outs, of any player. The game's thread only records the
    /// paths, because comparing paths can read the disk. The worker then checks whether its own
    /// token file is among them.
    later_sign_out_files: Mutex<Vec<PathBuf>>,
    /// Locked while [`run_unless_superseded`](Self::run_unless_superseded) runs an action. A later
    /// sign-out takes this lock in order to wait for that action.
    action_lock: Mutex<()>,
}

impl OperationRecord {
    /// Returns whether the game has started a sign-out of this player since this operation began.
    pub fn is_superseded(&self) -> bool {
        let files = lock(&self.later_sign_out_files).clone();
        self.shares_token_with_later_sign_out.load(SeqCst) || self.player.uses_any_file(&files)
    }

    /// Runs `action`, such as storing a token. Returns `None` instead if this operation is
    /// superseded. A sign-out that starts during `action` waits until `action` has returned.
    pub fn run_unless_superseded<T>(&self, action: impl FnOnce() -> T) -> Option<T> {
        let _held = lock(&self.action_lock);
        (!self.is_superseded()).then(action)
    }

    /// Returns true if this operation signed a player in and that player has since been signed out.
    /// This method takes no lock.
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

/// An operation's place in the order. The worker uses the position to wait for its turn. Dropping
/// the position records that the operation has ended.
pub struct QueuePosition {
    pub record: Arc<OperationRecord>,
    /// The earlier operations that this one may have to wait for. A sign-out lists every operation
    /// that was running when it started. A login or a hand-over lists only the sign-outs.
    earlier: Vec<Arc<OperationRecord>>,
}

impl QueuePosition {
    /// Puts an operation at the end of the order. This runs on the game's thread, so the order
    /// follows the game's calls. It does not depend on which worker happens to start first.
    pub fn new(operation: Arc<Operation>, player: Player) -> Self {
        let mut records = lock(&RECORDS);
        records.retain(|record| record.strong_count() > 0);
        let is_sign_out = operation.is_sign_out();
        let earlier: Vec<_> =
            running(&records).filter(|it| is_sign_out || it.operation.is_sign_out()).collect();
        if is_sign_out {
            earlier.iter().for_each(|it| it.record_later_sign_out(&player));
        }
        let record = Arc::new(OperationRecord {
            player,
            operation,
            is_done_with_file: false.into(),
            has_ended: false.into(),
            was_signed_out: false.into(),
            shares_token_with_later_sign_out: false.into(),
            later_sign_out_files: Mutex::default(),
            action_lock: Mutex::default(),
        });
        records.push(Arc::downgrade(&record));
        Self { record, earlier }
    }

    /// Blocks the worker until its operation may use the token file. A login or a hand-over waits
    /// until the earlier sign-outs of its player have ended. A sign-out waits only until those
    /// sign-outs have released the file.
    pub fn wait_for_turn(&mut self, waiter: &Waiter) -> Result<()> {
        self.earlier.retain(|it| it.player.is_same_as(&self.record.player));
        for superseded in self.earlier.extract_if(.., |it| !it.operation.is_sign_out()) {
            // Only a sign-out has logins or hand-overs in `earlier`. Take each one's lock and
            // release it again. That waits for any `run_unless_superseded` action that has already
            // begun.
            drop(lock(&superseded.action_lock));
        }
        if !self.record.operation.is_sign_out() {
            return self.wait_for_earlier_sign_outs(waiter);
        }
        let is_using_file = |it: &Arc<OperationRecord>| !it.is_done_with_file.load(SeqCst);
        // Cancelling ends the wait, but the error is ignored, because the sign-out must still
        // delete its token file.
        waiter.wait_while(|| self.earlier.iter().any(is_using_file)).or(Ok(()))
    }

    /// Lets the next sign-out use the token file. A sign-out calls this method after it has tried
    /// to delete the file.
    pub fn release_token_file(&self) {
        self.record.is_done_with_file.store(true, SeqCst);
        running(&lock(&RECORDS)).for_each(|waiting| waiting.operation.control.wake());
    }

    /// Blocks until the player's earlier sign-outs have ended. It fails if this operation is
    /// cancelled meanwhile.
    pub fn wait_for_earlier_sign_outs(&self, waiter: &Waiter) -> Result<()> {
        waiter.wait_while(|| self.earlier.iter().any(|it| !it.has_ended.load(SeqCst)))
    }

    /// Sets `was_signed_out` on each successful login of this sign-out's player. `tokens` holds
    /// every token that this sign-out has tried to revoke.
    pub fn mark_logins_signed_out(&self, tokens: &[Secret]) {
        // Copy the list, so that `RECORDS` is unlocked during the slow comparison of paths. The
        // game's thread needs that lock too.
        let records: Vec<_> = lock(&RECORDS).iter().filter_map(Weak::upgrade).collect();
        for login in records {
            let status = login.operation.status.latest();
            let State::SignedIn(token, _) = &status.state else { continue };
            // If the login has a token file, compare only the files, although `Player::is_same_as`
            // would also compare the supplied tokens. Local players A and B may start with the same
            // `saved_token`. If B has since received a new token, signing A out must not sign B
            // out.
            let is_same_player = match login.player.token_file {
                Some(_) => login.player.uses_any_file(self.record.player.token_file.as_slice()),
                None => login.player.shares_a_token_with(&self.record.player),
            };
            // Also mark another player's login, if this sign-out has tried to revoke that login's
            // token.
            if is_same_player || tokens.contains(&token.secret) {
                login.was_signed_out.store(true, SeqCst);
            }
        }
    }
}

impl Drop for QueuePosition {
    fn drop(&mut self) {
        self.record.has_ended.store(true, SeqCst);
        if self.record.operation.is_sign_out() {
            // Release the file here too, because the sign-out may have failed before it could do
            // so. The call also wakes the workers that are waiting for this sign-out to end.
            self.release_token_file();
            SIGN_OUT_ENDED.notify_all();
        }
    }
}

/// Waits up to `timeout` for all running sign-outs to end. Returns the number of sign-outs that are
/// still running.
///
/// Call this function before the program exits. Exiting stops a sign-out, possibly before the
/// sign-out has deleted the stored token. This function does not wait for logins or hand-overs.
pub fn wait_for_sign_outs(timeout: Duration) -> usize {
    let count = |records: &[_]| running(records).filter(|it| it.operation.is_sign_out()).count();
    let waited = SIGN_OUT_ENDED.wait_timeout_while(lock(&RECORDS), timeout, |it| count(it) > 0);
    count(&waited.unwrap_or_else(PoisonError::into_inner).0)
}

/// Cancels all running sign-outs. The C API's `modio_dl_shutdown` needs this function, because a
/// sign-out keeps running after its handle is freed.
pub fn cancel_sign_outs() {
    for sign_out in running(&lock(&RECORDS)).filter(|it| it.operation.is_sign_out()) {
        sign_out.operation.control.cancel();
    }
}

fn running(records: &[Weak<OperationRecord>]) -> impl Iterator<Item = Arc<OperationRecord>> {
    records.iter().filter_map(Weak::upgrade).filter(|record| !record.has_ended.load(SeqCst))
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
        // Only the first path leads to the login's file, `new/a`.
        for (path, may_store) in [("there/../new/./a", false), ("new/b", true), ("old/a", true)] {
            let login = start(OperationKind::SignIn, "new/a");
            start(OperationKind::SignOut, path);
            assert_eq!(login.record.run_unless_superseded(|| ()).is_some(), may_store, "{path}");
        }
    }

    #[test]
    fn a_sign_out_gets_its_turn_once_the_earlier_one_has_released_the_file() {
        let [first, mut second] = [(); 2].map(|()| {
            let player = Player { token_file: Some("queued".into()), tokens: Vec::new() };
            let operation = Operation::new(OperationKind::SignOut, State::Connecting(None));
            QueuePosition::new(operation, player)
        });
        let waiter = Waiter::new(second.record.operation.control.clone()).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                std::thread::sleep(Duration::from_millis(50));
                first.release_token_file();
            });
            second.wait_for_turn(&waiter).unwrap();
            assert!(first.record.is_done_with_file.load(SeqCst));
        });
    }
}
