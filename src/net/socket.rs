//! A TCP connection that blocks through a [`Waiter`].

use std::io::{self, ErrorKind, Read, Write};

use mio::Interest;
use mio::net::TcpStream;

use super::waiter::Waiter;
use crate::limits;

/// How much is still read past a deadline: room for what has arrived, but not for a flood.
const MAX_LATE_BYTES: usize = 4 * limits::MAX_MESSAGE;

pub trait ReadWrite: Read + Write {}
impl<T: Read + Write> ReadWrite for T {}

/// A connection, with or without TLS. It fails with `WouldBlock` at the deadline or on a cancel.
pub type Stream<'w> = Box<dyn ReadWrite + 'w>;

/// Giving up is `WouldBlock`, which TLS and tungstenite can resume from.
pub struct Socket<'w> {
    stream: TcpStream,
    waiter: &'w Waiter,
    interest: Interest,
    late_bytes: usize,
}

impl<'w> Socket<'w> {
    /// `stream` is connected, and `waiter` watches it.
    pub fn new(stream: TcpStream, waiter: &'w Waiter) -> Self {
        waiter.connection_closed.set(false);
        Self { stream, waiter, interest: Interest::WRITABLE, late_bytes: 0 }
    }

    fn block_on(
        &mut self,
        interest: Interest,
        mut attempt: impl FnMut(&mut TcpStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match attempt(&mut self.stream) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    // One direction at a time: Windows reports a writable socket over and over.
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
        // A read that finds data never waits, so a peer that keeps sending would otherwise
        // outlast both a cancel and the deadline.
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
            // A token may still be unread on a broken link, and a failed pong must not hide it.
            // The read that follows it reports the break.
            Err(error) if error.kind() != ErrorKind::WouldBlock => Ok(bytes.len()),
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
