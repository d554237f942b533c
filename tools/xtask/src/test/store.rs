//! The token store and the hand-over, with the disks that tests/c/disk.h needs.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{Checks, native};
use crate::{chroot, files, servers};

/// Each program, and a folder that it must leave with its name intact.
pub const PROGRAMS: [(&str, &str); 2] = [
    ("tests/c/store.c", "Zoë 世界/player 1"),
    ("tests/c/hand_over.c", "sessions/mod.io/3/ Zoë 世界"),
];
const MOUNT_THEN_RUN: &str = r#"mkdir work/small work/writable work/read-only && cd work &&
    mount -t tmpfs -o size=64k none small && mount --bind -o ro writable read-only && "$@""#;

pub fn from_source(checks: &mut Checks) -> Result<()> {
    for (source, expected_folder) in PROGRAMS {
        checks.check(source, || {
            let folder = files::scratch()?;
            let program = native::shared(source)?;
            run(folder.path(), expected_folder, |launcher| {
                let mut command = chroot::isolated();
                command.arg("--mount-proc").args(launcher).arg(program).current_dir(&folder);
                command
            })
        });
    }
    Ok(())
}

/// `program` runs the test in `folder`, in namespaces of its own, through the given launcher.
pub fn run(folder: &Path, expected_folder: &str, program: impl FnOnce(&[&str]) -> Command) -> Result<()> {
    let work = files::fresh(folder.join("work"))?;
    files::copy_into("tests/store/format-1", &work)?;
    let kills = std::env::var("STORE_KILLS").unwrap_or("50".into());
    servers::run(program(&["sh", "-c", MOUNT_THEN_RUN, "sh"]).env("STORE_KILLS", kills))?;
    ensure!(work.join(expected_folder).is_dir(), "the folder's name was garbled");
    Ok(())
}
