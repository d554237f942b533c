//! The `godot` suite, which runs the scripts of tests/godot in real Godot. The `archives` suite
//! runs them again on the release package.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use modio_dl_simulator::Certificate;
use tempfile::TempDir;

use super::Checks;
use crate::chroot::GODOT;
use crate::dist::platform::LINUX;
use crate::godot::MANIFEST;
use crate::servers::{self, Servers};
use crate::shell::{Run, cmd, require_in};
use crate::{c, files, godot, host};

pub fn from_source(checks: &mut Checks) -> Result<()> {
    checks.check("the extension calls only what the oldest Godot has", require_old_interface);
    checks.check("with no library, the scripts run and a login fails", without_a_library);
    let project = files::scratch()?;
    add_the_addon(project.path())?;
    run(checks, project.path())?;
    checks.check("the panel is readable with any theme", || {
        run_script(godot::rendering(project.path()), "panel_themes").map(drop)
    });
    checks.check("the panel fits, and its QR code scans", || check_layout(project.path()));
    Ok(())
}

/// Copies the addon into `project`, with debug builds of both libraries for this machine.
pub fn add_the_addon(project: &Path) -> Result<()> {
    files::copy_into("bindings/godot/addons", project)?;
    let bin = project.join(format!("addons/modio_dl/bin/linux-{}", std::env::consts::ARCH));
    files::copy_into(host::build()?.join(host::SHARED_LIBRARY), &bin)?;
    let mut compiler = c::tool()?.to_command();
    compiler.arg("-L").arg(&bin);
    godot::build_extension(compiler, &bin.join("libmodio_dl_godot.so"), LINUX.extension_link())
}

/// Runs the layout tests, keeps their screenshots, and scans each QR code in them.
fn check_layout(project: &Path) -> Result<()> {
    let output = run_script(godot::rendering(project), "panel_layout");
    let kept = files::fresh(files::target().join("screenshots"))?;
    files::copy(project.join("pictures"), &kept)?;
    let output = output?;
    let mut codes = files::list(kept)?;
    codes.retain(|picture| files::name(picture).starts_with("code-"));
    ensure!(codes.len() >= 50, "only {} pictures of a code", codes.len());
    for picture in codes {
        let scanned = cmd!(
            "zbarimg",
            "--quiet",
            "--raw",
            "--nodbus",
            "-Sdisable",
            "-Sqrcode.enable",
            picture
        )
        .read()?;
        require_in(&output, &format!("direct_url {}\n", scanned.trim()))?;
    }
    Ok(())
}

/// Checks that every Godot function which the extension loads exists in the oldest supported Godot.
fn require_old_interface() -> Result<()> {
    let folder = files::scratch()?;
    godot::run(godot::headless(folder.path()).arg("--dump-gdextension-interface"))?;
    let header = files::read(folder.path().join("gdextension_interface.h"))?;
    let source = files::read("bindings/godot/extension/variant.h")?;
    let entries = source.lines().filter_map(|line| line.trim().strip_prefix("X("));
    let names: Vec<_> = entries.filter_map(|entry| entry.split([' ', ')']).nth(1)).collect();
    ensure!(names.len() > 10, "found only {names:?}");

    let minor = |version: &str| version.split(['.', '\n']).nth(1)?.parse::<u32>().ok();
    for name in names {
        let comment = header.split_once(&format!("@name {name}\n")).unwrap_or_default().1;
        let since = comment.split_once("@since ").and_then(|(_, version)| minor(version));
        let since = since.with_context(|| format!("Godot's header does not date {name}"))?;
        ensure!(Some(since) <= minor(godot::OLDEST), "{name} needs Godot 4.{since}");
    }
    let promised = format!("compatibility_minimum = \"{}\"", godot::OLDEST);
    require_in(&files::read(format!("bindings/godot/{MANIFEST}"))?, &promised)
}

fn run(checks: &mut Checks, project: &Path) -> Result<()> {
    godot::make_project(project)?;
    godot::run(godot::headless(project).arg("--import"))?;

    checks.check("the Godot node", || run_script(godot::headless(project), "login_node").map(drop));
    checks.check("a sign-out outlasts the quit", || {
        let servers = Servers::start()?;
        (0..2).try_for_each(|_| {
            run_with(&servers, godot::headless(project), "sign_out_on_quit").map(drop)
        })
    });
    checks.check("the Godot panel, by gamepad", || {
        let output = run_script(godot::rendering(project), "panel_flow")?;
        // The panel must log the message for developers.
        require_in(&output, "HTTP 403")
    });
    for (check, name) in [
        ("the Godot panel, on a 3D screen and over a menu", "panel_input"),
        ("the Godot panel's focus rule", "panel_focus"),
        ("the Godot panel among a game's own UI", "panel_in_games"),
        ("every Godot config field reaches the library", "config_fields"),
    ] {
        checks.check(check, || run_script(godot::headless(project), name).map(drop));
    }
    checks.check("two local players in Godot, over three launches", || {
        let servers = Servers::start()?;
        let launch = || run_with(&servers, godot::headless(project), "local_players");
        launch()?;
        launch()?;
        require_in(&launch()?, "everyone has signed out")
    });
    Ok(())
}

/// Tests the release package. `addons` is the folder of that name, unpacked from the zip.
pub fn from_archive(checks: &mut Checks, addons: &Path) -> Result<()> {
    let project = files::scratch()?;
    files::copy_into(addons, &project)?;
    run(checks, project.path())?;
    checks.check("the exported demo signs in, and is remembered", || {
        let simulator = servers::playing(Certificate::Valid, "approve:100,refuse")?;
        let demo = project.path().join("demo/demo.gd");
        files::write(&demo, files::read(&demo)?.replace("8765", &simulator.port.to_string()))?;
        let settings = project.path().join("project.godot");
        let player = "\n[autoload]\nAutoAgree=\"*res://godot/auto_agree.gd\"\n";
        files::write(&settings, files::read(&settings)? + player)?;
        let game = export(project.path(), |_| true)?;
        (0..2).try_for_each(|_| require_in(&play(game.path())?, "Signed in as Simulated Pläyer"))
    });
    checks.check("with no library for the platform, the demo exports and runs", || {
        let game = export(project.path(), |line| !line.starts_with("linux"))?;
        require_in(&play(game.path())?, "has no modio-dl library")
    });
    Ok(())
}

/// Exports the project into a new folder with Godot's release template. It first removes each line
/// of the .gdextension file for which `keep` is false.
fn export(project: &Path, keep: fn(&str) -> bool) -> Result<TempDir> {
    files::keep_lines(&project.join(MANIFEST), keep)?;
    let template =
        std::env::var("GODOT_TEMPLATE").unwrap_or("/usr/bin/godot-template-release".into());
    let preset = files::read("tests/godot/export_presets.cfg")?.replace("@TEMPLATE@", &template);
    files::write(project.join("export_presets.cfg"), preset)?;
    let game = files::scratch()?;
    godot::headless(project)
        .args(["--export-release", "Linux"])
        .arg(game.path().join("game"))
        .read_all()?;
    Ok(game)
}

fn play(game: &Path) -> Result<String> {
    // The shell runs the exported game, and ignores the `godot` argument that follows the script.
    let script = "./game --headless --max-fps 60 --quit-after 300";
    let output = GODOT.command(game, &["sh", "-c", script]).read_all()?;
    ensure!(!output.contains("SCRIPT ERROR"), "{output}");
    Ok(output)
}

fn without_a_library() -> Result<()> {
    let project = files::scratch()?;
    files::copy_into("bindings/godot/addons", &project)?;
    files::fresh(project.path().join("addons/modio_dl/bin"))?;
    godot::make_project(project.path())?;
    // Godot logs errors about the missing library. Only errors from scripts fail this check.
    let mut output = godot::headless(project.path()).arg("--import").read_all()?;
    output += &script(&mut godot::headless(project.path()), "no_library").read_all()?;
    ensure!(!output.contains("SCRIPT ERROR") && !output.contains("ERROR: got"), "{output}");
    require_in(&output, "finished")
}

fn script<'a>(godot: &'a mut Command, name: &str) -> &'a mut Command {
    // Without --quit-after, Godot would keep running if a script failed before calling quit().
    godot.args([
        "--script",
        &format!("res://godot/{name}.gd"),
        "--max-fps",
        "120",
        "--quit-after",
        "40000",
    ])
}

fn run_script(command: Command, name: &str) -> Result<String> {
    run_with(&Servers::start()?, command, name)
}

fn run_with(servers: &Servers, mut command: Command, name: &str) -> Result<String> {
    let output = godot::run(script(&mut command, name).envs(servers.variables.clone()))?;
    require_in(&output, "finished").map(|()| output)
}
