//! Signs a player in with the low-level [`Login`] API.
//!
//! Usage: `login GAME_ID [GATEWAY_URL [API_URL [CA_FILE]]]`, with the game's API key in the
//! environment variable `MODIO_API_KEY`. The URLs and the CA file are for a simulator.

use std::error::Error;
use std::time::Duration;

use modio_dl::{Config, Login, State, Terms};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut config = Config::new(arguments.next().ok_or("give the game's id")?.parse()?);
    config.gateway_url = arguments.next().unwrap_or_default();
    config.api_url = arguments.next().unwrap_or_default();
    if let Some(path) = arguments.next() {
        config.ca_pem = std::fs::read_to_string(path)?;
    }
    config.language = std::env::var("LANG").unwrap_or_default();
    config.api_key = std::env::var("MODIO_API_KEY").unwrap_or_default().into();
    // mod.io requires consent. Only a run against the simulator, without an API key, skips the terms.
    config.ask_consent = config.gateway_url.is_empty() || !config.api_key.expose().is_empty();

    let login = Login::start(&config);
    let mut drawn_revision = 0;
    loop {
        std::thread::sleep(Duration::from_millis(16));
        let status = login.poll();
        if std::mem::replace(&mut drawn_revision, status.revision) == status.revision {
            continue;
        }
        if let Some(terms) = &status.terms {
            terms_dialog(terms)?;
            login.agree();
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
            State::Failed(error) => {
                println!("{}", modio_dl::text(error.kind().name(), &config.language));
                return Err(error.message().into());
            }
        }
    }
}

/// Shows the terms, and returns an error unless the player agrees.
fn terms_dialog(terms: &Terms) -> Result<(), Box<dyn Error>> {
    println!("{}", terms.text());
    terms.links().iter().for_each(|link| println!("{}: {}", link.text(), link.url()));
    // Agreeing takes a whole word, so that a key that was typed ahead cannot do it.
    println!("[agree] {}  [anything else] {}", terms.agree_label(), terms.decline_label());
    let answer = std::io::stdin().lines().next().transpose()?.unwrap_or_default();
    if answer.trim().eq_ignore_ascii_case("agree") { Ok(()) } else { Err("declined".into()) }
}
