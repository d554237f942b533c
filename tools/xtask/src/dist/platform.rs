//! The platforms that can be built for, and the toolchain of each.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::files::{self, VERSION};
use crate::shell::cmd;
use crate::tools::{self, Tool};

pub const MIN_GLIBC: &str = "2.28";
/// Android 7, the floor of Godot 4 and below that of any Quest.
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
    /// As in file and folder names.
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

    /// One for each CPU in its binaries. Editors run on both kinds of Mac.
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

    /// The library that games load, or on iOS link.
    pub fn library(&self, stem: &str) -> String {
        match self.os {
            Os::Linux | Os::Android => format!("lib{stem}.so"),
            Os::Windows => format!("{stem}.dll"),
            Os::Mac => format!("lib{stem}.dylib"),
            Os::Ios => format!("lib{stem}.a"),
        }
    }

    /// Where its binaries are built.
    pub fn libraries(&self) -> PathBuf {
        all_libraries().join(self.name)
    }

    pub fn package_name(&self) -> String {
        format!("modio-dl-{VERSION}-{}", self.name)
    }

    pub fn package_file(&self) -> String {
        format!("{}.{}", self.package_name(), if self.os == Os::Windows { "zip" } else { "tar.gz" })
    }

    pub fn has_openssl(&self) -> bool {
        matches!(self.os, Os::Linux | Os::Android)
    }

    /// On Android it would bring a second OpenSSL into a game, with every symbol in view.
    pub fn has_static_library(&self) -> bool {
        self.os != Os::Android
    }

    /// One of binutils, for a Linux platform.
    pub fn binutil(&self, name: &str) -> Command {
        match self.triple.starts_with(std::env::consts::ARCH) {
            true => cmd!(name),
            false => cmd!(format!("{}-{name}", self.triple.replace("-unknown", ""))),
        }
    }

    /// The file names of the simulator and of the terminal screen, on a desktop.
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

    /// `cargo rustc` in the dist profile for one of its triples, and the folder of its output.
    pub fn cargo_rustc(&self, triple: &str) -> Result<(Command, PathBuf)> {
        // Zig links against an old glibc's symbols, whatever this machine has.
        let zigbuild = (self.os == Os::Linux).then(|| tools::python("cargo-zigbuild"));
        let floor = if zigbuild.is_some() { format!(".{MIN_GLIBC}") } else { String::new() };
        let (mut cargo, folder) = tools::cargo_for(triple, zigbuild, "rustc");
        cargo.args(["--profile", "dist", "--target", &format!("{triple}{floor}")]);
        cargo.env("IPHONEOS_DEPLOYMENT_TARGET", "13.0").env("MACOSX_DEPLOYMENT_TARGET", "11.0");
        if self.os == Os::Windows {
            // The DLL carries rustls for Wine, and stays under 2 MB this way.
            cargo.env("CARGO_PROFILE_DIST_OPT_LEVEL", "s");
        }
        if matches!(self.os, Os::Mac | Os::Ios) {
            // Up to Rust 1.97, a stripped dylib does not load on macOS 27 (rust-lang/rust#157750).
            cargo.env("CARGO_PROFILE_DIST_STRIP", "none");
        }
        if self.os == Os::Android {
            let clang = self.c_compiler()?.get_program().to_owned();
            cargo.env("CARGO_TARGET_AARCH64_LINUX_ANDROID_LINKER", &clang).env("TARGET_CC", clang);
            // Else OpenSSL calls helpers such as __aarch64_ldadd4_rel, which bionic lacks.
            cargo.env("TARGET_CFLAGS", "-mno-outline-atomics");
            cargo
                .env("TARGET_AR", ndk_tool("llvm-ar")?)
                .env("TARGET_RANLIB", ndk_tool("llvm-ranlib")?);
        }
        Ok((cargo, folder.join("dist")))
    }

    /// What the linker needs for a shared library of this file name.
    pub fn link_argument(&self, library: &str) -> Option<String> {
        match self.os {
            Os::Android => Some("-Wl,-z,max-page-size=16384".into()),
            Os::Mac => Some(format!("-Wl,-install_name,@rpath/{library}")),
            _ => None,
        }
    }

    /// How a C compiler links a shared library against ours, and fails on an unresolved symbol.
    /// The linkers of Windows and macOS do that by default.
    pub fn extension_link(&self) -> &'static [&'static str] {
        match self.os {
            Os::Windows => &["-shared", "-s", "-l:modio_dl.dll"],
            Os::Mac => &["-shared", "-lmodio_dl", "-Wl,-rpath,@loader_path"],
            _ => &["-shared", "-s", "-lmodio_dl", "-Wl,-rpath,$ORIGIN", "-Wl,--no-undefined"],
        }
    }

    /// What a program that links the static library needs as well.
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

/// Where binaries wait for the archives, in a folder for each platform.
pub fn all_libraries() -> PathBuf {
    files::root().join(format!("dist/libraries-{VERSION}"))
}

pub fn zig(arguments: &[&str]) -> Command {
    let mut command = tools::python("python");
    command.args(["-m", "ziglang"]).args(arguments);
    command
}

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
