//! Lenient access to JSON. Indexing a `Value` gives null for whatever is absent or is no object,
//! so `null`, `[]` and `{}` all read as empty.

use std::borrow::Cow;

use serde_json::Value;
use zeroize::Zeroize;

use crate::string_utils::without_bom;

/// A parsed document, whose strings are wiped on drop: one may be a token.
pub struct Document(pub Value);

impl Document {
    /// Null if `bytes` is not JSON.
    pub fn parse(bytes: &[u8]) -> Self {
        Self(serde_json::from_slice(without_bom(bytes)).unwrap_or_default())
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        wipe(&mut self.0);
    }
}

/// serde_json refuses nesting past 128 levels, which bounds the recursion.
fn wipe(value: &mut Value) {
    match value {
        Value::String(text) => text.zeroize(),
        Value::Array(items) => items.iter_mut().for_each(wipe),
        Value::Object(fields) => fields.values_mut().for_each(wipe),
        _ => {}
    }
}

/// A string, or a number as it is written, else "".
pub fn text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Number(number) => number.to_string().into(),
        _ => "".into(),
    }
}

/// A number above zero that fits `T`, even if it is sent as a string or with a fraction.
pub fn positive<T: TryFrom<u64>>(value: &Value) -> Option<T> {
    let written = text(value);
    let written = written.trim();
    let whole = written.parse().ok().or_else(|| {
        let number: f64 = written.parse().ok()?;
        (number < u64::MAX as f64).then_some(number as u64)
    })?;
    (whole > 0).then(|| T::try_from(whole).ok())?
}
