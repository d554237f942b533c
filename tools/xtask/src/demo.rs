//! `cargo xtask demo`.

use anyhow::{Result, ensure};
use argh::FromArgs;
use modio_dl_simulator::Certificate;

use crate::shell::cmd;
use crate::{c, files, host, servers};

#[derive(FromArgs)]
#[argh(subcommand, name = "demo")]
/// Build everything, and run examples-c/login.c against the simulator.
pub struct Demo {
    /// wait for a person to enter the code on the simulator's page
    #[argh(switch)]
    wait: bool,
    /// sign in to this game on the real mod.io instead
    #[argh(option)]
    game_id: Option<u64>,
}

impl Demo {
    pub fn run(self) -> Result<()> {
        let folder = files::fresh(files::target().join("demo"))?;
        let mut login = cmd!(c::program("examples-c/login.c", &host::build()?, &folder)?);
        if let Some(game_id) = self.game_id {
            login.arg(game_id.to_string());
        } else {
            let (play, hint) = match self.wait {
                true => ("wait", "Open the link below in a browser on this machine."),
                false => ("approve:3000", "A simulated player will enter the code in 3 s."),
            };
            println!("\nThe simulator stands in for mod.io. {hint}\n");
            login.args(servers::for_example(Certificate::Valid, play, &folder)?);
        }
        ensure!(login.status()?.success(), "the login failed");
        Ok(())
    }
}
