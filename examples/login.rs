//! Signs a player in through the Rust API: `login GAME_ID [GATEWAY_URL [API_URL [CA_FILE]]]`.

use std::error::Error;
use std::time::Duration;

use modio_dl::{Config, Login, State};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut config = Config::new(arguments.next().ok_or("give the game's id")?.parse()?);
    config.gateway_url = arguments.next().unwrap_or_default();
    config.api_url = arguments.next().unwrap_or_default();
    if let Some(path) = arguments.next() {
        config.ca_pem = std::fs::read_to_string(path)?;
    }

    let login = Login::start(&config);
    let mut drawn = 0;
    loop {
        std::thread::sleep(Duration::from_millis(16));
        let status = login.poll();
        if std::mem::replace(&mut drawn, status.revision) == status.revision {
            continue;
        }
        match &status.state {
            State::Connecting(_) | State::SignedOut => println!("Connecting..."),
            State::WaitingForPlayer(code) => {
                println!("Enter {} at {}", code.code(), code.display_url())
            }
            State::SignedIn(token, _) => {
                println!("Signed in. Token: {:.8}...", token.secret().expose());
                return Ok(());
            }
            State::Failed(error) => return Err(error.message().into()),
        }
    }
}
