//! Builds the library for this machine in the debug profile, and asks Cargo about the workspace.
//!
//! The demo and most test suites use this build.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::files;
use crate::shell::{Run, cmd};
use crate::tools::{self, OPENSSL, PKG_CONFIG};

pub const SHARED_LIBRARY: &str = if cfg!(windows) {
    "modio_dl.dll"
} else if cfg!(target_os = "macos") {
    "libmodio_dl.dylib"
} else {
    "libmodio_dl.so"
};

/// Returns whether the debug build links the system's OpenSSL. On Linux without OpenSSL's headers,
/// the build compiles its own copy.
pub fn uses_system_openssl() -> bool {
    cfg!(target_os = "linux") && OPENSSL.is_present() && PKG_CONFIG.is_present()
}

/// Returns `cargo SUBCOMMAND` for the library and the simulator. The features are always the same,
/// so that one task does not make the next one rebuild.
pub fn cargo(subcommand: &str) -> Result<Command> {
    let mut command = cmd!("cargo", subcommand, "--locked", "--features=modio-dl/panic-trigger");
    command.args(["--package=modio-dl", "--package=modio-dl-simulator"]);
    if cfg!(target_os = "linux") && !uses_system_openssl() {
        tools::MAKE
            .install()
            .context("OpenSSL's headers are missing, and building it needs make and perl")?;
        command.arg("--features=modio-dl/vendored");
    }
    Ok(command)
}

/// Builds the libraries and the simulator, and returns their folder.
pub fn build() -> Result<PathBuf> {
    cargo("build")?.run()?;
    Ok(files::target().join("debug"))
}

/// Returns this machine's target triple.
pub fn triple() -> Result<String> {
    Ok(cmd!("rustc", "--print", "host-tuple").read()?.trim().into())
}

/// Returns the `cargo metadata` entry of every crate that any build could use.
pub fn packages() -> Result<Vec<Value>> {
    let text = cmd!("cargo", "metadata", "--locked", "--format-version=1", "--features=vendored")
        .read()?;
    Ok(serde_json::from_value(serde_json::from_str::<Value>(&text)?["packages"].take())?)
}

/// Returns the source folder of one of the [`packages`].
pub fn package_folder(package: &Value) -> PathBuf {
    PathBuf::from(package["manifest_path"].as_str().unwrap_or_default()).with_file_name("")
}

/// Runs a build, and returns the `OUT_DIR` of the build script of `package`. The closure `cargo`
/// receives a `--message-format` option, and must return the build's command with that option.
pub fn out_dir(cargo: impl Fn(&str) -> Result<Command>, package: &str) -> Result<PathBuf> {
    // The first run has readable output, so that a failure ends with the compiler's error and not
    // with JSON.
    cargo("--message-format=human")?.run()?;
    let messages = cargo("--message-format=json")?.read()?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut folders =
        messages.filter_map(|message| Some(PathBuf::from(message["out_dir"].as_str()?)));
    folders
        .find(|out| {
            let build = out.parent().map(files::name).and_then(|name| name.rsplit_once('-'));
            build.is_some_and(|(name, _hash)| name == package)
        })
        .with_context(|| format!("cargo ran no build script of {package}"))
}

/// Runs `cargo xtask header`: copies the header that build.rs generates into include/.
pub fn refresh_header() -> Result<()> {
    let build = |format: &str| {
        let mut build = cargo("build")?;
        build.arg(format);
        Ok(build)
    };
    files::copy_into(out_dir(build, "modio-dl")?.join("modio_dl.h"), "include")
}
