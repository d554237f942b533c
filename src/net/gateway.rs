//! The WebSocket connection to mod.io's gateway, over which a login receives a code and then a
//! token. This file sends and receives the messages, and `protocol::gateway` parses them.

use std::io;

use tungstenite::error::ProtocolError;
use tungstenite::handshake::client::generate_key;
use tungstenite::protocol::frame::coding::CloseCode;
use tungstenite::protocol::{CloseFrame, Role, WebSocketConfig};
use tungstenite::{Bytes, Message, WebSocket};
use zeroize::Zeroize;

use super::{connect::connect, http::send_request};
use super::{socket::Stream, tls::readable_cause, waiter::Waiter};
use crate::clock::{self, Time};
use crate::config::ValidatedConfig;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::protocol::clock_readings::ClockReadings;
use crate::protocol::{gateway, websocket_upgrade};
use crate::string_utils::sanitize_line;

/// The size of the read buffer, which is large enough for a typical token message. tungstenite's
/// default would cost 128 KiB for each login.
const READ_BUFFER_BYTES: usize = 4096;
/// The size limit of the write buffer. Without a limit, pongs would pile up there if a server kept
/// sending pings and never read the replies.
const MAX_WRITE_BUFFER_BYTES: usize = 4096;

/// The result of one [`Gateway::read`].
#[derive(Debug, PartialEq)]
pub enum Incoming<'a> {
    /// The payload of a text or binary message.
    Message(&'a [u8]),
    /// A ping or a pong arrived.
    Control,
    /// Nothing arrived before the deadline.
    Nothing,
}

/// An open WebSocket to the gateway. Dropping it sends a Close frame.
pub struct Gateway<'w> {
    socket: WebSocket<Stream<'w>>,
    waiter: &'w Waiter,
    /// If the gateway has not answered the request for a code by this time, its address is recorded
    /// as stalled, so that the next connection tries other addresses first. The field is `None`
    /// once the gateway has answered, because a long silence is normal while the player enters the
    /// code.
    first_answer_deadline: Option<Time>,
    /// The message that [`read`](Self::read) last returned. This field must be declared after
    /// `socket`, so that it is dropped after `socket`. The message shares tungstenite's buffer, and
    /// can be wiped only once tungstenite has released that buffer.
    last_message: WipedOnDrop,
}

impl<'w> Gateway<'w> {
    /// Connects, upgrades to a WebSocket and requests a code, all before the waiter's deadline.
    /// Also returns the server's time, which is needed to work out when a code expires.
    pub fn open(config: &ValidatedConfig, waiter: &'w Waiter) -> Result<(Self, ClockReadings)> {
        let url = &config.gateway.url;
        let mut stream = connect(&config.gateway, &config.roots, waiter)?;
        let websocket_key = generate_key();
        let request = websocket_upgrade::request(url, &config.headers, &websocket_key);
        let response = send_request(&mut stream, request, &url.address, waiter)?;
        websocket_upgrade::check(&response, &websocket_key)?;
        let clock_readings = ClockReadings {
            monotonic: clock::now(),
            device_unix_ms: clock::unix_ms(),
            server_unix_s: response.date("date"),
        };
        let mut gateway = Self::from_stream(stream, response.unparsed, waiter);
        gateway.send(Message::text(gateway::request(config.game_id)));
        Ok((gateway, clock_readings))
    }

    /// Wraps a stream that has completed the upgrade. `already_read` holds any frames that arrived
    /// together with the upgrade response.
    fn from_stream(stream: Stream<'w>, already_read: Vec<u8>, waiter: &'w Waiter) -> Self {
        let config = WebSocketConfig::default()
            .read_buffer_size(READ_BUFFER_BYTES)
            .write_buffer_size(0)
            .max_write_buffer_size(MAX_WRITE_BUFFER_BYTES)
            .max_frame_size(Some(limits::MAX_MESSAGE))
            .max_message_size(Some(limits::MAX_MESSAGE));
        let socket =
            WebSocket::from_partially_read(stream, already_read, Role::Client, Some(config));
        let first_answer_deadline = Some(waiter.deadline());
        Self { socket, waiter, first_answer_deadline, last_message: WipedOnDrop::default() }
    }

    /// Sends a WebSocket ping.
    pub fn ping(&mut self) {
        self.send(Message::Ping(Bytes::new()));
    }

    /// Sends `message` and ignores any error. If the connection is broken, a later `read` reports
    /// the failure. `read` first returns the messages that have already arrived, and one of those
    /// may be the token.
    fn send(&mut self, message: Message) {
        let _ = self.socket.send(message);
    }

    /// Waits until `deadline` for the next message. A message that has already arrived is returned
    /// even if the deadline has passed.
    pub fn read(&mut self, deadline: Time) -> Result<Incoming<'_>> {
        self.waiter.set_deadline(deadline);
        match self.socket.read() {
            Ok(message @ (Message::Text(_) | Message::Binary(_))) => {
                self.last_message = WipedOnDrop(message.into_data());
                self.first_answer_deadline.take_if(|_| gateway::is_answer(&self.last_message.0));
                Ok(Incoming::Message(&self.last_message.0))
            }
            Ok(Message::Close(frame)) => Err(close_error(frame)),
            Ok(_) => Ok(Incoming::Control),
            Err(tungstenite::Error::Io(cause)) if cause.kind() == io::ErrorKind::WouldBlock => {
                // Record the stall now, instead of when the gateway is dropped. The game may retry
                // as soon as it sees the failure, and that retry needs the record.
                if self.first_answer_deadline.is_some_and(|deadline| clock::now() >= deadline) {
                    self.waiter.record_stall();
                }
                self.waiter.require_not_cancelled().map(|()| Incoming::Nothing)
            }
            Err(cause) => Err(read_error(cause)),
        }
    }
}

impl Drop for Gateway<'_> {
    fn drop(&mut self) {
        // With a deadline in the past, sending the Close frame cannot block.
        self.waiter.set_deadline(Time::ZERO);
        let _ = self.socket.close(Some(CloseFrame { code: CloseCode::Normal, reason: "".into() }));
    }
}

/// The bytes of a message, which may contain the token. They are zeroed on drop, unless something
/// else still shares their buffer.
#[derive(Default)]
struct WipedOnDrop(Bytes);

impl Drop for WipedOnDrop {
    fn drop(&mut self) {
        if let Ok(mut bytes) = std::mem::take(&mut self.0).try_into_mut() {
            bytes[..].zeroize();
        }
    }
}

/// Builds the error for a Close frame from the server.
fn close_error(frame: Option<CloseFrame>) -> Error {
    let detail = frame.map(|frame| sanitize_line(&format!("{} {}", frame.code, frame.reason)));
    let detail = detail.map(|detail| format!(" ({detail})")).unwrap_or_default();
    let cause = format!("mod.io closed the connection{detail}");
    Error::with_advice(ErrorKind::ConnectionLost, cause, "Try again, and report it if it recurs.")
}

/// Converts an error from tungstenite. Invalid or oversized data gives a `Protocol` error, and
/// anything else gives `ConnectionLost`.
fn read_error(cause: tungstenite::Error) -> Error {
    use tungstenite::Error::{Capacity, Protocol, Utf8};
    match cause {
        Capacity(_) => Error::protocol(format!("a message of over {} bytes", limits::MAX_MESSAGE)),
        Utf8(_) => Error::protocol("a text frame that is not UTF-8"),
        Protocol(violation) if violation != ProtocolError::ResetWithoutClosingHandshake => {
            Error::protocol(format!("an invalid WebSocket frame ({violation})"))
        }
        _ => {
            let cause = format!("The connection dropped ({})", readable_cause(cause));
            Error::transport(ErrorKind::ConnectionLost, cause)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A stream that returns its bytes in pieces of random size, and sometimes fails with
    /// `WouldBlock`.
    struct FragmentingStream(io::Cursor<Vec<u8>>, fastrand::Rng);

    impl io::Read for FragmentingStream {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            match self.1.usize(..9).min(buffer.len()) {
                0 => Err(io::ErrorKind::WouldBlock.into()),
                count => self.0.read(&mut buffer[..count]),
            }
        }
    }

    impl io::Write for FragmentingStream {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn messages_are_the_same_however_the_bytes_are_split() {
        // The frames are the text "code", then the text "tokén" in two fragments, then a Close
        // frame. The fragments split the two bytes of the é, and have a ping between them.
        let frames = b"\x81\x04code\x01\x04tok\xc3\x89\x00\x80\x02\xa9n\x88\x02\x03\xe8";
        let waiter = Waiter::new(Default::default()).unwrap();
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (with_upgrade, later) = frames.split_at(rng.usize(..=frames.len()));
            let stream = FragmentingStream(io::Cursor::new(later.into()), rng);
            let mut gateway = Gateway::from_stream(Box::new(stream), with_upgrade.into(), &waiter);
            let mut messages = Vec::new();
            let end = loop {
                match gateway.read(Time::ZERO) {
                    Ok(Incoming::Message(bytes)) => messages.push(bytes.to_vec()),
                    Ok(_) => {}
                    Err(error) => break error,
                }
            };
            assert_eq!(messages, ["code".as_bytes(), "tokén".as_bytes()], "seed {seed}");
            assert!(end.message().starts_with("mod.io closed the connection (1000)"), "{end}");
        }
    }
}
