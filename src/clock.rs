//! Reads the monotonic clock and the wall clock, for screens and for workers (the background
//! threads that run operations). The state machines in `login` and `screen` never read a clock
//! themselves. They take the time as an argument, so that tests can control the time.

use std::time::{Duration, SystemTime};

/// A reading of the monotonic clock, which keeps counting while the system is suspended.
pub type Time = Duration;

/// If a thread wakes at least this much later than it asked to, the library assumes that the system
/// was suspended. A shorter delay counts as ordinary load.
pub const SUSPEND_THRESHOLD: Duration = Duration::from_secs(5);

/// Reads the monotonic clock.
pub fn now() -> Time {
    crate::platform::time_including_suspend()
}

/// Reads the device's wall clock in Unix milliseconds. The wall clock may be wrong by hours.
pub fn unix_ms() -> i64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(after) => after.as_millis() as i64,
        Err(before) => -(before.duration().as_millis() as i64),
    }
}
