//! A TCP relay on loopback that adds latency, with which the benchmarks simulate a distant server.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

pub const ROUND_TRIP: Duration = Duration::from_millis(50);

/// Starts relaying to `port`, and returns the relay's own port. The relay runs until the process
/// ends. The kernel answers the TCP handshake, so the handshake is not delayed.
pub fn start(port: u16) -> io::Result<u16> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let own_port = listener.local_addr()?.port();
    thread::spawn(move || -> io::Result<()> {
        loop {
            let client = listener.accept()?.0;
            let server = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
            delay(client.try_clone()?, server.try_clone()?)?;
            delay(server, client)?;
        }
    });
    Ok(own_port)
}

/// Copies bytes in one direction on background threads, holding each back for half a round trip.
fn delay(mut from: TcpStream, mut to: TcpStream) -> io::Result<()> {
    to.set_nodelay(true)?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 16384];
        while let Ok(count @ 1..) = from.read(&mut buffer) {
            let _ = sender.send((Instant::now() + ROUND_TRIP / 2, buffer[..count].to_vec()));
        }
    });
    thread::spawn(move || {
        for (due, bytes) in receiver {
            thread::sleep(due.saturating_duration_since(Instant::now()));
            let _ = to.write_all(&bytes);
        }
        to.shutdown(Shutdown::Write)
    });
    Ok(())
}
