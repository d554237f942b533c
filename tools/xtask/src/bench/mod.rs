//! `cargo xtask bench`: the shipped Linux library beside its baselines. See docs/benchmarks.md.

mod clients;
mod relay;
mod report;

use anyhow::Result;
use argh::FromArgs;

use crate::dist::{self, platform::WINDOWS};
use crate::tools::{self, Tool};
use clients::Clients;
use report::Samples;

pub const TOOLS: &[Tool] = &[
    tools::MONO,
    Tool::Debian("cert-sync", "ca-certificates-mono"),
    Tool::Debian("/usr/include/libwebsockets.h", "libwebsockets-dev"),
];

#[derive(FromArgs)]
#[argh(subcommand, name = "bench")]
/// Measure the shipped Linux library. It installs the tools that it needs (Debian).
pub struct Bench {}

/// How much to measure.
struct Effort {
    processes: u32,
    logins: u32,
    idle_seconds: u32,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        tools::install_all(dist::TOOLS.iter().chain(TOOLS))?;
        print!("{}", measure(Effort { processes: 100, logins: 300, idle_seconds: 61 })?);
        Ok(())
    }
}

/// Keeps the benchmarks working. The figures mean nothing, and are dropped.
pub fn try_each_once() -> Result<()> {
    measure(Effort { processes: 1, logins: 2, idle_seconds: 1 }).map(drop)
}

fn measure(effort: Effort) -> Result<String> {
    let clients = Clients::build()?;
    let mut samples = Samples::default();
    let direct = clients.port;
    let (logins, processes) = (effort.logins.to_string(), effort.processes.to_string());

    // In turns, so that a slow spell of the machine falls on all alike.
    for _ in 0..effort.processes {
        samples.add(&clients.ours(direct, "first", "1")?);
        samples.add(&clients.baselines()?);
    }
    for measure in ["later", "poll", "calls", "token"] {
        samples.add(&clients.ours(direct, measure, &logins)?);
    }
    let relayed = clients.ours(relay::start(direct)?, "later", &processes)?;
    samples.add(&relayed.replace("later", "relayed"));
    samples.add(&clients.ours(direct, "wakeups", &effort.idle_seconds.to_string())?);
    for count in ["100", "1000"] {
        samples.add(&clients.ours(direct, "memory", count)?);
    }
    let dll = std::fs::metadata(WINDOWS.libraries().join("modio_dl.dll"))?;
    samples.add(&format!("dll {}", dll.len()));
    clients.require_pure_poll()?;
    report::table(&samples)
}
