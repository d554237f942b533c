//! Maps a locale, as engines and operating systems spell it, to one of mod.io's language codes.
//! That language code selects the UI strings, and is sent in the `Accept-Language` header.

use crate::limits;
use crate::string_utils::trim;

/// Each of mod.io's language codes, with the other spellings of that language. Unity, Steam and
/// Windows' C library use names such as "german" in place of codes.
const SPELLINGS: [(&str, &[&str]); 22] = [
    ("en", &["english"]),
    ("ar", &["arabic"]),
    ("bg", &["bulgarian"]),
    ("zh-CN", &["zh", "cmn", "chinese", "chinesesimplified", "schinese"]),
    ("zh-TW", &["yue", "chinesetraditional", "tchinese"]),
    ("cs", &["czech"]),
    ("fr", &["french"]),
    ("de", &["german"]),
    ("el", &["greek"]),
    // Android still uses the obsolete code "in".
    ("id", &["in", "indonesian"]),
    ("it", &["italian"]),
    ("pl", &["polish"]),
    ("pt", &["portuguese", "brazilian"]),
    // Unity's SystemLanguage enum also has the misspelling "Hugarian".
    ("hu", &["hungarian", "hugarian"]),
    ("ja", &["japanese"]),
    ("ko", &["korean", "koreana"]),
    ("ru", &["russian"]),
    ("es", &["spanish"]),
    ("es-419", &["latam"]),
    ("th", &["thai"]),
    ("tr", &["turkish"]),
    ("uk", &["ukrainian"]),
];
/// The words that select Simplified Chinese when they follow the language in a locale, as "Hans"
/// does in `zh-Hans`. In this list and the next two, spaces separate the words.
const SIMPLIFIED: &str = "hans chs simplified";
/// The words that select Traditional Chinese.
const TRADITIONAL: &str = "hant cht traditional tw hk mo taiwan";
/// The words that select Latin American Spanish: region codes, and one word of each country's name,
/// such as "costa" for Costa Rica.
const LATIN_AMERICA: &str = "419 ar bo br bz cl co cr cu do ec gt hn mx ni pa pe pr py sv us uy ve \
    latin argentina bolivia chile colombia costa cuba dominican ecuador guatemala honduras mexico \
    nicaragua panama paraguay peru puerto salvador states uruguay venezuela";

/// Returns the value of the `Accept-Language` header, or "" to omit the header. The value is the
/// closest of mod.io's language codes. If no language matches, the value is `locales` itself,
/// provided that `locales` is in the header's format and is not too long.
pub fn accept_language(locales: &str) -> &str {
    let given = trim(locales);
    let is_valid =
        || given.len() <= limits::MAX_HEADER_VALUE && given.split(',').all(is_language_range);
    nearest(given).unwrap_or_else(|| if is_valid() { given } else { "" })
}

/// Returns the closest of mod.io's language codes, or `None` if no language matches.
///
/// `locales` has one of three forms. It can be a single locale. It can be a list, as in the
/// `Accept-Language` header or the `LANGUAGE` variable. Or it can name a locale for each category,
/// such as `LC_CTYPE=…;LC_MESSAGES=…`, which is what C's `setlocale` returns when the categories
/// differ.
pub fn nearest(locales: &str) -> Option<&'static str> {
    let end = (0..=limits::MAX_LOCALE).rev().find(|&at| locales.is_char_boundary(at))?;
    let locales = trim(&locales[..end]);
    let locale_of = |name| locales.split(';').find_map(|it| trim(it).strip_prefix(name));
    // Windows has no LC_MESSAGES, so LC_CTYPE is the fallback.
    if let Some(locale) = locale_of("LC_MESSAGES=").or_else(|| locale_of("LC_CTYPE=")) {
        return language_code(locale);
    }
    // Apple's C library and musl list the locales of six categories without naming the categories.
    // LC_MESSAGES is the last.
    if locales.split(['/', ';']).count() == 6 && !locales.contains('=') {
        return locales.rsplit(['/', ';']).next().and_then(language_code);
    }
    best_of_list(locales)
}

/// Returns the supported language with the highest weight in a list such as `de;q=0.5, fr`. An
/// entry without `q=` has the weight 1, and an entry with the weight 0 is ignored. The first
/// language wins a tie.
fn best_of_list(locales: &str) -> Option<&'static str> {
    let (mut best_weight, mut best_code) = (0.0, None);
    for entry in locales.split([',', ':']) {
        let (locale, parameter) = entry.split_once(';').unwrap_or((entry, ""));
        let weight = parameter.split_once('=').and_then(|(_, it)| trim(it).parse().ok());
        let (weight, code) = (weight.unwrap_or(1.0_f32), language_code(locale));
        if code.is_some() && weight > best_weight {
            (best_weight, best_code) = (weight, code);
        }
    }
    best_code
}

/// Returns mod.io's language code for a single locale, such as `pt_BR.UTF-8` or `German`.
fn language_code(locale: &str) -> Option<&'static str> {
    // Drop the encoding, which follows `.`, and the variant, which follows `@`.
    let locale = trim(locale).split(['.', '@']).next()?;
    let mut parts = locale.split(['-', '_', ' ', '(', ')', '#']);
    let language = parts.next()?;
    let is_language = |name: &&str| name.eq_ignore_ascii_case(language);
    let (code, _) = SPELLINGS
        .iter()
        .find(|(code, names)| is_language(code) || names.iter().any(is_language))?;
    let has_part_in = |words: &str| {
        parts.clone().any(|part| words.split(' ').any(|it| it.eq_ignore_ascii_case(part)))
    };
    Some(match *code {
        // The writing system takes priority over the region, so zh-Hans-HK is Simplified.
        "zh-CN" | "zh-TW" if has_part_in(SIMPLIFIED) => "zh-CN",
        "zh-CN" if has_part_in(TRADITIONAL) => "zh-TW",
        "es" if has_part_in(LATIN_AMERICA) => "es-419",
        code => code,
    })
}

/// Returns whether `entry` is a valid `Accept-Language` entry, such as `nl-BE;q=0.8`. `C`, `POSIX`
/// and names such as `Dutch` are not valid entries.
fn is_language_range(entry: &str) -> bool {
    let (range, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
    let is_weight = |text: &str| {
        text.starts_with(['0', '1']) && text.parse().is_ok_and(|it: f32| (0.0..=1.0).contains(&it))
    };
    let is_subtag = |(index, subtag): (usize, &str)| match index {
        0 => matches!(subtag.len(), 2..=3) && subtag.bytes().all(|it| it.is_ascii_alphabetic()),
        _ => matches!(subtag.len(), 1..=8) && subtag.bytes().all(|it| it.is_ascii_alphanumeric()),
    };
    let (range, weight) = (range.trim_matches(' '), weight.trim_matches(' ').split_once('='));
    (range == "*" || range.split('-').enumerate().all(is_subtag))
        && matches!(weight, Some(("q" | "Q", weight)) if is_weight(weight))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lc_messages_decides_a_mixed_locale() {
        let others = "LC_PAPER=fr_FR.UTF-8;".repeat(12);
        for (locale, code) in [
            (
                &*format!("LC_CTYPE=en_US.UTF-8;{others}LC_MESSAGES=de_DE.UTF-8;LC_NAME=C"),
                Some("de"),
            ),
            ("LC_CTYPE=de_DE.UTF-8;LC_MESSAGES=nl_NL.UTF-8", None),
            ("LC_COLLATE=C;LC_CTYPE=Polish_Poland.1250;LC_NUMERIC=C", Some("pl")),
            ("en_US.UTF-8/en_US.UTF-8/C/C/C/ja_JP.UTF-8", Some("ja")),
            ("C.UTF-8;C;C;C;C;it_IT.UTF-8", Some("it")),
        ] {
            assert_eq!(nearest(locale), code, "{locale}");
        }
    }

    #[test]
    fn each_steam_language_name_maps_to_its_code() {
        let known = "arabic=ar brazilian=pt bulgarian=bg czech=cs english=en french=fr german=de \
            greek=el hungarian=hu indonesian=id italian=it japanese=ja koreana=ko latam=es-419 \
            polish=pl portuguese=pt russian=ru schinese=zh-CN spanish=es tchinese=zh-TW thai=th \
            turkish=tr ukrainian=uk";
        let unknown = "danish dutch finnish malay norwegian romanian swedish vietnamese";
        for entry in known.split(' ').chain(unknown.split(' ')) {
            let (name, code) = entry.split_once('=').unwrap_or((entry, ""));
            assert_eq!(accept_language(name), code, "{name}");
        }
    }

    #[test]
    fn a_language_that_mod_io_lacks_is_sent_only_as_a_well_formed_list() {
        for list in ["nl", "nl-BE, sv;q=0.5, *;Q=0", "sr-Latn-RS"] {
            assert_eq!(accept_language(&format!(" {list}\r\n")), list);
        }
        let (many, huge) = ("nl,".repeat(100) + "nl", "é".repeat(limits::MAX_CONFIG_STRING));
        for other in
            ["Norwegian Bokmål_Norway.1252", "nl_BE", "C", "POSIX", "nl,", "nl;q=2", "nl\r\nX: y"]
                .into_iter()
                .chain([&*many, &*huge])
        {
            assert_eq!(accept_language(other), "", "{other:.40}");
        }
    }

    #[test]
    fn every_usual_spelling_of_a_locale_is_recognised() {
        for (code, spellings) in [
            ("pt", &["pt_BR", "PT-pt", "Portuguese"][..]),
            (
                "zh-CN",
                &["zh", "zh-Hans", "zh_SG", "zh-Hans-HK", "zh_HK_#Hans", "ChineseSimplified"],
            ),
            ("zh-TW", &["zh_HK", "zh-Hant-CN", "zh_TW.Big5", "Chinese (Traditional)_Taiwan.950"]),
            ("es", &["es_ES@euro", "es-GQ"]),
            ("es-419", &["es-MX", "es_419", "es_AR.UTF-8", "Spanish_Costa Rica.1252"]),
            ("de", &["de_DE.UTF-8", "\u{feff} DE\r\n", "German_Germany.1252", "nl:de:en"]),
            ("fr", &["fr-CH, fr;q=0.9", "de;q=0.5, nl, fr ; Q = 0.7", "de;q=0,fr;q=0.1", "fr,de"]),
            ("id", &["in_ID"]),
            ("tr", &["Turkish_Türkiye.1254"]),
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
