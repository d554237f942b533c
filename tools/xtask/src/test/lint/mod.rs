//! The suites `lint`, `scripts` and `fuzz`, which run the linters and formatters.
//!
//! C, C++ and C# have no linter here. Their warnings are errors wherever they are compiled.

mod header;
mod links;
mod options_table;
mod source;
mod wrapper_fields;

use anyhow::Result;

use super::Checks;
use crate::files::{self, VERSION};
use crate::host;
use crate::shell::{Run, cmd, require_in};
use crate::tools::python;

const GDSCRIPT: [&str; 4] = ["bindings/godot", "tests/godot", "tests/snippets", "benches"];
const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

/// Runs the suite `lint`, which needs only Rust.
pub fn rust(checks: &mut Checks) -> Result<()> {
    checks.check("rustfmt", || cmd!("cargo", "fmt", "--all", "--check").run());
    checks.check("clippy", || {
        let more = ["--package=xtask", "--all-targets", "--features=modio-dl/fuzzing"];
        host::cargo("clippy")?.args(more).args(DENY_WARNINGS).run()
    });
    checks.check("the engine packages carry the crate's version", || {
        require_in(
            &files::read("bindings/unity/package.json")?,
            &format!(r#""version": "{VERSION}""#),
        )?;
        require_in(
            &files::read("bindings/unreal/ModioDl.uplugin")?,
            &format!(r#"Name": "{VERSION}""#),
        )
    });
    checks.check("every wrapper has every config and status field", wrapper_fields::check);
    checks
        .check("a field that is commented out is noticed", wrapper_fields::check_that_it_can_fail);
    checks.check("docs/options.md has every option in every language", options_table::check);
    checks.check("a gap in the table of options is noticed", options_table::check_that_it_can_fail);
    checks.check("the manual's links and anchors resolve", links::check);
    checks.check("a broken link is noticed", links::check_that_it_can_fail);
    Ok(())
}

/// Runs the suite `scripts`, whose linters are Python packages.
pub fn scripts(checks: &mut Checks) -> Result<()> {
    checks.check("ruff", || {
        python("ruff").args(["check", "--no-cache", "tests"]).run()?;
        python("ruff").args(["format", "--no-cache", "--check", "tests"]).run()
    });
    checks.check("the workflows pass their schema and zizmor", || {
        let workflows = files::list(".github/workflows")?;
        python("check-jsonschema")
            .args(["--builtin-schema", "vendor.github-workflows"])
            .args(&workflows)
            .run()?;
        python("zizmor")
            .args(["--offline", "--quiet", "--strict-collection"])
            .args(&workflows)
            .run()
    });
    checks.check("Dependabot's configuration passes its schema", || {
        python("check-jsonschema")
            .args(["--builtin-schema", "vendor.dependabot", ".github/dependabot.yml"])
            .run()
    });
    checks.check("gdlint", || python("gdlint").args(GDSCRIPT).run());
    checks.check("gdformat", || python("gdformat").arg("--check").args(GDSCRIPT).run());
    Ok(())
}

/// Runs the suite `fuzz`. The fuzz targets are outside the workspace, so `lint` does not see them.
pub fn fuzz(checks: &mut Checks) -> Result<()> {
    let manifest = "--manifest-path=fuzz/Cargo.toml";
    checks.check("the fuzz targets pass rustfmt and clippy", || {
        cmd!("cargo", "fmt", manifest, "--check").run()?;
        cmd!("cargo", "clippy", manifest, "--locked", "--target-dir", files::target())
            .args(DENY_WARNINGS)
            .run()
    });
    Ok(())
}
