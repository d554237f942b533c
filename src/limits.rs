//! Every size that input is held to. `docs/behaviour.md` lists them for users.

const KIB: usize = 1024;

/// A WebSocket message or an HTTP body, in bytes.
pub const MAX_MESSAGE: usize = 256 * KIB;
/// The status line and headers of an HTTP reply, in bytes.
pub const MAX_HTTP_HEAD: usize = 64 * KIB;
/// A token, in bytes.
pub const MAX_TOKEN: usize = 16 * KIB;
/// A URL, in bytes.
pub const MAX_URL: usize = 2 * KIB;
/// A code, in characters.
pub const MAX_CODE: usize = 32;
/// The codes that one login takes.
pub const MAX_CODES_PER_LOGIN: u32 = 64;
/// `ca_pem`, and so the longest string of a config, in bytes.
pub const MAX_CONFIG_STRING: usize = 1024 * KIB;
/// `platform`, `portal`, and a `language` that is sent as it is, in bytes.
pub const MAX_HEADER_VALUE: usize = 256;
/// How much of a `language` is read, in bytes. The rest is ignored.
pub const MAX_LOCALE: usize = 4 * KIB;
/// A server's own words in a message or a user name, in characters. The rest is cut.
pub const MAX_QUOTED_TEXT: usize = 300;
/// The skipped messages that an error names.
pub const MAX_UNKNOWN_MESSAGES_LISTED: usize = 4;
/// `store_dir` and `sdk_root`, in bytes.
pub const MAX_PATH: usize = 4 * KIB;
/// A file of the store, in bytes: the longest token and URL with every character escaped, and a seal.
pub const MAX_STORE_FILE: usize = 64 * KIB;
/// `api_key`, in bytes.
pub const MAX_API_KEY: usize = 256;
/// The text of the terms, in bytes.
pub const MAX_TERMS: usize = 16 * KIB;
/// The links that come with the terms.
pub const MAX_LINKS: usize = 16;
/// `sdk_session`, in bytes: the longest name of a folder.
pub const MAX_SDK_SESSION: usize = 255;
/// The SDK's `user.json`, in bytes.
pub const MAX_SDK_FILE: usize = 16 * KIB * KIB;
