//! The numeric constants of the C API, which the other files of this folder use. Compiled programs
//! contain these values, so a released value must never change.

/// A value for modio_dl_config.environment: the live service, mod.io. This is the default.
pub const MODIO_DL_ENV_LIVE: u32 = 0;
/// A value for modio_dl_config.environment: the test service, test.mod.io.
pub const MODIO_DL_ENV_TEST: u32 = 1;

/// When a code expires or the connection to the gateway drops, the login fails with EXPIRED or
/// CONNECTION_LOST instead of fetching a new code.
pub const MODIO_DL_FLAG_NO_RENEW: u32 = 1;
/// After a new token arrives, the login also fetches the user's id, name and avatar. The login
/// succeeds even if that request fails.
pub const MODIO_DL_FLAG_FETCH_USER: u32 = 2;
/// The login only checks an existing token (the stored one, or saved_token). If no token works, the
/// login fails with NOT_SIGNED_IN instead of asking for a code. If there is no token at all, the
/// login does not use the network. Use this flag when the game launches.
pub const MODIO_DL_FLAG_NO_CODE: u32 = 4;
/// Before the first code, the login fetches mod.io's terms and waits in NEEDS_CONSENT. This flag
/// requires api_key. mod.io requires the player's agreement, so omit the flag only if the player
/// has already agreed elsewhere in your game.
pub const MODIO_DL_FLAG_ASK_CONSENT: u32 = 8;

/// The operation is running, and there is no code to show. If the status has an `error`, that error
/// says why the login is reconnecting.
pub const MODIO_DL_STATE_CONNECTING: u32 = 0;
/// The login has a code for you to show. Any later poll may replace or withdraw that code.
pub const MODIO_DL_STATE_WAITING_FOR_PLAYER: u32 = 1;
/// The operation has ended successfully. After a login, the status has the `access_token`. After a
/// sign-out, the token has been deleted and revoked.
pub const MODIO_DL_STATE_SUCCEEDED: u32 = 2;
/// The operation has ended with a failure, which the status's `error` and `message` describe.
pub const MODIO_DL_STATE_FAILED: u32 = 3;
/// The login is waiting for the player to agree to mod.io's terms, which happens only with
/// ASK_CONSENT. Show the terms, then call modio_dl_agree if the player agrees, or modio_dl_free if
/// the player declines. In this state no connection is open and no timeout runs.
pub const MODIO_DL_STATE_NEEDS_CONSENT: u32 = 4;

/// Nothing has gone wrong.
pub const MODIO_DL_ERROR_NONE: u32 = 0;
/// The config is NULL or has an invalid field. The status's `message` names the field.
pub const MODIO_DL_ERROR_INVALID_CONFIG: u32 = 1;
/// The handle has been freed or never existed, or it was passed to the wrong poll function: for
/// example, a screen's handle to modio_dl_poll.
pub const MODIO_DL_ERROR_INVALID_HANDLE: u32 = 2;
/// The server could not be reached.
pub const MODIO_DL_ERROR_NETWORK: u32 = 3;
/// The proxy could not be reached, or it refused to open a tunnel.
pub const MODIO_DL_ERROR_PROXY: u32 = 4;
/// The server's certificate or TLS version was not accepted.
pub const MODIO_DL_ERROR_TLS: u32 = 5;
/// The login code or a server's reply did not arrive within connect_timeout_ms.
pub const MODIO_DL_ERROR_TIMEOUT: u32 = 6;
/// mod.io, or a server in front of it, refused the request. The status's `http_status` and
/// `error_ref` say why.
pub const MODIO_DL_ERROR_REFUSED: u32 = 7;
/// mod.io has received too many requests. The status's `retry_after_s` says how long to wait.
pub const MODIO_DL_ERROR_RATE_LIMITED: u32 = 8;
/// The server sent something that is malformed, unsafe to act on, or larger than the library's
/// limits allow.
pub const MODIO_DL_ERROR_PROTOCOL: u32 = 9;
/// The connection dropped, or the server stopped answering pings.
pub const MODIO_DL_ERROR_CONNECTION_LOST: u32 = 10;
/// The player did not enter the code in time.
pub const MODIO_DL_ERROR_EXPIRED: u32 = 11;
/// The process has run out of threads or file descriptors, the process is exiting, or the library
/// has a bug.
pub const MODIO_DL_ERROR_INTERNAL: u32 = 12;
/// A login with NO_CODE, or a hand-over, found no token that mod.io accepts.
pub const MODIO_DL_ERROR_NOT_SIGNED_IN: u32 = 13;
/// A sign-out could not read or delete the stored token, or a hand-over could not read or write the
/// user file of mod.io's SDK.
pub const MODIO_DL_ERROR_STORAGE: u32 = 14;

/// A result of modio_dl_screen_poll: the screen is in use, so keep drawing it.
pub const MODIO_DL_SCREEN_OPEN: u32 = 0;
/// A result of modio_dl_screen_poll: the player is signed in, and has pressed Continue on the page
/// "signed_in". That page shows the account's name if the name is known.
pub const MODIO_DL_SCREEN_CONTINUED: u32 = 1;
/// A result of modio_dl_screen_poll: the player has pressed Cancel, or has declined the terms. It
/// is also the result if the player pressed Continue, but was signed out elsewhere before the next
/// poll. A handle that does not belong to a screen gives this result too.
pub const MODIO_DL_SCREEN_CANCELLED: u32 = 2;

/// A bit of modio_dl_page.changes: the page is new. Rebuild your widgets, and move the focus as
/// modio_dl_page.focus describes. The first poll always sets this bit.
pub const MODIO_DL_CHANGE_PAGE: u32 = 1;
/// An item's `text` or `enabled` has changed, as happens during a countdown. This bit is also set
/// whenever CHANGE_PAGE is set.
pub const MODIO_DL_CHANGE_TEXTS: u32 = 2;
/// The player has signed in. Copy the `access_token` of the page's status. A screen does not report
/// a sign-in if the player has been signed out again before your poll.
pub const MODIO_DL_CHANGE_SIGNED_IN: u32 = 4;
/// The player has been signed out, so stop using the token. A screen reports this change when the
/// player presses its Sign out button. A screen on which the player is signed in also reports this
/// change when the player is signed out from elsewhere, for example by modio_dl_sign_out. The
/// screen reports the change when that sign-out ends, and then shows the page "signed_out".
pub const MODIO_DL_CHANGE_SIGNED_OUT: u32 = 8;
/// The player pressed Continue or Cancel, or declined the terms. Handle this bit last, because
/// freeing the screen invalidates the page's pointers.
pub const MODIO_DL_CHANGE_CLOSED: u32 = 16;

/// A value of modio_dl_item.kind: the screen's title, which is the same on every page.
pub const MODIO_DL_ITEM_TITLE: u32 = 0;
/// A short line that says what is happening, such as "Signed out".
pub const MODIO_DL_ITEM_HEADLINE: u32 = 1;
/// A sentence of body text.
pub const MODIO_DL_ITEM_TEXT: u32 = 2;
/// mod.io's terms. The text can be long, and the player must be able to read all of it.
pub const MODIO_DL_ITEM_TERMS: u32 = 3;
/// The web address that the player opens on another device.
pub const MODIO_DL_ITEM_URL: u32 = 4;
/// The code that the player types on the web page that the URL item names.
pub const MODIO_DL_ITEM_CODE: u32 = 5;
/// The place for the QR code. The item has no text: draw the `qr_pixels` of the page's status.
pub const MODIO_DL_ITEM_QR: u32 = 6;
/// A line of small print, such as the time until the code expires.
pub const MODIO_DL_ITEM_NOTE: u32 = 7;
/// A hyperlink. When the player presses it, open the item's `url` in a browser.
pub const MODIO_DL_ITEM_LINK: u32 = 8;
/// A button. When the player presses it, pass the item's `key` to modio_dl_screen_press.
pub const MODIO_DL_ITEM_BUTTON: u32 = 9;
