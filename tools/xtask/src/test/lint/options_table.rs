//! The lint that keeps the table in docs/options.md complete. The suite `lint` runs it.
//!
//! Every field and flag of the C config needs a row, with its default and its spelling in each
//! language. Every spelling in the table must exist in that language's code.

use anyhow::{Context, Result, ensure};

use super::{header, source, wrapper_fields};
use crate::files;

const PAGE: &str = "docs/options.md";
/// Each language's column heading, with the folder and the extensions of its source files.
const LANGUAGES: [(&str, &str, &[&str]); 6] = [
    ("C", "include", &["h"]),
    ("C++", "bindings/cpp", &["hpp"]),
    ("Rust", "src/config", &["rs"]),
    ("Godot", "bindings/godot/addons", &["gd"]),
    ("Unity", "bindings/unity/Runtime", &["cs"]),
    ("Unreal", "bindings/unreal/Source/ModioDl", &["h"]),
];

pub fn check() -> Result<()> {
    let problems = find_problems(&files::read(PAGE)?)?;
    ensure!(problems.is_empty(), "in {PAGE}:\n{}", problems.join("\n"));
    Ok(())
}

/// Tests the lint itself, by damaging the real table in three ways.
pub fn check_that_it_can_fail() -> Result<()> {
    let page = files::read(PAGE)?;
    for (right, wrong, expected) in [
        ("`heartbeat_ms`", "`portal`", "`heartbeat_ms` has no row"),
        ("`bFetchUser`", "–", "the row of `MODIO_DL_FLAG_FETCH_USER` lacks its Unreal spelling"),
        ("`GameId`", "`GameID`", "the Unity code has no `GameID`"),
    ] {
        let problems = find_problems(&page.replace(right, wrong))?;
        ensure!(problems.iter().any(|it| it == expected), "the lint did not say: {expected}");
    }
    Ok(())
}

fn find_problems(page: &str) -> Result<Vec<String>> {
    let is_row = |line: &&str| line.starts_with('|');
    let first_table = page.lines().skip_while(|line| !is_row(line)).take_while(is_row);
    let rows: Vec<Vec<_>> =
        first_table.map(|row| row.split('|').map(str::trim).collect()).collect();
    let column = |heading: &str| -> Result<Vec<&str>> {
        let at = rows.first().and_then(|headings| headings.iter().position(|it| *it == heading));
        let at =
            at.with_context(|| format!("the first table of {PAGE} has no column {heading}"))?;
        Ok(rows.iter().map(|row| row.get(at).copied().unwrap_or_default()).collect())
    };

    let mut problems = Vec::new();
    for (language, folder, extensions) in LANGUAGES {
        let mut code = String::new();
        for path in source::find(folder, extensions)? {
            code += &source::tokens(&files::read(&path)?, source::comment_marker(&path));
        }
        let names = column(language)?.into_iter().filter_map(name_in);
        let unknown = names.filter(|name| !code.contains(&format!(" {name} ")));
        problems.extend(unknown.map(|name| format!("the {language} code has no `{name}`")));
    }
    for member in header::config()? {
        let c_name = member.c_name.as_str();
        let Some(row) = column("C")?.iter().position(|cell| name_in(cell) == Some(c_name)) else {
            problems.push(format!("`{c_name}` has no row"));
            continue;
        };
        if column("Default")?[row].is_empty() {
            problems.push(format!("the row of `{c_name}` lacks its default"));
        }
        // Rust's times are `Duration`s, so their names lack the unit.
        let stem = letters(member.snake_case().trim_end_matches("_ms"));
        for (language, folder, _) in LANGUAGES {
            let is_spelled = letters(column(language)?[row]).contains(&stem);
            if !is_spelled && !wrapper_fields::is_omitted(c_name, folder) {
                problems.push(format!("the row of `{c_name}` lacks its {language} spelling"));
            }
        }
    }
    Ok(problems)
}

/// Returns the name that `cell` has in backticks.
fn name_in(cell: &str) -> Option<&str> {
    cell.split('`').nth(1)
}

/// Returns `name` in a form that is the same in every language's style of spelling.
fn letters(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}
