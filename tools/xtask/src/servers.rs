//! Starts the loopback servers that the C, C++, C# and GDScript tests connect to.
//!
//! The test suites and the demo call it. A test program finds the servers in environment variables.

use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use modio_dl_simulator::{Certificate, Options, Simulator};
use socket2::{Domain, Socket, Type};

use crate::files;
use crate::shell::{Run, require_in};

/// A simulator for each kind of certificate, and some ports that stall or refuse connections. Each
/// test program needs a new set, because a simulator remembers which step it has reached.
pub struct Servers {
    /// The environment variables that give a test program the URLs and root certificates.
    pub variables: Vec<(String, String)>,
    _held_open: Vec<Socket>,
}

impl Servers {
    pub fn start() -> Result<Self> {
        let mut variables = Vec::new();
        for (name, certificate) in [
            ("VALID", Certificate::Valid),
            ("UNTRUSTED", Certificate::Untrusted),
            ("EXPIRED", Certificate::Expired),
            ("MISNAMED", Certificate::Misnamed),
        ] {
            let simulator = Simulator::start(Options { certificate, ..Options::default() })?;
            variables.push((format!("{name}_URL"), simulator.gateway_url()));
            if certificate == Certificate::Valid {
                variables.push(("API_URL".into(), simulator.api_url()));
            }
            variables.push((format!("{name}_CA"), simulator.ca_pem));
        }

        let mut held_open = Vec::new();
        let mut name = |name: &str, address: SocketAddr| {
            variables.push((name.into(), format!("wss://{address}/")));
        };
        let any_port = SocketAddr::from((Ipv4Addr::LOCALHOST, 0));

        let never_accepts = TcpListener::bind(any_port)?;
        name("STALLED_TLS_URL", never_accepts.local_addr()?);
        held_open.push(never_accepts.into());

        if cfg!(target_os = "linux") {
            // Linux ignores new connections while a listener's backlog is full, so connecting
            // stalls.
            let full = Socket::new(Domain::IPV4, Type::STREAM, None)?;
            full.bind(&any_port.into())?;
            full.listen(0)?;
            let full = TcpListener::from(full);
            name("STALLED_CONNECT_URL", full.local_addr()?);
            held_open.extend([TcpStream::connect(full.local_addr()?)?.into(), full.into()]);
        }
        name("CLOSED_URL", TcpListener::bind(any_port)?.local_addr()?);
        Ok(Self { variables, _held_open: held_open })
    }
}

/// Runs a test program with new servers, and with an empty folder in `STORE_DIR`.
pub fn run(command: &mut Command) -> Result<()> {
    let (servers, store) = (Servers::start()?, files::scratch()?);
    command.envs(servers.variables.clone()).env("STORE_DIR", store.path()).run()
}

/// Starts a simulator whose steps are `play`, in the syntax of `--play`.
pub fn playing(certificate: Certificate, play: &str) -> Result<Simulator> {
    let play = play.parse().map_err(anyhow::Error::msg)?;
    Ok(Simulator::start(Options { play, certificate, ..Options::default() })?)
}

/// Starts a simulator whose steps are `play`, and returns the command-line arguments that point an
/// example program at it. The root certificate is written into `folder`.
pub fn for_example(certificate: Certificate, play: &str, folder: &Path) -> Result<[String; 4]> {
    let simulator = playing(certificate, play)?;
    let ca_file = folder.join("simulator-ca.pem");
    files::write(&ca_file, &simulator.ca_pem)?;
    Ok(["3".into(), simulator.gateway_url(), simulator.api_url(), ca_file.display().to_string()])
}

/// Runs a build of the login example, and fails unless it signs in after one renewal.
pub fn expect_login(example: &mut Command, certificate: Certificate) -> Result<()> {
    let folder = files::scratch()?;
    let arguments = for_example(certificate, "reset:100,approve:100", folder.path())?;
    require_in(&example.args(arguments).read()?, "Signed in. Token: simulate...")
}
