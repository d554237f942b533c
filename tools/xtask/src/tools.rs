//! The external tools that the tasks need: how to tell whether each is present, and how to install
//! it on Debian.
//!
//! Each test suite lists its tools in `test/mod.rs`. `dist` and `bench` list theirs as `TOOLS`.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::chroot::Chroot;
use crate::shell::{Run, cmd};
use crate::{apt, files};

const REQUIREMENTS: &str = "tools/xtask/requirements.txt";
/// Debian's clippy is run by its path, because even Debian's cargo would find rustup's clippy
/// first.
const DEBIAN_CLIPPY: &str = "/usr/bin/cargo-clippy";

pub enum Tool {
    /// A program on PATH or a file's absolute path, and the Debian packages that provide it.
    Debian(&'static str, &'static str),
    /// A cargo subcommand, and the rustup component that provides it.
    Component(&'static str, &'static str),
    /// The Python packages of requirements.txt, in a virtual environment.
    Python,
    /// A program that runs in a chroot of a newer Debian.
    InChroot(&'static Chroot),
    /// Rust's standard library for a target triple. If rustup does not have it installed, it is
    /// built from Debian's Rust sources.
    RustTarget(&'static str),
}

pub const ARM_BINUTILS: Tool = Tool::Debian("aarch64-linux-gnu-ld", "binutils-aarch64-linux-gnu");
pub const BINUTILS: Tool = Tool::Debian("readelf", "binutils");
pub const CLANG: Tool = Tool::Debian("clang", "clang");
pub const CMAKE: Tool = Tool::Debian("cmake", "cmake make");
pub const CXX: Tool = Tool::Debian("g++", "g++");
pub const GIT: Tool = Tool::Debian("git", "git");
pub const LLD: Tool = Tool::Debian("lld-link", "lld");
pub const MAKE: Tool = Tool::Debian("make", "make perl");
pub const MINGW: Tool = Tool::Debian("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64");
pub const MONO: Tool = Tool::Debian("mcs", "mono-mcs mono-runtime");
pub const OPENSSL: Tool = Tool::Debian("/usr/include/openssl/ssl.h", "libssl-dev");
pub const PKG_CONFIG: Tool = Tool::Debian("pkg-config", "pkg-config");
pub const TINYPROXY: Tool = Tool::Debian("tinyproxy", "tinyproxy-bin");
pub const UNSHARE: Tool = Tool::Debian("unshare", "util-linux mount");
pub const ZBAR: Tool = Tool::Debian("zbarimg", "zbar-tools");
pub const ZIP: Tool = Tool::Debian("zip", "zip");
pub const UNZIP: Tool = Tool::Debian("unzip", "unzip");
/// Debian's Rust toolchain, with the sources from which it builds the standard library for a target.
const DEBIAN_RUST: &str = "rustc-web cargo-web rust-web-src rust-web-clippy";

impl Tool {
    pub fn name(&self) -> &str {
        match self {
            Self::Debian(name, _) | Self::Component(_, name) | Self::RustTarget(name) => name,
            Self::Python => "Python packages",
            Self::InChroot(chroot) => chroot.program,
        }
    }

    pub fn is_present(&self) -> bool {
        match self {
            Self::Debian(name, _) => {
                let path = std::env::var_os("PATH").unwrap_or_default();
                let mut folders = std::env::split_paths(&path).chain(["/usr/sbin".into()]);
                folders.any(|folder| folder.join(format!("{name}{EXE_SUFFIX}")).exists())
            }
            Self::Component(subcommand, _) => cmd!("cargo", subcommand, "--version").works(),
            Self::Python => files::read(python_stamp()).ok() == files::read(REQUIREMENTS).ok(),
            Self::InChroot(chroot) => chroot.is_present(),
            Self::RustTarget(triple) => has_rustup_target(triple) || has_debian_rust(),
        }
    }

    pub fn install(&self) -> Result<()> {
        if self.is_present() {
            return Ok(());
        }
        println!("Installing {}", self.name());
        let installed = match self {
            Self::Debian(_, packages) => apt::install(packages),
            Self::Component(_, component) => cmd!("rustup", "component", "add", component).run(),
            Self::Python => install_python_packages(),
            Self::InChroot(chroot) => chroot.install(),
            Self::RustTarget(_) => apt::install(DEBIAN_RUST),
        };
        installed.with_context(|| format!("cannot install {}", self.name()))?;
        ensure!(self.is_present(), "{} is still missing", self.name());
        Ok(())
    }
}

pub fn install_all<'a>(tools: impl IntoIterator<Item = &'a Tool>) -> Result<()> {
    tools.into_iter().try_for_each(Tool::install)
}

fn venv() -> PathBuf {
    files::cache().join("python")
}

/// Returns the copy of requirements.txt that records what the virtual environment has.
fn python_stamp() -> PathBuf {
    venv().join("installed.txt")
}

fn install_python_packages() -> Result<()> {
    let create = || cmd!("python3", "-m", "venv", "--clear", venv());
    if !create().works() {
        apt::install("python3-venv")?;
        create().run()?;
    }
    python("pip").args(["install", "--quiet", "--requirement", REQUIREMENTS]).run()?;
    files::copy(REQUIREMENTS, python_stamp())
}

/// Returns a command for a program of the virtual environment, with that environment first on PATH.
pub fn python(program: &str) -> Command {
    let bin = venv().join(if cfg!(windows) { "Scripts" } else { "bin" });
    let mut command = cmd!(bin.join(program));
    let path = std::env::var_os("PATH").unwrap_or_default();
    let joined = std::env::join_paths([bin].into_iter().chain(std::env::split_paths(&path)));
    command.env("PATH", joined.unwrap_or(path));
    command
}

fn has_rustup_target(triple: &str) -> bool {
    let folder = cmd!("rustc", "--print", "target-libdir", "--target", triple).read();
    folder.is_ok_and(|folder| Path::new(folder.trim()).exists())
}

/// Returns whether the system's own Rust has clippy and the sources of the standard library.
fn has_debian_rust() -> bool {
    let sysroot = cmd!("/usr/bin/rustc", "--print", "sysroot").read();
    Path::new(DEBIAN_CLIPPY).exists()
        && sysroot
            .is_ok_and(|it| Path::new(it.trim()).join("lib/rustlib/src/rust/library").exists())
}

/// Returns `cargo SUBCOMMAND` with a compiler that has a standard library for `triple`, and the
/// folder that the command builds in. `wrapper` is a program to run in place of cargo, such as
/// cargo-zigbuild.
pub fn cargo_for(triple: &str, wrapper: Option<Command>, subcommand: &str) -> (Command, PathBuf) {
    let has_target = has_rustup_target(triple);
    let cargo = if has_target { "cargo" } else { "/usr/bin/cargo" };
    let folder = if has_target { files::target() } else { files::target().join("build-std") };
    let program = if !has_target && subcommand == "clippy" { DEBIAN_CLIPPY } else { cargo };
    let mut command = wrapper.unwrap_or_else(|| cmd!(program));
    command.args([subcommand, "--locked", "--target-dir"]).arg(&folder);
    if !has_target {
        command.arg("-Zbuild-std=std,panic_unwind");
        command.envs([("RUSTC_BOOTSTRAP", "1"), ("RUSTC", "/usr/bin/rustc"), ("CARGO", cargo)]);
    }
    (command, folder.join(triple))
}
