//! A TCP socket with blocking reads and writes that stop at a deadline or on a cancel. TLS, HTTP
//! and the WebSocket all run on top of it, so one deadline and one cancel cover them all.

use std::io::{self, ErrorKind, Read, Write};

use mio::Interest;
use mio::net::TcpStream;

use super::waiter::Waiter;
use crate::limits;

/// How many bytes may still be read after the deadline. That is enough for the data that arrived in
/// time, and it stops a server that never pauses from keeping the worker busy.
const MAX_LATE_BYTES: usize = 4 * limits::MAX_MESSAGE;

/// Combines `Read` and `Write`, because a trait object can name only one such trait.
pub trait ReadWrite: Read + Write {}
impl<T: Read + Write> ReadWrite for T {}

/// A connection, with or without TLS. Reads and writes fail with `WouldBlock` at the deadline or on
/// a cancel. `'w` is the lifetime of the [`Waiter`].
pub type Stream<'w> = Box<dyn ReadWrite + 'w>;

/// A non-blocking TCP stream that behaves like a blocking one by waiting on a [`Waiter`].
///
/// It reports a timeout or a cancel as `WouldBlock`, because TLS and tungstenite can continue after
/// that error, and treat other errors as fatal.
pub struct Socket<'w> {
    stream: TcpStream,
    waiter: &'w Waiter,
    /// The direction that the stream is currently registered for.
    interest: Interest,
    /// How many bytes have been read since the deadline passed.
    late_bytes: usize,
}

impl<'w> Socket<'w> {
    /// Wraps `stream`, which must be connected and already registered with `waiter`.
    pub fn new(stream: TcpStream, waiter: &'w Waiter) -> Self {
        waiter.connection_closed.set(false);
        Self { stream, waiter, interest: Interest::WRITABLE, late_bytes: 0 }
    }

    /// Calls `attempt` until it no longer returns `WouldBlock`, and waits for the socket in
    /// between.
    fn block_on(
        &mut self,
        interest: Interest,
        mut attempt: impl FnMut(&mut TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(&mut self.stream) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    // Register only the direction that is needed. Windows reports a writable socket
                    // again and again, which would turn a wait for data into a busy loop.
                    if std::mem::replace(&mut self.interest, interest) != interest {
                        self.waiter.reregister(&mut self.stream, interest)?;
                    }
                    if !self.waiter.wait_for_event() {
                        return Err(error);
                    }
                }
                result => return result,
            }
        }
    }
}

impl Read for Socket<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A read that finds data does not wait, and so does not check for a cancel or the deadline.
        // Check here, or a server that keeps sending could never be stopped.
        let late_bytes = std::mem::take(&mut self.late_bytes);
        if self.waiter.is_cancelled() || late_bytes > MAX_LATE_BYTES {
            return Err(ErrorKind::WouldBlock.into());
        }
        let result = self.block_on(Interest::READABLE, |stream| stream.read(buffer));
        match &result {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Ok(0) | Err(_) => self.waiter.connection_closed.set(true),
            Ok(count) if self.waiter.is_past_deadline() => self.late_bytes = late_bytes + count,
            Ok(_) => {}
        }
        result
    }
}

impl Write for Socket<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.block_on(Interest::WRITABLE, |stream| stream.write(bytes)) {
            // Pretend that a failed write succeeded. The token may still be unread on the broken
            // connection, and a failed pong must not lose it. A later read reports the failure.
            Err(error) if error.kind() != ErrorKind::WouldBlock => Ok(bytes.len()),
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
