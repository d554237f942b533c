//! The lint that fails when a wrapper lacks a field or a flag of the C config or status.
//!
//! No compiler notices such a gap, so the suite `lint` searches each wrapper's folder for the code
//! that handles each member. Comments do not count. The search shows only that a wrapper has the
//! code: the wrapper's own tests show that the value reaches the library.

use std::path::Path;

use anyhow::{Result, ensure};

use super::header::{self, Member};
use super::source;
use crate::files;

/// A layer of a wrapper that must handle every member of the config and of the status.
struct Layer {
    name: &'static str,
    folder: &'static str,
    extensions: &'static [&'static str],
    /// The tokens that one statement must hold to count as handling a config member. `{c}` stands
    /// for the member's name in C, `{snake_case}` for its name in C++, and `{name}` for its name in
    /// this layer.
    config_patterns: &'static [&'static str],
    /// The same, for a status field.
    status_patterns: &'static [&'static str],
    /// Returns a member's name in this layer.
    spell: fn(&Member) -> String,
    /// The members that this layer leaves out on purpose, by their names in C, each with the reason.
    omissions: &'static [(&'static str, &'static str)],
}

impl Layer {
    fn omits(&self, c_name: &str) -> bool {
        self.omissions.iter().any(|(name, _reason)| *name == c_name)
    }
}

const NO_HAND_OVER: &str = "only the hand-over uses it, and this engine does not use the C++ SDK";
const SDK_FIELDS: &[(&str, &str)] = &[("sdk_session", NO_HAND_OVER), ("sdk_root", NO_HAND_OVER)];
const ARRAY_HAS_LENGTH: &str = "the array of links knows its own length";
const UNREAL_OMISSIONS: &[(&str, &str)] = &[
    ("sdk_session", "the hand-over takes it as its own parameter, SessionId"),
    ("sdk_root", "the plugin fills it in on Android, and the default is right elsewhere"),
    ("state", "each state has a delegate of its own"),
    ("revision", "a delegate fires only when the status has changed"),
    ("qr_size", "QrTexture knows its own size"),
    ("link_count", ARRAY_HAS_LENGTH),
];

const LAYERS: &[Layer] = &[
    Layer {
        name: "the C++ wrapper",
        folder: "bindings/cpp",
        extensions: &["hpp"],
        config_patterns: &[". {name}", "{c}"],
        status_patterns: &[". {c}"],
        spell: Member::snake_case,
        omissions: &[],
    },
    Layer {
        name: "the Unity package",
        folder: "bindings/unity/Runtime",
        extensions: &["cs"],
        config_patterns: &["{name}", "{c}"],
        status_patterns: &[". {c}"],
        spell: Member::pascal_case,
        omissions: &[SDK_FIELDS[0], SDK_FIELDS[1], ("state", "the poll returns the state too")],
    },
    Layer {
        name: "the Godot extension",
        folder: "bindings/godot/extension",
        extensions: &["c", "h"],
        config_patterns: &["{c}"],
        status_patterns: &["{c}"],
        spell: Member::snake_case,
        omissions: SDK_FIELDS,
    },
    Layer {
        name: "the Godot addon's scripts",
        folder: "bindings/godot/addons",
        extensions: &["gd"],
        config_patterns: &["class_name ModioLoginConfig", "var {name}"],
        status_patterns: &[". {c}"],
        spell: Member::snake_case,
        omissions: &[SDK_FIELDS[0], SDK_FIELDS[1], ("link_count", ARRAY_HAS_LENGTH)],
    },
    // Nothing compiles the Unreal plugin here, so its declarations are searched too.
    Layer {
        name: "the Unreal plugin's structs",
        folder: "bindings/unreal/Source/ModioDl",
        extensions: &["h"],
        config_patterns: &["UPROPERTY", "{name}"],
        status_patterns: &["UPROPERTY", "{name}"],
        spell: unreal_name,
        omissions: UNREAL_OMISSIONS,
    },
    Layer {
        name: "the Unreal plugin's conversions",
        folder: "bindings/unreal/Source/ModioDl",
        extensions: &["h", "cpp"],
        config_patterns: &[". {name}", ". {snake_case}"],
        status_patterns: &[". {name}"],
        spell: unreal_name,
        omissions: UNREAL_OMISSIONS,
    },
];

fn unreal_name(member: &Member) -> String {
    match member.c_name.as_str() {
        "environment" => "bTestEnvironment".into(),
        "qr_pixels" => "QrTexture".into(),
        "remembered" => "bRemembered".into(),
        "retry_after_s" => "RetryAfterSeconds".into(),
        _ if member.is_flag() => format!("b{}", member.pascal_case()),
        _ => member.pascal_case(),
    }
}

/// Returns whether the wrapper in `folder` leaves out the member `c_name` on purpose.
pub fn is_omitted(c_name: &str, folder: &str) -> bool {
    LAYERS.iter().any(|layer| layer.folder == folder && layer.omits(c_name))
}

pub fn check() -> Result<()> {
    let gaps = find_gaps(&|path| files::read(path))?;
    ensure!(
        gaps.is_empty(),
        "{}\nFollow the checklist in CONTRIBUTING.md, or list the omission in {}.",
        gaps.join("\n"),
        file!()
    );
    Ok(())
}

/// Tests the lint itself: it comments out a config field, a flag and a status field in every
/// wrapper, and expects each layer to be blamed for all three.
pub fn check_that_it_can_fail() -> Result<()> {
    let gaps = find_gaps(&|path| {
        let comment_out = |line: &str| {
            let letters = line.replace('_', "").to_lowercase();
            match ["heartbeatms", "fetchuser", "avatarurl"].iter().any(|it| letters.contains(it)) {
                true => format!("{} {line}\n", source::comment_marker(path)),
                false => format!("{line}\n"),
            }
        };
        Ok(files::read(path)?.lines().map(comment_out).collect())
    })?;
    for layer in LAYERS {
        for member in ["heartbeat_ms", "MODIO_DL_FLAG_FETCH_USER", "avatar_url"] {
            let gap = describe_gap(layer, member);
            ensure!(gaps.contains(&gap), "the lint did not notice that {gap}");
        }
    }
    Ok(())
}

/// Returns a sentence for each member that a layer lacks. `read` returns the text of a source file.
fn find_gaps(read: &dyn Fn(&Path) -> Result<String>) -> Result<Vec<String>> {
    let (config, status) = (header::config()?, header::status()?);
    let mut gaps = Vec::new();
    for layer in LAYERS {
        // GDScript has no semicolons, so a script counts as one statement.
        let mut statements = Vec::new();
        for path in source::find(layer.folder, layer.extensions)? {
            let tokens = source::tokens(&read(&path)?, source::comment_marker(&path));
            statements.extend(tokens.split(';').map(String::from));
        }
        let config = config.iter().map(|member| (member, layer.config_patterns));
        let status = status.iter().map(|member| (member, layer.status_patterns));
        for (member, patterns) in config.chain(status) {
            let fill_in = |pattern: &&str| {
                format!(" {pattern} ")
                    .replace("{c}", &member.c_name)
                    .replace("{name}", &(layer.spell)(member))
                    .replace("{snake_case}", &member.snake_case())
            };
            let phrases: Vec<_> = patterns.iter().map(fill_in).collect();
            if !layer.omits(&member.c_name) && !statements.iter().any(|it| holds_each(it, &phrases))
            {
                gaps.push(describe_gap(layer, &member.c_name));
            }
        }
    }
    Ok(gaps)
}

/// Returns whether `statement` holds each of `phrases` in a separate place.
fn holds_each(statement: &str, phrases: &[String]) -> bool {
    let remove = |rest: String, phrase: &String| {
        rest.contains(phrase).then(|| rest.replacen(phrase, " ", 1))
    };
    phrases.iter().try_fold(statement.to_owned(), remove).is_some()
}

fn describe_gap(layer: &Layer, member: &str) -> String {
    format!("`{member}` is missing from {} in {}", layer.name, layer.folder)
}
