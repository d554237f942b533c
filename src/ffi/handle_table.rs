//! The table from handles to logins and screens. Its lock is never held over anything that can wait.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::page::ScreenEntry;
use super::status::modio_dl_status;
use crate::login::Login;
use crate::sync::lock;

/// Names whatever you started. It is never 0 and never reused, so a stale one is harmless.
pub type modio_dl_handle = u64;

/// Never in the table, so it polls as INVALID_HANDLE.
pub(super) const INVALID_HANDLE: u64 = u64::MAX;

/// Above 32 bits, so that neither a small invented number nor a truncated handle is ever valid.
static NEXT_HANDLE: AtomicU64 = AtomicU64::new(1 << 32);
static TABLE: Mutex<BTreeMap<u64, Entry>> = Mutex::new(BTreeMap::new());

enum Entry {
    /// With the status, an unchanged poll is only a copy.
    Login { login: Login, last_polled: Box<modio_dl_status> },
    /// With a lock of its own, since a press may start a thread.
    Screen(Arc<Mutex<ScreenEntry>>),
}

pub fn insert_login(login: Login) -> u64 {
    insert(Entry::Login { last_polled: modio_dl_status::from_status(&login.poll()).into(), login })
}

pub fn insert_screen(screen: ScreenEntry) -> u64 {
    insert(Entry::Screen(Arc::new(screen.into())))
}

fn insert(entry: Entry) -> u64 {
    let handle = NEXT_HANDLE.fetch_add(1, Ordering::Relaxed);
    lock(&TABLE).insert(handle, entry);
    handle
}

pub fn with_status<T>(handle: u64, read: impl FnOnce(&modio_dl_status) -> T) -> Option<T> {
    let mut table = lock(&TABLE);
    let Entry::Login { login, last_polled } = table.get_mut(&handle)? else { return None };
    if login.revision() != last_polled.revision {
        **last_polled = modio_dl_status::from_status(&login.poll());
    }
    Some(read(last_polled))
}

pub fn with_screen<T>(handle: u64, work: impl FnOnce(&mut ScreenEntry) -> T) -> Option<T> {
    let screen = match lock(&TABLE).get(&handle)? {
        Entry::Screen(screen) => screen.clone(),
        Entry::Login { .. } => return None,
    };
    Some(work(&mut lock(&screen)))
}

pub fn agree(handle: u64) {
    if let Some(Entry::Login { login, .. }) = lock(&TABLE).get(&handle) {
        login.agree();
    }
}

pub fn remove(handle: u64) {
    let entry = lock(&TABLE).remove(&handle);
    drop(entry);
}

pub fn clear() {
    let entries = std::mem::take(&mut *lock(&TABLE));
    drop(entries);
}
