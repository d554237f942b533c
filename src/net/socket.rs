//! A TCP socket whose reads and writes block until they finish, the deadline passes or the
//! operation is cancelled. TLS, HTTP and the WebSocket all run on top of this socket, so they all
//! obey the same deadline and the same cancellation.

use std::io::{self, ErrorKind, Read, Write};

use mio::Interest;
use mio::net::TcpStream;

use super::waiter::Waiter;
use crate::limits;

/// How many bytes may still be read after the deadline. Reading late is allowed so that the worker
/// gets the data that arrived in time. Without a limit, a server that never pauses could keep the
/// worker busy for ever.
const MAX_LATE_BYTES: usize = 4 * limits::MAX_MESSAGE;

/// Combines `Read` and `Write`, because Rust does not allow `dyn Read + Write`.
pub trait ReadWrite: Read + Write {}
impl<T: Read + Write> ReadWrite for T {}

/// A connection, with or without TLS. Reads and writes fail with `WouldBlock` when the deadline
/// passes or the operation is cancelled. `'w` is the lifetime of the [`Waiter`].
pub type Stream<'w> = Box<dyn ReadWrite + 'w>;

/// A non-blocking TCP stream that behaves like a blocking one by waiting on a [`Waiter`].
///
/// The socket reports a timeout or a cancellation as `WouldBlock`. The TLS libraries and
/// tungstenite can continue after that error, whereas they treat other errors as fatal.
pub struct Socket<'w> {
    stream: TcpStream,
    waiter: &'w Waiter,
    /// Whether the waiter currently watches for the stream to become readable or to become
    /// writable.
    interest: Interest,
    /// How many bytes have been read after the deadline without a break. See [`MAX_LATE_BYTES`].
    /// The count returns to zero when a read gets no data, or finishes before the deadline.
    late_bytes: usize,
}

impl<'w> Socket<'w> {
    /// Wraps `stream`, which must be connected and already registered with `waiter`.
    pub fn new(stream: TcpStream, waiter: &'w Waiter) -> Self {
        waiter.connection_closed.set(false);
        Self { stream, waiter, interest: Interest::WRITABLE, late_bytes: 0 }
    }

    /// Calls `attempt` until it no longer returns `WouldBlock`, and waits for the socket between
    /// the calls. Gives up with `WouldBlock` if the deadline passes or the operation is cancelled.
    fn block_on(
        &mut self,
        interest: Interest,
        mut attempt: impl FnMut(&mut TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(&mut self.stream) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    // Watch only for what `attempt` needs: reading or writing. Windows reports a
                    // writable socket again and again, which would turn a wait for data into a busy
                    // loop.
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
        // `block_on` checks the deadline and the cancellation only when it has to wait for data.
        // Check here too, or a server that keeps sending could never be stopped.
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
            // Pretend that a failed write succeeded. The broken connection may still hold an unread
            // token, which would be lost if a failure to send a pong ended the login. A later read
            // reports the failure.
            Err(error) if error.kind() != ErrorKind::WouldBlock => Ok(bytes.len()),
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
