//! Running programs.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

/// Above a slow machine's build of OpenSSL, and above a login's own limit of 15 minutes.
const TIME_LIMIT: Duration = Duration::from_secs(25 * 60);

/// A `Command` from a program and arguments of any string or path type.
macro_rules! cmd {
    ($program:expr $(, $argument:expr)* $(,)?) => {{
        #[allow(unused_mut)]
        let mut command = std::process::Command::new($program);
        $(command.arg($argument);)*
        command
    }};
}
pub(crate) use cmd;

pub trait Run {
    /// Fails unless the program succeeds.
    fn run(&mut self) -> Result<()>;
    /// Like `run`, and returns standard output.
    fn read(&mut self) -> Result<String>;
    /// Like `read`, with standard error mixed in.
    fn read_all(&mut self) -> Result<String>;
    /// Whether the program exists and succeeds. Its output is dropped.
    fn works(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let name = self.get_program().display().to_string();
        let mut child =
            self.stdin(Stdio::null()).spawn().with_context(|| format!("cannot run {name}"))?;
        let Some(status) = child.wait_timeout(TIME_LIMIT)? else {
            child.kill()?;
            bail!("{name} did not end");
        };
        ensure!(
            status.success(),
            "{name} {:?} failed ({status})",
            self.get_args().collect::<Vec<_>>()
        );
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        capture(self, false)
    }

    fn read_all(&mut self) -> Result<String> {
        capture(self, true)
    }

    fn works(&mut self) -> bool {
        self.read_all().is_ok()
    }
}

fn capture(command: &mut Command, with_stderr: bool) -> Result<String> {
    let mut file = tempfile::tempfile()?;
    command.stdout(file.try_clone()?);
    if with_stderr {
        command.stderr(file.try_clone()?);
    }
    let result = command.run();
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    let output = String::from_utf8_lossy(&bytes).into_owned();
    result.with_context(|| output.clone()).map(|()| output)
}

/// `program`, through sudo unless we are root.
pub fn as_root(program: &str) -> Command {
    match cmd!("id", "-u").read() {
        Ok(id) if id.trim() == "0" => cmd!(program),
        _ => cmd!("sudo", program),
    }
}

pub fn require_in(output: &str, expected: &str) -> Result<()> {
    ensure!(output.contains(expected), "expected {expected:?} in:\n{output}");
    Ok(())
}
