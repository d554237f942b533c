//! When a code is shown, withdrawn and fetched again. Pure: times come in as arguments.
//!
//! [`Renewal`] decides between connections, and [`Session`] during one.

mod backoff;
mod heartbeat;
mod session;

use std::time::Duration;

pub use session::{Event, Session, Step};

use crate::clock::Time;
use crate::config::Rules;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::protocol::server_clock::ServerClock;
use backoff::Backoff;

/// A connection that outlives its code's arrival by this long resets the back-off.
const STABLE: Duration = Duration::from_secs(10);

pub struct Renewal {
    rules: Rules,
    login_deadline: Time,
    attempt_began: Time,
    backoff: Backoff,
    codes: u32,
    /// When the present connection gave its first code.
    code_since: Option<Time>,
}

impl Renewal {
    pub fn new(rules: Rules, now: Time, rng: fastrand::Rng) -> Self {
        Self {
            rules,
            login_deadline: now + rules.login_timeout,
            attempt_began: now,
            backoff: Backoff::new(rng),
            codes: 0,
            code_since: None,
        }
    }

    /// When the present attempt must have its code.
    pub fn code_deadline(&self) -> Time {
        (self.attempt_began + self.rules.connect_timeout).min(self.login_deadline)
    }

    pub fn session(&mut self, server_clock: ServerClock) -> Session<'_> {
        Session::new(self, server_clock)
    }

    /// When to try again after `fault`, or the error that ends the login.
    pub fn retry_after(&mut self, fault: &Error, now: Time) -> Result<Time> {
        if self.codes == 0 || !self.rules.renew || !is_passing(fault) {
            return Err(fault.clone());
        }
        self.require_time_left(now)?;
        if self.code_since.take().is_some_and(|since| now >= since + STABLE) {
            self.backoff.reset();
        }
        let asked = Duration::from_secs(fault.retry_after_s.into());
        Ok((now + self.backoff.next_delay().max(asked)).min(self.login_deadline))
    }

    pub fn reconnect(&mut self, now: Time) -> Result<()> {
        self.attempt_began = now;
        self.require_time_left(now)
    }

    fn count_code(&mut self, now: Time) -> Result<()> {
        self.codes += 1;
        self.code_since.get_or_insert(now);
        if self.codes > limits::CODES_PER_LOGIN {
            return Err(Error::protocol(format!(
                "over {} codes for one login",
                limits::CODES_PER_LOGIN
            )));
        }
        Ok(())
    }

    fn require_time_left(&self, now: Time) -> Result<()> {
        if now >= self.login_deadline {
            let message = "The player did not finish signing in in time. Start again.";
            return Err(Error::new(ErrorKind::Expired, message));
        }
        Ok(())
    }
}

/// Whether a later attempt may go better.
fn is_passing(fault: &Error) -> bool {
    use ErrorKind::*;
    match fault.kind {
        Network | Timeout | RateLimited | ConnectionLost | Expired => true,
        Refused => fault.http_status >= 500,
        // No status: the proxy itself could not be reached.
        Proxy => matches!(fault.http_status, 0 | 429 | 500..),
        InvalidConfig | Tls | Protocol | Internal => false,
    }
}

#[cfg(test)]
mod tests;
