//! The folders that packing reads binaries from and writes release packages to.
//!
//! `cargo xtask dist`, `cargo xtask release` and the suite `release` each choose their own.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::platform::{self, Platform};
use crate::files;
use crate::shell::{Run, cmd};

pub struct Folders {
    /// The folder of the binaries, which has a subfolder for each platform.
    pub libraries: PathBuf,
    /// The folder that receives the release packages.
    pub packages: PathBuf,
}

impl Folders {
    pub fn dist() -> Self {
        Self { libraries: platform::all_libraries(), packages: files::root().join("dist") }
    }

    pub fn binaries_of(&self, platform: &Platform) -> PathBuf {
        self.libraries.join(platform.name)
    }

    /// Returns whether all of a platform's binaries exist. The Godot extension is built last, so it
    /// is enough to look for that one.
    pub fn has_binaries(&self, platform: &Platform) -> bool {
        self.binaries_of(platform).join(platform.library("modio_dl_godot")).exists()
    }

    /// Packs the contents of the folder `staging` into the release package with the file name
    /// `name`.
    pub fn pack(&self, staging: &Path, name: &str) -> Result<()> {
        let package = self.packages.join(name);
        if package.exists() {
            std::fs::remove_file(&package)?;
        }
        let mut packer = match name.ends_with(".zip") {
            true => cmd!("zip", "-qrX", package),
            false if cfg!(target_os = "linux") => {
                cmd!("tar", "--owner=0", "--group=0", "-czf", package)
            }
            false => cmd!("tar", "-czf", package),
        };
        packer
            .args(files::list(staging)?.iter().map(|it| files::name(it)))
            .current_dir(staging)
            .run()?;
        println!("Packed {name}");
        Ok(())
    }
}
