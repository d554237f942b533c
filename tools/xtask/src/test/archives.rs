//! The suite `archives`. It checks the contents of the release packages, and then repeats the C,
//! Unity and Godot tests with the packaged binaries.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use modio_dl_simulator::Certificate;

use super::{Checks, godot, host_process, native, unity};
use crate::dist::inspect;
use crate::dist::platform::{LINUX, WINDOWS};
use crate::shell::{Run, cmd, require_in};
use crate::{c, dist, files, player, servers};

pub fn run(checks: &mut Checks) -> Result<()> {
    let scratch = files::scratch()?;
    let folder = scratch.path();
    let c_package = dist::unpack_c_package(&LINUX, folder)?;
    let windows_package = dist::unpack_c_package(&WINDOWS, folder)?;
    for engine in ["unity", "godot", "unreal"] {
        dist::unpack(&dist::engine_package_file(engine), folder)?;
    }
    let (unity_package, addon, plugin) =
        (folder.join("package"), folder.join("addons/modio_dl"), folder.join("ModioDl"));

    checks.check("each release package has its licences and notices", || {
        [&c_package, &windows_package, &unity_package, &addon, &plugin].into_iter().try_for_each(
            |unpacked| {
                require_in(&files::read(unpacked.join("LICENSE-MIT"))?, "modio-dl")?;
                require_in(&files::read(unpacked.join("LICENSE-APACHE"))?, "Apache License")?;
                require_in(
                    &files::read(unpacked.join("THIRD-PARTY-NOTICES.txt"))?,
                    "Project Nayuki",
                )
            },
        )
    });
    checks.check("the Unreal plugin has the files that its Build.cs names", || {
        let module = plugin.join("Source/ThirdParty/ModioDlLibrary");
        let rules = files::read(module.join("ModioDlLibrary.Build.cs"))?;
        let named: Vec<_> = rules.split('"').filter(|it| it.contains("-x86_64/")).collect();
        let all_there = named.iter().all(|name| module.join("lib").join(name).exists());
        ensure!(!named.is_empty() && all_there && module.join("include/modio_dl.hpp").exists());
        Ok(())
    });
    checks.check("BuildPlugin is told to keep the Unreal plugin's licences", || {
        let filter = files::read(plugin.join("Config/FilterPlugin.ini"))?;
        let mut loose = files::list(&plugin)?;
        loose.retain(|path| path.is_file() && files::name(path) != "ModioDl.uplugin");
        loose.iter().try_for_each(|path| require_in(&filter, &format!("/{}\n", files::name(path))))
    });
    checks.check("an unresolved symbol fails the link of the Godot extension", || {
        let folders = [(&LINUX, c_package.join("lib")), (&WINDOWS, windows_package.join("bin"))];
        folders.into_iter().try_for_each(|(platform, libraries)| {
            let mut compiler = platform.c_compiler()?;
            compiler.args(["-fPIC", "tests/c/unresolved.c", "-o"]).arg(folder.join("unresolved"));
            let linked =
                compiler.arg("-L").arg(libraries).args(platform.extension_link()).read_all();
            require_in(
                &linked.err().context("the link succeeded")?.to_string(),
                "nobody_defines_this",
            )
        })
    });
    linux_library(checks, &c_package, &addon)?;
    unity::run(checks, &unity_package, &unity_package.join("Plugins").join(LINUX.name))?;
    godot::from_archive(checks, &folder.join("addons"))
}

/// Checks the Linux binaries of the C package and of the Godot addon.
fn linux_library(checks: &mut Checks, c_package: &Path, addon: &Path) -> Result<()> {
    let (lib, shared) = (c_package.join("lib"), c_package.join("lib/libmodio_dl.so"));
    let screen = c_package.join("bin/modio-dl-screen");
    checks.check("the Linux libraries export only our functions", || {
        inspect::library(&LINUX, &shared)?;
        inspect::require_exports(&mut cmd!("nm", lib.join("libmodio_dl.a")))
    });
    checks.check("the Linux programs and the Godot extension need only an old glibc", || {
        let extension = addon.join("bin/linux-x86_64/libmodio_dl_godot.so");
        [&c_package.join("bin/modio-dl-simulator"), &screen, &extension]
            .into_iter()
            .try_for_each(|it| inspect::require_old_glibc(it))
    });
    checks.check("the panic trigger is only in the debug build", || {
        let has_trigger = |library: &Path| cmd!("grep", "-q", "panic-in-worker", library).works();
        ensure!(
            has_trigger(&crate::host::build()?.join("libmodio_dl.so")) && !has_trigger(&shared)
        );
        Ok(())
    });
    for source in native::PORTABLE_PROGRAMS {
        checks.check(source, || servers::run(&mut cmd!(c::program(source, &lib, c_package)?)));
    }
    host_process::run(checks, &lib)?;
    checks.check("the terminal screen signs in and out, and prints no secret", || {
        player::check_sign_in_and_out(c_package, || {
            let mut screen = cmd!(&screen);
            screen.current_dir(c_package).env_remove("LD_LIBRARY_PATH");
            screen
        })
    });
    checks.check("the login that `release build` tries succeeds", || {
        dist::release::sign_in_with(&LINUX, &lib)
    });

    let login = c::program("examples-c/login.c", &lib, c_package)?;
    checks.check("the bundled OpenSSL reads no configuration file", || {
        let fips_only = c_package.join("openssl.cnf");
        let text = "openssl_conf=a\n[a]\nalg_section=b\n[b]\ndefault_properties=fips=yes\n";
        files::write(&fips_only, text)?;
        servers::expect_login(cmd!(&login).env("OPENSSL_CONF", fips_only), Certificate::Valid)
    });
    for (layout, bundle, found) in [
        ("Debian's", "/etc/ssl/certs/ca-certificates.crt", true),
        ("Fedora's", "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", true),
        ("Arch's", "/etc/ssl/cert.pem", true),
        ("an unknown", "/etc/elsewhere/roots.pem", false),
    ] {
        checks.check(&format!("the search for root certificates in {layout} layout"), || {
            let [game, gateway, api, ca] =
                servers::for_example(Certificate::Valid, "approve:0", c_package)?;
            let script =
                r#"mount -t tmpfs none /etc && install -D "$0" "$1" && shift && "$@"; true"#;
            let output = cmd!(
                "unshare",
                "--map-root-user",
                "--mount",
                "sh",
                "-c",
                script,
                ca,
                bundle,
                &login
            )
            .args([game, gateway, api])
            .env_remove("SSL_CERT_FILE")
            .env_remove("SSL_CERT_DIR")
            .read()?;
            require_in(&output, if found { "Signed in" } else { "Failed (tls)" })
        });
    }
    Ok(())
}
