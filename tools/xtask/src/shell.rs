//! Runs other programs for every task, with a time limit and with errors that name the command.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

/// The longest that a program may run. It must exceed both a slow machine's build of OpenSSL and a
/// login's own timeout of 15 minutes.
const TIME_LIMIT: Duration = Duration::from_secs(25 * 60);

/// Builds a `Command` from a program and its arguments, which may be of any string or path type.
macro_rules! cmd {
    ($program:expr $(, $argument:expr)* $(,)?) => {{
        #[allow(unused_mut)]
        let mut command = std::process::Command::new($program);
        $(command.arg($argument);)*
        command
    }};
}
pub(crate) use cmd;

/// Ways to run a `Command` to its end.
pub trait Run {
    /// Runs the program, and fails unless it exits with 0.
    fn run(&mut self) -> Result<()>;
    /// Runs the program like `run`, and returns its standard output.
    fn read(&mut self) -> Result<String>;
    /// Runs the program like `run`, and returns its standard output and standard error together.
    fn read_all(&mut self) -> Result<String>;
    /// Returns whether the program exists and exits with 0. Its output is discarded.
    fn works(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let name = self.get_program().display().to_string();
        let mut child =
            self.stdin(Stdio::null()).spawn().with_context(|| format!("cannot run {name}"))?;
        let Some(status) = child.wait_timeout(TIME_LIMIT)? else {
            child.kill()?;
            bail!("{name} was killed because it ran for longer than {TIME_LIMIT:?}");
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

/// Returns a command that runs `program` as root, through sudo if necessary.
pub fn as_root(program: &str) -> Command {
    match cmd!("id", "-u").read() {
        Ok(id) if id.trim() == "0" => cmd!(program),
        _ => cmd!("sudo", program),
    }
}

/// Fails unless `output` contains `expected`.
pub fn require_in(output: &str, expected: &str) -> Result<()> {
    ensure!(output.contains(expected), "expected {expected:?} in:\n{output}");
    Ok(())
}
