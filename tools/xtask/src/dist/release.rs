//! `cargo xtask release`, which .github/workflows/release.yml calls.
//!
//! No machine can build every platform. So several machines each run `build`, and then one machine
//! collects their binaries and runs `combine`.

use std::path::Path;

use anyhow::{Result, ensure};
use argh::FromArgs;
use modio_dl_simulator::Certificate;

use super::platform::{self, Platform};
use super::{Folders, binaries};
use crate::files::{self, VERSION};
use crate::shell::{Run, cmd};
use crate::{c, servers, tools};

#[derive(FromArgs)]
#[argh(subcommand, name = "release")]
/// Run a step of .github/workflows/release.yml.
pub struct Release {
    #[argh(subcommand)]
    step: Step,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Step {
    Build(Build),
    Combine(Combine),
}

#[derive(FromArgs)]
#[argh(subcommand, name = "build")]
/// Build one platform into dist/libraries-VERSION. If that platform runs on this machine, also sign
/// in to the simulator with the new library.
struct Build {
    /// a target triple
    #[argh(positional)]
    target: String,
}

#[derive(FromArgs)]
#[argh(subcommand, name = "combine")]
/// Pack every platform of dist/libraries-VERSION into dist/release, with checksums. It needs Linux.
struct Combine {
    /// the tag that is being released, such as v1.2.3
    #[argh(positional)]
    tag: String,
}

impl Release {
    pub fn run(self) -> Result<()> {
        match self.step {
            Step::Build(Build { target }) => {
                let platform = Platform::find(&target)?;
                platform.prepare()?;
                binaries::build_all(platform)?;
                if platform.runs_here() {
                    sign_in_with(platform, &platform.libraries())
                } else {
                    Ok(())
                }
            }
            Step::Combine(Combine { tag }) => {
                tools::ZIP.install()?;
                let dist = Folders::dist();
                combine(&tag, &Folders { packages: dist.packages.join("release"), ..dist })
            }
        }
    }
}

/// Links the C login example against the library in the folder `libraries`, and signs in to the
/// simulator.
pub fn sign_in_with(platform: &Platform, libraries: &Path) -> Result<()> {
    let folder = files::scratch()?;
    let library = folder.path().join(platform.library("modio_dl"));
    files::copy(libraries.join(files::name(&library)), &library)?;
    let compiler = c::linking(c::strict(platform.c_compiler()?), folder.path());
    let login = c::compile(
        compiler,
        "examples-c/login.c",
        folder.path(),
        &[&library.display().to_string()],
    )?;
    servers::expect_login(&mut cmd!(login), Certificate::Valid)
}

/// Packs every release package and writes their checksums. Fails if `tag` is not this checkout's
/// version, or if a platform's binaries are missing.
pub fn combine(tag: &str, folders: &Folders) -> Result<()> {
    let is_this_version = tag.trim().trim_start_matches(['v', 'V']) == VERSION;
    ensure!(is_this_version, "the tag {tag} is not this checkout's version, {VERSION}");
    let missing: Vec<_> =
        platform::ALL.iter().filter(|it| !folders.has_binaries(it)).map(|it| it.name).collect();
    ensure!(missing.is_empty(), "{} lacks {}", folders.libraries.display(), missing.join(", "));

    files::fresh(folders.packages.clone())?;
    super::pack(&platform::ALL, folders)?;
    let packages = files::list(&folders.packages)?;
    let names = packages.iter().map(|package| files::name(package));
    let sums = cmd!("sha256sum").args(names).current_dir(&folders.packages).read()?;
    files::write(folders.packages.join("SHA256SUMS"), sums)
}
