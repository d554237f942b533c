//! Cargo's build script. It generates the C header and the table of UI strings into `OUT_DIR`, and
//! sets the `cfg` and linker options that depend on the target.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> std::process::ExitCode {
    let built = env::var("OUT_DIR").map_err(Into::into).and_then(|out| {
        write_header(&Path::new(&out).join("modio_dl.h"))?;
        write_texts(&Path::new(&out).join("texts.rs"))?;
        emit_target_options()
    });
    // Print the error with `Display`, not `Debug`, so that a translator can read a TOML error.
    built.inspect_err(|error| eprintln!("{error}")).map_or(1, |()| 0).into()
}

/// Generates `modio_dl.h` from `src/ffi` with cbindgen. `cargo xtask header` copies the result to
/// `include/`.
fn write_header(path: &Path) -> Result {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");

    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    config.header = Some(fs::read_to_string("src/ffi/introduction.h")?.trim_end().into());
    let mut macros = fs::read_to_string("src/ffi/macros.h.in")?;
    for name in ["VERSION_MAJOR", "VERSION_MINOR", "VERSION_PATCH", "VERSION"] {
        macros = macros.replace(&format!("@{name}@"), &env::var(format!("CARGO_PKG_{name}"))?);
    }
    config.after_includes = Some(format!("\n{}", macros.trim_end()));

    // Give cbindgen the source file and not the crate. For a crate it runs `cargo metadata`, which
    // may write a lock file.
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs");
    builder.generate()?.write_to_file(path);
    Ok(())
}

/// Converts `texts/*.toml` into a Rust expression that lists each language's code and UI strings.
/// `src/ui_strings` includes the result.
fn write_texts(path: &Path) -> Result {
    println!("cargo::rerun-if-changed=texts");
    let files = fs::read_dir("texts")?.map(|entry| Ok(entry?.path()));
    let mut files: Vec<PathBuf> = files.collect::<Result<_>>()?;
    files.retain(|file| file.extension().is_some_and(|it| it == "toml"));
    files.sort();

    let mut table = String::new();
    for file in files {
        let texts = read_texts(&file).map_err(|cause| format!("{}: {cause}", file.display()))?;
        writeln!(table, "({:?}, &[", file.file_stem().unwrap_or_default())?;
        for (key, text) in texts {
            writeln!(table, "({key:?}, c{:?}),", text)?;
        }
        writeln!(table, "]),")?;
    }
    Ok(fs::write(path, format!("&[{table}]"))?)
}

fn read_texts(file: &Path) -> Result<BTreeMap<String, String>> {
    Ok(toml::from_str(&fs::read_to_string(file)?)?)
}

/// Tells Cargo the `cfg` and linker options for the target system.
fn emit_target_options() -> Result {
    // `cfg(openssl)` marks the targets on which native-tls uses OpenSSL.
    println!("cargo::rustc-check-cfg=cfg(openssl)");
    if env::var("CARGO_CFG_UNIX").is_ok() && env::var("CARGO_CFG_TARGET_VENDOR")? != "apple" {
        println!("cargo::rustc-cfg=openssl");
    }

    // The soname has no version, because the ABI never changes incompatibly. The option is passed
    // with `rustc-link-arg`, because `rustc-cdylib-link-arg` would also change the soname of a
    // game's cdylib that depends on this crate.
    if matches!(env::var("CARGO_CFG_TARGET_OS")?.as_str(), "linux" | "android") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libmodio_dl.so");
        // Make an undefined symbol a link error, as other systems' linkers do by default. Otherwise
        // the library would fail only when a player's device loads it. Sanitizer and fuzzer builds
        // are exempt, because the program that loads the library provides their symbols.
        if env::var("CARGO_CFG_SANITIZE").is_err() && env::var("CARGO_CFG_FUZZING").is_err() {
            println!("cargo::rustc-link-arg=-Wl,--no-undefined");
        }
    }
    Ok(())
}
