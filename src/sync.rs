//! The function with which the whole crate locks its mutexes. It keeps a mutex usable after a
//! caught panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex` even if it is poisoned. Ignoring the poison is safe, because every critical
/// section in this crate keeps its data consistent at each step.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
