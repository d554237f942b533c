//! Checks which symbols a binary exports, and which system libraries it needs.
//!
//! `binaries` checks every build with it, and the test suites check the release packages.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::platform::{MIN_GLIBC, Os, Platform, ndk_tool};
use crate::files;
use crate::shell::{Run, cmd, require_in};

/// The DLLs that the library may import, all of which come with Windows 10. The newer C runtime
/// (`api-ms-win-crt-*`) is left out on purpose. The tested build uses msvcrt, so an import of the
/// newer runtime means that an untested toolchain built the DLL.
const SYSTEM_DLLS: &str = "advapi32 bcrypt bcryptprimitives combase crypt32 kernel32 msvcrt ntdll \
    ole32 secur32 shell32 userenv ws2_32";
/// The options that make `nm` print only the names of the global symbols that a file defines.
const DEFINED_GLOBALS: [&str; 3] = ["--extern-only", "--defined-only", "-j"];

/// Checks a platform's shared library, or on iOS its static library.
pub fn library(platform: &Platform, file: &Path) -> Result<()> {
    match platform.os {
        Os::Windows => check_dll(file),
        Os::Linux => {
            require_exports(platform.binutil("nm").arg("--dynamic").arg(file))?;
            require_soname(file)?;
            require_old_glibc(file)
        }
        Os::Android => {
            require_exports(cmd!(ndk_tool("llvm-nm")?, "--dynamic").arg(file))?;
            require_soname(file)
        }
        Os::Mac => ["arm64", "x86_64"]
            .iter()
            .try_for_each(|cpu| require_exports(cmd!("nm", "-arch", cpu).arg(file))),
        // A static library exposes Rust's symbols too, so only ours are compared.
        Os::Ios => {
            let symbols = cmd!("nm", "--no-llvm-bc").args(DEFINED_GLOBALS).arg(file).read()?;
            require_listed_exports(symbols.lines().filter(|name| name.starts_with("_modio_dl_")))
        }
    }
}

/// Fails unless a binary exports exactly the functions in tests/c/exports.txt. The command `nm`
/// must already have the binary as an argument.
pub fn require_exports(nm: &mut Command) -> Result<()> {
    require_listed_exports(nm.args(DEFINED_GLOBALS).read()?.split_whitespace())
}

fn require_listed_exports<'a>(symbols: impl Iterator<Item = &'a str>) -> Result<()> {
    // Symbols on Apple's systems start with an underscore. Only a Mac builds those binaries.
    let prefix = if cfg!(target_os = "macos") { "_" } else { "" };
    let mut symbols: Vec<_> =
        symbols.map(|name| name.strip_prefix(prefix).unwrap_or(name)).collect();
    symbols.sort();
    let is_as_listed = symbols.iter().copied().eq(files::read("tests/c/exports.txt")?.lines());
    ensure!(is_as_listed, "the exports differ from tests/c/exports.txt: {symbols:?}");
    Ok(())
}

/// Fails unless the shared library's SONAME is its file name.
pub fn require_soname(file: &Path) -> Result<()> {
    let dynamic = cmd!("readelf", "--dynamic", file).read()?;
    require_in(&dynamic, &format!("soname: [{}]", files::name(file)))
}

/// Fails if `binary` needs a glibc newer than [`MIN_GLIBC`], or any library other than glibc's and
/// ours.
pub fn require_old_glibc(binary: &Path) -> Result<()> {
    let dynamic = cmd!("readelf", "--dynamic", "--version-info", binary).read()?;
    let glibc =
        ["[libc.so", "[libm.so", "[libdl.so", "[libpthread.so", "[ld-linux", "[libmodio_dl.so]"];
    for needed in dynamic.lines().filter(|line| line.contains("(NEEDED)")) {
        ensure!(glibc.iter().any(|name| needed.contains(name)), "{binary:?}: {needed}");
    }
    let minor = |version: &str| version.split(['.', ' ', ')']).nth(1)?.parse::<u32>().ok();
    let newest = dynamic.split("GLIBC_").skip(1).filter_map(minor).max();
    let newest = newest.with_context(|| format!("{binary:?} names no glibc version"))?;
    ensure!(Some(newest) <= minor(MIN_GLIBC), "{binary:?} needs glibc 2.{newest}");
    Ok(())
}

fn check_dll(file: &Path) -> Result<()> {
    let headers = cmd!("x86_64-w64-mingw32-objdump", "-p", file).read()?;
    for line in headers.lines().filter_map(|line| line.trim().strip_prefix("DLL Name: ")) {
        let name = line.to_lowercase().replace(".dll", "");
        let is_shipped = SYSTEM_DLLS.split(' ').any(|it| it == name);
        ensure!(
            is_shipped || name.starts_with("api-ms-win-core-"),
            "the DLL imports {line}, which Windows 10 may lack"
        );
    }
    let table = headers.split("[Ordinal/Name Pointer] Table").nth(1).context("no exports")?;
    let names = table.lines().skip(1).take_while(|line| !line.is_empty());
    require_listed_exports(names.filter_map(|line| line.rsplit(' ').next()))
}
