//! From a locale as engines and systems spell it to one of mod.io's language codes.

use crate::text::trim;

/// Each code, and what else stands for it. Unity and Windows' C library use the English names.
const SPELLINGS: [(&str, &[&str]); 22] = [
    ("en", &["english"]),
    ("ar", &["arabic"]),
    ("bg", &["bulgarian"]),
    ("zh-CN", &["zh", "cmn", "chinese", "chinesesimplified"]),
    ("zh-TW", &["yue", "chinesetraditional"]),
    ("cs", &["czech"]),
    ("fr", &["french"]),
    ("de", &["german"]),
    ("el", &["greek"]),
    // Android still has the old code.
    ("id", &["in", "indonesian"]),
    ("it", &["italian"]),
    ("pl", &["polish"]),
    ("pt", &["portuguese"]),
    // Unity's enum has the misspelling too.
    ("hu", &["hungarian", "hugarian"]),
    ("ja", &["japanese"]),
    ("ko", &["korean"]),
    ("ru", &["russian"]),
    ("es", &["spanish"]),
    ("es-419", &[]),
    ("th", &["thai"]),
    ("tr", &["turkish"]),
    ("uk", &["ukrainian"]),
];
const SIMPLIFIED: &str = "hans chs simplified";
const TRADITIONAL: &str = "hant cht traditional tw hk mo taiwan";
const LATIN_AMERICA: &str =
    "419 ar bo br bz cl co cr cu do ec gt hn mx ni pa pe pr py sv us uy ve mexico";

/// `locales` is one locale, or a list like that of `Accept-Language` or of `LANGUAGE`.
pub fn nearest(locales: &str) -> Option<&'static str> {
    let mut best = (0.0, None);
    for entry in locales.split([',', ':']) {
        let (locale, parameter) = entry.split_once(';').unwrap_or((entry, ""));
        let weight = parameter.split_once('=').and_then(|(_, it)| trim(it).parse().ok());
        let candidate = (weight.unwrap_or(1.0_f32), code_of(locale));
        if candidate.1.is_some() && candidate.0 > best.0 {
            best = candidate;
        }
    }
    best.1
}

fn code_of(locale: &str) -> Option<&'static str> {
    // What follows these is an encoding or a variant.
    let locale = trim(locale).split(['.', '@']).next()?;
    let mut parts = locale.split(['-', '_', ' ', '(', ')', '#']);
    let language = parts.next()?;
    let is_language = |name: &&str| name.eq_ignore_ascii_case(language);
    let (code, _) = SPELLINGS
        .iter()
        .find(|(code, names)| is_language(code) || names.iter().any(is_language))?;
    let has = |any: &str| {
        parts.clone().any(|part| any.split(' ').any(|it| it.eq_ignore_ascii_case(part)))
    };
    Some(match *code {
        // A script outranks a region.
        "zh-CN" | "zh-TW" if has(SIMPLIFIED) => "zh-CN",
        "zh-CN" if has(TRADITIONAL) => "zh-TW",
        "es" if has(LATIN_AMERICA) => "es-419",
        code => code,
    })
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn a_locale_is_taken_as_it_is_spelled() {
        for (code, spellings) in [
            ("pt", &["pt_BR", "PT-pt", "Portuguese"][..]),
            (
                "zh-CN",
                &["zh", "zh-Hans", "zh_SG", "zh-Hans-HK", "zh_HK_#Hans", "ChineseSimplified"],
            ),
            ("zh-TW", &["zh_HK", "zh-Hant-CN", "zh_TW.Big5", "Chinese (Traditional)_Taiwan.950"]),
            ("es", &["es_ES@euro", "es-GQ"]),
            ("es-419", &["es-MX", "es_419", "es_AR.UTF-8"]),
            ("de", &["de_DE.UTF-8", "\u{feff} DE\r\n", "German_Germany.1252", "nl:de:en"]),
            ("fr", &["fr-CH, fr;q=0.9", "de;q=0.5, nl, fr ; Q = 0.7", "de;q=0,fr;q=0.1", "fr,de"]),
            ("id", &["in_ID"]),
        ] {
            for spelling in spellings {
                assert_eq!(nearest(spelling), Some(code), "{spelling}");
            }
        }
        for unknown in ["", "C", "POSIX", "*", "nl-DE", "den", "de;q=0", "de;q=NaN", "日本語"] {
            assert_eq!(nearest(unknown), None, "{unknown}");
        }
    }
}
