//! The suite `release`, which tests `cargo xtask release combine`.
//!
//! Not every platform can be built on one machine, so each binary is a stub: a text file that holds
//! its own name. The suite therefore tests only the packing, and says nothing about the binaries.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::Checks;
use crate::dist::platform::{self, ANDROID, LINUX, Platform};
use crate::dist::{self, Folders, release};
use crate::files::{self, VERSION};
use crate::shell::{Run, cmd, require_in};

pub fn run(checks: &mut Checks) -> Result<()> {
    let scratch = files::scratch()?;
    let folder = scratch.path();
    let folders = Folders { libraries: folder.join("libraries"), packages: folder.join("release") };
    let tag = format!("v{VERSION}");
    let refusal =
        |tag: &str| release::combine(tag, &folders).err().context("the release was not refused");

    checks.check("a wrong tag or a missing platform is refused", || {
        write_stub_binaries(&LINUX, &folders)?;
        require_in(&refusal("v0.0.9")?.to_string(), "is not this checkout's version")?;
        require_in(&refusal(&tag)?.to_string(), "lacks windows-x86_64, linux-aarch64, android")
    });

    platform::ALL.iter().try_for_each(|platform| write_stub_binaries(platform, &folders))?;
    release::combine(&tag, &folders)?;
    checks.check("every release package has its checksum", || {
        let checked =
            cmd!("sha256sum", "--check", "SHA256SUMS").current_dir(&folders.packages).read()?;
        ensure!(checked.matches(": OK").count() == platform::ALL.len() + 3, "{checked}");
        Ok(())
    });
    for package in files::list(&folders.packages)?.iter().filter(|it| it.extension().is_some()) {
        dist::extract(package, folder)?;
    }
    checks.check("each platform's C package has its own binaries", || check_c_packages(folder));
    checks.check("the Godot addon has every library that its manifest names", || {
        let manifest = files::read("bindings/godot/addons/modio_dl/modio_dl.gdextension")?;
        let addon = folder.join("addons/modio_dl");
        ensure!(files::read(addon.join("modio_dl.gdextension"))? == manifest);
        require_named(&manifest, "bin/", &addon, 12)
    });
    checks.check("the Unreal plugin has every library that its Build.cs names", || {
        let module = folder.join("ModioDl/Source/ThirdParty/ModioDlLibrary");
        let rules = files::read(module.join("ModioDlLibrary.Build.cs"))?;
        platform::ALL.iter().try_for_each(|platform| {
            require_named(&rules, &format!("{}/", platform.name), &module.join("lib"), 1)
        })
    });
    checks.check("the Unity package has its settings for Quest, macOS and iOS", || {
        [
            ("Plugins/android-aarch64/libmodio_dl.so.meta", "Is16KbAligned: true"),
            ("Plugins/macos-universal/libmodio_dl.dylib.meta", "CPU: AnyCPU"),
            ("Plugins/ios-aarch64/libmodio_dl.a.meta", "Security"),
            ("Runtime/csc.rsp", "MODIO_DL_IOS_LIBRARY"),
            ("Runtime/csc.rsp.meta", "guid"),
        ]
        .into_iter()
        .try_for_each(|(file, words)| {
            require_in(&files::read(folder.join("package").join(file))?, words)
        })
    });
    Ok(())
}

fn write_stub_binaries(platform: &Platform, folders: &Folders) -> Result<()> {
    let libraries = ["modio_dl", "modio_dl_godot"].map(|stem| platform.library(stem));
    let others = ["libmodio_dl.a", "modio_dl.lib"]
        .into_iter()
        .chain(platform.programs().into_iter().flatten());
    for name in libraries.into_iter().chain(others.map(Into::into)) {
        files::write(
            folders.binaries_of(platform).join(&name),
            format!("{}/{name}", platform.name),
        )?;
    }
    Ok(())
}

fn check_c_packages(folder: &Path) -> Result<()> {
    for platform in platform::ALL {
        let c_package = folder.join(platform.package_name());
        let library = platform.library("modio_dl");
        let place = if library.ends_with(".dll") { "bin" } else { "lib" };
        require_in(&files::read(c_package.join(place).join(library))?, platform.name)?;
        ensure!(c_package.join("lib/libmodio_dl.a").exists() == (platform.name != ANDROID.name));
        for program in platform.programs().into_iter().flatten() {
            cmd!("test", "-x", c_package.join("bin").join(program)).run()?;
        }
    }
    Ok(())
}

/// Fails unless at least `count` of the quoted strings in `text` start with `prefix`, and each of
/// them is the path of the matching stub below `folder`.
fn require_named(text: &str, prefix: &str, folder: &Path, count: usize) -> Result<()> {
    let named: Vec<_> = text.split('"').filter(|it| it.starts_with(prefix)).collect();
    ensure!(named.len() >= count, "{prefix}: only {named:?}");
    named.iter().try_for_each(|name| require_in(name, &files::read(folder.join(name))?))
}
