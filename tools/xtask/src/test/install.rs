//! Each way to depend on the library, from outside the checkout.

use std::path::Path;

use anyhow::Result;
use modio_dl_simulator::Certificate;

use super::Checks;
use crate::dist::platform::LINUX;
use crate::shell::{Run, cmd};
use crate::{dist, files, servers};

pub fn run(checks: &mut Checks) -> Result<()> {
    let scratch = files::scratch()?;
    let folder = scratch.path();
    let sdk = dist::unpack_sdk(&LINUX, folder)?;

    checks.check("find_package, shared and static", || {
        with_cmake(&sdk.join("examples"), &format!("-DCMAKE_PREFIX_PATH={}", sdk.display()))
    });
    for (module, rpath) in [("modio_dl", "-Wl,-rpath,$ORIGIN/lib"), ("modio_dl-static", "-Wall")] {
        checks.check(&format!("pkg-config {module}"), || {
            let mut query = cmd!("pkg-config", "--cflags", "--libs", module);
            let flags = query.env("PKG_CONFIG_PATH", sdk.join("lib/pkgconfig")).read()?;
            let login = sdk.join(module);
            cmd!("cc", sdk.join("examples/login.c"), "-o", &login, rpath)
                .args(flags.split_whitespace())
                .run()?;
            signs_in(&login)
        });
    }

    let url = publish(&folder.join("repository"))?;
    checks.check("FetchContent, shared and static", || {
        files::copy("tests/install", folder.join("fetching"))?;
        with_cmake(&folder.join("fetching"), &format!("-DREPOSITORY={url}"))
    });
    checks.check("a Cargo dependency", || {
        let game = folder.join("game");
        let package = "[package]\nname = \"game\"\nedition = \"2024\"";
        files::write(
            game.join("Cargo.toml"),
            format!("{package}\n[dependencies]\nmodio-dl.git = \"{url}\"\n"),
        )?;
        files::copy("examples/login.rs", game.join("src/main.rs"))?;
        files::copy_into("Cargo.lock", &game)?;
        cmd!("cargo", "build", "--quiet", "--target-dir=target").current_dir(&game).run()?;
        signs_in(&game.join("target/debug/game"))
    });
    Ok(())
}

fn signs_in(program: &Path) -> Result<()> {
    // Cargo puts our own debug build on the library path.
    servers::expect_login(cmd!(program).env_remove("LD_LIBRARY_PATH"), Certificate::Valid)
}

fn with_cmake(source: &Path, definition: &str) -> Result<()> {
    let build = source.join("build");
    cmd!("cmake", "-S", source, "-B", &build, definition).read_all()?;
    cmd!("cmake", "--build", &build).read_all()?;
    ["login", "login_static"].iter().try_for_each(|name| signs_in(&build.join(name)))
}

/// Makes a git repository of the working tree, uncommitted work included, and returns its URL.
fn publish(repository: &Path) -> Result<String> {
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
