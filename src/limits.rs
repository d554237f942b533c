//! The size limits on all input from a server, a file or the config. The parsers and the config's
//! validation enforce them, and `docs/behaviour.md` lists them for users.

const KIB: usize = 1024;

/// The largest WebSocket message or HTTP body, in bytes.
pub const MAX_MESSAGE: usize = 256 * KIB;
/// The largest total size of an HTTP response's status line and headers, in bytes.
pub const MAX_HTTP_HEAD: usize = 64 * KIB;
/// The longest token, in bytes.
pub const MAX_TOKEN: usize = 16 * KIB;
/// The longest URL, in bytes.
pub const MAX_URL: usize = 2 * KIB;
/// The longest login code, in characters.
pub const MAX_CODE: usize = 32;
/// How many codes one login accepts in total: the first code and all that replace it.
pub const MAX_CODES_PER_LOGIN: u32 = 64;
/// The longest string that any config field may hold, in bytes. Only `ca_pem` needs this much.
pub const MAX_CONFIG_STRING: usize = 1024 * KIB;
/// The longest `platform` or `portal`, in bytes. It also limits `language` when that matches none
/// of mod.io's languages and is sent as the game gave it.
pub const MAX_HEADER_VALUE: usize = 256;
/// How many bytes of `language` are read. The rest is ignored.
pub const MAX_LOCALE: usize = 4 * KIB;
/// How many characters are kept of a one-line text from a server, such as an error's text, a label
/// or a user name. The rest is cut off.
pub const MAX_QUOTED_TEXT: usize = 300;
/// An error lists at most this many WebSocket messages that the library did not recognise. If one
/// of them is an envelope (`{"messages":[…]}`), at most this many of its entries are listed.
pub const MAX_UNKNOWN_MESSAGES_LISTED: usize = 4;
/// The longest `store_dir` or `sdk_root`, in bytes.
pub const MAX_PATH: usize = 4 * KIB;
/// The largest token file, in bytes. The limit leaves room for the longest token and URL with every
/// character escaped, plus the overhead of Windows' encryption.
pub const MAX_STORE_FILE: usize = 64 * KIB;
/// The longest `local_player`, in bytes. The token file's name contains `local_player` in
/// hexadecimal, which doubles its length. This limit keeps the names of the token file and of its
/// temporary file within the 255 bytes that file systems allow.
pub const MAX_LOCAL_PLAYER: usize = 100;
/// The longest `api_key`, in bytes.
pub const MAX_API_KEY: usize = 256;
/// The longest text of mod.io's terms, in bytes.
pub const MAX_TERMS: usize = 16 * KIB;
/// The most links that the terms may have.
pub const MAX_LINKS: usize = 16;
/// The longest `sdk_session`, in bytes. The value names a folder, and file systems allow 255 bytes
/// for a name.
pub const MAX_SDK_SESSION: usize = 255;
/// The largest `user.json` of mod.io's SDK that a hand-over reads, in bytes.
pub const MAX_SDK_FILE: usize = 16 * KIB * KIB;
