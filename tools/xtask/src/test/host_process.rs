//! The suite `host`: checks that the library does no harm to the Linux process that loads it, when
//! that process exits, unloads the library, sends signals or runs out of resources.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Checks;
use super::native::{programs, shared};
use crate::dist::inspect;
use crate::shell::cmd;
use crate::{c, files, host, servers};

/// The arguments for tests/c/unload.c: whether the login is freed first, and which thread unloads.
pub const UNLOAD_CASES: [[&str; 2]; 4] =
    [["freed", "main"], ["freed", "thread"], ["running", "main"], ["running", "thread"]];
const HOST_CASES: [&str; 9] = [
    "exit_mid_login",
    "sigpipe_at_its_default",
    "signals_go_to_the_host",
    "interrupted_calls",
    "racing_threads",
    "out_of_threads",
    "out_of_descriptors",
    "high_descriptors",
    "no_descriptor_is_inherited",
];

/// Runs the whole suite against this machine's debug build.
pub fn from_source(checks: &mut Checks) -> Result<()> {
    let libraries = host::build()?;
    let library = libraries.join(host::SHARED_LIBRARY);
    checks.check("only the pinned functions are exported", || {
        inspect::require_exports(&mut cmd!("nm", "--dynamic", &library))
    });
    run(checks, &libraries)?;
    checks.check("a panic in the worker", || {
        servers::run(&mut cmd!(shared("tests/c/host.c")?, "panic_in_worker"))
    });
    checks.check("a poll is free of allocations and system calls", || {
        servers::run(&mut cmd!(shared("tests/c/poll.c")?))
    });
    let logins = std::env::var("SOAK_LOGINS").unwrap_or("1000".into());
    checks.check(&format!("{logins} logins leave nothing behind"), || {
        servers::run(cmd!(shared("tests/c/soak.c")?, &logins).envs(c::PLAIN_HEAP))
    });
    checks.check("1,000 retries on one screen leak no memory", || {
        servers::run(cmd!(shared("tests/c/retries.c")?).envs(c::PLAIN_HEAP))
    });
    Ok(())
}

/// Runs the checks that apply to any build of the shared library in `libraries`. The suite
/// `archives` calls this function for the release package.
pub fn run(checks: &mut Checks, libraries: &Path) -> Result<()> {
    let folder = files::scratch()?;
    let resolver = c::resolver(folder.path())?;
    let run = |command: &mut Command| servers::run(command.env("LD_PRELOAD", &resolver));
    let program = c::program("tests/c/host.c", libraries, folder.path())?;
    for case in HOST_CASES {
        checks.check(case, || run(&mut cmd!(&program, case)));
    }
    checks.check("exit, in a host that uses OpenSSL", || {
        let compiler = c::linking(c::compiler()?, libraries);
        let more = ["-lmodio_dl", "-lssl", "-lcrypto", "-pthread"];
        let program = c::compile(compiler, "tests/c/exit.c", folder.path(), &more)?;
        run(cmd!(program).current_dir(&folder))
    });
    for kib in [512, 2048, 16384] {
        checks.check(&format!("a host with {kib} KiB of thread-local data"), || {
            let compiler = c::linking(c::compiler()?, libraries);
            let more = [&format!("-DBYTES=({kib} << 10)"), "-lmodio_dl"];
            run(&mut cmd!(c::compile(compiler, "tests/c/thread_locals.c", folder.path(), &more)?))
        });
    }
    unloading(checks, &libraries.join(host::SHARED_LIBRARY))
}

fn unloading(checks: &mut Checks, library: &Path) -> Result<()> {
    let compiler = c::compiler()?;
    let program =
        c::compile(compiler, "tests/c/unload.c", &programs("shared"), &["-pthread", "-ldl"])?;
    for case in UNLOAD_CASES {
        checks.check(&format!("dlclose {case:?}"), || {
            servers::run(cmd!(&program, library).args(case))
        });
    }
    Ok(())
}
