//! The two clocks. Pure code takes their readings as arguments.

use std::time::{Duration, SystemTime};

/// A reading of a monotonic clock that keeps counting while the device sleeps.
pub type Time = Duration;

/// Running this much later than we asked to means that the device slept. Less is only a stall.
pub const SUSPEND_THRESHOLD: Duration = Duration::from_secs(5);

pub fn now() -> Time {
    crate::platform::time_including_suspend()
}

/// The device's wall clock in Unix milliseconds. It may be hours off.
pub fn unix_ms() -> i64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(after) => after.as_millis() as i64,
        Err(before) => -(before.duration().as_millis() as i64),
    }
}
