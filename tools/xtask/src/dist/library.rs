//! Building one platform's binaries.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::platform::{LINUX, Os, Platform, zig};
use crate::shell::{Run, cmd};
use crate::{files, godot, host};

fn cargo_library(platform: &Platform, options: &[&str]) -> Result<(Command, PathBuf)> {
    let (mut cargo, built) = platform.cargo_rustc()?;
    // Without the rlib, which would turn link-time optimisation off.
    let types = match platform.os {
        Os::Ios => "staticlib",
        _ if platform.has_static_library() => "cdylib,staticlib",
        _ => "cdylib",
    };
    cargo.args(["--package", "modio-dl", "--lib", "--crate-type", types]);
    cargo.args(options);
    if platform.has_openssl() {
        cargo.arg("--features=vendored");
    }
    if let Some(argument) = platform.link_argument(&platform.library("modio_dl")) {
        cargo.args(["--", &format!("-Clink-arg={argument}")]);
    }
    Ok((cargo, built))
}

/// Builds the shared and the static library, and returns their folder.
pub fn build(platform: &Platform) -> Result<PathBuf> {
    let (mut cargo, built) = cargo_library(platform, &[])?;
    cargo.run()?;
    let folder = files::fresh(platform.libraries())?;
    files::copy_into(built.join(platform.library("modio_dl")), &folder)?;
    let archive = built.join("libmodio_dl.a");
    if platform.os == Os::Linux {
        seal(platform, &archive, &folder)?;
    } else if platform.has_static_library() {
        files::copy_into(archive, &folder)?;
    }
    if platform.os == Os::Windows {
        write_import_library(&folder)?;
    }
    Ok(folder)
}

/// The prefix of the OpenSSL that is built into the Linux library.
pub fn vendored_openssl() -> Result<PathBuf> {
    let cargo = |format: &str| Ok(cargo_library(&LINUX, &[format])?.0);
    Ok(host::out_dir(cargo, "openssl-sys")?.join("openssl-build/install"))
}

fn exports() -> Result<Vec<String>> {
    let header = files::read("include/modio_dl.h")?;
    let declarations = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    Ok(names.filter(|name| name.starts_with("modio_dl_")).map(Into::into).collect())
}

/// Makes the static library one object whose only global symbols are ours, so that it cannot
/// clash with a game's own OpenSSL or with another Rust library.
fn seal(platform: &Platform, archive: &Path, folder: &Path) -> Result<()> {
    let scratch = files::scratch()?;
    let object = scratch.path().join("modio_dl.o");
    platform
        .binutil("ld")
        .args(["--relocatable", "--gc-sections", "--force-group-allocation", "-o"])
        .arg(&object)
        // Gives common symbols their space, without which they cannot be made local.
        .arg("-d")
        .args(exports()?.iter().map(|name| format!("--undefined={name}")))
        .arg(archive)
        .run()?;
    platform
        .binutil("objcopy")
        .args(["--wildcard", "--keep-global-symbol=modio_dl_*", "--strip-unneeded"])
        .arg(&object)
        .args([
            "--remove-section=.llvmbc",
            "--remove-section=.llvmcmd",
            "--remove-section=.llvm_addrsig",
        ])
        .run()?;
    platform.binutil("ar").arg("rcsD").arg(folder.join("libmodio_dl.a")).arg(object).run()
}

/// In the short format that MSVC, lld-link and MinGW all take.
fn write_import_library(folder: &Path) -> Result<()> {
    let scratch = files::scratch()?;
    let definition = scratch.path().join("modio_dl.def");
    files::write(
        &definition,
        format!("LIBRARY modio_dl.dll\nEXPORTS\n{}\n", exports()?.join("\n")),
    )?;
    zig(&["dlltool", "-m", "i386:x86-64", "-d"])
        .arg(definition)
        .arg("-l")
        .arg(folder.join("modio_dl.lib"))
        .run()
}

pub fn build_simulator(platform: &Platform) -> Result<PathBuf> {
    let name = "modio-dl-simulator";
    let (mut cargo, built) = platform.cargo_rustc()?;
    cargo.args(["--package", name, "--bin", name]).run()?;
    Ok(built.join(name).with_extension(if platform.os == Os::Windows { "exe" } else { "" }))
}

pub fn build_godot_extension(platform: &Platform) -> Result<()> {
    let folder = platform.libraries();
    let name = platform.library("modio_dl_godot");
    let mut compiler = platform.c_compiler()?;
    if platform.os == Os::Ios {
        let scratch = files::scratch()?;
        let object = scratch.path().join("modio_dl_godot.o");
        godot::build_extension(compiler, &object, &["-c"])?;
        return cmd!("ar", "rcs", folder.join(name), object).run();
    }
    compiler.arg("-L").arg(&folder).args(platform.link_argument(&name));
    godot::build_extension(compiler, &folder.join(name), platform.extension_link())
}
