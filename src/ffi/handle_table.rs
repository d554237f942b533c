//! The process-wide table that maps each handle to its operation or screen. The exported functions
//! look up every handle here, which makes a freed or invalid handle harmless.
//!
//! The table's lock is never held during anything that can block, so a call on one thread cannot
//! delay the frame that another thread is drawing.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::page::ScreenEntry;
use super::status::modio_dl_status;
use crate::login::Login;
use crate::sync::lock;

/// Identifies a login, a sign-out, a hand-over or a screen. A handle is never 0 and is never
/// reused, so passing a freed handle to any function is harmless.
pub type modio_dl_handle = u64;

/// The handle that an exported function returns after a panic. It is never in the table, so polling
/// it gives the error INVALID_HANDLE.
pub(super) const HANDLE_AFTER_PANIC: u64 = u64::MAX;

/// Handles start at 2^32, so that a small made-up number is never a valid handle, and neither is a
/// handle that was truncated to 32 bits.
static NEXT_HANDLE: AtomicU64 = AtomicU64::new(1 << 32);
static TABLE: Mutex<BTreeMap<u64, Entry>> = Mutex::new(BTreeMap::new());

enum Entry {
    /// A login, a sign-out or a hand-over. `last_polled` caches the operation's status in its C
    /// form. A poll converts the status again only if its revision has changed.
    Operation { login: Login, last_polled: Box<modio_dl_status> },
    /// A screen has its own lock, because a button press may start a thread. Starting a thread is
    /// too slow to do under the table's lock.
    Screen(Arc<Mutex<ScreenEntry>>),
}

pub fn insert_operation(login: Login) -> u64 {
    let last_polled = modio_dl_status::from_status(&login.poll()).into();
    insert(Entry::Operation { login, last_polled })
}

pub fn insert_screen(screen: ScreenEntry) -> u64 {
    insert(Entry::Screen(Arc::new(screen.into())))
}

fn insert(entry: Entry) -> u64 {
    let handle = NEXT_HANDLE.fetch_add(1, Ordering::Relaxed);
    lock(&TABLE).insert(handle, entry);
    handle
}

/// Calls `read` with an operation's latest status. Returns `None` if `handle` does not belong to an
/// operation.
pub fn with_status<T>(handle: u64, read: impl FnOnce(&modio_dl_status) -> T) -> Option<T> {
    let mut table = lock(&TABLE);
    let Entry::Operation { login, last_polled } = table.get_mut(&handle)? else { return None };
    if login.revision() != last_polled.revision {
        **last_polled = modio_dl_status::from_status(&login.poll());
    }
    Some(read(last_polled))
}

/// Calls `work` with a screen. Returns `None` if `handle` does not belong to a screen.
pub fn with_screen<T>(handle: u64, work: impl FnOnce(&mut ScreenEntry) -> T) -> Option<T> {
    let screen = match lock(&TABLE).get(&handle)? {
        Entry::Screen(screen) => screen.clone(),
        Entry::Operation { .. } => return None,
    };
    Some(work(&mut lock(&screen)))
}

pub fn agree(handle: u64) {
    if let Some(Entry::Operation { login, .. }) = lock(&TABLE).get(&handle) {
        login.agree();
    }
}

/// Frees a handle. The entry is dropped after the table's lock has been released.
pub fn remove(handle: u64) {
    let entry = lock(&TABLE).remove(&handle);
    drop(entry);
}

/// Frees every handle. The entries are dropped after the table's lock has been released.
pub fn clear() {
    let entries = std::mem::take(&mut *lock(&TABLE));
    drop(entries);
}
