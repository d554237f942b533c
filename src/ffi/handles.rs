//! The table from handles to logins. Its lock is never held over anything that can wait.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use crate::sync::lock;
use crate::{Login, Status};

/// Above 32 bits, so that neither a small invented number nor a truncated handle is ever valid.
static NEXT: AtomicU64 = AtomicU64::new(1 << 32);
static LOGINS: Mutex<BTreeMap<u64, Entry>> = Mutex::new(BTreeMap::new());

struct Entry {
    login: Login,
    /// Spares an unchanged poll the login's own lock.
    last_polled: Arc<Status>,
}

pub fn insert(login: Login) -> u64 {
    let handle = NEXT.fetch_add(1, Ordering::Relaxed);
    let entry = Entry { last_polled: login.poll(), login };
    lock(&LOGINS).insert(handle, entry);
    handle
}

pub fn with_status<T>(handle: u64, read: impl FnOnce(&Status) -> T) -> Option<T> {
    let mut logins = lock(&LOGINS);
    let entry = logins.get_mut(&handle)?;
    if entry.login.revision() != entry.last_polled.revision {
        entry.last_polled = entry.login.poll();
    }
    Some(read(&entry.last_polled))
}

pub fn agree(handle: u64) {
    if let Some(entry) = lock(&LOGINS).get(&handle) {
        entry.login.agree();
    }
}

pub fn remove(handle: u64) {
    let entry = lock(&LOGINS).remove(&handle);
    drop(entry);
}

pub fn clear() {
    let entries = std::mem::take(&mut *lock(&LOGINS));
    drop(entries);
}
