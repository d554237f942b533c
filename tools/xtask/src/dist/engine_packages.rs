//! Packs the release packages for Unity, Godot and Unreal. Each is a wrapper with the binaries in
//! place.
//!
//! `dist::pack` calls it after it has packed the C packages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;

use super::platform::{self, LINUX_ARM, Os, Platform};
use super::{Folders, notices};
use crate::files::{self, copy_into};

/// Adds the platforms' binaries to the copy of a wrapper in the given folder.
type AddBinaries = fn(&Path, &[&Platform], &Folders) -> Result<()>;

/// Packs all three packages, each with the binaries of every platform that has been built.
pub fn pack(folders: &Folders) -> Result<()> {
    let platforms: Vec<_> =
        platform::ALL.into_iter().filter(|it| folders.has_binaries(it)).collect();
    let names: Vec<_> = platforms.iter().map(|platform| platform.name).collect();
    println!("The engine packages include these platforms: {}", names.join(", "));

    let engines: [(&str, &str, &str, AddBinaries); 3] = [
        ("unity", "bindings/unity", "package", unity),
        ("godot", "bindings/godot/addons/modio_dl", "addons/modio_dl", godot),
        ("unreal", "bindings/unreal", "ModioDl", unreal),
    ];
    for (engine, source, folder, add_binaries) in engines {
        let staging = files::scratch()?;
        let folder = staging.path().join(folder);
        files::copy(source, &folder)?;
        notices::write(&folder, &platforms, &["modio-dl"])?;
        add_binaries(&folder, &platforms, folders)?;
        folders.pack(staging.path(), &super::engine_package_file(engine))?;
    }
    Ok(())
}

fn godot(addon: &Path, platforms: &[&Platform], folders: &Folders) -> Result<()> {
    let bin = files::fresh(addon.join("bin"))?;
    for platform in platforms {
        for stem in ["modio_dl", "modio_dl_godot"] {
            copy_into(
                folders.binaries_of(platform).join(platform.library(stem)),
                bin.join(platform.name),
            )?;
        }
    }
    // Godot fails an export if a listed library is missing, but exports for a platform that has no
    // library listed. So the manifest keeps only the libraries that exist.
    files::keep_lines(&addon.join("modio_dl.gdextension"), |line| {
        line.split('"').all(|it| !it.starts_with("bin/") || addon.join(it).exists())
    })
}

fn unreal(plugin: &Path, platforms: &[&Platform], folders: &Folders) -> Result<()> {
    let module = plugin.join("Source/ThirdParty/ModioDlLibrary");
    copy_into("include/modio_dl.h", module.join("include"))?;
    copy_into("bindings/cpp/modio_dl.hpp", module.join("include"))?;
    for platform in platforms {
        let lib = module.join("lib").join(platform.name);
        copy_into(folders.binaries_of(platform).join(platform.library("modio_dl")), &lib)?;
        if platform.os == Os::Windows {
            copy_into(folders.binaries_of(platform).join("modio_dl.lib"), &lib)?;
        }
    }
    Ok(())
}

fn unity(package: &Path, platforms: &[&Platform], folders: &Folders) -> Result<()> {
    // There is no desktop Unity player for Linux on ARM.
    for platform in platforms.iter().filter(|platform| platform.name != LINUX_ARM.name) {
        let (player, cpu, editor_os) = match platform.os {
            Os::Linux => ("Standalone: Linux64", "x86_64", Some("Linux")),
            Os::Windows => ("Standalone: Win64", "x86_64", Some("Windows")),
            Os::Mac => ("Standalone: OSXUniversal", "AnyCPU", Some("OSX")),
            Os::Android => ("Android: Android", "ARM64", None),
            Os::Ios => ("iPhone: iOS", "ARM64", None),
        };
        let values = [
            ("PLAYER", player),
            ("CPU", cpu),
            ("IN_EDITOR", if editor_os.is_some() { "1" } else { "0" }),
            ("EDITOR_OS", editor_os.unwrap_or("AnyOS")),
            ("FRAMEWORKS", if platform.os == Os::Ios { "Security;" } else { "" }),
            ("IS_16_KB_ALIGNED", if platform.os == Os::Android { "true" } else { "false" }),
        ];
        if platform.os == Os::Ios {
            files::write(package.join("Runtime/csc.rsp"), "-define:MODIO_DL_IOS_LIBRARY\n")?;
        }
        let name = platform.library("modio_dl");
        let library = package.join("Plugins").join(platform.name).join(&name);
        files::copy(folders.binaries_of(platform).join(name), &library)?;
        add_meta(package, &library, &files::template("unity-plugin.meta.in", &values)?)?;
    }
    for path in files::list_deep(package)?.iter().filter(|path| lacks_meta(path)) {
        let folder = if path.is_dir() { "folderAsset: yes\n" } else { "" };
        add_meta(package, path, &format!("{folder}DefaultImporter:\n  externalObjects: {{}}\n"))?;
    }
    Ok(())
}

/// Returns whether `path` needs a `.meta` file and has none. In a package, Unity ignores every file
/// and folder that lacks its `.meta` file.
pub fn lacks_meta(path: &Path) -> bool {
    let name = files::name(path);
    !name.ends_with(".meta") && !name.ends_with('~') && !path.with_added_extension("meta").exists()
}

/// Writes the `.meta` file for `path`. Nothing refers to these files by GUID, so the GUID only has
/// to be unique.
fn add_meta(package: &Path, path: &Path, importer: &str) -> Result<()> {
    let mut hasher = DefaultHasher::new();
    path.strip_prefix(package)?.hash(&mut hasher);
    let guid = format!("6d6f64696f2d646c{:016x}", hasher.finish());
    files::write(
        path.with_added_extension("meta"),
        format!("fileFormatVersion: 2\nguid: {guid}\n{importer}"),
    )
}
