//! `cargo xtask test`: lists the test suites, runs the chosen ones, and counts their checks.
//!
//! docs/testing.md describes each suite.

mod archives;
mod cross;
mod godot;
mod host_process;
mod install;
mod lint;
mod manual;
mod native;
mod release;
mod snippets;
mod store;
mod unity;
mod windows;

use std::time::Instant;

use anyhow::{Result, bail};
use argh::FromArgs;

use crate::chroot::{GODOT, WINE};
use crate::tools::{self, Tool};
use crate::{bench, dist};

/// A group of checks that can be chosen by name on the command line.
struct Suite {
    name: &'static str,
    tools: &'static [&'static [Tool]],
    /// Runs the checks. An error means that the suite could not be set up, and counts as one failed
    /// check.
    run: fn(&mut Checks) -> Result<()>,
}

const fn suite(
    name: &'static str,
    tools: &'static [&'static [Tool]],
    run: fn(&mut Checks) -> Result<()>,
) -> Suite {
    Suite { name, tools, run }
}

const RUST_LINTERS: &[Tool] =
    &[Tool::Component("fmt", "rustfmt"), Tool::Component("clippy", "clippy")];
const GODOT_TOOLS: &[Tool] = &[tools::UNSHARE, Tool::InChroot(&GODOT), tools::ZBAR];
const PYTHON_TOOLS: &[Tool] =
    &[Tool::Python, tools::GIT, tools::TINYPROXY, tools::UNSHARE, tools::ZBAR];
const WINE_TOOLS: &[Tool] = &[
    tools::UNSHARE,
    Tool::InChroot(&WINE),
    tools::CLANG,
    tools::LLD,
    tools::CMAKE,
    tools::TINYPROXY,
];
const INSTALL_TOOLS: &[Tool] =
    &[tools::CMAKE, tools::CXX, tools::GIT, tools::PKG_CONFIG, tools::OPENSSL];

/// The suites that also run on Windows and macOS.
const PORTABLE_SUITES: [&str; 3] = ["lint", "rust", "c"];
const SUITES: &[Suite] = &[
    suite("lint", &[RUST_LINTERS], lint::rust),
    suite("scripts", &[&[Tool::Python]], lint::scripts),
    suite("rust", &[], native::rust),
    suite("c", &[], native::c),
    suite("host", &[&[tools::BINUTILS, tools::OPENSSL]], host_process::from_source),
    suite("store", &[&[tools::UNSHARE]], store::from_source),
    suite("memory", &[&[Tool::Debian("valgrind", "valgrind")]], native::memory),
    suite("python", &[PYTHON_TOOLS], native::python),
    suite("cpp", &[&[tools::CXX, tools::CLANG]], native::cpp),
    suite("fuzz", &[RUST_LINTERS, &[tools::CXX, tools::PKG_CONFIG, tools::OPENSSL]], lint::fuzz),
    suite("unity", &[&[tools::MONO]], unity::from_source),
    suite("godot", &[GODOT_TOOLS], godot::from_source),
    suite("snippets", &[&[tools::CXX, tools::CMAKE, tools::MONO], GODOT_TOOLS], snippets::run),
    suite("archives", &[dist::TOOLS, GODOT_TOOLS, &[tools::MONO, tools::OPENSSL]], archives::run),
    suite("windows", &[dist::TOOLS, WINE_TOOLS], windows::run),
    suite("install", &[dist::TOOLS, INSTALL_TOOLS], install::run),
    suite("release", &[&[tools::ZIP, tools::UNZIP]], release::run),
    suite("cross", &[cross::TOOLS], cross::run),
    suite("bench", &[dist::TOOLS, bench::TOOLS], |checks| {
        checks.check("every benchmark runs", bench::try_each_once);
        Ok(())
    }),
];

#[derive(FromArgs)]
#[argh(subcommand, name = "test")]
/// Run lints and tests. A suite whose tools are missing is skipped.
pub struct Test {
    /// install the missing tools (Debian), and skip nothing
    #[argh(switch)]
    all: bool,
    /// test the release packages in this folder, such as dist/release, instead of building them
    #[argh(option)]
    archives: Option<std::path::PathBuf>,
    /// the suites to run; by default all of them. docs/testing.md lists them
    #[argh(positional)]
    suites: Vec<String>,
}

impl Test {
    pub fn run(self) -> Result<()> {
        let mut checks = Checks::default();
        let mut skipped = Vec::new();
        if let Some(folder) = &self.archives {
            dist::PACKAGES_UNDER_TEST.get_or_init(|| Ok(folder.canonicalize()?));
        }
        if self.all && cfg!(target_os = "linux") {
            tools::install_all(&[tools::PKG_CONFIG, tools::OPENSSL])?;
        }
        for suite in self.chosen()? {
            let tools = || suite.tools.iter().copied().flatten();
            let mut missing: Vec<_> =
                tools().filter(|it| !it.is_present()).map(Tool::name).collect();
            if !cfg!(target_os = "linux") && !PORTABLE_SUITES.contains(&suite.name) {
                missing = vec!["Linux"];
            }
            if !self.all && !missing.is_empty() {
                skipped.push(format!("{} (needs {})", suite.name, missing.join(", ")));
                continue;
            }
            checks.suite = suite.name;
            if let Err(error) = tools::install_all(tools()).and_then(|()| (suite.run)(&mut checks))
            {
                checks.check("set-up", || Err(error));
            }
        }

        println!();
        skipped.iter().for_each(|suite| println!("skipped {suite}"));
        checks.failed.iter().for_each(|check| println!("FAILED {check}"));
        println!(
            "{} passed, {} failed, {} skipped",
            checks.passed,
            checks.failed.len(),
            skipped.len()
        );
        if !checks.failed.is_empty() {
            // Returning an error would print its message after the summary, which must come last.
            std::process::exit(1);
        }
        Ok(())
    }

    fn chosen(&self) -> Result<Vec<&'static Suite>> {
        if self.suites.is_empty() {
            return Ok(SUITES.iter().collect());
        }
        let find = |name: &String| match SUITES.iter().find(|it| it.name.eq_ignore_ascii_case(name))
        {
            Some(suite) => Ok(suite),
            None => {
                let names: Vec<_> = SUITES.iter().map(|suite| suite.name).collect();
                bail!("there is no suite {name}; choose from {}", names.join(", "))
            }
        };
        self.suites.iter().map(find).collect()
    }
}

/// The tally of a run's checks.
#[derive(Default)]
pub struct Checks {
    suite: &'static str,
    passed: usize,
    failed: Vec<String>,
}

impl Checks {
    /// Runs one check, and prints and records its result. A failure does not stop the run.
    fn check(&mut self, name: &str, check: impl FnOnce() -> Result<()>) {
        let name = format!("{}: {name}", self.suite);
        println!("--- {name}");
        let began = Instant::now();
        match check() {
            Ok(()) => {
                println!("ok  {name} ({} s)", began.elapsed().as_secs());
                self.passed += 1;
            }
            Err(error) => {
                println!("{error:#}\nFAILED {name}");
                self.failed.push(name);
            }
        }
    }
}
