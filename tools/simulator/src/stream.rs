//! An accepted connection, which the endpoints read and write.
//!
//! The connection uses TLS if the client starts a handshake, so that one port serves both `ws://`
//! and `wss://`.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

use rustls::{ServerConfig, ServerConnection};

const TLS_HANDSHAKE_RECORD: u8 = 0x16;

pub struct Stream {
    pub socket: TcpStream,
    tls: Option<ServerConnection>,
}

impl Stream {
    pub fn accept(socket: TcpStream, tls: Arc<ServerConfig>) -> io::Result<Self> {
        socket.set_nodelay(true)?;
        let mut first = [0];
        socket.peek(&mut first)?;
        let tls = (first[0] == TLS_HANDSHAKE_RECORD).then(|| ServerConnection::new(tls));
        Ok(Self { socket, tls: tls.transpose().map_err(io::Error::other)? })
    }

    /// Reads and discards everything, and answers nothing, until the client closes the connection.
    pub fn discard_until_closed(&mut self) -> io::Result<()> {
        self.socket.set_read_timeout(None)?;
        io::copy(&mut self.socket, &mut io::sink()).map(drop)
    }

    /// Makes dropping the stream send a TCP reset instead of closing in an orderly way.
    pub fn reset_on_drop(&self) -> io::Result<()> {
        socket2::SockRef::from(&self.socket).set_linger(Some(Duration::ZERO))
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.tls {
            Some(tls) => rustls::Stream::new(tls, &mut self.socket).read(buffer),
            None => self.socket.read(buffer),
        }
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.tls {
            Some(tls) => rustls::Stream::new(tls, &mut self.socket).write(bytes),
            None => self.socket.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.tls {
            Some(tls) => rustls::Stream::new(tls, &mut self.socket).flush(),
            None => Ok(()),
        }
    }
}
