//! Generates `modio_dl.h` and the table of texts into `OUT_DIR`, and tells the linker our needs.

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
    // Display, so that a translator can read it.
    built.inspect_err(|error| eprintln!("{error}")).map_or(1, |()| 0).into()
}

/// `cargo xtask header` copies it to `include/`.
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

    // From the source and not the crate: that would run `cargo metadata`, which may write a lock file.
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs");
    builder.generate()?.write_to_file(path);
    Ok(())
}

/// Each language's code with its keys and texts, as Rust.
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

fn emit_target_options() -> Result {
    // Where native-tls is OpenSSL.
    println!("cargo::rustc-check-cfg=cfg(openssl)");
    if env::var("CARGO_CFG_UNIX").is_ok() && env::var("CARGO_CFG_TARGET_VENDOR")? != "apple" {
        println!("cargo::rustc-cfg=openssl");
    }

    // The ABI only grows, so the name carries no version. `rustc-cdylib-link-arg` would also
    // rename the cdylib of a game that depends on this crate.
    if matches!(env::var("CARGO_CFG_TARGET_OS")?.as_str(), "linux" | "android") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libmodio_dl.so");
        // Else the library links, and fails only on a player's device. Other systems' linkers
        // refuse by default. A sanitizer or a fuzzer leaves its symbols to the program.
        if env::var("CARGO_CFG_SANITIZE").is_err() && env::var("CARGO_CFG_FUZZING").is_err() {
            println!("cargo::rustc-link-arg=-Wl,--no-undefined");
        }
    }
    Ok(())
}
