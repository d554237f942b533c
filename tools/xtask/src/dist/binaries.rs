//! Builds one platform's binaries: the libraries, the Godot extension and the desktop programs.
//!
//! `cargo xtask dist` and `cargo xtask release build` call it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::inspect;
use super::platform::{LINUX, Os, Platform, zig};
use crate::shell::{Run, cmd};
use crate::{c, files, godot, host};

/// Returns the command that builds the libraries for one CPU, and the folder of its output.
fn cargo_library(
    platform: &Platform,
    triple: &str,
    options: &[&str],
) -> Result<(Command, PathBuf)> {
    let (mut cargo, built) = platform.cargo_rustc(triple)?;
    // The rlib is left out, because building it would turn link-time optimisation off.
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

/// Runs a build for each of the platform's CPUs, and returns the folders of their output.
fn for_each_cpu(
    platform: &Platform,
    cargo: impl Fn(&str) -> Result<(Command, PathBuf)>,
) -> Result<Vec<PathBuf>> {
    let build = |triple| cargo(triple).and_then(|(mut cargo, built)| cargo.run().map(|()| built));
    platform.triples().into_iter().map(build).collect()
}

/// Puts the binary `name` into `folder`. If it was built for several CPUs, the builds are merged
/// into a universal binary.
fn copy_or_merge(built: &[PathBuf], name: &str, folder: &Path) -> Result<()> {
    match built {
        [only] => files::copy_into(only.join(name), folder),
        _ => cmd!("lipo", "-create", "-output", folder.join(name))
            .args(built.iter().map(|it| it.join(name)))
            .run(),
    }
}

/// Builds every binary that the release packages contain for `platform`.
pub fn build_all(platform: &Platform) -> Result<()> {
    let folder = build(platform, platform.libraries())?;
    if let Some([simulator, screen]) = platform.programs() {
        let built = for_each_cpu(platform, |triple| {
            let (mut cargo, built) = platform.cargo_rustc(triple)?;
            cargo.args(["--package=modio-dl-simulator", "--bin=modio-dl-simulator"]);
            Ok((cargo, built))
        })?;
        copy_or_merge(&built, simulator, &folder)?;
        // The terminal screen links the package's shared library, so that it runs the same code as
        // a game.
        let link: &[&str] = match platform.os {
            Os::Windows => &["-s", "-l:modio_dl.dll"],
            Os::Mac => &["-lmodio_dl", "-Wl,-rpath,@executable_path/../lib"],
            _ => &["-s", "-lmodio_dl", "-Wl,-rpath,$ORIGIN/../lib"],
        };
        let mut compiler = c::strict(platform.c_compiler()?);
        compiler.args(["-g0", "examples-c/screen.c", "-o"]).arg(folder.join(screen));
        compiler.arg("-L").arg(&folder).args(link).run()?;
    }
    build_godot_extension(platform)
}

/// Builds the shared and the static library into `folder`, which is emptied first. Returns `folder`.
pub fn build(platform: &Platform, folder: PathBuf) -> Result<PathBuf> {
    let built = for_each_cpu(platform, |triple| cargo_library(platform, triple, &[]))?;
    let folder = files::fresh(folder)?;
    copy_or_merge(&built, &platform.library("modio_dl"), &folder)?;
    if platform.os == Os::Linux {
        hide_internal_symbols(platform, &built[0].join("libmodio_dl.a"), &folder)?;
    } else if platform.has_static_library() {
        copy_or_merge(&built, "libmodio_dl.a", &folder)?;
    }
    if platform.os == Os::Windows {
        write_import_library(&folder)?;
    }
    inspect::library(platform, &folder.join(platform.library("modio_dl")))?;
    Ok(folder)
}

/// Returns the installation folder of the OpenSSL that is bundled into the Linux library.
pub fn vendored_openssl() -> Result<PathBuf> {
    let cargo = |format: &str| Ok(cargo_library(&LINUX, LINUX.triple, &[format])?.0);
    Ok(host::out_dir(cargo, "openssl-sys")?.join("openssl-build/install"))
}

/// Returns the names of the functions that the header declares.
fn exports() -> Result<Vec<String>> {
    let header = files::read("include/modio_dl.h")?;
    let declarations = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    Ok(names.filter(|name| name.starts_with("modio_dl_")).map(Into::into).collect())
}

/// Merges the static library into one object whose only global symbols are our functions, so that
/// it cannot clash with a game's own OpenSSL or with another Rust library.
fn hide_internal_symbols(platform: &Platform, archive: &Path, folder: &Path) -> Result<()> {
    let scratch = files::scratch()?;
    let object = scratch.path().join("modio_dl.o");
    platform
        .binutil("ld")
        .args(["--relocatable", "--gc-sections", "--force-group-allocation", "-o"])
        .arg(&object)
        // This option allocates common symbols, which otherwise cannot be made local.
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

/// Writes the DLL's import library, in the short format that MSVC, lld-link and MinGW all accept.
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

fn build_godot_extension(platform: &Platform) -> Result<()> {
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
    // Android requires a SONAME. Linux gets one from the same code, so that the tests cover that
    // code.
    let is_elf = matches!(platform.os, Os::Linux | Os::Android);
    compiler.args(is_elf.then(|| format!("-Wl,-soname,{name}")));
    let extension = folder.join(name);
    godot::build_extension(compiler, &extension, platform.extension_link())?;
    if is_elf { inspect::require_soname(&extension) } else { Ok(()) }
}
