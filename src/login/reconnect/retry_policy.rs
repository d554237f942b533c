//! When a code is shown, withdrawn and fetched again. Pure: times come in as arguments.
//!
//! [`Renewal`] decides between connections, and [`Session`] during one.

use std::time::Duration;

use super::backoff::Backoff;
use super::unknown_messages::UnknownMessages;
use crate::clock::Time;
use crate::config::ConnectionOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::protocol::error_response::error_refs;

/// A connection that outlives its code's arrival by this long resets the back-off.
pub(super) const STABLE_CONNECTION: Duration = Duration::from_secs(10);

pub struct RetryPolicy {
    pub(super) options: ConnectionOptions,
    pub(super) login_deadline: Time,
    attempt_began: Time,
    backoff: Backoff,
    code_count: u32,
    /// When the present connection gave its first code.
    first_code_at: Option<Time>,
    /// Whether the present attempt has reached the gateway itself.
    pub(super) upgraded: bool,
    /// Why there has been no code since the last one.
    last_error: Option<Error>,
    /// Until when the server has asked us to wait.
    rate_limited_until: Time,
    pub(super) unknown_messages: UnknownMessages,
}

impl RetryPolicy {
    pub fn new(options: ConnectionOptions, now: Time, rng: fastrand::Rng) -> Self {
        Self {
            options,
            login_deadline: now + options.login_timeout,
            attempt_began: now,
            backoff: Backoff::new(rng),
            code_count: 0,
            first_code_at: None,
            upgraded: false,
            last_error: None,
            rate_limited_until: Time::ZERO,
            unknown_messages: UnknownMessages::default(),
        }
    }

    /// When the present attempt must have its code.
    pub fn code_deadline(&self) -> Time {
        (self.attempt_began + self.options.connect_timeout).min(self.login_deadline)
    }

    /// Whether the device, which last woke at `resumed_at`, slept in an attempt at the first code.
    /// Such an attempt starts over: its time and its link were lost through no fault.
    pub fn was_suspended_before_first_code(&self, resumed_at: Time) -> bool {
        self.code_count == 0 && resumed_at > self.attempt_began
    }

    /// When to try again after `fault`, or the error that ends the login.
    pub fn next_attempt_at(&mut self, error: &Error, now: Time) -> Result<Time> {
        if self.code_count == 0 || !self.options.renew || !self.is_transient(error) {
            return Err(error.clone());
        }
        self.rate_limited_until = now + Duration::from_secs(error.retry_after_s.into());
        // An attempt that the login's own deadline cut short says nothing new.
        let is_cut_short = error.kind == ErrorKind::Timeout && now >= self.login_deadline;
        if error.kind != ErrorKind::Expired && !(is_cut_short && self.last_error.is_some()) {
            self.last_error = Some(error.clone());
        }
        self.require_time_left(now)?;
        if self.first_code_at.take().is_some_and(|since| now >= since + STABLE_CONNECTION) {
            self.backoff.reset();
        }
        Ok((now + self.backoff.next_delay()).max(self.rate_limited_until).min(self.login_deadline))
    }

    pub fn start_attempt(&mut self, now: Time) -> Result<()> {
        (self.attempt_began, self.upgraded) = (now, false);
        self.require_time_left(now)
    }

    pub(super) fn count_code(&mut self, now: Time) -> Result<()> {
        self.code_count += 1;
        self.last_error = None;
        self.first_code_at.get_or_insert(now);
        if self.code_count > limits::MAX_CODES_PER_LOGIN {
            return Err(Error::protocol(format!(
                "over {} codes for one login",
                limits::MAX_CODES_PER_LOGIN
            )));
        }
        Ok(())
    }

    pub(super) fn require_time_left(&self, now: Time) -> Result<()> {
        if now < self.login_deadline {
            return Ok(());
        }
        let (cause, advice) = match &self.last_error {
            None => ("The player did not finish signing in in time".into(), "Start again."),
            Some(error) => {
                (format!("Time ran out with no new code. {}", error.cause()), error.advice())
            }
        };
        // A game's Retry must wait out what is left of a rate limit.
        let retry_after_s = self.rate_limited_until.saturating_sub(now).as_secs_f64().ceil() as u32;
        let expired =
            Error { retry_after_s, ..Error::with_advice(ErrorKind::Expired, cause, advice) };
        Err(self.unknown_messages.append_to(expired))
    }

    /// Whether a later attempt may go better. A captive portal answers in mod.io's place for a while.
    fn is_transient(&self, error: &Error) -> bool {
        use ErrorKind::*;
        match error.kind {
            Network | Timeout | RateLimited | ConnectionLost | Expired | Tls => true,
            Protocol => !self.upgraded,
            Refused => {
                error.is_web_page
                    || matches!(error.http_status, 300..400 | 408 | 500..)
                    || [error_refs::OUTAGE, error_refs::CODE_INVALID, error_refs::NO_CONNECTION_ID]
                        .contains(&error.error_ref)
            }
            Proxy => !matches!(error.http_status, 401 | 403 | 407),
            InvalidConfig | Internal | NotSignedIn | Storage => false,
        }
    }
}
