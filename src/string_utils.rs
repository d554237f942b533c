//! The strings that a status holds, and the cleaning of text from outside.

use std::ffi::c_char;
use std::fmt;

use zeroize::Zeroizing;

use crate::limits;

/// A string with a NUL after it, so that C can borrow it and a poll need not allocate.
/// Wiped on drop.
#[derive(Clone, PartialEq, Eq)]
pub struct NulString(Zeroizing<String>);

impl NulString {
    pub fn new(text: &str) -> Self {
        // `concat` allocates once, so no unwiped copy is left behind.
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

/// A string that `Debug` hides and that is wiped on drop.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(pub(crate) NulString);

impl Secret {
    /// The secret itself. Keep it out of logs.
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

/// Drops what pasting or saving adds around a value: white space and a byte-order mark.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// For JSON, whose parser refuses a byte-order mark.
pub fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

/// Whether `value` can be sent in an HTTP header.
pub fn is_printable_ascii(value: &str) -> bool {
    value.bytes().all(|byte| (b' '..=b'~').contains(&byte))
}

/// Makes a server's words fit for a label or a terminal: one short line that cannot move the
/// cursor or reverse the text around it.
pub fn sanitize_line(text: &str) -> String {
    let is_layout =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let line: String = trim(text)
        .chars()
        .take(limits::MAX_QUOTED_TEXT)
        .map(|c| if is_layout(c) { ' ' } else { c })
        .collect();
    line.trim().to_owned()
}

/// Like [`sanitize_line`], for a text that must stay whole: it keeps its length, lines and tabs.
pub fn sanitize_paragraphs(text: &str) -> String {
    let plain = |c: char| match c {
        '\n' | '\t' => c,
        '\r' => '\n',
        _ if c.is_control() => ' ',
        _ => c,
    };
    let lines: Vec<String> =
        text.split("\r\n").map(|line| line.chars().map(plain).collect()).collect();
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
