//! The suite `snippets`, which runs the code blocks of the manual and of the header as printed.
//!
//! A block with its own `main` is built by [`program`], and any other block by [`fragment`].
//! Nothing leaves loopback: the port that the quick starts name is replaced with the simulator's,
//! and the simulator is also the proxy through which the other snippets reach mod.io's host names.

mod fragment;
mod program;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use modio_dl_simulator::{Certificate, Simulator};

use super::Checks;
use super::manual::{self, Block};
use crate::shell::{Run, require_in};
use crate::{files, godot, host, servers};

const HEADER: &str = "include/modio_dl.h";
/// The port on which the manual tells the reader to start the simulator.
const QUICK_START_PORT: &str = "8765";
/// The languages of blocks that hold commands, data or diagrams, which are not run.
const NOT_CODE: [&str; 10] =
    ["text", "sh", "powershell", "mermaid", "toml", "json", "ini", "yaml", "xml", "http"];

pub fn run(checks: &mut Checks) -> Result<()> {
    for page in chosen_pages()? {
        let text = files::read(&page)?;
        let blocks = if page == *HEADER { header_blocks(&text) } else { manual::split(&text).1 };
        ensure!(page != *HEADER || !blocks.is_empty(), "no snippet was found in {HEADER}");
        // A page's snippets share a home folder and a simulator, so that a later snippet finds the
        // token that an earlier one stored.
        let home = files::scratch()?;
        let simulator = servers::playing(Certificate::Valid, "approve:300")?;
        for (number, block) in (1..).zip(&blocks) {
            let name = format!("{} {number}, {}", page.display(), block.language);
            match block.language.as_str() {
                language if NOT_CODE.contains(&language) => {}
                "csharp unity" | "cpp unreal" | "csharp unreal" | "csharp godot" => {
                    println!("skipped {name}: it needs the engine");
                }
                "cmake" if blocks.iter().any(|it| program::builds(block, it)) => {}
                "cmake" => println!("skipped {name}: it builds no program of this page"),
                _ => checks.check(&name, || run_block(block, &blocks, home.path(), &simulator)),
            }
        }
    }
    Ok(())
}

/// Returns the pages that the variable `SNIPPETS` names, with commas between, or else every page.
fn chosen_pages() -> Result<Vec<PathBuf>> {
    match std::env::var("SNIPPETS") {
        Ok(pages) if !pages.is_empty() => Ok(pages.split(',').map(PathBuf::from).collect()),
        _ => Ok([manual::pages()?, vec![HEADER.into()]].concat()),
    }
}

/// Returns the header's snippets, which are the indented parts of its opening comment.
fn header_blocks(header: &str) -> Vec<Block> {
    let lines: Vec<_> = header.lines().take_while(|line| *line != " */").collect();
    let is_prose = |line: &&str| line.len() > 2 && !line.starts_with(" *     ");
    let code = |block: &[&str]| block.iter().map(|it| format!("{}\n", &it[2..])).collect();
    let blocks = lines.split(is_prose).map(code).filter(|it: &String| !it.trim().is_empty());
    blocks.map(|code| Block { language: "c".into(), code }).collect()
}

/// Builds and runs `block`, which is one of the `page`'s blocks.
fn run_block(block: &Block, page: &[Block], home: &Path, simulator: &Simulator) -> Result<()> {
    let scratch = files::scratch()?;
    let folder = scratch.path();
    let code = block.code.replace(QUICK_START_PORT, &simulator.port.to_string());
    let block = Block { language: block.language.clone(), code };
    let mut game = match program::has_main(&block) {
        true => program::build(&block, page, folder, home)?,
        false => fragment::build(&block, folder, home)?,
    };

    files::write(folder.join("ca.pem"), &simulator.ca_pem)?;
    for name in ["no_proxy", "NO_PROXY", "HTTPS_PROXY", "XDG_DATA_HOME"] {
        game.env_remove(name);
    }
    game.env("https_proxy", format!("127.0.0.1:{}", simulator.port));
    game.env("SSL_CERT_FILE", folder.join("ca.pem")).env("LD_LIBRARY_PATH", host::build()?);
    game.env("HOME", home).env("STORE_DIR", folder).env("MODIO_API_KEY", "simulated");
    let output = if block.language == "gdscript" { godot::run(&mut game) } else { game.read_all() };
    require_success(&block, &output?)
}

/// Fails unless `output` shows that the snippet signed the simulator's user in or out.
fn require_success(block: &Block, output: &str) -> Result<()> {
    if block.language == "gdscript" {
        // Godot also exits with 0 when it runs out of frames.
        require_in(output, "finished")?;
    }
    // The games of tests/snippets print "a whole token" when a snippet gives them one.
    let signed_in = output.contains("Simulated Pläyer") || output.contains("a whole token");
    let calls_sign_out = block.code.contains("sign_out(") || block.code.contains("SignOut");
    let signed_out = calls_sign_out && output.to_lowercase().contains("signed out");
    ensure!(signed_in || signed_out, "the snippet signed nobody in or out:\n{output}");
    Ok(())
}
