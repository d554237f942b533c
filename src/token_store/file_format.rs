//! The name and the contents of a token file, for `TokenStore`. `docs/tokens.md` describes both.
//!
//! Every later release must still find and read the files of format 1, so the name and the contents
//! of that format must never change.

use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::limits;
use crate::protocol::url::Url;
use crate::status::Token;
use crate::string_utils::{is_printable_ascii, without_bom};

/// The version of the file format. Every token file records it.
const FORMAT: u32 = 1;

/// The game and the API base URL that a token belongs to. Each scope has its own file, so that a
/// token is only ever sent to the service that issued it.
#[derive(Debug)]
pub struct TokenScope {
    game_id: u64,
    api: String,
}

/// The JSON object in a token file.
#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    game_id: u64,
    api: String,
    token: Zeroizing<String>,
    expires_at: Option<i64>,
    crc32: u32,
}

impl Record {
    /// Returns the CRC-32 of every field except `format` and `crc32`. The checksum detects a file
    /// that is damaged but is still valid JSON.
    fn checksum(&self) -> u32 {
        let (game_id, expires_at) = (self.game_id, self.expires_at.unwrap_or(0));
        let mut crc = crc32fast::Hasher::new();
        crc.update(format!("{game_id} {} {expires_at} ", self.api).as_bytes());
        crc.update(self.token.as_bytes());
        crc.finalize()
    }

    /// Returns whether the token can be sent in an HTTP header.
    fn has_valid_token(&self) -> bool {
        (1..=limits::MAX_TOKEN).contains(&self.token.len()) && is_printable_ascii(&self.token)
    }
}

impl TokenScope {
    pub fn new(game_id: u64, api: &Url) -> Self {
        Self { game_id, api: api.canonical_base() }
    }

    /// Returns the name of the token file for `local_player`, which is the game's own id for a
    /// player on this device. The name contains that id in hexadecimal. An id therefore cannot act
    /// as a path, and two ids give different names even on a file system that ignores case.
    pub fn file_name(&self, local_player: &str) -> String {
        let api_hash = crc32fast::hash(self.api.as_bytes());
        let separator = if local_player.is_empty() { "" } else { "-" };
        let hex_id: String = local_player.bytes().map(|byte| format!("{byte:02x}")).collect();
        format!("modio-{}-{api_hash:08x}{separator}{hex_id}.token", self.game_id)
    }

    /// Returns the contents of the file for `token`, or `None` if [`decode`](Self::decode) would
    /// reject that token.
    pub fn encode(&self, token: &Token) -> Option<Zeroizing<Vec<u8>>> {
        let mut record = Record {
            format: FORMAT,
            game_id: self.game_id,
            api: self.api.clone(),
            token: token.secret.expose().to_owned().into(),
            expires_at: token.expires_at,
            crc32: 0,
        };
        record.crc32 = record.checksum();
        // Reserve the full size now, because growing the buffer would leave an unwiped copy of the
        // token in memory. JSON escaping at most doubles the length of printable ASCII, and 256
        // bytes cover the rest of the record.
        let capacity = 2 * (record.token.len() + record.api.len()) + 256;
        let mut bytes = Zeroizing::new(Vec::with_capacity(capacity));
        serde_json::to_writer(&mut *bytes, &record).ok()?;
        record.has_valid_token().then_some(bytes)
    }

    /// Returns the token in a file, or `None` if the file is damaged, has an unknown format, or
    /// belongs to another scope.
    pub fn decode(&self, bytes: &[u8]) -> Option<Token> {
        let record: Record = serde_json::from_slice(without_bom(bytes)).ok()?;
        let is_ours = record.game_id == self.game_id && record.api == self.api;
        let is_intact = record.crc32 == record.checksum() && record.has_valid_token();
        (record.format == FORMAT && is_ours && is_intact)
            .then(|| Token { secret: record.token.as_str().into(), expires_at: record.expires_at })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::url::HTTP_SCHEMES;

    const LIVE_API: &str = "https://g-3.modapi.io/v1";
    const FORMAT_1_FILE: &str = include_str!("../../tests/store/format-1/modio-3-2121f9b4.token");

    fn scope(game_id: u64, api: &str) -> TokenScope {
        TokenScope::new(game_id, &Url::parse(api, HTTP_SCHEMES).unwrap())
    }

    #[test]
    fn a_format_1_file_keeps_its_name_and_can_still_be_decoded() {
        let token =
            Token { secret: "made-up.token.format-1".into(), expires_at: Some(1_830_000_000) };
        for api in [LIVE_API, "HTTPS://G-3.modapi.io:443/v1/", "https://g-3.modapi.io/v1?a=b"] {
            assert_eq!(scope(3, api).file_name(""), "modio-3-2121f9b4.token");
            assert_eq!(scope(3, api).file_name("Zoë\t1"), "modio-3-2121f9b4-5a6fc3ab0931.token");
            for text in [FORMAT_1_FILE.into(), format!("\u{feff} {FORMAT_1_FILE}\r\n")] {
                assert_eq!(scope(3, api).decode(text.as_bytes()), Some(token.clone()));
            }
        }
    }

    #[test]
    fn a_file_of_another_scope_or_format_holds_no_token() {
        for other in [
            scope(4, LIVE_API),
            scope(3, "https://g-3.test.mod.io/v1"),
            scope(3, "https://g-3.modapi.io:444/v1"),
            scope(3, "https://g-3.modapi.io/v2"),
        ] {
            assert_ne!(other.file_name(""), scope(3, LIVE_API).file_name(""));
            assert_eq!(other.decode(FORMAT_1_FILE.as_bytes()), None);
        }
        let format_2 = FORMAT_1_FILE.replace(r#""format":1"#, r#""format":2"#);
        assert_eq!(scope(3, LIVE_API).decode(format_2.as_bytes()), None);
    }

    #[test]
    fn a_token_that_could_not_be_sent_is_not_stored() {
        let token = Token { secret: "tökén".into(), expires_at: None };
        assert_eq!(scope(3, LIVE_API).encode(&token), None);
    }

    #[test]
    fn every_token_round_trips_and_no_damage_yields_a_different_token() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let scope = scope(rng.u64(1..), LIVE_API);
            let secret = match seed {
                0 => "\"".repeat(limits::MAX_TOKEN),
                _ => (0..rng.usize(1..300)).map(|_| rng.char(' '..='~')).collect(),
            };
            let token =
                Token { secret: secret.into(), expires_at: rng.bool().then(|| rng.i64(1..)) };
            let bytes = scope.encode(&token).unwrap();
            assert!(bytes.len() < limits::MAX_STORE_FILE);
            assert_eq!(scope.decode(&bytes), Some(token.clone()), "seed {seed}");

            for _ in 0..10 {
                // Damage the file at a random index in two ways: cut the file off there, and
                // overwrite the byte there.
                let (mut damaged, index) = (bytes.to_vec(), rng.usize(..bytes.len()));
                assert_eq!(scope.decode(&bytes[..index]), None, "seed {seed}");
                damaged[index] = rng.u8(..);
                assert!(scope.decode(&damaged).is_none_or(|it| it == token), "seed {seed}");
            }
        }
    }
}
