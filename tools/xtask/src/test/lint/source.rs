//! Reads source code without its comments, so that the lints can search it for names.
//!
//! `header`, `options_table` and `wrapper_fields` call it. It knows only as much about each language
//! as a search needs.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files;

/// Returns the files below `folder` that have one of `extensions`.
pub fn find(folder: &str, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut paths = files::list_deep(folder)?;
    paths.retain(|path| extensions.iter().any(|it| path.extension() == Some(it.as_ref())));
    ensure!(!paths.is_empty(), "{folder} has no file with any of the extensions {extensions:?}");
    Ok(paths)
}

/// Returns the characters that start a line comment in the file at `path`.
pub fn comment_marker(path: &Path) -> &'static str {
    if path.extension().is_some_and(|it| it == "gd") { "#" } else { "//" }
}

/// Returns the tokens of `code` with a space on each side, so that a search for ` name ` finds only
/// the whole name. Comments and string literals are dropped. The exception is a string that holds
/// just a name: that is a lookup of a member, as in `status.get("code")`, so it becomes `. code`.
pub fn tokens(code: &str, comment_marker: &str) -> String {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
    let (mut tokens, mut rest) = (String::from(" "), code);
    while let Some(first) = rest.chars().next() {
        let length_through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let length = if rest.starts_with(comment_marker) {
            length_through("\n")
        } else if rest.starts_with("/*") {
            length_through("*/")
        } else if rest.starts_with("'\"'") {
            3
        } else if first == '"' {
            let length = string_length(rest);
            let content = rest[..length].trim_matches('"');
            if !content.is_empty() && content.chars().all(is_in_name) {
                tokens += &format!(". {content} ");
            }
            length
        } else {
            let name_length = rest.find(|it| !is_in_name(it)).unwrap_or(rest.len());
            let length = name_length.max(first.len_utf8());
            if !first.is_whitespace() {
                tokens += &format!("{} ", &rest[..length]);
            }
            length
        };
        rest = &rest[length..];
    }
    tokens
}

/// Returns the length of the string literal that `code` starts with, including both quotes.
fn string_length(code: &str) -> usize {
    let mut is_escaped = false;
    for (at, character) in code.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    code.len()
}
