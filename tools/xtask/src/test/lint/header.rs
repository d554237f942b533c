//! Lists the members of the C config and status, as include/modio_dl.h declares them.
//!
//! The lints that compare other files with the header call it.

use anyhow::{Context, Result};

use super::source;
use crate::files;

const FLAG_PREFIX: &str = "MODIO_DL_FLAG_";

/// A field of a struct, or a flag of the config.
pub struct Member {
    /// The name in C, such as `game_id` or `MODIO_DL_FLAG_NO_CODE`.
    pub c_name: String,
}

impl Member {
    pub fn is_flag(&self) -> bool {
        self.c_name.starts_with(FLAG_PREFIX)
    }

    /// Returns the name as C++, Rust and Godot spell it, such as `game_id` or `no_code`.
    pub fn snake_case(&self) -> String {
        self.c_name.trim_start_matches(FLAG_PREFIX).to_lowercase()
    }

    /// Returns the name as Unity spells it, such as `GameId` or `NoCode`.
    pub fn pascal_case(&self) -> String {
        self.snake_case().split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
    }
}

/// Returns the fields of `modio_dl_config`, with the flags in place of the field `flags`.
pub fn config() -> Result<Vec<Member>> {
    let header = tokens()?;
    let mut members = fields(&header, "modio_dl_config")?;
    members.retain(|member| member.c_name != "flags");
    let flags = header.split(' ').filter(|token| token.starts_with(FLAG_PREFIX));
    members.extend(flags.map(|flag| Member { c_name: flag.into() }));
    Ok(members)
}

/// Returns the fields of `modio_dl_status`.
pub fn status() -> Result<Vec<Member>> {
    fields(&tokens()?, "modio_dl_status")
}

fn tokens() -> Result<String> {
    Ok(source::tokens(&files::read("include/modio_dl.h")?, "//"))
}

/// Returns the fields of the struct `name`, except `struct_size`, which is not the game's concern.
fn fields(header: &str, name: &str) -> Result<Vec<Member>> {
    let body = header.split_once(&format!(" struct {name} {{")).and_then(|it| it.1.split_once('}'));
    let (body, _) = body.with_context(|| format!("the header does not define {name}"))?;
    let names = body.split(';').filter_map(|field| field.split_whitespace().last());
    Ok(names.filter(|&it| it != "struct_size").map(|it| Member { c_name: it.into() }).collect())
}
