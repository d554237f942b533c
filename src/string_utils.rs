//! String helpers that the whole crate uses: string types that are wiped on drop, and functions
//! that clean up text from a config or a server.

use std::ffi::c_char;
use std::fmt;

use zeroize::Zeroizing;

use crate::limits;

/// A string that is stored with a terminating NUL, so that a poll can give C a pointer to the
/// string without allocating. Its memory is zeroed on drop.
#[derive(Clone, PartialEq, Eq)]
pub struct NulString(Zeroizing<String>);

impl NulString {
    pub fn new(text: &str) -> Self {
        // `concat` allocates exactly once. A reallocation would leave an unwiped copy of the text.
        Self(Zeroizing::new([text, "\0"].concat()))
    }

    pub fn as_str(&self) -> &str {
        &self.0[..self.0.len() - 1]
    }

    pub fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

impl fmt::Debug for NulString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// A token, an API key or a password. `Debug` does not print it, and its memory is zeroed on drop.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(pub(crate) NulString);

impl Secret {
    /// Returns the secret as a string. Do not write the string to a log.
    pub fn expose(&self) -> &str {
        self.0.as_str()
    }
}

impl Default for Secret {
    fn default() -> Self {
        "".into()
    }
}

impl From<&str> for Secret {
    fn from(secret: &str) -> Self {
        Self(NulString::new(secret))
    }
}

impl From<String> for Secret {
    fn from(secret: String) -> Self {
        Zeroizing::new(secret).as_str().into()
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[hidden]")
    }
}

/// Removes white space and byte-order marks from both ends of `text`. A value often has them if it
/// was pasted or read from a file.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// Removes a leading UTF-8 byte-order mark, which the JSON parser would reject.
pub fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

/// Returns whether `value` is all printable ASCII, and so can be sent in an HTTP header.
pub fn is_printable_ascii(value: &str) -> bool {
    value.bytes().all(|byte| (b' '..=b'~').contains(&byte))
}

/// Makes text from a server safe to show in a label or a terminal. The result is one line of
/// limited length. Control characters, Unicode's line and paragraph separators, and text-direction
/// overrides become spaces, so the result cannot move the cursor or reverse the text around it.
pub fn sanitize_line(text: &str) -> String {
    let needs_replacing =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let line: String = trim(text)
        .chars()
        .take(limits::MAX_QUOTED_TEXT)
        .map(|c| if needs_replacing(c) { ' ' } else { c })
        .collect();
    line.trim().to_owned()
}

/// Replaces the control characters in a long text from a server with spaces. Unlike
/// [`sanitize_line`], this function keeps line breaks and tabs, and never truncates. A carriage
/// return with no line feed after it becomes a line feed.
pub fn sanitize_paragraphs(text: &str) -> String {
    let sanitize = |c: char| match c {
        '\n' | '\t' => c,
        '\r' => '\n',
        _ if c.is_control() => ' ',
        _ => c,
    };
    let lines: Vec<String> =
        text.split("\r\n").map(|line| line.chars().map(sanitize).collect()).collect();
    lines.join("\r\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sanitized_line_is_short_and_has_no_control_characters() {
        assert_eq!(sanitize_line("a\r\nb\x1b[2J\0\u{202e}c\n"), "a  b [2J  c");
        assert_eq!(sanitize_line(&"é".repeat(999)), "é".repeat(300));
    }

    #[test]
    fn debug_hides_a_secret() {
        assert_eq!(format!("{:?}", Secret::from("hunter2")), "[hidden]");
    }
}
