//! Tells `ConnectionState` when to send a WebSocket ping, and when the server's silence means that
//! the connection is lost.

use std::time::Duration;

use crate::clock::{SUSPEND_THRESHOLD, Time};
use crate::error::{Error, ErrorKind, Result};

/// The longest time for which the worker waits without reading the clock. Timers stop during a
/// suspend, so the worker must wake this often to notice a resume promptly. Waking more often would
/// waste power.
const LONGEST_WAIT: Duration = Duration::from_millis(1500);

/// What we know about whether the server can still be reached.
#[derive(Clone, Copy, PartialEq)]
enum Liveness {
    /// No ping is waiting for an answer.
    Alive,
    /// A ping was sent, and nothing has arrived since.
    AwaitingPong,
    /// The system has just resumed from a suspend, so a ping is due at once.
    Resumed,
    /// The first ping after a suspend was sent, and nothing has arrived since.
    AwaitingPongAfterResume,
}

pub struct Heartbeat {
    interval: Duration,
    liveness: Liveness,
    next_ping: Time,
    /// When [`detect_suspend`](Self::detect_suspend) was last called.
    last_event_at: Time,
}

impl Heartbeat {
    pub fn new(interval: Duration, now: Time) -> Self {
        Self { interval, liveness: Liveness::Alive, next_ping: now + interval, last_event_at: now }
    }

    /// Returns the time at which the heartbeat next needs to run.
    pub fn wake_at(&self) -> Time {
        self.next_ping.min(self.last_event_at + LONGEST_WAIT)
    }

    /// Records a system suspend if the worker woke much later than `planned_wake`, the time at
    /// which it had asked to wake. Call this method on every event, before the other methods.
    pub fn detect_suspend(&mut self, planned_wake: Time, now: Time) {
        if now >= planned_wake.max(self.last_event_at) + SUSPEND_THRESHOLD {
            (self.liveness, self.next_ping) = (Liveness::Resumed, now);
        }
        self.last_event_at = now;
    }

    /// Records that something has arrived from the server.
    pub fn on_received(&mut self) {
        // Between a resume and our next ping, the data may have been buffered during the suspend.
        // Such data does not prove that the connection still works.
        if self.liveness != Liveness::Resumed {
            self.liveness = Liveness::Alive;
        }
    }

    /// Returns true if the system has resumed from a suspend, and the server has not yet answered
    /// the ping that follows. Any data after that ping counts as an answer. Until then, a token
    /// that was sent while the system was suspended may still arrive.
    pub fn awaits_reply_after_resume(&self) -> bool {
        matches!(self.liveness, Liveness::Resumed | Liveness::AwaitingPongAfterResume)
    }

    /// Returns whether a ping is due, and records a due ping as sent. Fails if the previous ping
    /// has had no answer for a whole interval.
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
