//! Helpers that read JSON leniently, for the parsers in `protocol`.
//!
//! Indexing a `Value` returns null for a missing field and for anything that is not an object. The
//! parsers therefore treat `null`, `[]` and `{}` alike, as an object with no fields.

use std::borrow::Cow;

use serde_json::Value;
use zeroize::Zeroize;

use crate::string_utils::without_bom;

/// A parsed JSON document. Its strings are zeroed on drop, because one of them may be a token.
pub struct Document(pub Value);

impl Document {
    /// Parses `bytes`. The document is null if `bytes` is not valid JSON.
    pub fn parse(bytes: &[u8]) -> Self {
        Self(serde_json::from_slice(without_bom(bytes)).unwrap_or_default())
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

/// Zeroes every string in `value`. The recursion is bounded, because serde_json rejects more than
/// 128 levels of nesting.
fn wipe(value: &mut Value) {
    match value {
        Value::String(text) => text.zeroize(),
        Value::Array(items) => items.iter_mut().for_each(wipe),
        Value::Object(fields) => fields.values_mut().for_each(wipe),
        _ => {}
    }
}

/// Returns `value` as text. A string is returned unchanged, a number is written in decimal, and any
/// other value gives "".
pub fn text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Number(number) => number.to_string().into(),
        _ => "".into(),
    }
}

/// Returns `value` as an integer if that integer is above zero and fits in `T`. The value may be a
/// number or a numeric string, and any fraction is dropped.
pub fn positive<T: TryFrom<u64>>(value: &Value) -> Option<T> {
    let written = text(value);
    let written = written.trim();
    let whole = written.parse().ok().or_else(|| {
        let number: f64 = written.parse().ok()?;
        (number < u64::MAX as f64).then_some(number as u64)
    })?;
    (whole > 0).then(|| T::try_from(whole).ok())?
}
