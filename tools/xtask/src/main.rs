//! `cargo xtask`, the project's task runner. It runs the demo, the tests and the benchmarks, and
//! builds the release packages.
//!
//! Contributors and CI call it. The modules `demo`, `test`, `dist` and `bench` are the subcommands
//! of those names. `release` is in `dist`, and `header` is in `host`. The other modules are shared
//! helpers.

mod apt;
mod bench;
mod c;
mod chroot;
mod demo;
mod dist;
mod files;
mod godot;
mod host;
mod player;
mod servers;
mod shell;
mod test;
mod tools;

use std::process::ExitCode;

use argh::FromArgs;

#[derive(FromArgs)]
/// Tasks for modio-dl.
struct Arguments {
    #[argh(subcommand)]
    task: Task,
}

#[derive(FromArgs)]
#[argh(subcommand)]
enum Task {
    Demo(demo::Demo),
    Test(test::Test),
    Dist(dist::Dist),
    Release(dist::release::Release),
    Bench(bench::Bench),
    Header(Header),
}

#[derive(FromArgs)]
#[argh(subcommand, name = "header")]
/// Regenerate include/modio_dl.h.
struct Header {}

fn main() -> ExitCode {
    let task = argh::from_env::<Arguments>().task;
    // Every relative path in this program starts at the repository's root.
    let result =
        std::env::set_current_dir(files::root()).map_err(Into::into).and_then(|()| match task {
            Task::Demo(demo) => demo.run(),
            Task::Test(test) => test.run(),
            Task::Dist(dist) => dist.run(),
            Task::Release(release) => release.run(),
            Task::Bench(bench) => bench.run(),
            Task::Header(_) => host::refresh_header(),
        });
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
