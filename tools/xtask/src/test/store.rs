//! The suite `store`: runs the C tests of the token store and the hand-over, with the small and
//! read-only disks that tests/c/disk.h needs. The suite `windows` reuses [`run`] under Wine.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{Checks, native};
use crate::{chroot, files, servers};

/// Each test program, with a folder that it must create. The folder's name is not ASCII, to show
/// that the library does not garble paths.
pub const PROGRAMS: [(&str, &str); 3] = [
    ("tests/c/store.c", "Zoë 世界/player 1"),
    ("tests/c/local_players.c", "Müller household"),
    ("tests/c/hand_over.c", "sessions/mod.io/3/ Zoë 世界"),
];
const MOUNT_THEN_RUN: &str = r#"mkdir work/small work/writable work/read-only && cd work &&
    mount -t tmpfs -o size=64k none small && mount --bind -o ro writable read-only && "$@""#;

/// Runs the test programs against this machine's debug build.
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

/// Runs one test program in `folder`. `program` receives a launcher that mounts the disks, and returns
/// a command that runs the test through that launcher in namespaces of its own.
pub fn run(
    folder: &Path,
    expected_folder: &str,
    program: impl FnOnce(&[&str]) -> Command,
) -> Result<()> {
    let work = files::fresh(folder.join("work"))?;
    files::copy_into("tests/store/format-1", &work)?;
    let kills = std::env::var("STORE_KILLS").unwrap_or("50".into());
    servers::run(program(&["sh", "-c", MOUNT_THEN_RUN, "sh"]).env("STORE_KILLS", kills))?;
    ensure!(work.join(expected_folder).is_dir(), "the folder's name was garbled");
    Ok(())
}
