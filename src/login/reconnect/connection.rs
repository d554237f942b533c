//! The rules of one connection, from the request to the token or a fault.

use std::time::Duration;

use super::heartbeat::Heartbeat;
use super::retry_policy::RetryPolicy;
use crate::clock::Time;
use crate::error::{Error, ErrorKind, Result};
use crate::protocol::error_response::error_refs;
use crate::protocol::gateway::ServerMessage;
use crate::protocol::server_clock::ServerClock;
use crate::status::{Code, Token};

/// How long to listen after a code's end. The player may have entered it at the last moment, and
/// against a wrong device clock that end is known only to the second.
const GRACE_PERIOD: Duration = Duration::from_secs(3);

pub enum Event {
    /// A message came, or else a ping or a pong.
    Received(Option<ServerMessage>),
    /// All that has arrived is read, and the time from [`Session::wake_at`] has come.
    Timeout,
}

#[derive(Debug, PartialEq)]
pub enum Action {
    Listen,
    Ping,
    Show(Code),
    /// Take the code off the screen, but keep listening.
    Withdraw(Error),
    Finish(Token),
}

#[derive(Clone, Copy)]
enum Phase {
    AwaitingCode,
    Showing {
        until: Time,
    },
    /// The code's time is up, but its token may yet come.
    Withdrawn {
        until: Time,
    },
}

pub struct Connection<'r> {
    policy: &'r mut RetryPolicy,
    server_clock: ServerClock,
    heartbeat: Heartbeat,
    phase: Phase,
}

impl<'r> Connection<'r> {
    pub fn new(policy: &'r mut RetryPolicy, server_clock: ServerClock) -> Self {
        policy.upgraded = true;
        let heartbeat = Heartbeat::new(policy.options.heartbeat, server_clock.read_at);
        Self { policy, server_clock, heartbeat, phase: Phase::AwaitingCode }
    }

    pub fn wake_at(&self) -> Time {
        self.heartbeat.wake_at().min(self.deadline())
    }

    /// An error ends the connection. Deadlines are judged on `Timeout` alone, so that whatever has
    /// arrived is read first.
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

    /// What to report now that `fault` has ended the connection.
    pub fn closing_error(self, error: Error, now: Time) -> Error {
        match self.phase {
            // A server may hang up on a code that has expired, or call it invalid.
            Phase::Withdrawn { .. }
                if error.kind == ErrorKind::ConnectionLost
                    || error.error_ref == error_refs::CODE_INVALID =>
            {
                self.expiry_error(now)
            }
            _ => self.policy.unknown_messages.append_to(error),
        }
    }

    fn deadline(&self) -> Time {
        match self.phase {
            Phase::AwaitingCode => self.policy.code_deadline(),
            Phase::Withdrawn { .. } if self.heartbeat.awaits_reply_after_resume() => Time::MAX,
            Phase::Showing { until } | Phase::Withdrawn { until } => until,
        }
    }

    fn accept_code(&mut self, code: Code, now: Time) -> Result<Action> {
        self.policy.count_code(now)?;
        let expiry = code.expires_at.and_then(|date| self.server_clock.expiry(date));
        let until = expiry.unwrap_or(Time::MAX).min(self.policy.login_deadline);
        if now >= until {
            return Ok(self.withdraw(until, now));
        }
        self.phase = Phase::Showing { until };
        let expires_at = expiry.map(|_| self.server_clock.device_unix_s(until));
        Ok(Action::Show(Code { expires_at, deadline: until, ..code }))
    }

    fn withdraw(&mut self, expired_at: Time, now: Time) -> Action {
        // After a sleep, the answer to our ping shows that nothing more is on its way.
        let from = if self.heartbeat.awaits_reply_after_resume() { expired_at } else { now };
        self.phase = Phase::Withdrawn { until: from + GRACE_PERIOD };
        Action::Withdraw(self.expiry_error(now))
    }

    fn check_deadlines(&mut self, now: Time) -> Result<Action> {
        if now < self.deadline() {
            return Ok(if self.heartbeat.should_ping(now)? {
                Action::Ping
            } else {
                Action::Listen
            });
        }
        match self.phase {
            Phase::AwaitingCode => Err(Error::transport(
                ErrorKind::Timeout,
                "Timed out while waiting for a code from mod.io",
            )),
            Phase::Showing { until } => Ok(self.withdraw(until, now)),
            Phase::Withdrawn { .. } => Err(self.expiry_error(now)),
        }
    }

    fn expiry_error(&self, now: Time) -> Error {
        self.policy
            .require_time_left(now)
            .err()
            .unwrap_or_else(|| self.policy.unknown_messages.append_to(Error::code_expired()))
    }
}
