//! Writes the licence files of a release package: ours, and the notices for everything that is
//! linked into the binaries.
//!
//! `c_package` and `engine_packages` call it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::platform::Platform;
use crate::shell::{Run, cmd};
use crate::{files, host};

/// Writes the licence files into `folder`, for a package that holds `crates` built for `platforms`.
pub fn write(folder: &Path, platforms: &[&Platform], crates: &[&str]) -> Result<()> {
    files::copy_into("LICENSE-MIT", folder)?;
    files::copy_into("LICENSE-APACHE", folder)?;

    let linked = linked_crates(platforms, crates)?;
    let with_openssl = platforms.iter().any(|platform| platform.has_openssl());

    let mut list = files::template("notices-preamble.txt", &[])?;
    // Many crates have the same licence text, so each text is printed once with all of their names.
    let mut texts = BTreeMap::<String, Vec<String>>::new();
    for package in host::packages()? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let mut name = format!("{} v{}", field("name"), field("version"));
        let mut source = host::package_folder(&package);
        let mut licence = field("license");
        if with_openssl && field("name") == "openssl-src" {
            name = format!("OpenSSL {}", field("version").rsplit('+').next().unwrap_or_default());
            (source, licence) = (source.join("openssl"), "Apache-2.0");
        } else if !linked.contains(&name) || package["source"].is_null() {
            continue;
        }
        list += &format!("{name}: {licence}\n");
        for text in licence_texts(&source)? {
            texts.entry(text).or_default().push(name.clone());
        }
    }
    for (text, users) in texts {
        list += &format!("\n{0}\n{1}\n{0}\n\n{text}\n", "=".repeat(80), users.join(", "));
    }
    files::write(folder.join("THIRD-PARTY-NOTICES.txt"), list)
}

fn linked_crates(platforms: &[&Platform], crates: &[&str]) -> Result<BTreeSet<String>> {
    let tree = cmd!("cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none")
        .args(platforms.iter().map(|platform| format!("--target={}", platform.triple)))
        .args(crates.iter().map(|package| format!("--package={package}")))
        .read()?;
    Ok(tree.lines().map(|line| line.trim_end_matches(" (*)").into()).collect())
}

/// Returns the licence files of the crate in `source`. If the crate has none, returns the comment
/// at the top of its source code.
fn licence_texts(source: &Path) -> Result<Vec<String>> {
    let is_licence = |name: &str| ["LICEN", "COPY", "NOTICE"].iter().any(|it| name.starts_with(it));
    let mut texts = Vec::new();
    for path in files::list(source)? {
        if path.is_file() && is_licence(&files::name(&path).to_uppercase()) {
            texts.push(files::read(path)?.trim().into());
        }
    }
    if texts.is_empty() {
        let code = files::read(source.join("src/lib.rs"))?;
        texts.extend(
            code.strip_prefix("/*").and_then(|rest| rest.split("*/").next()).map(Into::into),
        );
    }
    Ok(texts)
}
