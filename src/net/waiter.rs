//! The one place where a worker sleeps: until there is data, a deadline or a cancel.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use mio::net::TcpStream;
use mio::{Events, Interest, Poll, Token, Waker};

use crate::clock::{self, Time};
use crate::error::{Error, ErrorKind, Result};
use crate::sync::lock;

const WAKER: Token = Token(usize::MAX);
/// The system's timers stop during suspend, so no single sleep is longer than this.
const LONGEST_WAIT: Duration = Duration::from_millis(1500);

/// Stops or wakes a worker from any thread, without waiting.
#[derive(Default)]
pub struct Canceller {
    cancelled: AtomicBool,
    /// Weak, so that an ended worker holds no descriptor.
    waker: Mutex<Weak<Waker>>,
}

impl Canceller {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::SeqCst);
        self.wake();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::SeqCst)
    }

    /// Has the worker look again at what it waits for.
    pub fn wake(&self) {
        wake(&lock(&self.waker));
    }
}

fn wake(waker: &Weak<Waker>) {
    if let Some(waker) = waker.upgrade() {
        // If this fails, the worker still wakes within LONGEST_WAIT.
        let _ = waker.wake();
    }
}

/// Belongs to one worker thread, which has one connection at a time.
pub struct Waiter {
    poll: RefCell<Poll>,
    events: RefCell<Events>,
    waker: Arc<Waker>,
    canceller: Arc<Canceller>,
    deadline: Cell<Time>,
    /// When the worker should next see the clock, if the device stays awake.
    expected_wake_time: Cell<Time>,
    resumed_at: Cell<Time>,
    /// Whether the connection itself has ended. A failed TLS handshake does not give its socket
    /// back, and this tells a reset from a bad certificate.
    pub(super) connection_closed: Cell<bool>,
}

impl Waiter {
    pub fn new(canceller: Arc<Canceller>) -> Result<Self> {
        let exhausted = |cause| Error::out_of_resource("a file descriptor", cause);
        let poll = Poll::new().map_err(exhausted)?;
        let waker = Arc::new(Waker::new(poll.registry(), WAKER).map_err(exhausted)?);
        *lock(&canceller.waker) = Arc::downgrade(&waker);
        Ok(Self {
            poll: RefCell::new(poll),
            events: RefCell::new(Events::with_capacity(8)),
            waker,
            canceller,
            deadline: Cell::default(),
            expected_wake_time: clock::now().into(),
            resumed_at: Cell::default(),
            connection_closed: Cell::default(),
        })
    }

    /// Every call that blocks gives up at this time.
    pub fn set_deadline(&self, deadline: Time) {
        self.deadline.set(deadline);
    }

    /// When the device was last seen to wake from a sleep, or zero.
    pub fn resumed_at(&self) -> Time {
        self.now_detecting_suspend();
        self.resumed_at.get()
    }

    fn now_detecting_suspend(&self) -> Time {
        let now = clock::now();
        if now >= self.expected_wake_time.replace(now) + clock::SUSPEND_THRESHOLD {
            self.resumed_at.set(now);
        }
        now
    }

    pub fn require_not_cancelled(&self) -> Result<()> {
        match self.is_cancelled() {
            // Its kind is final, which ends the worker. After a free, nobody sees it.
            true => Err(Error::new(ErrorKind::Internal, "The process is exiting.")),
            false => Ok(()),
        }
    }

    /// The error for a call that gave up. `doing` completes "Timed out while …".
    pub(super) fn timeout_error(&self, doing: impl Display) -> Error {
        let timeout = || Error::transport(ErrorKind::Timeout, format!("Timed out while {doing}"));
        self.require_not_cancelled().err().unwrap_or_else(timeout)
    }

    pub fn wait_until(&self, time: Time) -> Result<()> {
        self.set_deadline(time);
        while self.wait_for_event() {}
        self.require_not_cancelled()
    }

    /// With no deadline. Whoever changes the answer must call [`Canceller::wake`].
    pub fn wait_while(&self, is_waiting: impl Fn() -> bool) -> Result<()> {
        self.set_deadline(Time::MAX);
        while is_waiting() && self.wait_for_event() {}
        self.require_not_cancelled()
    }

    /// Sleeps until something may have happened. False, at once, if it is time to give up.
    pub(super) fn wait_for_event(&self) -> bool {
        self.wait_for_event_until(Time::MAX)
    }

    /// Like [`wait_for_event`](Self::wait_for_event), but wakes by `time`.
    pub(super) fn wait_for_event_until(&self, time: Time) -> bool {
        let now = self.now_detecting_suspend();
        if self.is_cancelled() || now >= self.deadline.get() {
            return false;
        }
        let timeout = self.deadline.get().min(time).saturating_sub(now).min(LONGEST_WAIT);
        self.expected_wake_time.set(now + timeout);
        let mut events = self.events.borrow_mut();
        if let Err(error) = self.poll.borrow_mut().poll(&mut events, Some(timeout))
            && error.kind() != io::ErrorKind::Interrupted
        {
            // The host has closed our descriptor. Carry on without spinning.
            std::thread::sleep(timeout);
        }
        self.now_detecting_suspend();
        true
    }

    /// Whether the last wait was ended by the socket with this token.
    pub(super) fn is_ready(&self, token: Token) -> bool {
        self.events.borrow().iter().any(|event| event.token() == token)
    }

    pub(super) fn register(&self, stream: &mut TcpStream, token: Token) -> io::Result<()> {
        self.poll.borrow().registry().register(stream, token, Interest::WRITABLE)
    }

    pub(super) fn reregister(&self, stream: &mut TcpStream, interest: Interest) -> io::Result<()> {
        self.poll.borrow().registry().reregister(stream, Token(0), interest)
    }

    /// Ends a wait from another thread.
    pub(super) fn wake_callback(&self) -> impl FnOnce() + Send + 'static {
        let waker = Arc::downgrade(&self.waker);
        move || wake(&waker)
    }

    pub(super) fn is_past_deadline(&self) -> bool {
        clock::now() >= self.deadline.get()
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.canceller.is_cancelled()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cancel_wakes_the_worker_and_stops_later_waits() {
        let canceller = Arc::new(Canceller::default());
        let waiter = Waiter::new(canceller.clone()).unwrap();
        waiter.set_deadline(Time::MAX);
        canceller.cancel();
        assert!(!waiter.wait_for_event());
        waiter.poll.borrow_mut().poll(&mut waiter.events.borrow_mut(), Some(LONGEST_WAIT)).unwrap();
        assert!(waiter.is_ready(WAKER));
    }
}
