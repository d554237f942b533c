//! A helper that the whole crate uses to lock a mutex, so that a caught panic does not make the
//! mutex unusable.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex` even if it is poisoned. That is safe because every critical section in this crate
/// keeps its data consistent at each step.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
