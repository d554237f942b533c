//! The token store, with the disks that tests/c/store.c needs.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{Checks, native};
use crate::{chroot, files, servers};

pub const SOURCE: &str = "tests/c/store.c";
const MOUNT_THEN_RUN: &str = r#"mkdir small writable read-only &&
    mount -t tmpfs -o size=64k none small && mount --bind -o ro writable read-only && "$@""#;

pub fn from_source(checks: &mut Checks) -> Result<()> {
    checks.check(SOURCE, || {
        let folder = files::scratch()?;
        let program = native::shared(SOURCE)?;
        run(folder.path(), |launcher| {
            let mut command = chroot::isolated();
            command.arg("--mount-proc").args(launcher).arg(program).current_dir(&folder);
            command
        })
    });
    Ok(())
}

/// `program` runs the test in `folder`, in namespaces of its own, through the given launcher.
pub fn run(folder: &Path, program: impl FnOnce(&[&str]) -> Command) -> Result<()> {
    files::copy_into("tests/store/format-1", folder)?;
    let kills = std::env::var("STORE_KILLS").unwrap_or("50".into());
    servers::run(program(&["sh", "-c", MOUNT_THEN_RUN, "sh"]).env("STORE_KILLS", kills))?;
    ensure!(folder.join("Zoë 世界/player 1").is_dir(), "the folder's name was garbled");
    Ok(())
}
