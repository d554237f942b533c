//! A complete renderer for a [`Screen`], in a terminal. To press a button, type its label and Enter.
//!
//! Usage: `screen GAME_ID [GATEWAY_URL API_URL]`, with the game's API key in the environment
//! variable `MODIO_API_KEY`. The URLs are for a simulator.

use std::error::Error;
use std::sync::mpsc;
use std::time::Duration;

use modio_dl::{Config, ItemKind, Screen, State};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut config = Config::new(arguments.next().ok_or("give the game's id")?.parse()?);
    config.gateway_url = arguments.next().unwrap_or_default();
    config.api_url = arguments.next().unwrap_or_default();
    config.api_key = std::env::var("MODIO_API_KEY").unwrap_or_default().into();
    config.ask_consent = true;

    let (keyboard, lines) = mpsc::channel();
    std::thread::spawn(move || std::io::stdin().lines().try_for_each(|line| keyboard.send(line)));
    let mut screen = Screen::open(&config);
    loop {
        let typed = lines.try_iter().last().transpose()?.unwrap_or_default();
        let changes = screen.poll().changes;
        let page = screen.page();
        for item in &page.items {
            let is_button = item.kind == ItemKind::Button;
            match (changes.page, is_button) {
                (true, true) => println!("[{}]", item.text()),
                (true, false) => println!("{} {}", item.text(), item.url()),
                (false, true) if item.text().eq_ignore_ascii_case(typed.trim()) => {
                    screen.press(item.key())
                }
                _ => {}
            }
        }
        if let (true, State::SignedIn(token, _)) = (changes.signed_in, &page.status.state) {
            println!("Token: {:.8}...", token.secret().expose());
        }
        if changes.closed {
            return Ok(());
        }
        std::thread::sleep(Duration::from_millis(16));
    }
}
