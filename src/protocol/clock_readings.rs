//! Works out when a code expires. mod.io gives the expiry as a time on the server's clock, and the
//! device's clock may be wrong by hours. The code's lifetime is therefore measured from the
//! server's `Date` header. A login does this for each code.

use std::time::Duration;

use crate::clock::Time;

/// The longest lifetime of a code that the library believes when there is no `Date` header. A
/// longer lifetime suggests that the device's clock is wrong.
const MAX_UNVERIFIED_LIFETIME_MS: i64 = 60 * 60 * 1000;

/// The readings of three clocks at the moment when the WebSocket upgrade response arrived.
#[derive(Clone, Copy, Debug)]
pub struct ClockReadings {
    /// The monotonic clock.
    pub monotonic: Time,
    /// The device's wall clock, in Unix milliseconds.
    pub device_unix_ms: i64,
    /// The server's clock in Unix seconds, from the response's `Date` header if there was one.
    pub server_unix_s: Option<i64>,
}

impl ClockReadings {
    /// Converts `date_expires`, in Unix seconds on the server's clock, to the monotonic clock.
    /// Returns `None` if the calculation overflows. Without a `Date` header, also returns `None` if
    /// the code seems to have expired already or to live implausibly long.
    pub fn expiry(&self, date_expires: i64) -> Option<Time> {
        // `Date` has only whole seconds. If the device's clock is within that second, or if there
        // is no `Date`, use the device's clock, which has milliseconds. Otherwise assume that the
        // server was at the end of that second, so that the code is withdrawn slightly early and
        // never late.
        let server_ms = match self.server_unix_s.map(|date| date * 1000..date * 1000 + 1000) {
            Some(second) if !second.contains(&self.device_unix_ms) => second.end,
            _ => self.device_unix_ms,
        };
        let lifetime_ms = date_expires.checked_mul(1000)?.checked_sub(server_ms)?;
        let is_plausible = (1..=MAX_UNVERIFIED_LIFETIME_MS).contains(&lifetime_ms);
        if self.server_unix_s.is_none() && !is_plausible {
            return None;
        }
        Some(self.monotonic + Duration::from_millis(lifetime_ms.max(0) as u64))
    }

    /// Returns what the device's wall clock will show at the monotonic `time`, in Unix seconds.
    pub fn device_unix_s(&self, time: Time) -> i64 {
        let elapsed_ms = time.saturating_sub(self.monotonic).as_millis() as i64;
        self.device_unix_ms.saturating_add(elapsed_ms).div_euclid(1000)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOW_S: i64 = 1_800_000_000;

    /// Returns the code's lifetime in milliseconds, and its expiry on the device's clock in seconds
    /// after `NOW_S`. The device's clock is `device_error_ms` ahead of `NOW_S`.
    fn expiry(device_error_ms: i64, date: Option<i64>, date_expires: i64) -> Option<(u128, i64)> {
        let device_unix_ms = NOW_S * 1000 + device_error_ms;
        let clock = ClockReadings { monotonic: Time::ZERO, device_unix_ms, server_unix_s: date };
        let expiry = clock.expiry(date_expires)?;
        Some((expiry.as_millis(), clock.device_unix_s(expiry) - NOW_S))
    }

    #[test]
    fn the_date_header_corrects_a_wrong_device_clock() {
        assert_eq!(expiry(250, Some(NOW_S), NOW_S + 60), Some((59_750, 60)));
        assert_eq!(expiry(7_200_000, Some(NOW_S), NOW_S + 60), Some((59_000, 7259)));
        assert_eq!(expiry(-7_200_000, Some(NOW_S), NOW_S + 60), Some((59_000, -7141)));
        assert_eq!(expiry(0, Some(NOW_S), NOW_S - 5), Some((0, 0)));
        assert_eq!(expiry(0, Some(NOW_S), i64::MAX), None);
    }

    #[test]
    fn without_a_date_header_an_implausible_lifetime_is_unknown() {
        assert_eq!(expiry(0, None, NOW_S + 60), Some((60_000, 60)));
        assert_eq!(expiry(7_200_000, None, NOW_S + 60), None);
        assert_eq!(expiry(-7_200_000, None, NOW_S + 60), None);
    }
}
