//! A simulated player, who types into the terminal login screen (examples-c/screen.c).
//!
//! The demo and the suites `archives` and `windows` use it.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use modio_dl_simulator::Certificate;

use crate::servers;
use crate::shell::require_in;

/// The presses with which a player agrees to the terms, and then continues once signed in.
pub const SIGN_IN_PRESSES: &[(&str, u8)] = &[("terms", 1), ("signed_in", 1)];

/// Launches the terminal screen twice against the simulator: first to sign in, and then to sign
/// out. docs/protocol.md asks a game's owner to do the same against mod.io and to share the output,
/// so the output must contain neither the API key nor a token.
pub fn check_sign_in_and_out(folder: &Path, screen: impl Fn() -> Command) -> Result<()> {
    let arguments = servers::for_example(Certificate::Valid, "approve:300,refuse", folder)?;
    let sign_out_presses = [("signed_in", 2), ("signed_out", 1), ("terms", 2)];
    for presses in [SIGN_IN_PRESSES, &sign_out_presses] {
        let mut screen = screen();
        screen.args(&arguments).arg("--api-key=hunter2").env("LANGUAGE", "en");
        let log = play(&mut screen, presses)?;
        require_in(&log, "Signed in as Simulated Pläyer")?;
        // The simulator's tokens start with "simulated.". Its terms contain the same text, but
        // followed by a space.
        let holds_a_token = log.split("simulated.").skip(1).any(|rest| !rest.starts_with(' '));
        ensure!(!log.contains("hunter2") && !holds_a_token, "the log holds a secret");
    }
    Ok(())
}

/// Runs `screen` and makes the `presses`, each of which is a page's name and the number of the
/// button to press there. Prints the program's output, and also returns it. After the last press,
/// or on a page that shows a failure, it closes the program's input, which ends the program.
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
            // The screen's debounce would ignore an earlier press.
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
