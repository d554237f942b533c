//! Where the archives take their binaries from, and where they go.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::platform::{self, Platform};
use crate::files;
use crate::shell::{Run, cmd};

pub struct Folders {
    /// It holds a folder for each platform.
    pub libraries: PathBuf,
    pub packages: PathBuf,
}

impl Folders {
    pub fn dist() -> Self {
        Self { libraries: platform::all_libraries(), packages: files::root().join("dist") }
    }

    pub fn binaries_of(&self, platform: &Platform) -> PathBuf {
        self.libraries.join(platform.name)
    }

    /// The extension is built last.
    pub fn has_binaries(&self, platform: &Platform) -> bool {
        self.binaries_of(platform).join(platform.library("modio_dl_godot")).exists()
    }

    /// Packs the one folder that `staging` holds.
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
