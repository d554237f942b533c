//! The suite `cross`. It runs clippy for Android, macOS, iOS and Windows, and runs the C tests for
//! Linux on ARM under emulation.

use anyhow::Result;
use modio_dl_simulator::Certificate;

use super::{Checks, native};
use crate::dist::platform::{ANDROID, IOS, LINUX_ARM, MAC, Platform, WINDOWS};
use crate::shell::{Run, cmd};
use crate::tools::{self, Tool};
use crate::{c, dist, files, servers};

const ARM_ROOT: &str = "/usr/aarch64-linux-gnu";

pub const TOOLS: &[Tool] = &[
    Tool::RustTarget(ANDROID.triple),
    Tool::RustTarget(IOS.triple),
    Tool::RustTarget(LINUX_ARM.triple),
    Tool::RustTarget(MAC.triple),
    Tool::RustTarget(WINDOWS.triple),
    Tool::Debian("qemu-aarch64", "qemu-user"),
    Tool::Debian("/usr/aarch64-linux-gnu/lib/libc.so.6", "libc6-arm64-cross"),
    Tool::Python,
    tools::ARM_BINUTILS,
    tools::MAKE,
    tools::MINGW,
    tools::OPENSSL,
];

pub fn run(checks: &mut Checks) -> Result<()> {
    for platform in [&ANDROID, &MAC, &IOS, &WINDOWS] {
        checks.check(&format!("{} passes clippy", platform.triple), || lint(platform));
    }
    let folder = files::scratch()?;
    let libraries = dist::build_library(&LINUX_ARM, folder.path().join("libraries"))?;
    checks.check("the aarch64 static library exports only our functions", || {
        dist::inspect::require_exports(LINUX_ARM.binutil("nm").arg(libraries.join("libmodio_dl.a")))
    });
    checks.check("the aarch64 static library signs in", || {
        let archive = libraries.join("libmodio_dl.a").display().to_string();
        let compiler = c::strict(LINUX_ARM.c_compiler()?);
        let login =
            c::compile(compiler, "examples-c/login.c", folder.path(), &[&archive, "-lunwind"])?;
        servers::expect_login(&mut cmd!("qemu-aarch64", "-L", ARM_ROOT, login), Certificate::Valid)
    });
    for source in native::PORTABLE_PROGRAMS {
        checks.check(&format!("{source} on aarch64 Linux"), || {
            let compiler = c::linking(c::strict(LINUX_ARM.c_compiler()?), &libraries);
            let program = c::compile(compiler, source, folder.path(), &["-lmodio_dl"])?;
            servers::run(
                cmd!("qemu-aarch64", "-L", ARM_ROOT, program).env_remove("LD_LIBRARY_PATH"),
            )
        });
    }
    Ok(())
}

fn lint(platform: &Platform) -> Result<()> {
    let (mut cargo, _) = tools::cargo_for(platform.triple, None, "clippy");
    cargo.args([
        "--quiet",
        "--package=modio-dl",
        "--target",
        platform.triple,
        "--",
        "-D",
        "warnings",
    ]);
    if platform.has_openssl() {
        // openssl-sys reads OpenSSL's version from its headers. Nothing is linked, so this
        // machine's headers are enough, and no NDK is needed.
        cargo.env("TARGET_CC", "gcc").env("OPENSSL_INCLUDE_DIR", "/usr/include");
        cargo.env("OPENSSL_LIB_DIR", "/usr/lib").env("OPENSSL_STATIC", "0");
    }
    cargo.run()
}
