//! `cargo xtask bench`, which compares the packaged Linux library with its baselines.
//!
//! The suite `bench` also calls it, to check that each benchmark still runs. docs/benchmarks.md has
//! the method and the figures.

mod clients;
mod relay;
mod report;

use std::path::Path;

use anyhow::Result;
use argh::FromArgs;

use crate::chroot::GODOT;
use crate::dist::{self, platform::WINDOWS};
use crate::shell::{Run, cmd};
use crate::tools::{self, Tool};
use crate::{files, host};
use clients::Clients;
use report::Samples;

pub const TOOLS: &[Tool] = &[
    tools::UNSHARE,
    Tool::InChroot(&GODOT),
    tools::MONO,
    tools::OPENSSL,
    tools::PKG_CONFIG,
    Tool::Debian("cert-sync", "ca-certificates-mono"),
    Tool::Debian("/usr/include/libwebsockets.h", "libwebsockets-dev"),
];

#[derive(FromArgs)]
#[argh(subcommand, name = "bench")]
/// Measure the Linux library of the release package. On Debian it installs the tools that it needs.
pub struct Bench {}

/// How many samples each kind of benchmark takes.
struct SampleCounts {
    processes: u32,
    logins: u32,
    idle_seconds: u32,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        tools::install_all(dist::TOOLS.iter().chain(TOOLS))?;
        cmd!("cargo", "build", "--locked", "--release", "--package=modio-dl").run()?;
        let counts = SampleCounts { processes: 100, logins: 300, idle_seconds: 61 };
        print!("{}", measure(counts, &files::target().join("release"))?);
        Ok(())
    }
}

/// Runs each benchmark briefly, to check that it works. The figures are meaningless, so they are
/// discarded.
pub fn try_each_once() -> Result<()> {
    measure(SampleCounts { processes: 1, logins: 2, idle_seconds: 1 }, &host::build()?).map(drop)
}

/// Runs every benchmark, and returns the report. `from_source` is the folder of a library that
/// links the system's OpenSSL.
fn measure(counts: SampleCounts, from_source: &Path) -> Result<String> {
    let from_source = from_source.join(host::SHARED_LIBRARY);
    let clients = Clients::build()?;
    let mut samples = Samples::default();
    let (direct, relay) = (clients.port, relay::start(clients.port)?);
    let (logins, processes) = (counts.logins.to_string(), counts.processes.to_string());

    // The clients take turns, so that a slow period of the machine affects them all equally.
    for _ in 0..counts.processes {
        samples.add(&clients.measure(direct, "first", "1")?);
        samples.add(&clients.baselines()?);
        let source = clients.measure_with_slow_dns(direct, "first", Some(&from_source))?;
        samples.add(&source.replace("first", "first_source"));
        samples.add(&clients.measure_with_slow_dns(relay, "distant", None)?);
        samples.add(&clients.measure_with_slow_dns(relay, "distant_bare", None)?);
        let source = clients.measure_with_slow_dns(relay, "distant", Some(&from_source))?;
        samples.add(&source.replace("distant", "distant_source"));
    }
    for _ in 0..counts.processes.div_ceil(3) {
        for language in ["en", "ja", "ar", "th"] {
            samples.add(&clients.panel(language)?);
        }
    }
    for measure in ["later", "poll", "calls", "token", "hand_over"] {
        samples.add(&clients.measure(direct, measure, &logins)?);
    }
    let relayed = clients.measure(relay, "later", &processes)?;
    samples.add(&relayed.replace("later", "relayed"));
    samples.add(&clients.measure(direct, "wakeups", &counts.idle_seconds.to_string())?);
    for count in ["100", "1000"] {
        samples.add(&clients.measure(direct, "memory", count)?);
    }
    let dll = std::fs::metadata(WINDOWS.libraries().join("modio_dl.dll"))?;
    samples.add(&format!("dll {}", dll.len()));
    for source in ["tests/c/poll.c", "tests/c/retries.c"] {
        samples.add(&clients.run_c_test(source)?);
    }
    report::table(&samples)
}
