//! A mock of mod.io on loopback. It serves the gateway, the `/connect` page and three REST
//! endpoints.
//!
//! Game programmers run it as a program (`main.rs`). The tests and xtask start it in their own
//! process with [`Simulator::start`]. `docs/simulator.md` is its manual.

mod certificates;
mod connect_page;
mod gateway;
mod http;
mod options;
mod rest_api;
mod server_state;
mod stream;
mod terms;

use std::io;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;

pub use options::{ApiFault, Certificate, Dialect, Options, Play, Step, Terms};

use http::{Request, Response};
use server_state::ServerState;
use stream::Stream;

/// A running simulator. It serves until the process ends.
pub struct Simulator {
    /// The port on 127.0.0.1. It accepts both TLS and unencrypted connections.
    pub port: u16,
    /// The root certificate, which a client must set as `ca_pem` to connect over TLS.
    pub ca_pem: String,
}

impl Simulator {
    /// Creates the certificates, and starts serving on background threads.
    pub fn start(options: Options) -> io::Result<Self> {
        let (tls, ca_pem) = certificates::make(options.certificate).map_err(io::Error::other)?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, options.port))?;
        socket2::SockRef::from(&listener).listen(4096)?;
        let port = listener.local_addr()?.port();
        let server = Arc::new(ServerState::new(options, port));
        std::thread::spawn(move || {
            for socket in listener.incoming() {
                let (tls, server) = (tls.clone(), server.clone());
                let served = socket.and_then(|socket| {
                    std::thread::Builder::new().spawn(move || serve(socket, tls, &server))
                });
                if served.is_err() {
                    // The process is out of file descriptors or threads. Wait for some to be freed.
                    std::thread::sleep(Duration::from_millis(10));
                }
            }
        });
        Ok(Self { port, ca_pem })
    }

    /// Returns the URL that a client must set as `gateway_url`.
    pub fn gateway_url(&self) -> String {
        format!("wss://localhost:{}/", self.port)
    }

    /// Returns the URL that a client must set as `api_url`.
    pub fn api_url(&self) -> String {
        format!("https://localhost:{}/v1", self.port)
    }
}

/// Reads one request from `socket`, and passes it to the module that answers it.
fn serve(
    socket: TcpStream,
    tls: Arc<rustls::ServerConfig>,
    server: &ServerState,
) -> io::Result<()> {
    let mut stream = Stream::accept(socket.try_clone()?, tls.clone())?;
    let request = Request::read(&mut stream)?;
    if request.method == "CONNECT" {
        // The client is using the simulator as a proxy. Whichever host the client asks for, the
        // simulator itself serves the other end of the tunnel.
        return Response::empty(200).send(&mut stream).and_then(|()| serve(socket, tls, server));
    }
    drop(socket);
    if request.header("upgrade").eq_ignore_ascii_case("websocket") {
        return gateway::serve(stream, &request, server).map_err(io::Error::other);
    }
    let response = match request.path.as_str() {
        "/" | "/connect" => connect_page::serve(&request, server),
        path if terms::LINKED_PAGES.contains(&path) => terms::linked_page(),
        _ => match rest_api::serve(&request, server) {
            Some(response) => response,
            None => return stream.discard_until_closed(),
        },
    };
    response.send(&mut stream)
}
