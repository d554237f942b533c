//! The suites `rust`, `c`, `memory`, `python` and `cpp`, which test this machine's debug build.
//!
//! `cargo xtask test` runs them. Other suites use the functions here that compile test programs.

use std::path::PathBuf;

use anyhow::Result;

use super::Checks;
use crate::shell::{Run, cmd, require_in};
use crate::tools::python as python_tool;
use crate::{c, files, host, servers};

/// The programs of tests/c that run on every platform.
pub const PORTABLE_PROGRAMS: [&str; 4] =
    ["tests/c/abi.c", "tests/c/misuse.c", "tests/c/login.c", "tests/c/pages.c"];

/// The compiler option that puts our stub of mod.io's C++ SDK on the include path.
const INCLUDE_SDK_STUB: &str = "-Itests/cpp/sdk_stub";

/// Returns the folder for compiled test programs of one `kind`, such as "shared" or "static".
pub fn programs(kind: &str) -> PathBuf {
    files::target().join("programs").join(kind)
}

/// Compiles the C file `source` against the shared library, and returns the program.
pub fn shared(source: &str) -> Result<PathBuf> {
    c::program(source, &host::build()?, &programs("shared"))
}

/// Compiles the C file `source` against the static library, with `more` compiler options, and
/// returns the program.
fn build_static(source: &str, kind: &str, more: &[&str]) -> Result<PathBuf> {
    let archive = host::build()?.join("libmodio_dl.a").display().to_string();
    let mut arguments = [&[&*archive, "-pthread", "-ldl", "-lm"], more].concat();
    if host::uses_system_openssl() {
        arguments.extend(["-lssl", "-lcrypto"]);
    }
    c::compile(c::compiler()?, source, &programs(kind), &arguments)
}

/// Runs the workspace's Rust tests.
pub fn rust(checks: &mut Checks) -> Result<()> {
    checks.check("cargo test", || host::cargo("test")?.arg("--quiet").run());
    Ok(())
}

/// Runs the demo, and the portable C tests against the shared and the static library.
pub fn c(checks: &mut Checks) -> Result<()> {
    checks.check("the demo shows the terms, then signs in", || {
        let output = cmd!(std::env::current_exe()?, "demo").env("LANGUAGE", "en").read()?;
        let after_the_terms = output.split_once("These terms are simulated").unwrap_or_default().1;
        require_in(after_the_terms, "Signed in")
    });
    for source in PORTABLE_PROGRAMS {
        checks.check(&format!("{source}, shared"), || servers::run(&mut cmd!(shared(source)?)));
        if cfg!(target_os = "linux") {
            checks.check(&format!("{source}, static"), || {
                servers::run(&mut cmd!(build_static(source, "static", &[])?))
            });
        }
    }
    Ok(())
}

/// Runs the C tests under AddressSanitizer and Valgrind.
pub fn memory(checks: &mut Checks) -> Result<()> {
    for source in ["tests/c/misuse.c", "tests/c/login.c", "tests/c/pages.c"] {
        checks.check(&format!("{source}, static, AddressSanitizer"), || {
            servers::run(&mut cmd!(build_static(source, "sanitized", &["-fsanitize=address"])?))
        });
    }
    // Unlike AddressSanitizer, Valgrind also checks the Rust code. It is too slow for the deadlines
    // in login.c, so it runs only misuse.c.
    checks.check("tests/c/misuse.c, shared, Valgrind", || {
        let mut valgrind = cmd!("valgrind", "--quiet", "--error-exitcode=1", "--leak-check=full");
        valgrind.args(["--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"]);
        servers::run(valgrind.arg(shared("tests/c/misuse.c")?))
    });
    Ok(())
}

/// Runs the Python tests, after compiling the C programs that they drive.
pub fn python(checks: &mut Checks) -> Result<()> {
    let mut pytest = python_tool("pytest");
    pytest.args(["--quiet", "--numprocesses=4", "-p", "no:cacheprovider", "tests/python"]).envs([
        ("PROBE", shared("tests/python/probe.c")?),
        ("RESOLVER", c::resolver(&programs("shared"))?),
        ("SIMULATOR", host::build()?.join("modio-dl-simulator")),
        ("EXAMPLE_LOGIN", shared("examples-c/login.c")?),
        ("EXAMPLE_SCREEN", shared("examples-c/screen.c")?),
        ("EXAMPLE_STORED_TOKEN", shared("examples-c/stored_token.c")?),
    ]);
    checks.check("pytest", || pytest.run());
    Ok(())
}

/// Compiles the headers with GCC and Clang, and runs the C++ tests.
pub fn cpp(checks: &mut Checks) -> Result<()> {
    checks.check("the headers compile without warnings as C99, C++11 and C++17", || {
        for compiler in ["gcc", "clang"] {
            for (language, standard, source) in [
                ("c", "-std=c99", "tests/c/abi.c"),
                ("c++", "-std=c++11", "tests/c/abi.c"),
                ("c++", "-std=c++17", "tests/cpp/wrapper.cpp"),
                ("c++", "-std=c++17", "tests/cpp/sdk_hand_over.cpp"),
            ] {
                c::strict(cmd!(
                    compiler,
                    "-fsyntax-only",
                    "-Wconversion",
                    INCLUDE_SDK_STUB,
                    "-x",
                    language,
                    standard,
                    source
                ))
                .run()?;
            }
        }
        Ok(())
    });
    checks.check("with MODIO_DL_NO_LIBRARY, a program links and its login fails", || {
        ["g++", "clang++"].into_iter().try_for_each(|compiler| {
            let compiler = c::strict(cmd!(compiler, "-std=c++17"));
            cmd!(c::compile(compiler, "tests/cpp/no_library.cpp", &programs("cpp"), &[])?).run()
        })
    });
    for source in ["tests/cpp/wrapper.cpp", "tests/cpp/config.cpp", "tests/cpp/sdk_hand_over.cpp"] {
        checks.check(&format!("{source}, under sanitizers"), || {
            servers::run(&mut cmd!(sanitized(source)?))
        });
    }
    Ok(())
}

/// Compiles `source` with sanitizers against the shared library, and returns the program. C++ is
/// compiled without exceptions and RTTI, to show that the wrapper needs neither.
pub fn sanitized(source: &str) -> Result<PathBuf> {
    let compiler = match source.ends_with(".c") {
        true => cmd!("gcc"),
        false => cmd!("g++", "-std=c++17", "-fno-exceptions", "-fno-rtti", INCLUDE_SDK_STUB),
    };
    let mut compiler = c::linking(c::strict(compiler), &host::build()?);
    compiler.args(["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-Itests"]);
    c::compile(compiler, source, &programs("sanitized"), &["-lmodio_dl"])
}
