//! Installs Debian packages, for `tools` and `chroot`.

use std::sync::Once;

use anyhow::{Context, Result};

use crate::shell::{Run, as_root, cmd};

/// Installs `packages`, whose names are separated by spaces.
pub fn install(packages: &str) -> Result<()> {
    static UPDATE: Once = Once::new();
    // A failed update is ignored, because the install that follows gives the better error.
    UPDATE.call_once(|| drop(as_root("apt-get").args(["update", "-qq"]).run()));
    let install = ["install", "-qq", "-y", "--no-install-recommends"];
    as_root("apt-get").args(install).args(packages.split(' ')).read_all().map(drop)
}

/// Returns the URL of the Debian mirror that this machine's apt uses.
pub fn mirror() -> Result<String> {
    let filter = ["Origin: Debian", "Label: Debian"];
    let mirrors = cmd!("apt-get", "indextargets", "--format", "$(REPO_URI)").args(filter).read()?;
    Ok(mirrors.lines().next().context("apt knows no Debian mirror")?.into())
}
