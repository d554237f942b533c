//! When to ping, and when silence means that the link is dead.

use std::time::Duration;

use crate::clock::{SUSPEND_THRESHOLD, Time};
use crate::error::{Error, ErrorKind, Result};

/// The longest that a session goes without a look at the clock. It keeps the ping after a sleep
/// within 2 s of waking, at under one wake-up a second.
const TICK: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Alive,
    Pinged,
    /// The device has slept, and a ping is due at once.
    Resumed,
    PingedAfterResume,
}

pub struct Heartbeat {
    interval: Duration,
    link: Link,
    next_ping: Time,
    last_look: Time,
}

impl Heartbeat {
    pub fn new(interval: Duration, now: Time) -> Self {
        Self { interval, link: Link::Alive, next_ping: now + interval, last_look: now }
    }

    pub fn wake_at(&self) -> Time {
        self.next_ping.min(self.last_look + TICK)
    }

    /// Call first on every event, with the time by which one was expected.
    pub fn look(&mut self, expected_by: Time, now: Time) {
        if now >= expected_by.max(self.last_look) + SUSPEND_THRESHOLD {
            (self.link, self.next_ping) = (Link::Resumed, now);
        }
        self.last_look = now;
    }

    pub fn heard(&mut self) {
        // What was buffered during a sleep says nothing about the link now.
        if self.link != Link::Resumed {
            self.link = Link::Alive;
        }
    }

    /// True from a sleep until the server has answered. Till then a token may be on its way.
    pub fn is_catching_up(&self) -> bool {
        matches!(self.link, Link::Resumed | Link::PingedAfterResume)
    }

    /// Whether to ping now. Fails if the last ping has had a whole interval and no answer.
    pub fn take_ping(&mut self, now: Time) -> Result<bool> {
        if now < self.next_ping {
            return Ok(false);
        }
        self.link = match self.link {
            Link::Alive => Link::Pinged,
            Link::Resumed => Link::PingedAfterResume,
            Link::Pinged | Link::PingedAfterResume => {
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
