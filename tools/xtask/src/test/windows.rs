//! The suite `windows`: tests the Windows release package under Wine.

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use modio_dl_simulator::Certificate;

use super::{Checks, host_process, native, store};
use crate::chroot::{self, WINE};
use crate::dist::platform::WINDOWS;
use crate::shell::{Run, cmd, require_in};
use crate::{c, dist, files, player, servers};

/// The unpacked release package. Test programs are built into its bin/, beside the DLL.
struct Package(PathBuf);

impl Package {
    fn bin(&self) -> PathBuf {
        self.0.join("bin")
    }

    fn compile(&self, source: &str) -> Result<PathBuf> {
        let import_library = self.0.join("lib/modio_dl.lib").display().to_string();
        c::compile(
            c::strict(WINDOWS.c_compiler()?),
            source,
            &self.bin(),
            &[&import_library, "-static", "-pthread", "-lcrypt32"],
        )
    }

    /// Returns a command that runs `program` under Wine. `launcher` wraps that command, as in
    /// [`crate::chroot::Chroot::command`].
    fn wine_through(&self, launcher: &[&str], program: impl AsRef<Path>) -> Command {
        let mut command = WINE.command(&self.bin(), launcher);
        // Without the overrides, Wine offers to download its .NET and its browser.
        command
            .arg(program.as_ref())
            .envs([("WINEDEBUG", "-all"), ("WINEDLLOVERRIDES", "mscoree,mshtml=")]);
        command.env("WINEPREFIX", self.0.join("prefix")).env("XDG_RUNTIME_DIR", &self.0);
        command
    }

    fn wine(&self, program: impl AsRef<Path>) -> Command {
        self.wine_through(&[], program)
    }
}

pub fn run(checks: &mut Checks) -> Result<()> {
    let scratch = files::scratch()?;
    let package = Package(dist::unpack_c_package(&WINDOWS, scratch.path())?);
    checks.check("the DLL exports our functions, and imports only from Windows", || {
        dist::inspect::library(&WINDOWS, &package.bin().join("modio_dl.dll"))
    });
    // Wine saves its new prefix only when its server ends, so wait for that.
    package
        .wine_through(&["sh", "-c", r#""$0" "$1" && wineserver --wait"#], "wineboot")
        .read_all()?;

    for source in native::PORTABLE_PROGRAMS {
        checks.check(source, || servers::run(&mut package.wine(package.compile(source)?)));
    }
    for (source, expected_folder) in store::PROGRAMS {
        checks.check(source, || {
            let program = package.compile(source)?;
            store::run(&package.bin(), expected_folder, |launcher| {
                package.wine_through(launcher, program)
            })
        });
    }
    checks.check("the first live run, against the simulator", || {
        player::check_sign_in_and_out(&package.0, || package.wine("modio-dl-screen.exe"))
    });
    let unload = package.compile("tests/c/unload.c")?;
    for case in host_process::UNLOAD_CASES {
        checks.check(&format!("FreeLibrary {case:?}"), || {
            servers::run(package.wine(&unload).arg("modio_dl.dll").args(case))
        });
    }
    certificates(checks, &package)?;
    checks.check("the proxy in Windows' settings", || system_proxy(&package));
    checks.check("lld-link takes the import library", || link_like_msvc(&package));
    checks.check("CMake finds the package, shared and static", || {
        let build = package.0.join("build");
        cmd!(
            "cmake",
            "-S",
            package.0.join("examples"),
            "-B",
            &build,
            "-DCMAKE_SYSTEM_NAME=Windows"
        )
        .args([
            "-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc",
            &format!("-DCMAKE_PREFIX_PATH={}", package.0.display()),
        ])
        .read_all()?;
        cmd!("cmake", "--build", &build).read_all()?;
        ["login.exe", "login_static.exe"].iter().try_for_each(|name| {
            servers::expect_login(&mut package.wine(build.join(name)), Certificate::Valid)
        })
    });
    checks.check("the simulator serves a login", || {
        let script = r#""$0" modio-dl-simulator.exe --play approve:0 > urls.txt &
            for try in $(seq 600); do grep -q Ctrl urls.txt && break; sleep 0.1; done
            "$0" "$1" 3 $(tr -d '\r' < urls.txt | sed -n 's/.*_url *//p') simulator-ca.pem; wineserver --kill"#;
        let login = package.compile("examples-c/login.c")?;
        require_in(&package.wine_through(&["sh", "-c", script], login).read()?, "Signed in")
    });
    Ok(())
}

fn certificates(checks: &mut Checks, package: &Package) -> Result<()> {
    let login = package.compile("examples-c/login.c")?;
    checks.check("the system's roots are trusted", || {
        let [game, gateway, api, ca] =
            servers::for_example(Certificate::Valid, "approve:0", &package.0)?;
        // Wine reads the Linux system's bundle. The mount is private to this command.
        let script = r#"mount -t tmpfs none /etc/ssl &&
            install -D "$0" /etc/ssl/certs/ca-certificates.crt && "$@""#;
        let mut wine = package.wine_through(&["sh", "-c", script, &ca], &login);
        require_in(&wine.args([game, gateway, api]).read()?, "Signed in")
    });
    let refusal = |program: &Path, certificate| {
        let without_ca = &servers::for_example(certificate, "approve:0", &package.0)?[..3];
        let failure = package.wine(program).args(without_ca).read().err();
        failure.map(|it| it.to_string()).context("an untrusted certificate passed")
    };
    checks.check("an unknown issuer fails even if Wine hides its version", || {
        let login = hide_wine_exports(&["wine_get_version"], &login, &package.0.join("hidden"))?;
        require_in(&refusal(&login, Certificate::Untrusted)?, "UnknownIssuer")
    });
    checks.check("schannel signs in with a self-signed certificate, if it is trusted", || {
        let names = ["wine_get_version", "wine_server_call"];
        let login = hide_wine_exports(&names, &login, &package.0.join("schannel"))?;
        servers::expect_login(&mut package.wine(&login), Certificate::SelfSigned)?;
        // This is CERT_E_UNTRUSTEDROOT, which only schannel would report.
        require_in(
            &refusal(&login, Certificate::SelfSigned)?,
            &(0x800B_0109_u32 as i32).to_string(),
        )
    });
    Ok(())
}

fn system_proxy(package: &Package) -> Result<()> {
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
    let config = format!("Port {port}\nListen 127.0.0.1\nBasicAuth me secret\n");
    files::write(package.bin().join("tinyproxy.conf"), config)?;
    files::write(package.bin().join("hosts"), "127.0.0.1 localhost simulator.test\n")?;
    let wine = package.wine(package.compile("tests/c/system_proxy.c")?);
    let script = r#"mount --bind hosts /etc/hosts && tinyproxy -c tinyproxy.conf && "$@""#;
    let mut command = chroot::isolated();
    command
        .args(["--mount-proc", "sh", "-c", script, "sh"])
        .arg(wine.get_program())
        .args(wine.get_args());
    command.envs(wine.get_envs().filter_map(|(name, value)| Some((name, value?))));
    for name in ["https_proxy", "HTTPS_PROXY", "no_proxy", "NO_PROXY"] {
        command.env_remove(name);
    }
    servers::run(command.current_dir(package.bin()).env("PROXY", format!("127.0.0.1:{port}")))
}

/// Copies `program` and a patched DLL into `folder`, and returns the copied program. The DLL
/// detects Wine by looking up functions that only Wine exports. The patch misspells the names in
/// `exports` inside the DLL, so that those lookups fail. A patch is needed because the DLL has no
/// option to turn the detection off: Wine's Schannel is unsafe.
fn hide_wine_exports(exports: &[&str], program: &Path, folder: &Path) -> Result<PathBuf> {
    let mut dll = std::fs::read(program.with_file_name("modio_dl.dll"))?;
    for name in exports {
        let at = dll.windows(name.len()).position(|bytes| bytes == name.as_bytes());
        dll[at.with_context(|| format!("the DLL does not look for {name}"))?] = b'_';
    }
    files::write(folder.join("modio_dl.dll"), dll)?;
    files::copy_into(program, folder)?;
    Ok(folder.join(files::name(program)))
}

fn link_like_msvc(package: &Package) -> Result<()> {
    let (object, program) = (package.0.join("msvc.obj"), package.bin().join("msvc.exe"));
    c::strict(cmd!(
        "clang",
        "--target=x86_64-pc-windows-msvc",
        "-ffreestanding",
        "-c",
        "tests/c/msvc.c"
    ))
    .arg("-o")
    .arg(&object)
    .run()?;
    cmd!(
        "lld-link",
        "/entry:start",
        "/subsystem:console",
        "/nodefaultlib",
        object,
        package.0.join("lib/modio_dl.lib")
    )
    .arg(format!("/out:{}", program.display()))
    .run()?;
    package.wine(program).run()
}
