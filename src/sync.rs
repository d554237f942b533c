//! Locking that survives a caught panic.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Ignores poisoning: every critical section in this crate leaves its data whole at each step.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
