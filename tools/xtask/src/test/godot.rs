//! The addon, in real Godot.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use modio_dl_simulator::Certificate;

use super::Checks;
use crate::servers::{self, Servers};
use crate::shell::{Run, cmd, require_in};
use crate::{c, files, godot, host};

pub fn from_source(checks: &mut Checks) -> Result<()> {
    let project = files::scratch()?;
    files::copy_into("bindings/godot/addons", &project)?;
    let bin = project.path().join(format!("addons/modio_dl/bin/linux-{}", std::env::consts::ARCH));
    files::copy_into(host::build()?.join(host::SHARED_LIBRARY), &bin)?;
    let mut compiler = c::tool()?.to_command();
    compiler.arg("-L").arg(&bin);
    let link = ["-shared", "-lmodio_dl", "-Wl,-rpath,$ORIGIN"];
    godot::build_extension(compiler, &bin.join("libmodio_dl_godot.so"), &link)?;
    run(checks, project.path())
}

/// `project` is a scratch folder that holds the addon. Its settings make untyped code an error.
pub fn run(checks: &mut Checks, project: &Path) -> Result<()> {
    for source in ["bindings/godot/project.godot", "bindings/godot/demo", "tests/godot"] {
        files::copy_into(source, project)?;
    }
    // A headless import that discovers an extension crashes as it quits (godotengine/godot#111048).
    files::write(
        project.join(".godot/extension_list.cfg"),
        "res://addons/modio_dl/modio_dl.gdextension\n",
    )?;
    godot::run(godot::headless(project).arg("--import"))?;

    checks.check("the Godot node", || run_script(godot::headless(project), "node").map(drop));
    checks.check("the Godot panel, by gamepad, and its QR code", || {
        let output = run_script(godot::rendering(project), "panel")?;
        for picture in files::with_extension(files::list(project)?, "png") {
            files::copy_into(picture, files::target().join("screenshots"))?;
        }
        let scanned =
            cmd!("zbarimg", "--quiet", "--raw", "--nodbus", project.join("code.png")).read()?;
        require_in(&output, &format!("direct_url {}\n", scanned.trim()))
    });
    checks.check("the Godot demo", || {
        let simulator = servers::playing(Certificate::Valid, "approve:100")?;
        let demo = project.join("demo/demo.gd");
        files::write(&demo, files::read(&demo)?.replace("8765", &simulator.port.to_string()))?;
        let output =
            godot::run(godot::headless(project).args(["--max-fps", "60", "--quit-after", "180"]))?;
        require_in(&output, "Signed in as Simulated Pläyer")
    });
    Ok(())
}

fn run_script(mut command: Command, name: &str) -> Result<String> {
    let servers = Servers::start()?;
    command.envs(servers.variables.clone()).args(["--script", &format!("res://godot/{name}.gd")]);
    // A script that dies before it quits would leave Godot running.
    let output = godot::run(command.args(["--max-fps", "120", "--quit-after", "20000"]))?;
    print!("{output}");
    require_in(&output, "finished").map(|()| output)
}
