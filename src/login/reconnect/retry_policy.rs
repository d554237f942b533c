//! Decides whether a login reconnects after its connection has ended, and when. `device_flow.rs`
//! consults the policy between connections.

use std::time::Duration;

use super::backoff::Backoff;
use super::unknown_messages::UnknownMessages;
use crate::clock::Time;
use crate::config::ConnectionOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_CODES_PER_LOGIN;
use crate::protocol::error_response::error_refs;

/// If a connection stays open for this long after its first code, the backoff starts again from its
/// shortest delay.
pub(super) const STABLE_CONNECTION: Duration = Duration::from_secs(10);

/// The state that lasts across all connection attempts of one login.
pub struct RetryPolicy {
    pub(super) options: ConnectionOptions,
    /// When the whole login expires.
    pub(super) login_deadline: Time,
    attempt_began: Time,
    backoff: Backoff,
    /// How many codes this login has received.
    code_count: u32,
    /// When the current connection received its first code.
    connection_got_code_at: Option<Time>,
    /// Whether the current attempt has completed the WebSocket upgrade. Before that, an unexpected
    /// response may come from a captive portal (the sign-in page of a Wi-Fi network) and not from
    /// mod.io.
    pub(super) is_upgraded: bool,
    /// The most recent failure since the last code arrived. A code's expiry does not count as a
    /// failure. If the whole login expires, its error quotes this failure.
    last_error: Option<Error>,
    /// The earliest time for the next attempt, according to the last error's `retry_after_s`.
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
            connection_got_code_at: None,
            is_upgraded: false,
            last_error: None,
            rate_limited_until: Time::ZERO,
            unknown_messages: UnknownMessages::default(),
        }
    }

    /// Returns the time by which the current attempt must have received a code.
    pub fn code_arrival_deadline(&self) -> Time {
        (self.attempt_began + self.options.connect_timeout).min(self.login_deadline)
    }

    /// Returns whether the system was suspended during this attempt, before the login had any code.
    /// The caller then restarts the attempt, because the suspend may have used up its time or
    /// broken its connection.
    pub fn was_suspended_before_first_code(&self, resumed_at: Time) -> bool {
        self.code_count == 0 && resumed_at > self.attempt_began
    }

    /// Returns the time at which to reconnect after `error`, or returns the error that ends the
    /// login. Only a transient error is retried, and only if the `renew` option is on. No error is
    /// retried before the first code, so that an offline player is told at once.
    pub fn next_attempt_at(&mut self, error: &Error, now: Time) -> Result<Time> {
        if self.code_count == 0 || !self.options.renew || !self.is_transient(error) {
            return Err(error.clone());
        }
        self.rate_limited_until = now + Duration::from_secs(error.retry_after_s.into());
        // Remember the error, with two exceptions. An expired code is not a failure. And a timeout
        // at the login's own deadline must not replace an earlier, more informative error.
        let is_cut_short = error.kind == ErrorKind::Timeout && now >= self.login_deadline;
        if error.kind != ErrorKind::Expired && !(is_cut_short && self.last_error.is_some()) {
            self.last_error = Some(error.clone());
        }
        self.require_time_left(now)?;
        if self.connection_got_code_at.take().is_some_and(|at| now >= at + STABLE_CONNECTION) {
            self.backoff.reset();
        }
        Ok((now + self.backoff.next_delay()).max(self.rate_limited_until).min(self.login_deadline))
    }

    /// Records that a new connection attempt begins at `now`. Fails if the login has expired.
    pub fn start_attempt(&mut self, now: Time) -> Result<()> {
        (self.attempt_began, self.is_upgraded) = (now, false);
        self.require_time_left(now)
    }

    /// Records that a code has arrived. Fails if the server has sent too many codes for one login.
    pub(super) fn count_code(&mut self, now: Time) -> Result<()> {
        self.code_count += 1;
        self.last_error = None;
        self.connection_got_code_at.get_or_insert(now);
        if self.code_count > MAX_CODES_PER_LOGIN {
            return Err(Error::protocol(format!("over {MAX_CODES_PER_LOGIN} codes for one login")));
        }
        Ok(())
    }

    /// Fails with `Expired` if the login's deadline has passed.
    pub(super) fn require_time_left(&self, now: Time) -> Result<()> {
        if now < self.login_deadline {
            return Ok(());
        }
        let (cause, advice) = match &self.last_error {
            None => ("The player did not finish before the login timeout".into(), "Start again."),
            Some(error) => {
                (format!("Time ran out with no new code. {}", error.cause()), error.advice())
            }
        };
        // Report the remaining seconds of any rate limit, so that the game does not retry too
        // early.
        let retry_after_s = self.rate_limited_until.saturating_sub(now).as_secs_f64().ceil() as u32;
        let expired = Error::with_advice(ErrorKind::Expired, cause, advice);
        Err(self.unknown_messages.replace_advice_of(Error { retry_after_s, ..expired }))
    }

    /// Returns whether `error` may go away by itself. TLS failures, redirects and web pages count
    /// as transient, because a captive portal causes them only until the player has signed in to
    /// the portal.
    fn is_transient(&self, error: &Error) -> bool {
        use ErrorKind::*;
        match error.kind {
            Network | Timeout | RateLimited | ConnectionLost | Expired | Tls => true,
            Protocol => !self.is_upgraded,
            Refused => {
                error.is_web_page
                    // These statuses are redirects, Request Timeout and server errors.
                    || matches!(error.http_status, 300..400 | 408 | 500..)
                    || [error_refs::OUTAGE, error_refs::CODE_INVALID, error_refs::NO_CONNECTION_ID]
                        .contains(&error.error_ref)
            }
            // With 401, 403 or 407, the proxy has denied access. A retry cannot change that.
            Proxy => !matches!(error.http_status, 401 | 403 | 407),
            InvalidConfig | Internal | NotSignedIn | Storage => false,
        }
    }
}
