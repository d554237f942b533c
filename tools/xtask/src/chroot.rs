//! Godot 4 and Wine 10, which Debian 12 lacks, in a small newer Debian each.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::shell::{Run, as_root, cmd};
use crate::{apt, files};

pub struct Chroot {
    pub program: &'static str,
    /// Names the user's own copy of the program, to use instead.
    variable: &'static str,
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
/// Wine 8 cannot load a DLL from a current Rust.
pub const WINE: Chroot = Chroot {
    program: "wine",
    variable: "WINE",
    release: "trixie",
    packages: "wine wine64 ca-certificates",
};

const ENTER_CHROOT: &str = r#"root=$0 folder=$1; shift
    mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" &&
    mount --rbind /tmp "$root/tmp" && mount --bind /etc/hosts "$root/etc/hosts" &&
    PATH=$PATH:/usr/sbin chroot "$root" env --chdir="$folder" "$@""#;

impl Chroot {
    fn root(&self) -> PathBuf {
        files::cache().join(self.release)
    }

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

    /// The program, run in `folder` through the words of `launcher`. `folder` comes from
    /// [`files::scratch`], and is the program's home as well.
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

/// Runs its arguments in namespaces of their own, so that their mounts and processes end with them.
pub fn isolated() -> Command {
    cmd!("unshare", "--map-root-user", "--mount", "--pid", "--fork", "--kill-child")
}
