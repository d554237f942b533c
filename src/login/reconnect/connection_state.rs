//! The state machine of one connection to the gateway, from the request for a code until the token
//! or an error. `device_flow.rs` passes in each [`Event`], and carries out the [`Action`] that
//! comes back.

use std::time::Duration;

use super::heartbeat::Heartbeat;
use super::retry_policy::RetryPolicy;
use crate::clock::Time;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::clock_readings::ClockReadings;
use crate::protocol::error_response::error_refs;
use crate::protocol::gateway::ServerMessage;
use crate::status::{Code, Token};

/// How long the connection stays open after its code has expired. The player may have entered the
/// code at the last moment, and our estimate of the expiry can be a second early (see
/// [`ClockReadings::expiry`]).
const GRACE_PERIOD: Duration = Duration::from_secs(3);
const NO_CODE_IN_TIME: &str = "Timed out while waiting for a code from mod.io";

/// What ended the worker's wait on the socket.
pub enum Event {
    /// A message arrived. `None` stands for a WebSocket ping or pong.
    Received(Option<ServerMessage>),
    /// There is nothing left to read, and the time from [`ConnectionState::wake_at`] has come.
    Tick,
}

/// What the worker must do next.
#[derive(Debug, PartialEq)]
pub enum Action {
    /// Keep waiting on the socket.
    Listen,
    Ping,
    Show(Code),
    /// Hide the code, but keep waiting on the socket. The error says why the code is hidden.
    Withdraw(Error),
    /// End the login with this token.
    Finish(Token),
}

#[derive(Clone, Copy)]
enum Phase {
    /// A code has been requested, and has not arrived yet.
    AwaitingCode,
    /// The code is on screen until it expires.
    Showing { until: Time },
    /// The code has expired and is hidden, but its token may still arrive until the grace period
    /// ends.
    Withdrawn { until: Time },
}

pub struct ConnectionState<'r> {
    policy: &'r mut RetryPolicy,
    clock_readings: ClockReadings,
    heartbeat: Heartbeat,
    phase: Phase,
}

impl<'r> ConnectionState<'r> {
    /// Creates the state for a connection whose WebSocket upgrade has just succeeded.
    pub fn new(policy: &'r mut RetryPolicy, clock_readings: ClockReadings) -> Self {
        policy.is_upgraded = true;
        let heartbeat = Heartbeat::new(policy.options.heartbeat, clock_readings.monotonic);
        Self { policy, clock_readings, heartbeat, phase: Phase::AwaitingCode }
    }

    /// Returns the time at which the worker must pass in [`Event::Tick`], if nothing has arrived
    /// by then.
    pub fn wake_at(&self) -> Time {
        self.heartbeat.wake_at().min(self.phase_deadline())
    }

    /// Returns the action for `event`, or an error that ends the connection. Deadlines are checked
    /// only on [`Event::Tick`], which comes only when no message is left to read. A deadline
    /// therefore never discards a token that has already arrived.
    pub fn handle(&mut self, event: Event, now: Time) -> Result<Action> {
        self.heartbeat.detect_suspend(self.wake_at(), now);
        let Event::Received(message) = event else { return self.check_deadlines(now) };
        self.heartbeat.on_received();
        match message {
            Some(ServerMessage::Token(token)) => Ok(Action::Finish(token)),
            Some(ServerMessage::Code(code)) => self.accept_code(code, now),
            Some(ServerMessage::Unknown(description)) => {
                self.policy.unknown_messages.record(description);
                Ok(Action::Listen)
            }
            None => Ok(Action::Listen),
        }
    }

    /// Returns the error to show for a connection that ended with `error`.
    pub fn error_to_report(self, error: Error, now: Time) -> Error {
        match self.phase {
            // When a code expires, the server may close the connection or report that the code is
            // invalid. In both cases, tell the player that the code has expired.
            Phase::Withdrawn { .. }
                if error.kind == ErrorKind::ConnectionLost
                    || error.error_ref == error_refs::CODE_INVALID =>
            {
                self.expiry_error(now)
            }
            _ => self.policy.unknown_messages.replace_advice_of(error),
        }
    }

    /// Returns the time at which the current phase ends.
    fn phase_deadline(&self) -> Time {
        match self.phase {
            Phase::AwaitingCode => self.policy.code_arrival_deadline(),
            // The server may have sent the token while the system was suspended. That token would
            // arrive before the answer to our ping, so keep the connection open until the server
            // answers.
            Phase::Withdrawn { .. } if self.heartbeat.awaits_reply_after_resume() => Time::MAX,
            Phase::Showing { until } | Phase::Withdrawn { until } => until,
        }
    }

    fn accept_code(&mut self, code: Code, now: Time) -> Result<Action> {
        self.policy.count_code(now)?;
        let expiry = code.expires_at.and_then(|date| self.clock_readings.expiry(date));
        let until = expiry.unwrap_or(Time::MAX).min(self.policy.login_deadline);
        if now >= until {
            return Ok(self.withdraw(until, now));
        }
        self.phase = Phase::Showing { until };
        let expires_at = expiry.map(|_| self.clock_readings.device_unix_s(until));
        Ok(Action::Show(Code { expires_at, deadline: until, ..code }))
    }

    /// Hides an expired code, and starts the grace period.
    fn withdraw(&mut self, expired_at: Time, now: Time) -> Action {
        // Normally the code has only just expired, and the grace period starts now. After a suspend
        // the code may have expired long ago, so count from that expiry. The grace period is then
        // usually over, and the player gets a new code sooner. No token is lost, because the
        // connection still stays open until the server answers our ping.
        let start = if self.heartbeat.awaits_reply_after_resume() { expired_at } else { now };
        self.phase = Phase::Withdrawn { until: start + GRACE_PERIOD };
        Action::Withdraw(self.expiry_error(now))
    }

    fn check_deadlines(&mut self, now: Time) -> Result<Action> {
        if now < self.phase_deadline() {
            return Ok(if self.heartbeat.should_ping(now)? {
                Action::Ping
            } else {
                Action::Listen
            });
        }
        match self.phase {
            Phase::AwaitingCode => Err(Error::transport(ErrorKind::Timeout, NO_CODE_IN_TIME)),
            Phase::Showing { until } => Ok(self.withdraw(until, now)),
            Phase::Withdrawn { .. } => Err(self.expiry_error(now)),
        }
    }

    /// Returns the error for an expired login if the login's deadline has passed. Otherwise returns
    /// the error for an expired code.
    fn expiry_error(&self, now: Time) -> Error {
        let code_expired = self.policy.unknown_messages.replace_advice_of(Error::code_expired());
        self.policy.require_time_left(now).err().unwrap_or(code_expired)
    }
}
