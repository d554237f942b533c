//! Runs the manual's snippets as they are printed, each inside a game of tests/snippets.
//!
//! The simulator is their proxy, so they keep mod.io's own host names and stay on loopback.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};
use modio_dl_simulator::{Certificate, Simulator};

use super::{Checks, native, unity};
use crate::shell::{Run, cmd, require_in};
use crate::{files, godot, host, servers};

/// A game puts the lines after each of these in a place of their own.
const PARTS: [&str; 2] = ["// Once a frame:", "// When it has ended"];

pub fn run(checks: &mut Checks) -> Result<()> {
    let mut pages = files::with_extension(files::list("docs")?, "md");
    pages.extend(["README.md".into(), "include/modio_dl.h".into()]);
    for page in pages {
        // One of each for a page, so that a launch finds the player of the login before it.
        let (home, simulator) =
            (files::scratch()?, servers::playing(Certificate::Valid, "approve:300")?);
        for (number, (language, code)) in (1..).zip(snippets(&files::read(&page)?)) {
            let name = format!("{} {number}, {language}", page.display());
            match language.as_str() {
                "sh" | "mermaid" => {}
                "csharp unity" | "cpp unreal" => println!("skipped {name}: it needs the engine"),
                _ => checks.check(&name, || play(&language, &code, home.path(), &simulator)),
            }
        }
    }
    Ok(())
}

/// Each one's language and text. In the header they are the indented parts of its first comment.
fn snippets(page: &str) -> Vec<(String, String)> {
    if page.starts_with("/*") {
        let lines: Vec<_> = page.lines().take_while(|line| *line != " */").collect();
        let is_prose = |line: &&str| line.len() > 2 && !line.starts_with(" *     ");
        let code = |block: &[&str]| block.iter().map(|it| format!("{}\n", &it[2..])).collect();
        let blocks = lines.split(is_prose).map(code).filter(|it: &String| !it.trim().is_empty());
        return blocks.map(|code| ("c".into(), code)).collect();
    }
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
    blocks.map(|(language, code)| (language.into(), code.into())).collect()
}

fn play(language: &str, code: &str, home: &Path, simulator: &Simulator) -> Result<()> {
    let folder = files::scratch()?;
    let libraries = host::build()?;
    let fill = |name: &str| -> Result<String> {
        let source = folder.path().join(name);
        files::write(&source, filled(&files::read(format!("tests/snippets/{name}"))?, code))?;
        Ok(source.display().to_string())
    };
    let mut game = match language {
        "c" | "cpp" => cmd!(native::sanitized(&fill(&format!("game.{language}"))?)?),
        "rust" => {
            let program = folder.path().join("game");
            cmd!("rustc", "--edition=2024", "-Dwarnings", fill("game.rs")?, "-o", &program)
                .arg(format!("--extern=modio_dl={}/libmodio_dl.rlib", libraries.display()))
                .arg(format!("-Ldependency={}/deps", libraries.display()))
                .run()?;
            cmd!(program)
        }
        "csharp" => cmd!("mono", unity::with_the_core(&fill("Game.cs")?)?),
        "gdscript" => in_godot(code, home)?,
        _ => bail!("no game of tests/snippets runs a snippet in {language:?}"),
    };
    files::write(folder.path().join("ca.pem"), &simulator.ca_pem)?;
    for name in ["no_proxy", "NO_PROXY", "HTTPS_PROXY", "XDG_DATA_HOME"] {
        game.env_remove(name);
    }
    game.env("https_proxy", format!("127.0.0.1:{}", simulator.port));
    game.env("SSL_CERT_FILE", folder.path().join("ca.pem")).env("LD_LIBRARY_PATH", libraries);
    let output = godot::run(game.env("HOME", home).env("STORE_DIR", folder.path()))?;
    require_in(&output, if language == "gdscript" { "Pläyer\nfinished" } else { "a whole token" })
}

/// The game, with the snippet's parts in place of `@0@`, `@1@` and `@2@`, and its includes on top.
fn filled(game: &str, code: &str) -> String {
    let (mut includes, mut parts, mut at) = (String::new(), [const { String::new() }; 3], 0);
    for line in code.split_inclusive('\n') {
        at += usize::from(PARTS.get(at).is_some_and(|next| line.trim().starts_with(next)));
        *(if line.starts_with("#include") { &mut includes } else { &mut parts[at] }) += line;
    }
    // A part for which the game has no place must fail, and not go missing.
    (0..).zip(parts).fold(includes + game, |game, (at, part)| {
        match game.split_once(&format!("@{at}@")) {
            Some((before, after)) => [before, &part, after].concat(),
            None => game + &part,
        }
    })
}

fn in_godot(code: &str, project: &Path) -> Result<Command> {
    if !project.join("project.godot").exists() {
        super::godot::add_the_addon(project)?;
        godot::make_project(project)?;
        godot::run(godot::headless(project).arg("--import"))?;
    }
    files::copy_into("tests/snippets/game.gd", project)?;
    files::write(project.join("snippet.gd"), format!("extends Node\n{code}"))?;
    let mut game = godot::headless(project);
    game.args(["--script", "game.gd", "--max-fps", "60", "--quit-after", "3600"]);
    Ok(game)
}
