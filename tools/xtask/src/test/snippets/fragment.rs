//! Builds a snippet that has no `main`, by pasting it into a small game from tests/snippets.
//!
//! The game supplies the functions that the snippet calls, and a player who agrees and continues.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use super::program;
use crate::shell::cmd;
use crate::test::manual::Block;
use crate::test::{native, unity};
use crate::{files, godot};

/// The comments that can start a snippet's second part, and those that can start its third.
const PART_MARKERS: [&[&str]; 2] =
    [&["// Once a frame:"], &["// When it has ended", "// When the game quits"]];

/// Builds the game in `folder`, and returns the command that runs it. A Godot game is built in
/// `home` instead, because a page's snippets share one Godot project.
pub fn build(block: &Block, folder: &Path, home: &Path) -> Result<Command> {
    let write_game = |name: &str| -> Result<String> {
        let source = folder.join(name);
        files::write(&source, paste(&block.code, &files::read(format!("tests/snippets/{name}"))?))?;
        Ok(source.display().to_string())
    };
    Ok(match block.language.as_str() {
        "c" => cmd!(native::sanitized(&write_game("game.c")?)?),
        "cpp" => cmd!(native::sanitized(&write_game("game.cpp")?)?),
        "rust" => cmd!(program::compile_rust(write_game("game.rs")?.as_ref())?),
        "csharp" => cmd!("mono", unity::with_the_core(&write_game("Game.cs")?)?),
        "gdscript" => build_in_godot(&block.code, home)?,
        other => bail!("no game in tests/snippets runs {other:?}; label plain text as `text`"),
    })
}

/// Returns `game` with the snippet's parts in place of `@0@`, `@1@` and `@2@`, and with the
/// snippet's includes at the top.
fn paste(snippet: &str, game: &str) -> String {
    let (mut includes, mut parts, mut at) = (String::new(), [const { String::new() }; 3], 0);
    for line in snippet.split_inclusive('\n') {
        let markers = PART_MARKERS.get(at).copied().unwrap_or_default();
        at += usize::from(markers.iter().any(|marker| line.trim().starts_with(marker)));
        *(if line.starts_with("#include") { &mut includes } else { &mut parts[at] }) += line;
    }
    (0..).zip(parts).fold(includes + game, |game, (at, part)| {
        match game.split_once(&format!("@{at}@")) {
            Some((before, after)) => [before, &part, after].concat(),
            // The game has no place for this part. At the end it fails to compile, which is better
            // than going untested.
            None => game + &part,
        }
    })
}

fn build_in_godot(snippet: &str, project: &Path) -> Result<Command> {
    if !project.join("project.godot").exists() {
        crate::test::godot::add_the_addon(project)?;
        godot::make_project(project)?;
        godot::run(godot::headless(project).arg("--import"))?;
    }
    files::copy_into("tests/snippets/game.gd", project)?;
    let has_base = snippet.lines().any(|line| line.starts_with("extends "));
    let base = if has_base { "" } else { "extends Node\n" };
    files::write(project.join("snippet.gd"), [base, snippet].concat())?;
    let mut game = godot::headless(project);
    game.args(["--script", "game.gd", "--max-fps", "60", "--quit-after", "3600"]);
    Ok(game)
}
