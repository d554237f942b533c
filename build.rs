//! Generates `modio_dl.h` into `OUT_DIR`. `cargo xtask header` copies it to `include/`.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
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
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write_to_file(Path::new(&env::var("OUT_DIR")?).join("modio_dl.h"));

    // Where native-tls is OpenSSL.
    println!("cargo::rustc-check-cfg=cfg(openssl)");
    if env::var("CARGO_CFG_UNIX").is_ok() && env::var("CARGO_CFG_TARGET_VENDOR")? != "apple" {
        println!("cargo::rustc-cfg=openssl");
    }

    // The ABI only grows, so the name carries no version. `rustc-cdylib-link-arg` would also
    // rename the cdylib of a game that depends on this crate.
    if matches!(env::var("CARGO_CFG_TARGET_OS")?.as_str(), "linux" | "android") {
        println!("cargo::rustc-link-arg=-Wl,-soname,libmodio_dl.so");
    }
    Ok(())
}
