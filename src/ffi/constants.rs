//! The numbers of the C API. None may ever change.

/// modio_dl_config.environment: mod.io.
pub const MODIO_DL_ENV_LIVE: u32 = 0;
/// modio_dl_config.environment: test.mod.io.
pub const MODIO_DL_ENV_TEST: u32 = 1;

/// When a code dies, fail with CONNECTION_LOST or EXPIRED instead of fetching another.
pub const MODIO_DL_FLAG_NO_RENEW: u32 = 1;
/// After a new token, try to fetch its user. The login succeeds whether or not that works.
pub const MODIO_DL_FLAG_FETCH_USER: u32 = 2;
/// For a game's launch: with no token that works, fail with NOT_SIGNED_IN instead of asking for a
/// code. With no token at all, no network is used.
pub const MODIO_DL_FLAG_NO_CODE: u32 = 4;
/// Before the first code, fetch mod.io's terms and wait in NEEDS_CONSENT. It needs api_key. mod.io
/// requires this agreement, so leave the flag off only if your game has it already.
pub const MODIO_DL_FLAG_ASK_CONSENT: u32 = 8;

/// There is no code to show. If `error` is set, it says why the login is connecting again.
pub const MODIO_DL_STATE_CONNECTING: u32 = 0;
/// Show the code. It may be replaced or withdrawn at any later poll.
pub const MODIO_DL_STATE_WAITING_FOR_PLAYER: u32 = 1;
/// Final. A login has its `access_token`; a sign-out has forgotten and revoked its token.
pub const MODIO_DL_STATE_SUCCEEDED: u32 = 2;
/// Final. See `error` and `message`.
pub const MODIO_DL_STATE_FAILED: u32 = 3;
/// Not final, and only with ASK_CONSENT. Show the terms, then call modio_dl_agree, or to decline,
/// modio_dl_free. No connection is held, and no time runs.
pub const MODIO_DL_STATE_NEEDS_CONSENT: u32 = 4;

/// Nothing has gone wrong.
pub const MODIO_DL_ERROR_NONE: u32 = 0;
/// The config is null or has a wrong field, which the message names.
pub const MODIO_DL_ERROR_INVALID_CONFIG: u32 = 1;
/// The handle was freed, or never given out.
pub const MODIO_DL_ERROR_INVALID_HANDLE: u32 = 2;
/// The server could not be reached.
pub const MODIO_DL_ERROR_NETWORK: u32 = 3;
/// The proxy could not be reached, or refused the tunnel.
pub const MODIO_DL_ERROR_PROXY: u32 = 4;
/// The server's certificate or TLS version was not accepted.
pub const MODIO_DL_ERROR_TLS: u32 = 5;
/// No code, or no reply, came in time.
pub const MODIO_DL_ERROR_TIMEOUT: u32 = 6;
/// mod.io refused the request. See `http_status` and `error_ref`.
pub const MODIO_DL_ERROR_REFUSED: u32 = 7;
/// mod.io asks the client to wait. See `retry_after_s`.
pub const MODIO_DL_ERROR_RATE_LIMITED: u32 = 8;
/// The server sent something that is unsafe to act on, or past a limit.
pub const MODIO_DL_ERROR_PROTOCOL: u32 = 9;
/// The connection dropped or went silent.
pub const MODIO_DL_ERROR_CONNECTION_LOST: u32 = 10;
/// The player did not finish in time.
pub const MODIO_DL_ERROR_EXPIRED: u32 = 11;
/// The process is out of threads or descriptors, or the library has a bug.
pub const MODIO_DL_ERROR_INTERNAL: u32 = 12;
/// With NO_CODE, and for a hand-over: there is no token that works.
pub const MODIO_DL_ERROR_NOT_SIGNED_IN: u32 = 13;
/// A sign-out could not read or remove the stored token, or a hand-over could not read or write
/// the SDK's file.
pub const MODIO_DL_ERROR_STORAGE: u32 = 14;

/// modio_dl_screen_poll: keep drawing the screen.
pub const MODIO_DL_SCREEN_OPEN: u32 = 0;
/// The player is signed in, has seen as whom, and pressed Continue.
pub const MODIO_DL_SCREEN_CONTINUED: u32 = 1;
/// The player cancelled or declined, or the handle is not that of a screen.
pub const MODIO_DL_SCREEN_CANCELLED: u32 = 2;

/// modio_dl_page.changes: draw the page afresh, and move the focus. The first poll has it.
pub const MODIO_DL_CHANGE_PAGE: u32 = 1;
/// An item has another text or `enabled`, as in a countdown. It is set with PAGE too.
pub const MODIO_DL_CHANGE_TEXTS: u32 = 2;
/// The page's status has a token. Copy it.
pub const MODIO_DL_CHANGE_SIGNED_IN: u32 = 4;
/// The player pressed Sign out. Stop using the token.
pub const MODIO_DL_CHANGE_SIGNED_OUT: u32 = 8;
/// The player pressed Continue or Cancel, or declined. Act on it last, since a free ends the page.
pub const MODIO_DL_CHANGE_CLOSED: u32 = 16;

/// modio_dl_item.kind: the same on every page.
pub const MODIO_DL_ITEM_TITLE: u32 = 0;
/// What is happening.
pub const MODIO_DL_ITEM_HEADLINE: u32 = 1;
/// A sentence.
pub const MODIO_DL_ITEM_TEXT: u32 = 2;
/// mod.io's terms: long, and to be shown whole.
pub const MODIO_DL_ITEM_TERMS: u32 = 3;
/// The address that the player types.
pub const MODIO_DL_ITEM_URL: u32 = 4;
/// The code that the player types.
pub const MODIO_DL_ITEM_CODE: u32 = 5;
/// Draw qr_pixels of the page's status here. It has no text.
pub const MODIO_DL_ITEM_QR: u32 = 6;
/// Small print.
pub const MODIO_DL_ITEM_NOTE: u32 = 7;
/// When it is pressed, open its `url` in a browser.
pub const MODIO_DL_ITEM_LINK: u32 = 8;
/// When it is pressed, pass its `key` to modio_dl_screen_press.
pub const MODIO_DL_ITEM_BUTTON: u32 = 9;
