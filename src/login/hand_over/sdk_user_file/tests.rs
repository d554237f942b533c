//! Tests of how a token is merged into the SDK's `user.json`.

use serde_json::json;

use super::*;
use crate::protocol::http::HttpResponse;
use crate::protocol::rest;

const NOW: i64 = 1_800_000_000;

/// Returns the user that results when mod.io answers `GET /me` with the body `me`.
fn user(me: Value) -> User {
    let reply =
        HttpResponse { status: 200, body: me.to_string().into(), ..HttpResponse::default() };
    rest::parse_user(&reply, &"t".into()).unwrap()
}

fn token(expires_at: Option<i64>) -> Token {
    Token { secret: "new \"token\"".into(), expires_at }
}

/// Returns the file that results from merging a new token for the user `id` into `old`.
fn merged(old: &[u8], id: u64) -> Value {
    serde_json::from_slice(&merge(old, &token(None), &user(json!({"id": id})), NOW)).unwrap()
}

/// Returns a `user.json` that the SDK could have written for the user `id`.
fn user_file(id: u64) -> Value {
    json!({
        "OAuth": {"expiry": 5, "status": 1},
        "Profile": {"id": id, "username": "old", "display_name_portal": null},
        "Avatar": {},
        "subscriptions": [7, 8],
        "DeferredUnsubscribes": [9],
        "RootLocalStoragePath": "/mods",
        "version": 1,
    })
}

fn names(file: &Value) -> Vec<&str> {
    file.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn a_new_file_has_the_types_that_the_sdk_needs_whatever_mod_io_sent() {
    let me = json!({
        "id": "7", "username": 5, "display_name_portal": null, "date_online": "9", "verified": "no",
        "profile_url": "https://a/u",
        "avatar": {"filename": "../a.png", "original": "https://a/o", "thumb_50x50": "file:///a"},
    });
    let new: Value = serde_json::from_slice(&merge(b"", &token(None), &user(me), NOW)).unwrap();
    let avatar = json!({
        "filename": ".._a.png", "original": "https://a/o", "thumb_50x50": "", "thumb_100x100": "",
    });
    let profile = json!({
        "id": 7, "username": "5", "display_name_portal": "", "date_online": 9, "verified": false,
        "profile_url": "https://a/u", "avatar": avatar,
    });
    let oauth = json!({"token": "new \"token\"", "expiry": 2_147_483_647, "status": 0});
    assert_eq!(new, json!({"OAuth": oauth, "Profile": profile, "Avatar": avatar}));
}

#[test]
fn only_a_future_expiry_is_written() {
    let cases = [(NOW + 1, NOW + 1), (1 << 32, 1 << 32), (NOW, FAR_FUTURE), (-1, FAR_FUTURE)];
    for (known, written) in cases {
        let new = merge(b"", &token(Some(known)), &user(json!({"id": 7})), NOW);
        assert_eq!(serde_json::from_slice::<Value>(&new).unwrap()["OAuth"]["expiry"], written);
    }
}

#[test]
fn the_same_users_data_is_kept_byte_for_byte() {
    let unknown_member = r#""later":[ 1.10, 123456789012345678901234567890, "\u00e9" ]"#;
    let old = format!("\u{feff} {{{unknown_member},\r\n{}\r\n", &user_file(7).to_string()[1..]);
    let new = merge(old.as_bytes(), &token(None), &user(json!({"id": 7})), NOW);
    assert!(str::from_utf8(&new).unwrap().contains(unknown_member));
}

#[test]
fn a_file_that_the_sdk_cannot_use_is_replaced_except_for_the_mod_folder() {
    for (pointer, value) in [
        ("/Profile", json!(null)),
        ("/Profile", json!({})),
        ("/Profile/id", json!("7")),
        ("/Profile/username", json!(5)),
        ("/Avatar", json!(null)),
        ("/Avatar", json!({"original": 5})),
        ("/subscriptions", json!(["7"])),
    ] {
        let mut old = user_file(7);
        *old.pointer_mut(pointer).unwrap() = value;
        let new = merged(old.to_string().as_bytes(), 7);
        assert_eq!(names(&new), ["Avatar", "OAuth", "Profile", MOD_FOLDER_KEY], "{pointer}");
    }
    for old in [&b"[]"[..], b"7", b"{\"Profile\":", b"\xff", br#"{"RootLocalStoragePath":5}"#] {
        assert_eq!(merged(old, 7), merged(b"", 7));
    }
}

fn random_json(rng: &mut fastrand::Rng, depth: u32) -> Value {
    let text = |rng: &mut fastrand::Rng| (0..rng.u8(..6)).map(|_| rng.char(..)).collect::<String>();
    match rng.u8(..if depth == 0 { 4 } else { 6 }) {
        0 => json!(null),
        1 => json!(rng.bool()),
        2 => json!(rng.i64(..)),
        3 => json!(text(rng)),
        4 => (0..rng.u8(..4)).map(|_| random_json(rng, depth - 1)).collect(),
        _ => Value::Object(
            (0..rng.u8(..4)).map(|_| (text(rng), random_json(rng, depth - 1))).collect(),
        ),
    }
}

#[test]
fn the_same_user_loses_nothing_and_another_user_inherits_only_the_mod_folder() {
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (old_id, new_id) = (rng.u64(1..3), rng.u64(1..3));
        let mut old = user_file(old_id);
        old["OAuth"] = random_json(&mut rng, 2);
        for _ in 0..rng.u8(..5) {
            old[format!("x{}", rng.char(..))] = random_json(&mut rng, 3);
        }
        let bytes = old.to_string().into_bytes();
        let (new, fresh) = (merged(&bytes, new_id), merged(b"", new_id));

        let mut expected = if old_id == new_id { old } else { fresh.clone() };
        expected["OAuth"] = fresh["OAuth"].clone();
        expected[MOD_FOLDER_KEY] = "/mods".into();
        assert_eq!(new, expected, "seed {seed}");
        assert_eq!(merged(new.to_string().as_bytes(), new_id), new, "seed {seed}");
        assert_eq!(merged(&bytes[..rng.usize(..bytes.len())], new_id), fresh, "seed {seed}");
    }
}
