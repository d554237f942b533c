//! Computes the new contents of `user.json`, the file in which mod.io's C++ SDK keeps its user.
//! This module does no I/O: the hand-over reads and writes the file. The SDK does not document the
//! format, so `docs/hand-over.md` records what we know of it.

use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;
use zeroize::Zeroizing;

use crate::status::{Token, User};
use crate::string_utils::without_bom;

/// The members of a JSON object. The values stay unparsed, so that they can be written back byte
/// for byte.
type Members<'a> = BTreeMap<String, &'a RawValue>;

/// A date in January 2038. We write it as the expiry if the real one is unknown, or has passed by
/// this device's clock. Without it, the SDK would treat the token as expired and ignore it.
const FAR_FUTURE: i64 = i32::MAX as i64;
/// The name of the JSON member that holds the mod folder, in which the SDK installs mods.
const MOD_FOLDER_KEY: &str = "RootLocalStoragePath";
/// The members of a profile and of an avatar that the SDK reads as strings.
const PROFILE_STRINGS: [&str; 3] = ["username", "profile_url", "display_name_portal"];
const AVATAR_STRINGS: [&str; 4] = ["filename", "original", "thumb_50x50", "thumb_100x100"];

/// Returns the contents of a `user.json` with which the SDK treats `user` as signed in with
/// `token`.
///
/// `old` holds the file's current contents, and is empty if there is no file. If the SDK can use
/// `old` and it belongs to the same user, only the token is replaced. Otherwise everything except
/// the mod folder is replaced. `now` is in Unix seconds.
pub fn merge(old: &[u8], token: &Token, user: &User, now: i64) -> Zeroizing<Vec<u8>> {
    let mut kept: Members = serde_json::from_slice(without_bom(old)).unwrap_or_default();
    let mut profile = String::new();
    if owner_id_if_usable(&kept) == Some(user.id) {
        kept.remove("OAuth");
    } else {
        // Keep only the mod folder. Otherwise the SDK would apply the previous user's pending
        // unsubscriptions to the new user's account.
        kept.retain(|name, value| name == MOD_FOLDER_KEY && value.get().starts_with('"'));
        profile = format!(r#","Profile":{},"Avatar":{}"#, user.profile, user.profile["avatar"]);
    }

    let expiry = token.expires_at.filter(|&expiry| expiry > now).unwrap_or(FAR_FUTURE);
    // Reserve the full size now, because growing the buffer would leave an unwiped copy of the
    // token in memory. JSON escaping turns one byte into at most 6, and 128 bytes cover the rest of
    // the `OAuth` member.
    let capacity = old.len() + profile.len() + 6 * token.secret.expose().len() + 128;
    let mut new = Zeroizing::new(Vec::with_capacity(capacity));
    new.extend(format!(r#"{{"OAuth":{{"expiry":{expiry},"status":0,"token":"#).bytes());
    push_string(&mut new, token.secret.expose());
    new.push(b'}');
    new.extend(profile.bytes());
    for (name, value) in kept {
        new.push(b',');
        push_string(&mut new, &name);
        new.push(b':');
        new.extend(value.get().as_bytes());
    }
    new.push(b'}');
    new
}

fn push_string(json: &mut Vec<u8>, text: &str) {
    serde_json::to_writer(json, text).expect("a Vec takes any string");
}

/// Returns the id of the user that `file` belongs to. The token in the file is not examined.
///
/// Returns `None` for a file that the SDK cannot use. The SDK stays signed out if `Profile`, the
/// profile's `id` or `Avatar` is missing. The SDK aborts the process if a member that it reads has
/// an unexpected type.
fn owner_id_if_usable(file: &Members) -> Option<u64> {
    let raw = |name: &str| file.get(name).map_or("null", |value| value.get());
    let parsed = |name| serde_json::from_str::<Value>(raw(name)).ok();
    let is_mod_list = |name| serde_json::from_str::<Option<Vec<f64>>>(raw(name)).is_ok();
    let (profile, avatar) = (parsed("Profile")?, parsed("Avatar")?);
    let is_avatar = |it: &Value| members_have_type(it, &AVATAR_STRINGS, Value::is_string);
    let is_usable = !avatar.is_null()
        && is_avatar(&avatar)
        && is_avatar(&profile["avatar"])
        && members_have_type(&profile, &PROFILE_STRINGS, Value::is_string)
        && members_have_type(&profile, &["date_online"], Value::is_number)
        && members_have_type(&profile, &["verified"], Value::is_boolean)
        && parsed(MOD_FOLDER_KEY).is_some_and(|it| it.is_null() || it.is_string())
        && ["subscriptions", "DeferredUnsubscribes"].into_iter().all(is_mod_list);
    profile["id"].as_u64().filter(|_| is_usable)
}

/// Returns whether each of the named members is absent, is null, or passes `is_of_type`.
fn members_have_type(object: &Value, names: &[&str], is_of_type: fn(&Value) -> bool) -> bool {
    names.iter().map(|name| &object[name]).all(|it| it.is_null() || is_of_type(it))
}

#[cfg(test)]
mod tests;
