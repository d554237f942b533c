//! `cargo xtask demo`, which builds the terminal login screen and runs it against the simulator.

use anyhow::{Result, ensure};
use argh::FromArgs;
use modio_dl_simulator::Certificate;

use crate::shell::cmd;
use crate::{c, files, host, player, servers};

#[derive(FromArgs)]
#[argh(subcommand, name = "demo")]
/// Build everything, and run examples-c/screen.c against the simulator.
pub struct Demo {
    /// do not simulate the player: you agree to the terms, and enter the code on the simulator's
    /// page
    #[argh(switch)]
    wait: bool,
    /// sign in to this game on the real mod.io, instead of using the simulator
    #[argh(option)]
    game_id: Option<u64>,
    /// the game's API key, for use with --game-id; by default it is read from MODIO_API_KEY or
    /// asked for
    #[argh(option)]
    api_key: Option<String>,
}

impl Demo {
    pub fn run(self) -> Result<()> {
        ensure!(self.game_id.is_some() || self.api_key.is_none(), "--api-key needs --game-id");
        let api_key = match (self.api_key, self.game_id) {
            (Some(key), _) => key,
            (None, Some(_)) => std::env::var("MODIO_API_KEY").or_else(|_| ask_for_key())?,
            (None, None) => "simulated".into(),
        };
        let folder = files::fresh(files::target().join("demo"))?;
        let mut screen = cmd!(c::program("examples-c/screen.c", &host::build()?, &folder)?);
        screen.env("MODIO_API_KEY", api_key);
        if let Some(game_id) = self.game_id {
            // The program runs in the checkout and not in `folder`, which is emptied each time, so
            // that a second run finds the stored token.
            screen.arg(game_id.to_string());
        } else {
            let (play, note) = match self.wait {
                true => ("wait", "Open its links in a browser on this machine."),
                false => ("approve:3000", "A simulated player agrees, and enters the code in 3 s."),
            };
            println!("\nThis demo talks to a local simulator, not to mod.io. {note}\n");
            screen
                .args(servers::for_example(Certificate::Valid, play, &folder)?)
                .current_dir(folder);
            if !self.wait {
                return player::play(&mut screen, player::SIGN_IN_PRESSES).map(drop);
            }
        }
        // Exit code 1 means that the player left without signing in, which is not an error here.
        ensure!(matches!(screen.status()?.code(), Some(0 | 1)), "the screen failed");
        Ok(())
    }
}

fn ask_for_key() -> Result<String> {
    println!("The login begins with mod.io's terms. To fetch them, enter the game's API key:");
    let key = std::io::stdin().lines().next().transpose()?.unwrap_or_default();
    ensure!(!key.trim().is_empty(), "give the game's API key with --api-key");
    Ok(key)
}
