//! Blocks a worker until a socket is ready, a deadline passes or the operation is cancelled.
//!
//! Each worker owns one [`Waiter`] and does all its network and timer waits through that waiter.
//! Other threads interrupt the wait through the operation's [`WorkerControl`]. The waiter also
//! detects a system suspend, by noticing that a wait lasted much longer than requested.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use mio::net::TcpStream;
use mio::{Events, Interest, Poll, Token as EventId, Waker};

use super::stalled_addresses::STALLED;
use crate::clock::{self, Time};
use crate::error::{Error, ErrorKind, Result};
use crate::sync::lock;

/// The event id that mio reports when another thread wakes the worker. It cannot clash with the
/// event ids of sockets, which count up from 0.
const WAKER: EventId = EventId(usize::MAX);
/// The longest single wait. The system's timers stop during a suspend, so a longer wait would delay
/// noticing that a deadline passed meanwhile.
const LONGEST_WAIT: Duration = Duration::from_millis(1500);

/// Lets any thread cancel or wake a worker. None of its methods waits for the worker.
#[derive(Default)]
pub struct WorkerControl {
    cancelled: AtomicBool,
    /// The reference is weak, so that the waker's file descriptor closes when the worker ends.
    waker: Mutex<Weak<Waker>>,
}

impl WorkerControl {
    /// Cancels the operation: the worker's current wait and all its later waits end immediately.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::SeqCst);
        self.wake();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::SeqCst)
    }

    /// Wakes the worker, so that the worker rechecks the condition that it is waiting for.
    pub fn wake(&self) {
        wake(&lock(&self.waker));
    }
}

/// Ends the worker's current wait. Does nothing if the worker has already finished.
fn wake(waker: &Weak<Waker>) {
    if let Some(waker) = waker.upgrade() {
        // If waking fails, the worker's wait still ends within `LONGEST_WAIT`.
        let _ = waker.wake();
    }
}

/// The event loop and the current deadline of one worker. A worker has one connection at a time, so
/// the waiter also holds what is known about that connection.
pub struct Waiter {
    poll: RefCell<Poll>,
    events: RefCell<Events>,
    waker: Arc<Waker>,
    control: Arc<WorkerControl>,
    deadline: Cell<Time>,
    /// The time by which the worker expects to read the clock again. A much later reading means
    /// that the system was suspended.
    expected_wake_time: Cell<Time>,
    /// When the waiter last noticed that the system had resumed from a suspend, or zero if it never
    /// has.
    resumed_at: Cell<Time>,
    /// Whether the server closed or reset the connection. The TLS code needs this flag to tell a
    /// dropped connection from a bad certificate. The flag is here and not in `Socket`, because a
    /// failed handshake does not give the socket back.
    pub(super) connection_closed: Cell<bool>,
    /// The address of the current connection, and the time at which it connected. The field is
    /// `None` during the DNS lookup and the TCP handshake.
    pub(super) peer: Cell<Option<(SocketAddr, Time)>>,
}

impl Waiter {
    /// Creates a waiter that `control` can interrupt. Call `set_deadline` before any network call.
    pub fn new(control: Arc<WorkerControl>) -> Result<Self> {
        let no_descriptor = |cause| Error::out_of_resource("a file descriptor", cause);
        let poll = Poll::new().map_err(no_descriptor)?;
        let waker = Arc::new(Waker::new(poll.registry(), WAKER).map_err(no_descriptor)?);
        *lock(&control.waker) = Arc::downgrade(&waker);
        Ok(Self {
            poll: RefCell::new(poll),
            events: RefCell::new(Events::with_capacity(8)),
            waker,
            control,
            deadline: Cell::default(),
            expected_wake_time: clock::now().into(),
            resumed_at: Cell::default(),
            connection_closed: Cell::default(),
            peer: Cell::default(),
        })
    }

    /// Sets the time at which every later blocking call times out.
    pub fn set_deadline(&self, deadline: Time) {
        self.deadline.set(deadline);
    }

    /// Returns when the system last resumed from a suspend, or zero if this waiter has seen none.
    pub fn resumed_at(&self) -> Time {
        self.now_detecting_suspend();
        self.resumed_at.get()
    }

    /// Returns the current time. If the time is much later than expected, also records that the
    /// system has resumed from a suspend.
    fn now_detecting_suspend(&self) -> Time {
        let now = clock::now();
        if now >= self.expected_wake_time.replace(now) + clock::SUSPEND_THRESHOLD {
            self.resumed_at.set(now);
        }
        now
    }

    /// Returns an error if the operation has been cancelled.
    pub fn require_not_cancelled(&self) -> Result<()> {
        match self.is_cancelled() {
            // A login never retries after an `Internal` error, so this error ends the worker. The
            // message mentions exiting because a game can see this error only when the library's
            // exit handler has cancelled the operation. After any other cancellation, nobody polls
            // the result.
            true => Err(Error::new(ErrorKind::Internal, "The process is exiting.")),
            false => Ok(()),
        }
    }

    /// Returns the error for a wait that ended without a result. That error is a timeout, unless
    /// the operation was cancelled. `doing` completes the sentence "Timed out while …". If a
    /// connection is open, this function also calls [`record_stall`](Self::record_stall).
    pub(super) fn timeout_error(&self, doing: impl Display) -> Error {
        self.record_stall();
        let timeout = || Error::transport(ErrorKind::Timeout, format!("Timed out while {doing}"));
        self.require_not_cancelled().err().unwrap_or_else(timeout)
    }

    /// Records that the connected address timed out, so that the next connection tries that address
    /// last. Records nothing if the operation was cancelled, or if the system has been suspended
    /// since the connection opened, because the address is then not to blame.
    pub(super) fn record_stall(&self) {
        if let Some((address, connected_at)) = self.peer.get()
            && !self.is_cancelled()
            && self.resumed_at() <= connected_at
        {
            lock(&STALLED).record(address);
        }
    }

    /// Records that the connected address answered, which clears any earlier stall of that address.
    pub(super) fn record_response(&self) {
        if let Some((address, _)) = self.peer.get() {
            lock(&STALLED).forget(address);
        }
    }

    /// Returns the time at which blocking calls time out.
    pub(super) fn deadline(&self) -> Time {
        self.deadline.get()
    }

    /// Sets the deadline to `time`, and blocks until then. Returns an error if the operation is
    /// cancelled first.
    pub fn wait_until(&self, time: Time) -> Result<()> {
        self.set_deadline(time);
        while self.wait_for_event() {}
        self.require_not_cancelled()
    }

    /// Removes the deadline, and blocks for as long as `is_waiting` returns true. Returns an error
    /// if the operation is cancelled first. Code that changes the condition must call
    /// [`WorkerControl::wake`].
    pub fn wait_while(&self, is_waiting: impl Fn() -> bool) -> Result<()> {
        self.set_deadline(Time::MAX);
        while is_waiting() && self.wait_for_event() {}
        self.require_not_cancelled()
    }

    /// Blocks until a socket may be ready or another thread wakes the worker, and returns true. The
    /// wait can also end with no event, after `LONGEST_WAIT` or at the deadline, so call this
    /// function in a loop. Returns false, without blocking, if the deadline has passed or the
    /// operation is cancelled.
    pub(super) fn wait_for_event(&self) -> bool {
        self.wait_for_event_until(Time::MAX)
    }

    /// Does the same as [`wait_for_event`](Self::wait_for_event), but returns no later than `time`.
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
            // mio's `poll` fails only if the game has closed the waiter's file descriptor. Sleep
            // instead, to avoid a busy loop.
            std::thread::sleep(timeout);
        }
        self.now_detecting_suspend();
        true
    }

    /// Returns whether the last wait reported an event for the socket registered under `event_id`.
    pub(super) fn is_ready(&self, event_id: EventId) -> bool {
        self.events.borrow().iter().any(|event| event.token() == event_id)
    }

    /// Registers a connecting socket, so that a wait ends when the socket connects or fails.
    pub(super) fn register(&self, stream: &mut TcpStream, event_id: EventId) -> io::Result<()> {
        self.poll.borrow().registry().register(stream, event_id, Interest::WRITABLE)
    }

    /// Chooses which event on the connected socket ends a wait: becoming readable, or becoming
    /// writable. The event id no longer matters, because only one socket is left.
    pub(super) fn reregister(&self, stream: &mut TcpStream, interest: Interest) -> io::Result<()> {
        self.poll.borrow().registry().reregister(stream, EventId(0), interest)
    }

    /// Returns a function that another thread can call to end the current wait.
    pub(super) fn wake_callback(&self) -> impl FnOnce() + Send + 'static {
        let waker = Arc::downgrade(&self.waker);
        move || wake(&waker)
    }

    pub(super) fn is_past_deadline(&self) -> bool {
        clock::now() >= self.deadline.get()
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cancel_wakes_the_worker_and_stops_later_waits() {
        let control = Arc::new(WorkerControl::default());
        let waiter = Waiter::new(control.clone()).unwrap();
        waiter.set_deadline(Time::MAX);
        control.cancel();
        assert!(!waiter.wait_for_event());
        waiter.poll.borrow_mut().poll(&mut waiter.events.borrow_mut(), Some(LONGEST_WAIT)).unwrap();
        assert!(waiter.is_ready(WAKER));
    }
}
