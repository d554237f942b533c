//! Exponential backoff with jitter, which `RetryPolicy` uses between connection attempts.

use std::time::Duration;

const INITIAL_CEILING: Duration = Duration::from_millis(500);
const MAX_CEILING: Duration = Duration::from_secs(30);

pub struct Backoff {
    /// The upper limit of the next delay. The limit doubles after each delay, up to `MAX_CEILING`.
    ceiling: Duration,
    rng: fastrand::Rng,
}

impl Backoff {
    pub fn new(rng: fastrand::Rng) -> Self {
        Self { ceiling: INITIAL_CEILING, rng }
    }

    pub fn reset(&mut self) {
        self.ceiling = INITIAL_CEILING;
    }

    /// Returns a random delay between half of the ceiling and the ceiling. The delay is random so
    /// that players do not all reconnect at the same moment after an outage.
    pub fn next_delay(&mut self) -> Duration {
        let delay = self.ceiling.mul_f64(0.5 + self.rng.f64() / 2.0);
        self.ceiling = (self.ceiling * 2).min(MAX_CEILING);
        delay
    }
}
