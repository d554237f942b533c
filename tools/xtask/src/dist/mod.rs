//! `cargo xtask dist`, which builds the release packages.
//!
//! The test suites and the benchmarks also come here to build and unpack the packages that they
//! test.

mod binaries;
mod c_package;
mod engine_packages;
mod folders;
pub mod inspect;
mod notices;
pub mod platform;
pub mod release;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, anyhow, ensure};
use argh::FromArgs;

pub use binaries::{build as build_library, vendored_openssl};
pub use c_package::install_headers_and_cmake_files;
pub use engine_packages::lacks_meta;
pub use folders::Folders;

use crate::files::VERSION;
use crate::shell::{Run, cmd};
use crate::tools::{self, Tool};
use platform::{LINUX, Platform, WINDOWS};

/// The tools that are needed to build the packages for Linux and Windows.
pub const TOOLS: &[Tool] = &[
    Tool::Python,
    tools::MAKE,
    tools::BINUTILS,
    tools::MINGW,
    Tool::RustTarget(WINDOWS.triple),
    tools::ZIP,
    tools::UNZIP,
];

#[derive(FromArgs)]
#[argh(subcommand, name = "dist")]
/// Build the release packages in dist/. On Debian it installs the tools that it needs.
pub struct Dist {
    /// an additional target: aarch64-linux-android, aarch64-unknown-linux-gnu, aarch64-apple-darwin
    /// (a universal binary) or aarch64-apple-ios
    #[argh(option)]
    target: Vec<String>,
    /// build only the libraries of the named targets, and no release packages
    #[argh(switch)]
    library_only: bool,
}

impl Dist {
    pub fn run(self) -> Result<()> {
        let mut platforms: Vec<_> =
            self.target.iter().map(|it| Platform::find(it)).collect::<Result<_>>()?;
        let with_defaults = cfg!(target_os = "linux") && !self.library_only;
        ensure!(with_defaults || !platforms.is_empty(), "name a --target");
        // Every toolchain is checked before the long builds, so that a missing NDK fails at once.
        for platform in &platforms {
            platform.prepare()?;
        }
        if self.library_only {
            return platforms
                .iter()
                .try_for_each(|it| binaries::build(it, it.libraries()).map(drop));
        }
        if with_defaults {
            tools::install_all(TOOLS)?;
            platforms.retain(|platform| ![LINUX.name, WINDOWS.name].contains(&platform.name));
            platforms.extend([&LINUX, &WINDOWS]);
        }
        build(&platforms)
    }
}

fn build(platforms: &[&Platform]) -> Result<()> {
    platforms.iter().try_for_each(|platform| binaries::build_all(platform))?;
    pack(platforms, &Folders::dist())
}

fn pack(platforms: &[&Platform], folders: &Folders) -> Result<()> {
    platforms.iter().try_for_each(|platform| c_package::pack(platform, folders))?;
    engine_packages::pack(folders)
}

/// The folder of the release packages that the suites test. `--archives` sets it. Otherwise the
/// first call of [`unpack`] builds the packages for Linux and Windows.
pub static PACKAGES_UNDER_TEST: OnceLock<Result<PathBuf>> = OnceLock::new();

/// Unpacks the release package with the file name `package` into `folder`.
pub fn unpack(package: &str, folder: &Path) -> Result<()> {
    let packages = PACKAGES_UNDER_TEST
        .get_or_init(|| build(&[&LINUX, &WINDOWS]).map(|()| Folders::dist().packages));
    extract(&packages.as_ref().map_err(|error| anyhow!("{error:#}"))?.join(package), folder)
}

/// Extracts a zip file or a gzipped tar file into `folder`.
pub fn extract(package: &Path, folder: &Path) -> Result<()> {
    match package.extension().is_some_and(|it| it == "zip") {
        true => cmd!("unzip", "-q", package, "-d", folder).run(),
        false => cmd!("tar", "-xzf", package, "-C", folder).run(),
    }
}

/// Unpacks a platform's C package into `folder`, and returns the package's top folder.
pub fn unpack_c_package(platform: &Platform, folder: &Path) -> Result<PathBuf> {
    unpack(&platform.package_file(), folder)?;
    Ok(folder.join(platform.package_name()))
}

/// Returns the file name of the release package for "unity", "godot" or "unreal".
pub fn engine_package_file(engine: &str) -> String {
    format!("modio-dl-{engine}-{VERSION}.{}", if engine == "unity" { "tgz" } else { "zip" })
}
