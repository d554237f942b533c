//! The lint that checks the manual's relative links and their anchors. The suite `lint` runs it.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::files;
use crate::test::manual;

pub fn check() -> Result<()> {
    let mut problems = Vec::new();
    for page in manual::pages()? {
        let broken = find_broken(&page, &files::read(&page)?);
        problems.extend(broken.iter().map(|link| format!("{}: {link}", page.display())));
    }
    ensure!(problems.is_empty(), "these links lead nowhere:\n{}", problems.join("\n"));
    Ok(())
}

/// Tests the lint itself, on a made-up page in docs/.
pub fn check_that_it_can_fail() -> Result<()> {
    let page = "## C++ and `local_player`\n[a](#c-and-local_player) [b](#c) [c](../LICENSE-MIT) \
                [d](none.md) [e](../README.md#none) `[f](code)`\n```sh\n# c\n[g](code)\n```";
    let broken = find_broken("docs/made-up.md".as_ref(), page);
    ensure!(broken == ["#c", "none.md", "../README.md#none"], "the lint found {broken:?}");
    Ok(())
}

/// Returns the broken links of the page at `path`, whose text is `markdown`.
fn find_broken(path: &Path, markdown: &str) -> Vec<String> {
    let resolves = |link: &str| match link.split_once('#') {
        None => path.with_file_name(link).exists(),
        Some(("", anchor)) => has_anchor(markdown, anchor),
        Some((file, anchor)) => {
            files::read(path.with_file_name(file)).is_ok_and(|it| has_anchor(&it, anchor))
        }
    };
    let outside_code: String = manual::split(markdown).0.join("\n").split('`').step_by(2).collect();
    let links = outside_code.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    links.filter(|link| !link.contains("://") && !resolves(link)).map(String::from).collect()
}

/// Returns whether GitHub gives one of the page's headings this anchor.
fn has_anchor(markdown: &str, anchor: &str) -> bool {
    manual::split(markdown).0.iter().filter(|line| line.starts_with('#')).any(|heading| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&it| it.is_alphanumeric() || "-_".contains(it)).eq(anchor.chars())
    })
}
