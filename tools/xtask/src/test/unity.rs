//! The suite `unity`, which tests the Unity package on Mono, without Unity.
//!
//! It runs the C# tests of tests/unity against the real library. The files that need Unity, such as
//! the sample panel, are only parsed. The suites `archives` and `snippets` also call this module.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::Checks;
use crate::shell::{Run, cmd};
use crate::{c, dist, files, host, servers};

/// Tests bindings/unity, both without a library and with one that is built from source.
pub fn from_source(checks: &mut Checks) -> Result<()> {
    checks.check("every C# file parses, including those that need Unity", || {
        sources("bindings")?.iter().try_for_each(|source| cmd!("mcs", "--parse", source).run())
    });
    checks.check("the core compiles on its own, with no warning", || {
        let folder = files::scratch()?;
        let output = format!("-out:{}/core.dll", folder.path().display());
        cmd!("mcs", "-warnaserror", "-warn:4", "-target:library", output)
            .args(sources("bindings/unity/Runtime/Core")?)
            .run()
    });
    for (defines, imports) in [
        ("UNITY_STANDALONE", "imports"),
        ("UNITY_IOS;MODIO_DL_IOS_LIBRARY", "imports"),
        ("UNITY_IOS", "none"),
        ("UNITY_WEBGL", "none"),
    ] {
        checks.check(&format!("with no library, a login fails under {defines}"), || {
            let (folder, defines) =
                (files::scratch()?, format!("-define:UNITY_5_3_OR_NEWER;{defines}"));
            let tests = compile("bindings/unity".as_ref(), folder.path(), &[&defines])?;
            servers::run(cmd!("mono", tests, "no-library", imports).env_remove("LD_LIBRARY_PATH"))
        });
    }
    checks.check("the iOS Simulator's stubs cover every export, and a login fails", || {
        let folder = files::scratch()?;
        let library = folder.path().join("libmodio_dl.so");
        c::compiler()?
            .args(["-shared", "-fPIC", "-D__APPLE_EMBEDDED_SIMULATOR__", "-o"])
            .args([&*library, "bindings/unity/Plugins/ios-simulator.c".as_ref()])
            .run()?;
        dist::inspect::require_exports(cmd!("nm", "--dynamic").arg(&library))?;
        let tests = compile("bindings/unity".as_ref(), folder.path(), &[])?;
        servers::run(
            cmd!("mono", tests, "no-library", "imports").env("LD_LIBRARY_PATH", folder.path()),
        )
    });
    run(checks, "bindings/unity".as_ref(), &host::build()?)
}

/// Tests the Unity package in the folder `package`, with the native library in `libraries`.
pub fn run(checks: &mut Checks, package: &Path, libraries: &Path) -> Result<()> {
    checks.check("every Unity file has a .meta of its own", || {
        let paths = files::list_deep(package)?;
        let without_meta: Vec<_> = paths.iter().filter(|path| dist::lacks_meta(path)).collect();
        ensure!(without_meta.is_empty(), "these files have no .meta: {without_meta:?}");
        let mut guids = HashSet::new();
        for meta in files::filter_by_extension(paths, "meta") {
            let guid = files::read(&meta)?.lines().nth(1).map(String::from);
            ensure!(
                meta.with_extension("").exists() && guids.insert(guid),
                "{meta:?} belongs to no file, or repeats the GUID of another .meta"
            );
        }
        Ok(())
    });

    let folder = files::scratch()?;
    let tests = compile(package, folder.path(), &[])?;
    checks.check("the C# imports agree with the header", || {
        let assertions = folder.path().join("layout.c");
        files::write(&assertions, cmd!("mono", &tests, "layout").read()?)?;
        c::compiler()?.arg("-fsyntax-only").arg(assertions).run()
    });
    checks.check("the C# tests pass on Mono", || {
        servers::run(
            cmd!("mono", "--debug", &tests).current_dir(&folder).env("LD_LIBRARY_PATH", libraries),
        )
    });
    Ok(())
}

/// Compiles the C# tests into `folder`, with the package's core and `DeviceLoginBehaviour`.
fn compile(package: &Path, folder: &Path, options: &[&str]) -> Result<PathBuf> {
    let tests = folder.join("tests.exe");
    cmd!("mcs", "-warnaserror", "-warn:4", "-debug", format!("-out:{}", tests.display()))
        .args(options)
        .args(sources(package.join("Runtime/Core"))?)
        .args(
            ["DeviceLoginBehaviour.cs", "QrTextures.cs"].map(|it| package.join("Runtime").join(it)),
        )
        .args(sources("tests/unity")?)
        .run()?;
    Ok(tests)
}

/// Compiles the C# file `source` with the package's core, and returns the program's path.
pub fn with_the_core(source: &str) -> Result<PathBuf> {
    cmd!("mcs", "-warnaserror", "-warn:4", source)
        .args(sources("bindings/unity/Runtime/Core")?)
        .run()?;
    Ok(Path::new(source).with_extension("exe"))
}

fn sources(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    Ok(files::filter_by_extension(files::list_deep(folder)?, "cs"))
}
