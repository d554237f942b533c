//! A simulated player, at the keyboard of examples-c/screen.c.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

/// Agrees, and continues.
pub const SIGNS_IN: &[(&str, u8)] = &[("terms", 1), ("signed_in", 1)];

/// Each move is a page, and the number of the button to press on it. Passes the output on, and
/// returns it. After the last move or at a failure the input ends, which ends the program.
pub fn play(screen: &mut Command, mut moves: &[(&str, u8)]) -> Result<String> {
    let mut child = screen.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut keyboard, mut output) = (child.stdin.take(), String::new());
    for line in BufReader::new(child.stdout.take().context("no pipe")?).lines() {
        let line = line?;
        println!("{line}");
        output += &format!("{line}\n");
        if let ([(page, button), rest @ ..], Some(keyboard)) = (moves, &mut keyboard)
            && line.strip_prefix("--- ") == Some(page)
        {
            // A quicker press could pass for a double one.
            std::thread::sleep(Duration::from_millis(700));
            writeln!(keyboard, "{button}")?;
            moves = rest;
        }
        keyboard.take_if(|_| moves.is_empty() || line.ends_with("_failed"));
    }
    child.wait()?;
    ensure!(moves.is_empty(), "the screen never showed {moves:?}");
    Ok(output)
}
