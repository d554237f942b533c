//! When to ping, and when silence means that the link is dead.

use std::time::Duration;

use crate::clock::{SUSPEND_THRESHOLD, Time};
use crate::error::{Error, ErrorKind, Result};

/// The longest that a session goes without a look at the clock. It keeps the ping after a sleep
/// within 2 s of waking, at under one wake-up a second.
const TICK: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy, PartialEq)]
enum Liveness {
    Alive,
    AwaitingPong,
    /// The device has slept, and a ping is due at once.
    Resumed,
    AwaitingPongAfterResume,
}

pub struct Heartbeat {
    interval: Duration,
    liveness: Liveness,
    next_ping: Time,
    last_tick: Time,
}

impl Heartbeat {
    pub fn new(interval: Duration, now: Time) -> Self {
        Self { interval, liveness: Liveness::Alive, next_ping: now + interval, last_tick: now }
    }

    pub fn wake_at(&self) -> Time {
        self.next_ping.min(self.last_tick + TICK)
    }

    /// Call first on every event, with the time by which one was expected.
    pub fn detect_suspend(&mut self, expected_by: Time, now: Time) {
        if now >= expected_by.max(self.last_tick) + SUSPEND_THRESHOLD {
            (self.liveness, self.next_ping) = (Liveness::Resumed, now);
        }
        self.last_tick = now;
    }

    pub fn on_received(&mut self) {
        // What was buffered during a sleep says nothing about the link now.
        if self.liveness != Liveness::Resumed {
            self.liveness = Liveness::Alive;
        }
    }

    /// True from a sleep until the server has answered. Till then a token may be on its way.
    pub fn awaits_reply_after_resume(&self) -> bool {
        matches!(self.liveness, Liveness::Resumed | Liveness::AwaitingPongAfterResume)
    }

    /// Whether to ping now. Fails if the last ping has had a whole interval and no answer.
    pub fn should_ping(&mut self, now: Time) -> Result<bool> {
        if now < self.next_ping {
            return Ok(false);
        }
        self.liveness = match self.liveness {
            Liveness::Alive => Liveness::AwaitingPong,
            Liveness::Resumed => Liveness::AwaitingPongAfterResume,
            Liveness::AwaitingPong | Liveness::AwaitingPongAfterResume => {
                return Err(Error::transport(
                    ErrorKind::ConnectionLost,
                    "mod.io stopped answering",
                ));
            }
        };
        self.next_ping = now + self.interval;
        Ok(true)
    }
}
