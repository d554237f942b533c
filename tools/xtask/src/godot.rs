//! Running Godot, and building the extension against its header.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::chroot::GODOT;
use crate::shell::Run;
use crate::{c, files};

/// Godot in `project`, which lies in a scratch folder.
pub fn headless(project: &Path) -> Command {
    let mut command = GODOT.command(project, &[]);
    command.arg("--headless");
    command
}

/// Godot with a window, on a virtual screen.
pub fn rendering(project: &Path) -> Command {
    let mut command = GODOT.command(project, &["xvfb-run", "--auto-servernum"]);
    command.args(["--rendering-driver", "opengl3", "--audio-driver", "Dummy"]);
    command
}

/// Returns the output. Godot exits with 0 after a script's error, so the output is judged too.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.read_all()?;
    ensure!(!output.contains("ERROR") && !output.contains("leaked"), "Godot complained:\n{output}");
    Ok(output)
}

/// Compiles the extension to `output`. `arguments` say how to link it.
pub fn build_extension(compiler: Command, output: &Path, arguments: &[&str]) -> Result<()> {
    let header = files::scratch()?;
    run(headless(header.path()).arg("--dump-gdextension-interface"))?;
    c::strict(compiler)
        .args(["-g0", "-std=c11", "-fPIC", "-fvisibility=hidden", "-isystem"])
        .arg(header.path())
        .args(["bindings/godot/extension/modio_dl_godot.c", "-o"])
        .arg(output)
        .args(arguments)
        .run()
}
