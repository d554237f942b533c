//! Looks up the translated UI strings that players see. Screens use these strings, and a game gets
//! them from [`text`] or `modio_dl_text`. `build.rs` generates the table of strings from the files
//! in `texts/`.

pub mod locale;

use std::ffi::CStr;

use crate::string_utils::trim;

/// The UI strings of one language, as pairs of a string key and its text.
type StringTable = &'static [(&'static str, &'static CStr)];

/// The code of the fallback language.
pub const ENGLISH: &str = "en";
/// Each language's code and its UI strings.
static LANGUAGES: &[(&str, StringTable)] = include!(concat!(env!("OUT_DIR"), "/texts.rs"));

/// Returns a translated UI string, or "" if `key` is unknown. The string has at most one
/// placeholder, `{0}`.
///
/// `key` is an error's [name](crate::ErrorKind::name) or another string key, such as `title`;
/// `docs/texts.md` lists the keys. `language` is a locale in any usual spelling. An unknown
/// language gives English.
pub fn text(key: &str, language: &str) -> &'static str {
    c_text(key, language).to_str().unwrap_or_default()
}

/// Returns the same string as [`text`], with a terminating NUL for C.
pub fn c_text(key: &str, language: &str) -> &'static CStr {
    let find = |wanted_code: &str| {
        let (_, texts) = LANGUAGES.iter().find(|(code, _)| *code == wanted_code)?;
        texts.iter().find(|(name, _)| name.eq_ignore_ascii_case(trim(key))).map(|(_, text)| *text)
    };
    locale::nearest(language).and_then(find).or_else(|| find(ENGLISH)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_the_same_keys_and_placeholders() {
        let shape = |texts: StringTable| -> Vec<_> {
            let placeholders = |text: &CStr| text.to_str().unwrap().matches("{0}").count();
            texts.iter().map(|(key, text)| (*key, placeholders(text))).collect()
        };
        let english = shape(LANGUAGES.iter().find(|(code, _)| *code == ENGLISH).unwrap().1);
        assert!(english.iter().all(|(_, placeholders)| *placeholders <= 1));
        for (code, texts) in LANGUAGES {
            assert_eq!(shape(texts), english, "{code}");
            for (key, _) in *texts {
                let filled = text(key, code).replace("{0}", "0");
                let is_forbidden = |c: char| c.is_control() || "{}%<>[]".contains(c);
                assert!(
                    !filled.is_empty() && filled == filled.trim() && !filled.contains(is_forbidden),
                    "{code} {key}"
                );
                assert!(*code == ENGLISH || text(key, code) != text(key, ENGLISH), "{code} {key}");
            }
        }
    }

    #[test]
    fn the_languages_are_those_of_mod_io() {
        let mut expected: Vec<_> =
            "en ar bg zh-CN zh-TW cs fr de el id it pl pt hu ja ko ru es es-419 th tr uk"
                .split(' ')
                .collect();
        let mut codes: Vec<_> = LANGUAGES.iter().map(|(code, _)| *code).collect();
        expected.sort();
        codes.sort();
        assert_eq!(codes, expected);
        assert!(codes.iter().all(|code| locale::nearest(code) == Some(code)));
    }

    #[test]
    fn only_arabic_wraps_the_name_in_direction_isolates() {
        for (code, _) in LANGUAGES {
            let is_isolated = text("signed_in_as", code).contains("\u{2068}{0}\u{2069}");
            assert_eq!(is_isolated, *code == "ar", "{code}");
        }
    }

    #[test]
    fn the_player_is_sent_to_another_device() {
        assert_eq!(text("go_to", "en"), "On another device, go to");
    }

    #[test]
    fn an_unknown_language_is_english_and_an_unknown_key_is_empty() {
        assert_eq!(text(" Cancel\n", "de_AT"), "Abbrechen");
        assert_eq!(text("cancel", "nl"), "Cancel");
        assert_eq!([text("none", "de"), text("", "")], ["", ""]);
    }
}
