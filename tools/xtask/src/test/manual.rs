//! Finds the manual's pages, and splits a page into prose and code blocks.
//!
//! The suites `snippets` and `lint` call it.

use std::path::PathBuf;

use anyhow::Result;

use crate::files;

/// Returns the Markdown files in the repository's root and in docs/.
pub fn pages() -> Result<Vec<PathBuf>> {
    let in_root = files::list(".")?.into_iter().map(|path| files::name(&path).into());
    Ok(files::filter_by_extension(in_root.chain(files::list("docs")?).collect(), "md"))
}

/// A fenced code block.
pub struct Block {
    /// What follows the opening fence, such as `cpp` or `csharp unity`.
    pub language: String,
    pub code: String,
}

/// Returns the lines of `markdown` that are outside code blocks, and the code blocks.
pub fn split(markdown: &str) -> (Vec<&str>, Vec<Block>) {
    let (mut prose, mut blocks, mut lines) = (Vec::new(), Vec::new(), markdown.lines());
    while let Some(line) = lines.next() {
        // A block inside a list item is indented.
        match line.split_once("```").filter(|(indent, _)| indent.trim().is_empty()) {
            Some((indent, language)) => {
                let inside = lines.by_ref().take_while(|line| line.trim() != "```");
                let code = inside.flat_map(|it| [it.strip_prefix(indent).unwrap_or(it), "\n"]);
                blocks.push(Block { language: language.into(), code: code.collect() });
            }
            None => prose.push(line),
        }
    }
    (prose, blocks)
}
