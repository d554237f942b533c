//! Builds a snippet that is a whole program in C, C++ or Rust, the way that its reader would.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{Run, cmd};
use crate::test::manual::Block;
use crate::test::native;
use crate::{c, dist, files, host};

pub fn has_main(block: &Block) -> bool {
    matches!(block.language.as_str(), "c" | "cpp" | "rust")
        && ["int main(", "fn main("].iter().any(|main| block.code.contains(main))
}

/// Returns whether the block `cmake` is the one that builds the block `program`.
pub fn builds(cmake: &Block, program: &Block) -> bool {
    has_main(program) && cmake_target(cmake, &program.language).is_some()
}

/// Builds the program in `folder`, with the `page`'s CMake block if it has one. Returns a command
/// that runs the program in `home` for at most a minute, and answers its every question with "y".
pub fn build(block: &Block, page: &[Block], folder: &Path, home: &Path) -> Result<Command> {
    let write_source = |name: &str| -> Result<PathBuf> {
        files::write(folder.join(name), &block.code).map(|()| folder.join(name))
    };
    let language = block.language.as_str();
    let program = match page.iter().find_map(|it| Some((it, cmake_target(it, language)?))) {
        Some((cmake, (target, source))) => {
            write_source(source)?;
            build_with_cmake(&cmake.code, folder)?.join(target)
        }
        None if language == "rust" => compile_rust(&write_source("main.rs")?)?,
        None => native::sanitized(&write_source(&format!("main.{language}"))?.to_string_lossy())?,
    };
    let mut command = cmd!("sh", "-c", r#"yes | timeout 60 "$0""#, program);
    command.current_dir(home);
    Ok(command)
}

/// Returns the target and its source file, if `block` is CMake that finds the installed library and
/// builds an executable in `language`. The suite `install` covers building the library with CMake.
fn cmake_target<'a>(block: &'a Block, language: &str) -> Option<(&'a str, &'a str)> {
    if block.language != "cmake" || !block.code.contains("find_package(modio_dl") {
        return None;
    }
    let (arguments, _) = block.code.split_once("add_executable(")?.1.split_once(')')?;
    let mut arguments = arguments.split_whitespace();
    Some((arguments.next()?, arguments.find(|it| it.ends_with(&format!(".{language}")))?))
}

/// Builds the project in `folder` against the debug build, which is laid out like a release
/// package. Returns the build folder.
fn build_with_cmake(cmake_lists: &str, folder: &Path) -> Result<PathBuf> {
    let (prefix, build) = (folder.join("modio-dl"), folder.join("build"));
    dist::install_headers_and_cmake_files(&prefix)?;
    files::copy_into(host::build()?.join(host::SHARED_LIBRARY), prefix.join("lib"))?;
    files::write(folder.join("CMakeLists.txt"), cmake_lists)?;
    cmd!("cmake", "-S", folder, "-B", &build, format!("-DCMAKE_PREFIX_PATH={}", prefix.display()))
        .envs(["CFLAGS", "CXXFLAGS"].map(|name| (name, c::WARNINGS.join(" "))))
        .read_all()?;
    cmd!("cmake", "--build", &build).read_all()?;
    Ok(build)
}

/// Compiles `source` against the debug build, and returns the program, which is beside `source`.
pub fn compile_rust(source: &Path) -> Result<PathBuf> {
    let (libraries, program) = (host::build()?, source.with_extension(""));
    cmd!("rustc", "--edition=2024", "-Dwarnings", source, "-o", &program)
        .arg(format!("--extern=modio_dl={}/libmodio_dl.rlib", libraries.display()))
        .arg(format!("-Ldependency={}/deps", libraries.display()))
        .run()?;
    Ok(program)
}
