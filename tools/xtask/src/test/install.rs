//! The suite `install`. It tries each way in which a game can depend on the library, from a folder
//! outside the checkout.

use std::path::Path;

use anyhow::{Result, ensure};
use modio_dl_simulator::Certificate;
use serde_json::Value;

use super::Checks;
use crate::dist::platform::LINUX;
use crate::files::{self, VERSION};
use crate::shell::{Run, cmd};
use crate::{dist, host, servers};

pub fn run(checks: &mut Checks) -> Result<()> {
    let scratch = files::scratch()?;
    let folder = scratch.path();
    let c_package = dist::unpack_c_package(&LINUX, folder)?;

    checks.check("find_package, shared and static", || {
        build_with_cmake(
            &c_package.join("examples"),
            &format!("-DCMAKE_PREFIX_PATH={}", c_package.display()),
        )
    });
    checks.check("the release package's C++ headers compile", || {
        cmd!(
            "g++",
            "-std=c++17",
            "-fsyntax-only",
            "-Itests/cpp/sdk_stub",
            "-I",
            c_package.join("include")
        )
        .arg("tests/cpp/sdk_hand_over.cpp")
        .run()
    });
    for (module, rpath) in [("modio_dl", Some("-Wl,-rpath,$ORIGIN/lib")), ("modio_dl-static", None)]
    {
        checks.check(&format!("pkg-config {module}"), || {
            let mut query = cmd!("pkg-config", "--cflags", "--libs", module);
            let flags = query.env("PKG_CONFIG_PATH", c_package.join("lib/pkgconfig")).read()?;
            let login = c_package.join(module);
            cmd!("cc", c_package.join("examples/login.c"), "-o", &login)
                .args(rpath)
                .args(flags.split_whitespace())
                .run()?;
            require_login(&login)
        });
    }

    let url = snapshot_repository(&folder.join("repository"))?;
    checks.check("FetchContent, shared and static", || {
        files::copy("tests/install", folder.join("fetching"))?;
        build_with_cmake(&folder.join("fetching"), &format!("-DREPOSITORY={url}"))
    });
    let game = folder.join("game");
    checks.check("a Cargo dependency, from git", || {
        build_with_cargo(&game, &format!("git = \"{url}\""))
    });
    checks.check("a Cargo dependency, from `cargo package`", || {
        cmd!("cargo", "package", "--quiet", "--package=modio-dl", "--allow-dirty", "--no-verify")
            .run()?;
        let name = format!("modio-dl-{VERSION}");
        dist::extract(&files::target().join(format!("package/{name}.crate")), folder)?;
        for unwanted in ["bindings", "docs", "tools", "benches", "fuzz", "tests/c"] {
            ensure!(!folder.join(&name).join(unwanted).exists(), "the crate contains {unwanted}");
        }
        build_with_cargo(&game, &format!("path = \"../{name}\""))
    });
    checks.check("no dependency needs a newer Rust than we declare", require_rust_version);
    Ok(())
}

/// Builds the Rust example as a crate in `game`, and signs in with it. `source` is the TOML that
/// says where the dependency comes from.
fn build_with_cargo(game: &Path, source: &str) -> Result<()> {
    let package = "[package]\nname = \"game\"\nedition = \"2024\"";
    files::write(
        game.join("Cargo.toml"),
        format!("{package}\n[dependencies]\nmodio-dl.{source}\n"),
    )?;
    files::copy("examples/login.rs", game.join("src/main.rs"))?;
    files::copy_into("Cargo.lock", game)?;
    cmd!("cargo", "build", "--quiet", "--target-dir=target").current_dir(game).run()?;
    require_login(&game.join("target/debug/game"))
}

/// Fails if a dependency needs a newer Rust than the `rust-version` in Cargo.toml.
fn require_rust_version() -> Result<()> {
    let tree = ["tree", "--locked", "--package=modio-dl", "--features=vendored", "--target=all"];
    let used = cmd!("cargo").args(tree).args(["--edges=normal,build", "--prefix=none"]).read()?;
    let minor =
        |package: &Value| package["rust_version"].as_str()?.split('.').nth(1)?.parse::<u32>().ok();
    let packages = host::packages()?;
    let declared = packages.iter().find(|it| it["name"] == "modio-dl").and_then(minor);
    ensure!(declared.is_some(), "Cargo.toml has no rust-version");
    for package in packages.iter().filter(|package| minor(package) > declared) {
        let name = format!("\n{} v{}", package["name"], package["version"]).replace('"', "");
        ensure!(!used.contains(&name), "{name} needs Rust {}", package["rust_version"]);
    }
    Ok(())
}

fn require_login(program: &Path) -> Result<()> {
    // Cargo puts our debug build on the library path, where it would replace the library under
    // test.
    servers::expect_login(cmd!(program).env_remove("LD_LIBRARY_PATH"), Certificate::Valid)
}

/// Builds the CMake project in `source` with one `-D` option, and signs in with both of its
/// programs.
fn build_with_cmake(source: &Path, definition: &str) -> Result<()> {
    let build = source.join("build");
    cmd!("cmake", "-S", source, "-B", &build, definition).read_all()?;
    cmd!("cmake", "--build", &build).read_all()?;
    ["login", "login_static"].iter().try_for_each(|name| require_login(&build.join(name)))
}

/// Copies the working tree, including uncommitted work, into a new git repository. Returns its URL.
fn snapshot_repository(repository: &Path) -> Result<String> {
    let listed =
        cmd!("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").read()?;
    for file in listed.split('\0').filter(|file| Path::new(file).is_file()) {
        files::copy(file, repository.join(file))?;
    }
    let git =
        || cmd!("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost");
    git().args(["init", "--quiet", "--initial-branch=main"]).run()?;
    git().args(["add", "."]).run()?;
    git().args(["commit", "--quiet", "--no-gpg-sign", "--message=Snapshot"]).run()?;
    Ok(format!("file://{}", repository.display()))
}
