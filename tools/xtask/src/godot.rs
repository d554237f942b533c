//! Runs Godot and builds the GDExtension, for the test suites, the benchmarks and `dist`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::chroot::GODOT;
use crate::shell::Run;
use crate::{c, files, host};

/// The oldest Godot that the addon works on.
pub const OLDEST: &str = "4.3";
pub const MANIFEST: &str = "addons/modio_dl/modio_dl.gdextension";

/// Turns `project`, a scratch folder that holds the addon, into a Godot project with the demo and
/// the tests. The project's settings make untyped GDScript an error.
pub fn make_project(project: &Path) -> Result<()> {
    for source in ["bindings/godot/project.godot", "bindings/godot/demo", "tests/godot"] {
        files::copy_into(source, project)?;
    }
    // A headless import that discovers an extension crashes as it quits (godotengine/godot#111048).
    files::write(project.join(".godot/extension_list.cfg"), format!("res://{MANIFEST}\n"))
}

/// Returns a command that runs Godot without a window. `project` must be in a scratch folder.
pub fn headless(project: &Path) -> Command {
    let mut command = GODOT.command(project, &[]);
    command.arg("--headless");
    command
}

/// Returns a command that runs Godot with a window, on a virtual X display.
pub fn rendering(project: &Path) -> Command {
    let mut command = GODOT.command(project, &["xvfb-run", "--auto-servernum"]);
    command.args(["--rendering-driver", "opengl3", "--audio-driver", "Dummy", "--disable-vsync"]);
    command
}

/// Runs `command` and returns its output. Godot exits with 0 even after a script error, so this
/// also fails if the output mentions an error or a leak.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.read_all()?;
    ensure!(!output.contains("ERROR") && !output.contains("leaked"), "Godot complained:\n{output}");
    Ok(output)
}

/// Compiles the extension to `output`. `arguments` say how to link it.
pub fn build_extension(compiler: Command, output: &Path, arguments: &[&str]) -> Result<()> {
    let header = files::scratch()?;
    files::write(header.path().join("gdextension_interface.h"), oldest_header()?)?;
    c::strict(compiler)
        .args(["-g0", "-std=c11", "-fPIC", "-fvisibility=hidden", "-isystem"])
        .arg(header.path())
        .args(["bindings/godot/extension/modio_dl_godot.c", "-o"])
        .arg(output)
        .args(arguments)
        .run()
}

/// Returns the GDExtension header of the oldest supported Godot. It comes from a crate, so that a
/// build does not need Godot.
fn oldest_header() -> Result<String> {
    let api = host::packages()?.into_iter().find(|package| package["name"] == "gdextension-api");
    let api = host::package_folder(&api.context("cargo knows no gdextension-api")?);
    let header = files::read(api.join(format!("versions/{OLDEST}/res/gdextension_interface.h")))?;
    // The crate replaces Godot's `void` pointer types with opaque structs. Undo that.
    let mut pieces = header.split("struct __Gdext");
    let first = pieces.next().unwrap_or_default().to_owned();
    Ok(pieces
        .fold(first, |text, piece| text + "void" + piece.trim_start_matches(char::is_alphanumeric)))
}
