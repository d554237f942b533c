//! Builds the programs in benches/, and runs them against the simulator of the release package.
//!
//! `bench::measure` calls it. Every program prints its samples as lines of the form `name value`.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use modio_dl_simulator::{Options, Simulator};
use tempfile::TempDir;

use crate::dist::{self, platform::LINUX};
use crate::shell::{Run, cmd};
use crate::{c, files, godot};

const SYSTEM_ROOTS: &str = "/etc/ssl/certs/ca-certificates.crt";

/// The built programs, and the running simulator that they connect to.
pub struct Clients {
    pub port: u16,
    folder: TempDir,
    lib: PathBuf,
    simulator: Child,
}

impl Clients {
    pub fn build() -> Result<Self> {
        let folder = files::scratch()?;
        let c_package = dist::unpack_c_package(&LINUX, folder.path())?;
        // A thousand logins need more file descriptors than the usual soft limit allows.
        let simulator = cmd!(
            "prlimit",
            "--nofile=4096",
            c_package.join("bin/modio-dl-simulator"),
            "--ca-file",
            "ca.pem"
        )
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .spawn()?;
        let mut clients = Self { port: 0, folder, lib: c_package.join("lib"), simulator };
        let output = BufReader::new(clients.simulator.stdout.as_mut().context("no pipe")?);
        let greeting = output.lines().next().context("the simulator did not start")??;
        clients.port =
            greeting.trim_end_matches('/').rsplit(':').next().unwrap_or_default().parse()?;
        clients.compile()?;
        clients.install_roots()?;
        Ok(clients)
    }

    fn path(&self) -> &Path {
        self.folder.path()
    }

    fn compile(&self) -> Result<()> {
        // The bare client links the same OpenSSL that the library bundles.
        let openssl = dist::vendored_openssl()?;
        let mut compiler = c::linking(c::strict(cmd!("cc")), &self.lib);
        compiler
            .arg("-O2")
            .arg("-isystem")
            .arg(openssl.join("include"))
            .arg("-L")
            .arg(openssl.join("lib"));
        let libraries = ["-lmodio_dl", "-l:libssl.a", "-l:libcrypto.a", "-pthread", "-ldl"];
        c::compile(compiler, "benches/measure.c", self.path(), &libraries)?;
        c::compile(
            c::strict(cmd!("cc")),
            "benches/lws_client.c",
            self.path(),
            &["-O2", "-lwebsockets"],
        )?;
        c::resolver(self.path())?;
        let mono_client = format!("-out:{}/mono_client.exe", self.path().display());
        cmd!("mcs", "-warnaserror", "-optimize", mono_client, "benches/MonoClient.cs").run()?;
        files::copy_into("benches/godot_client.gd", self.path())?;
        // The panel gets a project of its own, so that the baseline Godot client loads no
        // extension.
        let project = files::fresh(self.path().join("project"))?;
        dist::unpack(&dist::engine_package_file("godot"), &project)?;
        files::copy_into("benches/godot_panel.gd", &project)?;
        godot::make_project(&project)?;
        godot::run(godot::headless(&project).arg("--import")).map(drop)
    }

    /// Makes every client trust the system's root certificates and the simulator's.
    fn install_roots(&self) -> Result<()> {
        let all = files::read(SYSTEM_ROOTS)? + &files::read(self.path().join("ca.pem"))?;
        files::write(self.path().join("all-roots.pem"), all)?;
        self.run(cmd!("cert-sync", "--user", "--quiet", "ca.pem"), self.port).map(drop)
    }

    fn run(&self, mut command: Command, port: u16) -> Result<String> {
        // These variables are unset, as on a player's machine. With SSL_CERT_FILE set, OpenSSL
        // loads the root certificates twice.
        for name in ["SSL_CERT_FILE", "SSL_CERT_DIR", "https_proxy", "HTTPS_PROXY"] {
            command.env_remove(name);
        }
        // The packaged library reads no OpenSSL configuration, so the baselines get none either. A
        // configuration that prefers another curve would cost only them an extra round trip.
        command.env("OPENSSL_CONF", "/dev/null");
        command
            .current_dir(self.path())
            .env("XDG_CONFIG_HOME", self.path())
            .env("PORT", port.to_string());
        command.env("VALID_URL", format!("wss://127.0.0.1:{port}/"));
        command.env("API_URL", format!("https://127.0.0.1:{port}/v1"));
        command.env("VALID_CA", files::read(self.path().join("ca.pem"))?).read()
    }

    /// Runs one of the benchmarks in benches/measure.c, and has it take `count` samples.
    pub fn measure(&self, port: u16, benchmark: &str, count: &str) -> Result<String> {
        self.run(cmd!("prlimit", "--nofile=4096", "./measure", benchmark, count), port)
    }

    /// Takes one sample in a new process that has the stub resolver, which is slow for the name
    /// simulator.test. `library`, if given, replaces the packaged library.
    pub fn measure_with_slow_dns(
        &self,
        port: u16,
        benchmark: &str,
        library: Option<&Path>,
    ) -> Result<String> {
        let resolver = self.path().join("resolver");
        let preloaded = std::env::join_paths([&*resolver].into_iter().chain(library))?;
        let mut command = cmd!("./measure", benchmark, "1");
        command.env("LD_PRELOAD", preloaded);
        self.run(command, port)
    }

    /// Times each baseline client once, from its start to its first code.
    pub fn baselines(&self) -> Result<String> {
        let mut godot = godot::headless(self.path());
        godot.args(["--script", "godot_client.gd"]);
        let clients =
            [cmd!(self.path().join("lws_client")), cmd!("mono", "mono_client.exe"), godot];
        clients.into_iter().map(|client| self.run(client, self.port)).collect()
    }

    /// Times the Godot panel and then its baseline, each in a new process.
    pub fn panel(&self, language: &str) -> Result<String> {
        let terms_text = Some(terms_in(language)?);
        let port = Simulator::start(Options { terms_text, ..Options::default() })?.port;
        let show = |what| {
            let mut godot = godot::headless(&self.path().join("project"));
            godot.args([
                "--script",
                "godot_panel.gd",
                "--quit-after",
                "20000",
                "--",
                language,
                what,
            ]);
            godot::run(godot.env("PORT", port.to_string()))
        };
        ["panel", "labels"].into_iter().map(show).collect()
    }

    /// Runs a program of tests/c. Such a program fails if it misses its own target.
    pub fn run_c_test(&self, source: &str) -> Result<String> {
        let mut test = cmd!(c::program(source, &self.lib, self.path())?);
        test.envs(c::PLAIN_HEAP);
        self.run(test, self.port)
    }
}

/// Returns 500 characters in `language`, for use as terms. They are taken from the end of the
/// language's file of UI strings, where the whole sentences are.
fn terms_in(language: &str) -> Result<String> {
    let texts = files::read(format!("texts/{language}.toml"))?;
    let sentences = texts.lines().rev().filter_map(|line| line.split('"').nth(1));
    Ok(sentences.collect::<Vec<_>>().join(" ").chars().cycle().take(500).collect())
}

impl Drop for Clients {
    fn drop(&mut self) {
        let _ = self.simulator.kill();
        let _ = self.simulator.wait();
    }
}
