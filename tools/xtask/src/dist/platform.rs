//! The platforms that the release packages are built for, with the toolchain and file names of
//! each.
//!
//! The rest of `dist` and the test suites ask it for everything that differs between platforms.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files::{self, VERSION};
use crate::shell::cmd;
use crate::tools::{self, Tool};

/// The oldest glibc that the Linux binaries run on.
pub const MIN_GLIBC: &str = "2.28";
/// API level 24 is Android 7. That is Godot 4's minimum, and older than any Quest's system.
const ANDROID_API: u32 = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Os {
    Linux,
    Windows,
    Android,
    Mac,
    Ios,
}

pub struct Platform {
    /// The platform's name in the names of files and folders.
    pub name: &'static str,
    pub triple: &'static str,
    pub os: Os,
}

const fn platform(name: &'static str, triple: &'static str, os: Os) -> Platform {
    Platform { name, triple, os }
}

pub const LINUX: Platform = platform("linux-x86_64", "x86_64-unknown-linux-gnu", Os::Linux);
pub const WINDOWS: Platform = platform("windows-x86_64", "x86_64-pc-windows-gnu", Os::Windows);
pub const LINUX_ARM: Platform = platform("linux-aarch64", "aarch64-unknown-linux-gnu", Os::Linux);
pub const ANDROID: Platform = platform("android-aarch64", "aarch64-linux-android", Os::Android);
pub const MAC: Platform = platform("macos-universal", "aarch64-apple-darwin", Os::Mac);
pub const IOS: Platform = platform("ios-aarch64", "aarch64-apple-ios", Os::Ios);
pub const ALL: [&Platform; 6] = [&LINUX, &WINDOWS, &LINUX_ARM, &ANDROID, &MAC, &IOS];

impl Platform {
    pub fn find(triple: &str) -> Result<&'static Self> {
        let is_wanted = |it: &&str| it.eq_ignore_ascii_case(triple.trim());
        let found = ALL.into_iter().find(|platform| platform.triples().iter().any(is_wanted));
        found.with_context(|| {
            format!("{triple} is not one of {}", ALL.map(|it| it.triple).join(", "))
        })
    }

    /// Returns a target triple for each CPU in the platform's binaries. macOS has two, because the
    /// engines' editors run on both kinds of Mac.
    pub fn triples(&self) -> Vec<&'static str> {
        let intel = (self.os == Os::Mac).then_some("x86_64-apple-darwin");
        [self.triple].into_iter().chain(intel).collect()
    }

    pub fn runs_here(&self) -> bool {
        use std::env::consts::{ARCH, OS};
        self.name.starts_with(OS) && self.triples().iter().any(|triple| triple.starts_with(ARCH))
    }

    /// Checks for the toolchain, and installs the parts of it that can be installed.
    pub fn prepare(&self) -> Result<()> {
        match self.os {
            Os::Linux if self.name == LINUX_ARM.name => {
                tools::install_all(&[Tool::Python, tools::MAKE, tools::ARM_BINUTILS])?
            }
            Os::Linux => tools::install_all(&[Tool::Python, tools::MAKE, tools::BINUTILS])?,
            Os::Windows => tools::install_all(&[Tool::Python, tools::MINGW])?,
            Os::Android => ndk_tool("llvm-ar").and_then(|_| tools::MAKE.install())?,
            Os::Mac | Os::Ios => {
                ensure!(cfg!(target_os = "macos"), "{} needs a Mac with Xcode", self.triple)
            }
        }
        self.triples().into_iter().try_for_each(|triple| {
            Tool::RustTarget(triple)
                .install()
                .with_context(|| format!("run `rustup target add {triple}`"))
        })
    }

    /// Returns the file name of the library that games use. It is a shared library, except on iOS.
    pub fn library(&self, stem: &str) -> String {
        match self.os {
            Os::Linux | Os::Android => format!("lib{stem}.so"),
            Os::Windows => format!("{stem}.dll"),
            Os::Mac => format!("lib{stem}.dylib"),
            Os::Ios => format!("lib{stem}.a"),
        }
    }

    /// Returns the folder that receives the platform's binaries.
    pub fn libraries(&self) -> PathBuf {
        all_libraries().join(self.name)
    }

    /// Returns the name of the C package's top folder.
    pub fn package_name(&self) -> String {
        format!("modio-dl-{VERSION}-{}", self.name)
    }

    /// Returns the file name of the C package.
    pub fn package_file(&self) -> String {
        format!("{}.{}", self.package_name(), if self.os == Os::Windows { "zip" } else { "tar.gz" })
    }

    /// Returns whether the platform's libraries bundle OpenSSL.
    pub fn has_openssl(&self) -> bool {
        matches!(self.os, Os::Linux | Os::Android)
    }

    /// Returns whether the C package has a static library. Android's has none, because it would
    /// expose every symbol of our OpenSSL to a game that may link its own.
    pub fn has_static_library(&self) -> bool {
        self.os != Os::Android
    }

    /// Returns a command for one of the binutils programs, such as `nm`, for a Linux platform.
    pub fn binutil(&self, name: &str) -> Command {
        match self.triple.starts_with(std::env::consts::ARCH) {
            true => cmd!(name),
            false => cmd!(format!("{}-{name}", self.triple.replace("-unknown", ""))),
        }
    }

    /// Returns the file names of the simulator and of the terminal screen, if this is a desktop
    /// platform.
    pub fn programs(&self) -> Option<[&'static str; 2]> {
        match self.os {
            Os::Linux | Os::Mac => Some(["modio-dl-simulator", "modio-dl-screen"]),
            Os::Windows => Some(["modio-dl-simulator.exe", "modio-dl-screen.exe"]),
            Os::Android | Os::Ios => None,
        }
    }

    pub fn c_compiler(&self) -> Result<Command> {
        let zig_target = format!("{}.{MIN_GLIBC}", self.triple.replace("-unknown", ""));
        Ok(match self.os {
            Os::Linux => zig(&["cc", "-target", &zig_target]),
            Os::Windows => cmd!("x86_64-w64-mingw32-gcc"),
            Os::Android => cmd!(ndk_tool(&format!("{}{ANDROID_API}-clang", self.triple))?),
            Os::Mac => cmd!(
                "xcrun",
                "--sdk",
                "macosx",
                "cc",
                "-arch",
                "arm64",
                "-arch",
                "x86_64",
                "-mmacosx-version-min=11"
            ),
            Os::Ios => cmd!("xcrun", "--sdk", "iphoneos", "cc", "-target", "arm64-apple-ios13"),
        })
    }

    /// Returns `cargo rustc` in the dist profile for one of the platform's triples, and the folder
    /// of its output.
    pub fn cargo_rustc(&self, triple: &str) -> Result<(Command, PathBuf)> {
        // Zig links against an old glibc's symbols, whichever version this machine has.
        let zigbuild = (self.os == Os::Linux).then(|| tools::python("cargo-zigbuild"));
        let floor = if zigbuild.is_some() { format!(".{MIN_GLIBC}") } else { String::new() };
        let (mut cargo, folder) = tools::cargo_for(triple, zigbuild, "rustc");
        cargo.args(["--profile", "dist", "--target", &format!("{triple}{floor}")]);
        cargo.env("IPHONEOS_DEPLOYMENT_TARGET", "13.0").env("MACOSX_DEPLOYMENT_TARGET", "11.0");
        if self.os == Os::Windows {
            // The DLL includes rustls for Wine. Optimising for size keeps it under 2 MB.
            cargo.env("CARGO_PROFILE_DIST_OPT_LEVEL", "s");
        }
        if matches!(self.os, Os::Mac | Os::Ios) {
            // Up to Rust 1.97, a stripped dylib does not load on macOS 27 (rust-lang/rust#157750).
            cargo.env("CARGO_PROFILE_DIST_STRIP", "none");
        }
        if self.os == Os::Android {
            let clang = self.c_compiler()?.get_program().to_owned();
            cargo.env("CARGO_TARGET_AARCH64_LINUX_ANDROID_LINKER", &clang).env("TARGET_CC", clang);
            // Without this option, OpenSSL calls helpers such as __aarch64_ldadd4_rel, which
            // Android's C library lacks.
            cargo.env("TARGET_CFLAGS", "-mno-outline-atomics");
            cargo
                .env("TARGET_AR", ndk_tool("llvm-ar")?)
                .env("TARGET_RANLIB", ndk_tool("llvm-ranlib")?);
        }
        Ok((cargo, folder.join("dist")))
    }

    /// Returns the extra linker option, if any, for a shared library with the file name `library`.
    pub fn link_argument(&self, library: &str) -> Option<String> {
        match self.os {
            Os::Android => Some("-Wl,-z,max-page-size=16384".into()),
            Os::Mac => Some(format!("-Wl,-install_name,@rpath/{library}")),
            _ => None,
        }
    }

    /// Returns the compiler options that link the Godot extension against our shared library, and
    /// that make an unresolved symbol an error. On Windows and macOS that is an error by default.
    pub fn extension_link(&self) -> &'static [&'static str] {
        match self.os {
            Os::Windows => &["-shared", "-s", "-l:modio_dl.dll"],
            Os::Mac => &["-shared", "-lmodio_dl", "-Wl,-rpath,@loader_path"],
            _ => &["-shared", "-s", "-lmodio_dl", "-Wl,-rpath,$ORIGIN", "-Wl,--no-undefined"],
        }
    }

    /// Returns the linker options that a program needs along with the static library.
    pub fn system_libraries(&self) -> &'static str {
        match self.os {
            Os::Linux => "-lpthread -ldl -lm",
            Os::Windows => {
                "-lws2_32 -lcrypt32 -lsecur32 -lncrypt -lbcrypt -ladvapi32 -luserenv -lntdll"
            }
            Os::Android => "",
            Os::Mac | Os::Ios => "-framework Security -framework CoreFoundation",
        }
    }
}

/// Returns the folder that holds the binaries until they are packed. It has a subfolder for each
/// platform.
pub fn all_libraries() -> PathBuf {
    files::root().join(format!("dist/libraries-{VERSION}"))
}

/// Returns a command for Zig, which is installed as a Python package.
pub fn zig(arguments: &[&str]) -> Command {
    let mut command = tools::python("python");
    command.args(["-m", "ziglang"]).args(arguments);
    command
}

/// Returns the path of a program in the Android NDK.
pub fn ndk_tool(name: &str) -> Result<PathBuf> {
    let ndk = ["ANDROID_NDK_HOME", "ANDROID_NDK_ROOT"].into_iter().find_map(std::env::var_os);
    let ndk = PathBuf::from(ndk.context("set ANDROID_NDK_HOME to the folder of the Android NDK")?);
    let host = if cfg!(target_os = "macos") { "darwin-x86_64" } else { "linux-x86_64" };
    let tool = ndk.join("toolchains/llvm/prebuilt").join(host).join("bin").join(name);
    ensure!(
        tool.exists(),
        "{} is not an NDK for this machine: {} is missing",
        ndk.display(),
        tool.display()
    );
    Ok(tool)
}
