//! Installs and runs Godot 4 and Wine 10, for the test suites and the benchmarks.
//!
//! Debian 12 has neither program, so each lives in its own chroot of a newer Debian.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{Run, as_root, cmd};
use crate::{apt, files};

/// A program, and the chroot that provides it.
pub struct Chroot {
    pub program: &'static str,
    /// The environment variable with which a user can name their own copy of the program instead.
    variable: &'static str,
    /// The code name of the Debian release.
    release: &'static str,
    packages: &'static str,
}

pub const GODOT: Chroot = Chroot {
    program: "godot",
    variable: "GODOT",
    release: "forky",
    packages: "godot ca-certificates xvfb xauth fontconfig libgl1 libgl1-mesa-dri libglx-mesa0 \
               libxcursor1 libxinerama1 libxi6 libxrandr2 libxkbcommon0 \
               godot-template-release fonts-noto-core fonts-droid-fallback",
};
/// Debian 12's own Wine 8 cannot load a DLL that a current Rust has built.
pub const WINE: Chroot = Chroot {
    program: "wine",
    variable: "WINE",
    release: "trixie",
    packages: "wine wine64 ca-certificates",
};

/// A shell script that mounts what the chroot needs, and runs a command inside the chroot.
const ENTER_CHROOT: &str = r#"root=$0 folder=$1; shift
    mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" &&
    mount --rbind /tmp "$root/tmp" && mount --bind /etc/hosts "$root/etc/hosts" &&
    PATH=$PATH:/usr/sbin chroot "$root" env --chdir="$folder" "$@""#;

impl Chroot {
    fn root(&self) -> PathBuf {
        files::cache().join(self.release)
    }

    /// Returns the file that records which packages a finished installation has.
    fn stamp(&self) -> PathBuf {
        self.root().with_extension("installed")
    }

    fn user_supplied_program(&self) -> Option<String> {
        std::env::var(self.variable).ok()
    }

    pub fn is_present(&self) -> bool {
        self.user_supplied_program().is_some()
            || files::read(self.stamp()).is_ok_and(|it| it == self.packages)
    }

    pub fn install(&self) -> Result<()> {
        apt::install("debootstrap debian-archive-keyring")?;
        let root = self.root();
        std::fs::create_dir_all(files::cache())?;
        as_root("rm").args(["-rf", "--one-file-system"]).arg(&root).run()?;
        as_root("unshare")
            .args(["--mount", "debootstrap", "--variant=minbase", self.release])
            .arg(&root)
            .args([&apt::mirror()?, "/usr/share/debootstrap/scripts/sid"])
            .read_all()?;
        let install = ["apt-get", "install", "-y", "--no-install-recommends"];
        as_root("chroot")
            .arg(&root)
            .args(install)
            .args(self.packages.split_whitespace())
            .read_all()?;
        as_root("touch").arg(root.join("etc/hosts")).run()?;
        files::write(self.stamp(), self.packages)
    }

    /// Returns a command that runs the program in `folder`, which is also the program's home folder
    /// and must come from [`files::scratch`]. `launcher` goes in front of the program, as
    /// `xvfb-run` does.
    pub fn command(&self, folder: &Path, launcher: &[&str]) -> Command {
        let mut command = if cfg!(target_os = "linux") { isolated() } else { cmd!("env") };
        if self.user_supplied_program().is_none() {
            command.args(["sh", "-c", ENTER_CHROOT]).arg(self.root()).arg(folder);
        }
        command.args(launcher).arg(self.user_supplied_program().unwrap_or(self.program.into()));
        command.current_dir(folder).env("HOME", folder).env_remove("TMPDIR");
        command
    }
}

/// Returns a command that runs its arguments in new namespaces, so that their mounts and child
/// processes disappear when they exit.
pub fn isolated() -> Command {
    cmd!("unshare", "--map-root-user", "--mount", "--pid", "--fork", "--kill-child")
}
