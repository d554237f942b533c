//! A simulated player, at the keyboard of examples-c/screen.c.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use modio_dl_simulator::Certificate;

use crate::servers;
use crate::shell::require_in;

/// Agrees, and continues.
pub const SIGN_IN_PRESSES: &[(&str, u8)] = &[("terms", 1), ("signed_in", 1)];

/// What docs/protocol.md asks of a game's owner, in two launches. The log must be safe to paste.
pub fn first_live_run(folder: &Path, screen: impl Fn() -> Command) -> Result<()> {
    let arguments = servers::for_example(Certificate::Valid, "approve:300,refuse", folder)?;
    let sign_out_presses = [("signed_in", 2), ("signed_out", 1), ("terms", 2)];
    for presses in [SIGN_IN_PRESSES, &sign_out_presses] {
        let mut screen = screen();
        screen.args(&arguments).arg("--api-key=hunter2").env("LANGUAGE", "en");
        let log = play(&mut screen, presses)?;
        require_in(&log, "Signed in as Simulated Pläyer")?;
        // The simulator's tokens are "simulated." and letters; its terms have that word too.
        let holds_a_token = log.split("simulated.").skip(1).any(|rest| !rest.starts_with(' '));
        ensure!(!log.contains("hunter2") && !holds_a_token, "the log holds a secret");
    }
    Ok(())
}

/// Each move is a page, and the number of the button to press on it. Passes the output on, and
/// returns it. After the last move or at a failure the input ends, which ends the program.
pub fn play(screen: &mut Command, mut presses: &[(&str, u8)]) -> Result<String> {
    let mut child = screen.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut keyboard, mut output) = (child.stdin.take(), String::new());
    for line in BufReader::new(child.stdout.take().context("no pipe")?).lines() {
        let line = line?;
        println!("{line}");
        output += &format!("{line}\n");
        if let ([(page, button), rest @ ..], Some(keyboard)) = (presses, &mut keyboard)
            && line.strip_prefix("--- ") == Some(page)
        {
            // A quicker press could pass for a double one.
            std::thread::sleep(Duration::from_millis(700));
            writeln!(keyboard, "{button}")?;
            presses = rest;
        }
        keyboard.take_if(|_| presses.is_empty() || line.ends_with("_failed"));
    }
    child.wait()?;
    ensure!(presses.is_empty(), "the screen never showed {presses:?}");
    Ok(output)
}
