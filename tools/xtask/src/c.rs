//! Compiles C programs against the library, with warnings as errors.
//!
//! The demo, the test suites, the benchmarks and `dist` all use it.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::Run;
use crate::{files, host};

pub const WARNINGS: [&str; 5] = ["-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Werror"];
/// The environment for a program that measures its own heap. It turns off glibc's caches and extra
/// arenas, which glibc would count as memory in use.
pub const PLAIN_HEAP: [(&str, &str); 1] =
    [("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1")];

/// Adds our warning options and our include folders to a compiler that takes GCC's options.
pub fn strict(mut compiler: Command) -> Command {
    compiler.args(WARNINGS).args(["-O1", "-g", "-Iinclude", "-Ibindings/cpp"]);
    compiler
}

/// Finds this machine's C compiler.
pub fn tool() -> Result<cc::Tool> {
    let triple = host::triple()?;
    let mut build = cc::Build::new();
    build.target(&triple).host(&triple).opt_level(1).debug(false).cargo_metadata(false);
    Ok(build.try_get_compiler()?)
}

/// Returns this machine's C compiler, with the options of [`strict`].
pub fn compiler() -> Result<Command> {
    Ok(strict(tool()?.to_command()))
}

/// Compiles `source` into `folder`, and returns the program's path. `arguments` come last on the
/// command line, where libraries belong.
pub fn compile(
    mut compiler: Command,
    source: &str,
    folder: &Path,
    arguments: &[&str],
) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let is_mingw = compiler.get_program().to_string_lossy().contains("mingw");
    let extension = if is_mingw { "exe" } else { std::env::consts::EXE_EXTENSION };
    let program = folder.join(files::name(source.as_ref())).with_extension(extension);
    compiler.arg(source).arg("-o").arg(&program).args(arguments).run()?;
    Ok(program)
}

/// Compiles `source` for this machine into `folder`, and returns the program's path. The program
/// links the shared library in the folder `libraries`.
pub fn program(source: &str, libraries: &Path, folder: &Path) -> Result<PathBuf> {
    let tool = tool()?;
    if cfg!(windows) {
        files::copy_into(libraries.join(host::SHARED_LIBRARY), folder)?;
    }
    if tool.is_like_msvc() {
        let program = folder.join(files::name(source.as_ref())).with_extension("exe");
        let mut compiler = tool.to_command();
        compiler.args(["/W3", "/WX", "/Iinclude", source]).arg(libraries.join("modio_dl.dll.lib"));
        compiler
            .arg(format!("/Fe{}", program.display()))
            .arg(format!("/Fo{}\\", folder.display()))
            .run()?;
        return Ok(program);
    }
    compile(
        linking(strict(tool.to_command()), libraries),
        source,
        folder,
        &["-lmodio_dl", "-pthread"],
    )
}

/// Builds the stub DNS resolver, and returns its path. Tests load it through `LD_PRELOAD`, so that
/// no lookup reaches a real DNS server.
pub fn resolver(folder: &Path) -> Result<PathBuf> {
    compile(compiler()?, "tests/c/resolver.c", folder, &["-shared", "-fPIC"])
}

/// Adds the options with which the linker, and later the program, find the shared library in the
/// folder `libraries`.
pub fn linking(mut compiler: Command, libraries: &Path) -> Command {
    compiler.arg("-L").arg(libraries).arg(format!("-Wl,-rpath,{}", libraries.display()));
    if cfg!(target_os = "linux") {
        // Cargo puts our debug build on LD_LIBRARY_PATH, which overrides a RUNPATH. This option
        // writes an RPATH instead, which takes priority.
        compiler.arg("-Wl,--disable-new-dtags");
    }
    compiler
}
