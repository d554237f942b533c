/*
 * modio-dl signs a player in to mod.io by Device Login: the game shows a short code, the player
 * enters the code on another device, and the game receives an access token. The library is
 * unofficial, and is licensed under MIT OR Apache-2.0.
 *
 * This header is the reference for the C API. docs/c.md explains how to install and link the
 * library, and has a complete program.
 *
 * There are two ways to sign a player in. With a LOGIN, you poll a state and build the UI yourself:
 *
 *     modio_dl_config config = MODIO_DL_CONFIG_INIT;
 *     config.game_id = 3;                        // Your game's id on mod.io.
 *     config.api_key = "your key";
 *     config.store_dir = user_data_folder;       // Keeps the token, so the player signs in only once.
 *     config.flags = MODIO_DL_FLAG_ASK_CONSENT;  // Shows mod.io's terms before the code.
 *     config.language = locale;
 *     modio_dl_handle login = modio_dl_start(&config);
 *
 *     // Once a frame:
 *     modio_dl_status status = MODIO_DL_STATUS_INIT;
 *     switch (modio_dl_poll(login, &status)) {
 *     case MODIO_DL_STATE_CONNECTING:         show(modio_dl_text("connecting", locale)); break;
 *     case MODIO_DL_STATE_NEEDS_CONSENT:      if (terms_dialog(&status)) modio_dl_agree(login); break;
 *     case MODIO_DL_STATE_WAITING_FOR_PLAYER: show_code(status.code, status.display_url); break;
 *     case MODIO_DL_STATE_SUCCEEDED:          copy_token(status.access_token); break;
 *     case MODIO_DL_STATE_FAILED:             show(modio_dl_text(modio_dl_error_name(status.error), locale)); break;
 *     }
 *
 *     // When it has ended, or when the player cancels or declines the terms:
 *     modio_dl_free(login);
 *
 * With a SCREEN, the library decides which texts and buttons to show at every step, from agreeing
 * to the terms to signing out. You draw the current page's items, and tell the library which button
 * the player presses:
 *
 *     modio_dl_handle screen = modio_dl_screen_open(&config);
 *
 *     // Once a frame:
 *     modio_dl_page page = MODIO_DL_PAGE_INIT;
 *     modio_dl_screen_poll(screen, &page);
 *     for (uint32_t i = 0; i < page.item_count; i++)
 *       if (draw(&page.items[i], page.status) == PRESSED) modio_dl_screen_press(screen, page.items[i].key);
 *     if (page.changes & MODIO_DL_CHANGE_SIGNED_IN) copy_token(page.status->access_token);
 *     if (page.changes & MODIO_DL_CHANGE_SIGNED_OUT) forget_token();
 *     // Do this last, because freeing the screen invalidates the page's pointers.
 *     if (page.changes & MODIO_DL_CHANGE_CLOSED) modio_dl_free(screen);
 *
 * If several people share the device, set config.local_player, so that each person has a token of
 * their own. If your game uses mod.io's C++ SDK or Unreal plugin, call modio_dl_hand_over after the
 * login. This "hand-over" passes the token to the SDK or the plugin.
 *
 * Names. An "operation" is a login, a sign-out or a hand-over. The comments below shorten the names
 * of constants: FAILED means MODIO_DL_STATE_FAILED, and NO_CODE means MODIO_DL_FLAG_NO_CODE.
 *
 * Threads. You may call any function from any thread. Each operation runs on a background thread of
 * its own, and the library never calls your code. The only functions that block are
 * modio_dl_wait_for_sign_outs and modio_dl_shutdown. If a sign-out may be running, call
 * modio_dl_wait_for_sign_outs before you exit.
 *
 * Your process. The library installs no signal handler. It prints nothing, unless it hits a bug of
 * its own during one of your calls. It writes files only inside store_dir, except that a hand-over
 * writes the SDK's user file. After the first operation has started, the library keeps itself
 * loaded, so dlclose and FreeLibrary are always safe.
 *
 * Strings. Every string is UTF-8 and ends in a NUL.
 *
 * Compatibility. A program that was compiled against this header works with every later release. A
 * release adds fields only at the end of the config, status and page structs, and the library never
 * reads or writes more than the struct_size that you pass.
 */

#ifndef MODIO_DL_H
#define MODIO_DL_H

/* Generated from src/ffi by `cargo xtask header`. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/** The version of this header. modio_dl_version returns the version of the loaded library. */
#define MODIO_DL_VERSION "0.5.0"
#define MODIO_DL_VERSION_MAJOR 0
#define MODIO_DL_VERSION_MINOR 5
#define MODIO_DL_VERSION_PATCH 0

/** Initialises a modio_dl_config. It sets struct_size, and zeroes every other field. */
#define MODIO_DL_CONFIG_INIT \
  { sizeof(modio_dl_config), 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, \
    NULL, NULL, NULL, NULL, NULL }

/** Initialises a modio_dl_status. It sets struct_size, and zeroes every other field. */
#define MODIO_DL_STATUS_INIT \
  { sizeof(modio_dl_status), 0, 0, NULL, NULL, NULL, NULL, 0, NULL, 0, NULL, 0, 0, NULL, NULL, \
    0, NULL, 0, 0, 0, NULL, NULL, NULL, NULL, 0, 0 }

/** Initialises a modio_dl_page. It sets struct_size, and zeroes every other field. */
#define MODIO_DL_PAGE_INIT { sizeof(modio_dl_page), 0, NULL, NULL, 0, NULL, NULL, NULL, 0, NULL }

/**
 * A value for modio_dl_config.environment: the live service, mod.io. This is the default.
 */
#define MODIO_DL_ENV_LIVE 0

/**
 * A value for modio_dl_config.environment: the test service, test.mod.io.
 */
#define MODIO_DL_ENV_TEST 1

/**
 * When a code expires or the connection to the gateway drops, the login fails with EXPIRED or
 * CONNECTION_LOST instead of fetching a new code.
 */
#define MODIO_DL_FLAG_NO_RENEW 1

/**
 * After a new token arrives, the login also fetches the user's id, name and avatar. The login
 * succeeds even if that request fails.
 */
#define MODIO_DL_FLAG_FETCH_USER 2

/**
 * The login only checks an existing token (the stored one, or saved_token). If no token works, the
 * login fails with NOT_SIGNED_IN instead of asking for a code. If there is no token at all, the
 * login does not use the network. Use this flag when the game launches.
 */
#define MODIO_DL_FLAG_NO_CODE 4

/**
 * Before the first code, the login fetches mod.io's terms and waits in NEEDS_CONSENT. This flag
 * requires api_key. mod.io requires the player's agreement, so omit the flag only if the player
 * has already agreed elsewhere in your game.
 */
#define MODIO_DL_FLAG_ASK_CONSENT 8

/**
 * The operation is running, and there is no code to show. If the status has an `error`, that error
 * says why the login is reconnecting.
 */
#define MODIO_DL_STATE_CONNECTING 0

/**
 * The login has a code for you to show. Any later poll may replace or withdraw that code.
 */
#define MODIO_DL_STATE_WAITING_FOR_PLAYER 1

/**
 * The operation has ended successfully. After a login, the status has the `access_token`. After a
 * sign-out, the token has been deleted and revoked.
 */
#define MODIO_DL_STATE_SUCCEEDED 2

/**
 * The operation has ended with a failure, which the status's `error` and `message` describe.
 */
#define MODIO_DL_STATE_FAILED 3

/**
 * The login is waiting for the player to agree to mod.io's terms, which happens only with
 * ASK_CONSENT. Show the terms, then call modio_dl_agree if the player agrees, or modio_dl_free if
 * the player declines. In this state no connection is open and no timeout runs.
 */
#define MODIO_DL_STATE_NEEDS_CONSENT 4

/**
 * Nothing has gone wrong.
 */
#define MODIO_DL_ERROR_NONE 0

/**
 * The config is NULL or has an invalid field. The status's `message` names the field.
 */
#define MODIO_DL_ERROR_INVALID_CONFIG 1

/**
 * The handle has been freed or never existed, or it was passed to the wrong poll function: for
 * example, a screen's handle to modio_dl_poll.
 */
#define MODIO_DL_ERROR_INVALID_HANDLE 2

/**
 * The server could not be reached.
 */
#define MODIO_DL_ERROR_NETWORK 3

/**
 * The proxy could not be reached, or it refused to open a tunnel.
 */
#define MODIO_DL_ERROR_PROXY 4

/**
 * The server's certificate or TLS version was not accepted.
 */
#define MODIO_DL_ERROR_TLS 5

/**
 * The login code or a server's reply did not arrive within connect_timeout_ms.
 */
#define MODIO_DL_ERROR_TIMEOUT 6

/**
 * mod.io, or a server in front of it, refused the request. The status's `http_status` and
 * `error_ref` say why.
 */
#define MODIO_DL_ERROR_REFUSED 7

/**
 * mod.io has received too many requests. The status's `retry_after_s` says how long to wait.
 */
#define MODIO_DL_ERROR_RATE_LIMITED 8

/**
 * The server sent something that is malformed, unsafe to act on, or larger than the library's
 * limits allow.
 */
#define MODIO_DL_ERROR_PROTOCOL 9

/**
 * The connection dropped, or the server stopped answering pings.
 */
#define MODIO_DL_ERROR_CONNECTION_LOST 10

/**
 * The player did not enter the code in time.
 */
#define MODIO_DL_ERROR_EXPIRED 11

/**
 * The process has run out of threads or file descriptors, the process is exiting, or the library
 * has a bug.
 */
#define MODIO_DL_ERROR_INTERNAL 12

/**
 * A login with NO_CODE, or a hand-over, found no token that mod.io accepts.
 */
#define MODIO_DL_ERROR_NOT_SIGNED_IN 13

/**
 * A sign-out could not read or delete the stored token, or a hand-over could not read or write the
 * user file of mod.io's SDK.
 */
#define MODIO_DL_ERROR_STORAGE 14

/**
 * A result of modio_dl_screen_poll: the screen is in use, so keep drawing it.
 */
#define MODIO_DL_SCREEN_OPEN 0

/**
 * A result of modio_dl_screen_poll: the player is signed in, and has pressed Continue on the page
 * "signed_in". That page shows the account's name if the name is known.
 */
#define MODIO_DL_SCREEN_CONTINUED 1

/**
 * A result of modio_dl_screen_poll: the player has pressed Cancel, or has declined the terms. It
 * is also the result if the player pressed Continue, but was signed out elsewhere before the next
 * poll. A handle that does not belong to a screen gives this result too.
 */
#define MODIO_DL_SCREEN_CANCELLED 2

/**
 * A bit of modio_dl_page.changes: the page is new. Rebuild your widgets, and move the focus as
 * modio_dl_page.focus describes. The first poll always sets this bit.
 */
#define MODIO_DL_CHANGE_PAGE 1

/**
 * An item's `text` or `enabled` has changed, as happens during a countdown. This bit is also set
 * whenever CHANGE_PAGE is set.
 */
#define MODIO_DL_CHANGE_TEXTS 2

/**
 * The player has signed in. Copy the `access_token` of the page's status. A screen does not report
 * a sign-in if the player has been signed out again before your poll.
 */
#define MODIO_DL_CHANGE_SIGNED_IN 4

/**
 * The player has been signed out, so stop using the token. A screen reports this change when the
 * player presses its Sign out button. A screen on which the player is signed in also reports this
 * change when the player is signed out from elsewhere, for example by modio_dl_sign_out. The
 * screen reports the change when that sign-out ends, and then shows the page "signed_out".
 */
#define MODIO_DL_CHANGE_SIGNED_OUT 8

/**
 * The player pressed Continue or Cancel, or declined the terms. Handle this bit last, because
 * freeing the screen invalidates the page's pointers.
 */
#define MODIO_DL_CHANGE_CLOSED 16

/**
 * A value of modio_dl_item.kind: the screen's title, which is the same on every page.
 */
#define MODIO_DL_ITEM_TITLE 0

/**
 * A short line that says what is happening, such as "Signed out".
 */
#define MODIO_DL_ITEM_HEADLINE 1

/**
 * A sentence of body text.
 */
#define MODIO_DL_ITEM_TEXT 2

/**
 * mod.io's terms. The text can be long, and the player must be able to read all of it.
 */
#define MODIO_DL_ITEM_TERMS 3

/**
 * The web address that the player opens on another device.
 */
#define MODIO_DL_ITEM_URL 4

/**
 * The code that the player types on the web page that the URL item names.
 */
#define MODIO_DL_ITEM_CODE 5

/**
 * The place for the QR code. The item has no text: draw the `qr_pixels` of the page's status.
 */
#define MODIO_DL_ITEM_QR 6

/**
 * A line of small print, such as the time until the code expires.
 */
#define MODIO_DL_ITEM_NOTE 7

/**
 * A hyperlink. When the player presses it, open the item's `url` in a browser.
 */
#define MODIO_DL_ITEM_LINK 8

/**
 * A button. When the player presses it, pass the item's `key` to modio_dl_screen_press.
 */
#define MODIO_DL_ITEM_BUTTON 9

/**
 * Identifies a login, a sign-out, a hand-over or a screen. A handle is never 0 and is never
 * reused, so passing a freed handle to any function is harmless.
 */
typedef uint64_t modio_dl_handle;

/**
 * The options for a login, a sign-out, a hand-over or a screen. Initialise the struct with
 * MODIO_DL_CONFIG_INIT, then set the fields that you need. docs/options.md gives each field's
 * limit.
 *
 * Zero, NULL and "" select a field's default. White space and byte-order marks at either end of a
 * string are ignored, except in sdk_session. The library copies the struct and its strings, so
 * they need to stay valid only during the call that takes them.
 */
typedef struct modio_dl_config {
  /**
   * The size of this struct in your build. MODIO_DL_CONFIG_INIT sets it.
   */
  uint32_t struct_size;
  /**
   * Your game's id, from the admin section of its page on mod.io. This field is required.
   */
  uint64_t game_id;
  /**
   * A MODIO_DL_ENV_ value, which selects the default gateway_url and api_url.
   */
  uint32_t environment;
  /**
   * Replaces the URL of the gateway, which is mod.io's WebSocket endpoint. The URL must begin
   * with wss://, or with ws:// for a loopback host.
   */
  const char *gateway_url;
  /**
   * Replaces the base URL of mod.io's REST API. The URL must begin with https://, or with
   * http:// for a loopback host.
   *
   * If you set gateway_url, you must also set api_url in order to use saved_token, store_dir,
   * FETCH_USER or ASK_CONSENT. This rule keeps a token from being sent to the wrong service.
   */
  const char *api_url;
  /**
   * The PEM text of one or more root certificates, which the library trusts in addition to the
   * system's. The text still works if a one-line text field has removed its line breaks or
   * turned them into spaces. Certificate verification cannot be turned off.
   */
  const char *ca_pem;
  /**
   * An HTTP proxy, in the form `http://[user:password@]host:port`. If you set this field, every
   * connection uses the proxy. Otherwise the library follows HTTPS_PROXY and NO_PROXY (in upper
   * or lower case), and then Windows' settings. Those sources never apply to a loopback host.
   */
  const char *proxy_url;
  /**
   * The player's locale, spelled as the system, an engine or Steam spells it, such as "pt_BR".
   * Every value is accepted, even one that is not UTF-8. The Accept-Language header carries the
   * nearest language that mod.io supports. If mod.io supports no such language, the header
   * carries your value unchanged, provided that the value is in the Accept-Language format.
   * Otherwise the header is omitted.
   */
  const char *language;
  /**
   * The device's platform. If you set this field, it is sent as the header X-Modio-Platform.
   * mod.io knows windows, mac, linux, android, ios, oculus, xboxone, xboxseriesx, ps4, ps5,
   * switch, switch2, source, windowsserver and linuxserver.
   */
  const char *platform;
  /**
   * The storefront that the game came from. If you set this field, it is sent as the header
   * X-Modio-Portal. mod.io knows apple, discord, epicgames, facebook, gog, google, itchio,
   * nintendo, psn, sso, steam and xboxlive.
   */
  const char *portal;
  /**
   * A token that your game has saved by its own means. A login tries this token instead of the
   * one in store_dir. If mod.io accepts the token and store_dir is set, the login stores the
   * token there.
   */
  const char *saved_token;
  /**
   * How long one attempt to get a code may take, from the DNS lookup to the code's arrival. The
   * default is 30 s, because some DNS resolvers need 15 s. The same limit applies to REST
   * requests.
   * If a login first checks an existing token, one timeout covers both that check and the next
   * step, which is fetching the terms or getting the first code.
   *
   * For a sign-out, this field is the time allowed for all requests together, and the default is
   * 10 s.
   */
  uint32_t connect_timeout_ms;
  /**
   * How long the whole login may take, including the time to replace codes that stop working.
   * With ASK_CONSENT, this time starts when the player agrees. The default is 15 minutes.
   */
  uint32_t login_timeout_ms;
  /**
   * How often the library pings the gateway, from 15000 to 25000 ms. The default is 20 s.
   */
  uint32_t heartbeat_ms;
  /**
   * MODIO_DL_FLAG_ bits, combined with `|`. An unknown bit makes the config invalid.
   */
  uint32_t flags;
  /**
   * The folder of the token store, where the library keeps the token so that the player signs in
   * only once. Use a folder that belongs to your game; the library creates it if necessary. The
   * path is taken literally: "~" and environment variables are not expanded. By default no token
   * is stored.
   */
  const char *store_dir;
  /**
   * Your game's API key, from the API part of the game's admin section on mod.io. ASK_CONSENT
   * needs the API key to fetch the terms. The API key is read-only and cannot act as a player,
   * so it is safe to embed in the game. The API key never appears in a status's `message`.
   */
  const char *api_key;
  /**
   * The session name that you give to mod.io's SDK as InitializeOptions.User. A hand-over
   * requires this field, and other operations ignore it. The name is used verbatim, including
   * any white space, as the name of one folder.
   */
  const char *sdk_session;
  /**
   * Replaces the system folder in which mod.io's SDK keeps its "mod.io" folder. Only a hand-over
   * reads this field. On Android, a hand-over requires this field: pass Context.getFilesDir().
   */
  const char *sdk_root;
  /**
   * Your game's own id for the person who is playing, such as a Steam id or a profile name. Set
   * this field if several people share the device. Each id has its own token in store_dir, so
   * each person signs in and out independently of the others. Without store_dir, the id has no
   * effect.
   *
   * The id is any text of up to 100 bytes, and a longer one makes the config invalid. The id is
   * case-sensitive, is never used as a path, and is never sent to mod.io. The empty id has a
   * token of its own. A token that was stored by a version older than 0.5 belongs to the empty
   * id.
   */
  const char *local_player;
} modio_dl_config;

/**
 * A link to a web page that the terms refer to. The player must be able to open the link in a
 * browser.
 */
typedef struct modio_dl_link {
  /**
   * The link's label.
   */
  const char *text;
  /**
   * The link's URL, which begins with https://, or with http:// for a loopback host.
   */
  const char *url;
} modio_dl_link;

/**
 * A snapshot of a login, a sign-out or a hand-over. Initialise the struct with
 * MODIO_DL_STATUS_INIT, and let modio_dl_poll fill it.
 *
 * After a poll, no string is NULL: a string that does not apply is "". The library owns the memory
 * that the pointers point to, and never changes that memory. Every pointer stays valid, across
 * later polls and on any thread, until modio_dl_free or modio_dl_shutdown frees the handle. The
 * exception is the status inside a modio_dl_page, which is valid only as long as that page.
 */
typedef struct modio_dl_status {
  /**
   * The size of this struct in your build. MODIO_DL_STATUS_INIT sets it, and a poll does not
   * change it.
   */
  uint32_t struct_size;
  /**
   * A MODIO_DL_STATE_ value.
   */
  uint32_t state;
  /**
   * A counter that increases whenever the status changes. The counter is never 0. Compare it
   * with the previous poll's value to find out whether you need to redraw.
   */
  uint32_t revision;
  /**
   * The code that the player types. The fields from `code` to `qr_size` are set only in the
   * state WAITING_FOR_PLAYER.
   */
  const char *code;
  /**
   * The URL of the web page where the player enters the code.
   */
  const char *login_url;
  /**
   * The short form of login_url, to show to the player.
   */
  const char *display_url;
  /**
   * A URL that opens the same web page as login_url, with the code already filled in.
   */
  const char *direct_url;
  /**
   * When the code expires or the login times out, whichever is first. The time is in Unix
   * seconds on this device's clock, and is 0 if the code's expiry is unknown.
   */
  int64_t code_expires_at;
  /**
   * direct_url as a QR code, or NULL when there is no login code. The image has
   * `qr_size * qr_size` bytes, row by row from the top, and includes the white border. Each byte
   * is one module (one square of the QR code): 0 is dark and 255 is light.
   */
  const uint8_t *qr_pixels;
  /**
   * The width and the height of qr_pixels, in modules.
   */
  uint32_t qr_size;
  /**
   * The player's token, which is set when a login or a hand-over has SUCCEEDED. Copy the token,
   * because freeing the handle wipes this string.
   */
  const char *access_token;
  /**
   * When the token expires, in Unix seconds on mod.io's clock, or 0 if that is unknown. The
   * expiry of a saved_token is unknown, unless the token store holds the same token.
   */
  int64_t token_expires_at;
  /**
   * The user's id on mod.io. The id is set in the state SUCCEEDED if the operation fetched the
   * user's details, and is 0 otherwise.
   */
  uint64_t user_id;
  /**
   * The user's name. The user chose this text, so show it as plain text, and never use it as
   * markup or as a format string.
   */
  const char *username;
  /**
   * The URL of the user's avatar, which is 100 by 100 pixels.
   */
  const char *avatar_url;
  /**
   * A MODIO_DL_ERROR_ value that says why the operation FAILED, or why a login is CONNECTING
   * again.
   */
  uint32_t error;
  /**
   * An English message for your log. The message gives the error's cause and the fix, and may
   * quote the server. For a text to show to the player, use modio_dl_text.
   */
  const char *message;
  /**
   * The error's HTTP status, or 0 if there is none. The HTTP status comes from the HTTP
   * response, or from the JSON error that mod.io sent (its "Error Object").
   */
  uint32_t http_status;
  /**
   * mod.io's own number for the error, or 0 if there is none.
   */
  uint32_t error_ref;
  /**
   * How many seconds to wait before trying again, or 0 if no wait is needed. It is 60 for a rate
   * limit for which the server gave no time.
   */
  uint32_t retry_after_s;
  /**
   * The full text of mod.io's terms, with its line breaks. Show the terms as plain text. The
   * fields from `terms_text` to `link_count` are set only in the state NEEDS_CONSENT.
   */
  const char *terms_text;
  /**
   * The label for the button that agrees to the terms. That button should call modio_dl_agree.
   */
  const char *agree_label;
  /**
   * The label for the button that declines the terms. That button should call modio_dl_free.
   */
  const char *decline_label;
  /**
   * The links to show with the terms: the terms of use, the privacy policy, and then any other
   * link that mod.io requires. The pointer is NULL when there are no links.
   */
  const struct modio_dl_link *links;
  /**
   * The number of elements in `links`.
   */
  uint32_t link_count;
  /**
   * 1 if the state is SUCCEEDED and the token is in the token store, and 0 otherwise. If the
   * library failed to store the token, `message` says why.
   */
  uint32_t remembered;
} modio_dl_status;

/**
 * One element of a page, such as a line of text or a button. None of its strings is NULL. Show
 * each string as plain text, never as markup.
 */
typedef struct modio_dl_item {
  /**
   * A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know, because a later release may
   * add kinds.
   */
  uint32_t kind;
  /**
   * 0 if the item is a button that is disabled until a rate limit has passed, and 1 otherwise.
   * Let a disabled button still take the focus.
   */
  uint32_t enabled;
  /**
   * The item key, which is a name for the item that is the same in every language. Several links
   * may share one item key, so do not use the item key as a widget's id.
   */
  const char *key;
  /**
   * The text to show, already translated and with its placeholder filled in.
   */
  const char *text;
  /**
   * The string that replaced the placeholder {0} in `text`. You need this field only if you
   * replace `text` with a wording of your own.
   */
  const char *value;
  /**
   * The URL that a LINK item opens.
   */
  const char *url;
} modio_dl_item;

/**
 * Everything that a screen currently shows. Initialise the struct with MODIO_DL_PAGE_INIT, and let
 * modio_dl_screen_poll fill it.
 *
 * The pointers in the page, in its items and in its status stay valid until you poll the same
 * screen again or free the screen. modio_dl_screen_press does not invalidate them.
 */
typedef struct modio_dl_page {
  /**
   * The size of this struct in your build. MODIO_DL_PAGE_INIT sets it, and a poll does not
   * change it.
   */
  uint32_t struct_size;
  /**
   * A counter that increases whenever the page changes or the screen accepts a button press. The
   * counter is never 0.
   */
  uint32_t revision;
  /**
   * The page's name, such as "terms" or "code". docs/screen.md lists the pages.
   */
  const char *name;
  /**
   * The page's items, in reading order.
   */
  const struct modio_dl_item *items;
  /**
   * The number of elements in `items`.
   */
  uint32_t item_count;
  /**
   * The item key of the page's default button, or "" if the page has no button.
   *
   * Give this button the focus when the page appears, unless the page has a TERMS or a CODE
   * item. On such a page, give the focus to the TERMS or CODE item instead, and draw an outline
   * around that item. Ignore the confirm input (such as Enter, or A on a gamepad) while that
   * item has the focus, so that a stray press cannot agree to the terms or cancel the login. Let
   * Left or Right move the focus to the default button. docs/screen.md has the whole focus rule.
   */
  const char *focus;
  /**
   * The item key of the button to press when the player presses Back (Esc, or B on a gamepad).
   * It is "" if Back does nothing on this page.
   */
  const char *back;
  /**
   * The status from which the page was built. The pointer is never NULL. The status's
   * `access_token` is "" while nobody is signed in.
   */
  const struct modio_dl_status *status;
  /**
   * MODIO_DL_CHANGE_ bits that say what has happened since the previous poll. Each event is
   * reported once. If you poll with a NULL page, or with an older struct that lacks this field,
   * the events are kept for a later poll.
   */
  uint32_t changes;
  /**
   * The language of the page's UI strings, as one of mod.io's language codes, such as "ja". Use
   * the language to choose a font and a text direction.
   */
  const char *language;
} modio_dl_page;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Starts a login on a background thread, and returns its handle without blocking.
 *
 * The function always returns a handle, which you must pass to modio_dl_free. If `config` is NULL
 * or invalid, polling the handle gives FAILED with the error INVALID_CONFIG.
 */
modio_dl_handle modio_dl_start(const struct modio_dl_config *config);

/**
 * Returns the current MODIO_DL_STATE_ value of a login, a sign-out or a hand-over, and fills
 * `status` unless `status` is NULL.
 *
 * Call this function once a frame. It does no I/O, allocates nothing and never waits for the
 * network. The operation runs whether or not you poll, and a poll shows only the latest state, so
 * you may not see every state. A freed or invalid handle gives FAILED with the error
 * INVALID_HANDLE.
 */
uint32_t modio_dl_poll(modio_dl_handle handle, struct modio_dl_status *status);

/**
 * Tells a login that the player has agreed to the terms, so that the login goes on to fetch a
 * code.
 *
 * The call does nothing unless the login is in the state NEEDS_CONSENT. A freed or invalid handle
 * is ignored.
 */
void modio_dl_agree(modio_dl_handle handle);

/**
 * Frees a handle of any kind, without blocking. A freed or invalid handle, or 0, is ignored.
 *
 * The call invalidates every pointer that polls of this handle returned, so no other thread may
 * still be using those pointers. The library wipes its copies of the token from memory.
 *
 * A running login or hand-over is cancelled: its background thread closes the connection and ends.
 * If the player has already entered the code and the token has arrived, the login still stores
 * that token, and only a sign-out removes it. A running sign-out is not cancelled, and finishes in
 * the background.
 */
void modio_dl_free(modio_dl_handle handle);

/**
 * Starts a sign-out on a background thread, and returns its handle without blocking.
 *
 * The sign-out first deletes the stored token of the config's local_player, which works even
 * offline. Then the sign-out asks mod.io to revoke both that token and the config's saved_token.
 * Other local players stay signed in. You can poll the handle for the result, or free it at once,
 * because a sign-out finishes either way.
 *
 * SUCCEEDED means that the player has no stored token any more, and that neither the deleted token
 * nor saved_token still works. SUCCEEDED says nothing about a token that an earlier sign-out
 * deleted but could not revoke.
 *
 * When the sign-out ends, each screen that has this player signed in forgets its token, shows the
 * page "signed_out", and reports MODIO_DL_CHANGE_SIGNED_OUT once.
 *
 * Operations for the same player take effect in the order of your calls. Two operations are for
 * the same player if they use the same stored token, which depends on store_dir, local_player,
 * game_id and the API base URL. They are also for the same player if their saved_token is the same.
 *
 * - A login or a hand-over that you start after the sign-out waits, in the background, until the
 *   sign-out ends.
 * - A login or a hand-over that is still running from before the sign-out can no longer use its
 *   existing token, and does not store a new one.
 */
modio_dl_handle modio_dl_sign_out(const struct modio_dl_config *config);

/**
 * Starts a hand-over on a background thread, and returns its handle without blocking. A hand-over
 * passes the player's token to mod.io's C++ SDK or Unreal plugin.
 *
 * Shut the SDK down before this call, and initialise it again after the hand-over has ended. In
 * C++, modio_dl_sdk.hpp does the shutdown, the hand-over and the initialisation for you.
 *
 * The hand-over checks saved_token or the stored token in the same way as a login with NO_CODE.
 * Then the hand-over writes the token into the SDK's user file for sdk_session. If that file
 * already belongs to the same mod.io user, the rest of the file is kept. If the file belongs to
 * another user, only the location of the installed mods is kept.
 *
 * Poll the handle until the hand-over ends, and then free it. SUCCEEDED means that the file is on
 * disk, and the status then has the token and the user. After FAILED, the file is unchanged.
 */
modio_dl_handle modio_dl_hand_over(const struct modio_dl_config *config);

/**
 * Blocks for up to `timeout_ms` until all running sign-outs have ended. Returns how many sign-outs
 * are still running. The function does not wait for logins or hand-overs.
 *
 * Call this function when the game quits; a timeout of 1000 ms is enough. Exiting the process
 * interrupts a sign-out. On Linux and Android, the library's exit handler still waits up to a
 * second for the stored token to be deleted. On Windows, macOS and iOS, the token could stay on
 * disk.
 */
uint32_t modio_dl_wait_for_sign_outs(uint32_t timeout_ms);

/**
 * Frees every handle in the process, then blocks for up to `timeout_ms` until the operations'
 * background threads have ended. Returns how many of those threads are still running.
 *
 * This function also cancels running sign-outs, even those whose handles you have freed. A
 * cancelled sign-out still deletes the stored token, but might not revoke it.
 *
 * You do not need to call this function before you exit or unload the library. You can still start
 * new operations afterwards.
 */
uint32_t modio_dl_shutdown(uint32_t timeout_ms);

/**
 * Returns the name of a MODIO_DL_ERROR_ value, such as "rate_limited" for
 * MODIO_DL_ERROR_RATE_LIMITED, or "unknown" for any other number. The string is static.
 */
const char *modio_dl_error_name(uint32_t error);

/**
 * Returns a UI string in the player's language. The string is static, and is never NULL.
 *
 * `key` is either an error's name from modio_dl_error_name, or a string key of the login screen
 * such as "title", "connecting", "reconnecting", "retry", "cancel" or "sign_out". docs/texts.md
 * lists the string keys. An unknown `key` gives "".
 *
 * `language` is a locale, as in modio_dl_config. NULL or an unknown locale gives English.
 *
 * A UI string contains at most one placeholder, {0}, which you replace yourself.
 */
const char *modio_dl_text(const char *key, const char *language);

/**
 * Returns the version of the loaded library, in the same form as MODIO_DL_VERSION. The string is
 * static.
 */
const char *modio_dl_version(void);

/**
 * Opens a login screen, and returns its handle without blocking. The library decides what each
 * page shows, from agreeing to the terms to signing out. Your game only draws the pages.
 *
 * The screen starts a login at once, and ignores NO_CODE. The screen fetches the user's name even
 * without FETCH_USER, unless you set gateway_url without api_url. It offers a Sign out button if
 * you set store_dir.
 *
 * The function always returns a handle, which you must pass to modio_dl_free. If `config` is NULL
 * or invalid, the screen shows the page "sign_in_failed".
 */
modio_dl_handle modio_dl_screen_open(const struct modio_dl_config *config);

/**
 * Returns a screen's MODIO_DL_SCREEN_ value, and fills `page` unless `page` is NULL.
 *
 * Call this function once a frame. It does no I/O, and allocates nothing while the page is
 * unchanged. Each poll invalidates the pointers from the previous poll of the same screen.
 *
 * CONTINUED and CANCELLED are not final, so your game may keep showing the screen. The result
 * returns to OPEN when the player presses a button such as Retry or Sign out. The result also
 * stops being CONTINUED when the player is signed out from elsewhere in your game.
 *
 * A handle that does not belong to an open screen gives CANCELLED, with no items and no changes.
 */
uint32_t modio_dl_screen_poll(modio_dl_handle handle, struct modio_dl_page *page);

/**
 * Tells a screen that the player has pressed the button whose item key is `key`. When the player
 * presses Back (Esc, or B on a gamepad), pass the page's `back` field as `key`. The function does
 * not block.
 *
 * The press is ignored if the button is disabled, or is not on the page that you last polled.
 * Cancel is ignored once the token has arrived.
 *
 * An accidental double press must not cancel a login or agree to the terms. A press is therefore
 * ignored for 0.4 s after each of these events:
 *
 * - the previous accepted press;
 * - the poll that first showed the terms;
 * - the opening of the screen, except that "continue" is accepted at once.
 */
void modio_dl_screen_press(modio_dl_handle handle, const char *key);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MODIO_DL_H */
