//! Packs the C package, which is one platform's release package for C and C++.
//!
//! `dist::pack` calls it once the platform's binaries are built.

use std::path::Path;

use anyhow::Result;

use super::platform::{Os, Platform};
use super::{Folders, notices};
use crate::files::{self, copy_into, template};
use crate::shell::{Run, cmd};

pub fn pack(platform: &Platform, folders: &Folders) -> Result<()> {
    let staging = files::scratch()?;
    let c_package = staging.path().join(platform.package_name());
    let (libraries, lib) = (folders.binaries_of(platform), c_package.join("lib"));

    install_headers_and_cmake_files(&c_package)?;
    let shared_link = if platform.os == Os::Windows {
        copy_into(libraries.join("modio_dl.dll"), c_package.join("bin"))?;
        copy_into(libraries.join("modio_dl.lib"), &lib)?;
        "${libdir}/modio_dl.lib"
    } else {
        copy_into(libraries.join(platform.library("modio_dl")), &lib)?;
        "-L${libdir} -lmodio_dl"
    };

    let system = platform.system_libraries();
    let write_pkg_config = |name: &str, link: &str| {
        let text = template("modio_dl.pc.in", &[("LIBS", link), ("SYSTEM_LIBS", system)])?;
        files::write(lib.join("pkgconfig").join(name), text)
    };
    write_pkg_config("modio_dl.pc", shared_link)?;
    if platform.has_static_library() {
        copy_into(libraries.join("libmodio_dl.a"), &lib)?;
        // The static library needs a file of its own, because a linker prefers the shared library
        // even after `pkg-config --static`.
        write_pkg_config("modio_dl-static.pc", &format!("${{libdir}}/libmodio_dl.a {system}"))?;
    }

    let mut crates = vec!["modio-dl"];
    if let Some(programs) = platform.programs() {
        for program in programs {
            copy_into(libraries.join(program), c_package.join("bin"))?;
            // CI passes the binaries between machines, which clears their executable bit.
            cmd!("chmod", "+x", c_package.join("bin").join(program)).run()?;
        }
        crates.push("modio-dl-simulator");
    }
    files::copy("examples-c", c_package.join("examples"))?;
    for manual in ["README.md", "CONTRIBUTING.md", "docs"] {
        copy_into(manual, &c_package)?;
    }
    copy_into("texts/en.toml", c_package.join("texts"))?;
    notices::write(&c_package, &[platform], &crates)?;
    folders.pack(staging.path(), &platform.package_file())
}

/// Writes the C and C++ headers below `prefix`, and the files that CMake's `find_package` reads.
pub fn install_headers_and_cmake_files(prefix: &Path) -> Result<()> {
    copy_into("include/modio_dl.h", prefix.join("include"))?;
    files::copy("bindings/cpp", prefix.join("include"))?;
    for name in ["modio_dl-config.cmake", "modio_dl-config-version.cmake", "modio_dl-targets.cmake"]
    {
        files::write(prefix.join("lib/cmake/modio_dl").join(name), template(name, &[])?)?;
    }
    Ok(())
}
