/*
 * modio-dl: signs a player in to mod.io with a short code. Unofficial. MIT OR Apache-2.0.
 *
 *     modio_dl_config config = MODIO_DL_CONFIG_INIT;
 *     config.game_id = 3;
 *     config.store_dir = user_data_folder;       // The player signs in once.
 *     config.api_key = "your key";
 *     config.flags = MODIO_DL_FLAG_ASK_CONSENT;  // mod.io's terms come before a code.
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
 *     // When it has ended, or to cancel or decline:
 *     modio_dl_free(login);
 *
 * Or let the library decide a whole login screen, from the terms to signing out, and only draw it:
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
 *     if (page.changes & MODIO_DL_CHANGE_CLOSED) modio_dl_free(screen); // Last: it ends the page's pointers.
 *
 * modio_dl_hand_over then gives the player to mod.io's C++ SDK or Unreal plugin.
 *
 * Any function may be called from any thread, and only modio_dl_shutdown and
 * modio_dl_wait_for_sign_outs wait. Call the latter before you exit if a sign-out may be running.
 * There are no callbacks. The library prints nothing and installs no signal handler. It writes only
 * into store_dir, and in a hand-over the SDK's file. Once a login has started it stays in memory,
 * so dlclose and FreeLibrary are always safe.
 *
 * Strings are UTF-8 and end in a NUL. The config, the status and the page only ever grow at the end,
 * and the library touches no more than struct_size bytes, so a program works with every later release.
 */

#ifndef MODIO_DL_H
#define MODIO_DL_H

/* Generated from src/ffi by `cargo xtask header`. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/** The version of this header. modio_dl_version gives that of the library. */
#define MODIO_DL_VERSION "0.4.0"
#define MODIO_DL_VERSION_MAJOR 0
#define MODIO_DL_VERSION_MINOR 4
#define MODIO_DL_VERSION_PATCH 0

/** Initialises a modio_dl_config: struct_size set, the rest zero. */
#define MODIO_DL_CONFIG_INIT \
  { sizeof(modio_dl_config), 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, \
    NULL, NULL, NULL, NULL }

/** Initialises a modio_dl_status: struct_size set, the rest zero. */
#define MODIO_DL_STATUS_INIT \
  { sizeof(modio_dl_status), 0, 0, NULL, NULL, NULL, NULL, 0, NULL, 0, NULL, 0, 0, NULL, NULL, \
    0, NULL, 0, 0, 0, NULL, NULL, NULL, NULL, 0, 0 }

/** Initialises a modio_dl_page: struct_size set, the rest zero. */
#define MODIO_DL_PAGE_INIT { sizeof(modio_dl_page), 0, NULL, NULL, 0, NULL, NULL, NULL, 0, NULL }

/**
 * modio_dl_config.environment: mod.io.
 */
#define MODIO_DL_ENV_LIVE 0

/**
 * modio_dl_config.environment: test.mod.io.
 */
#define MODIO_DL_ENV_TEST 1

/**
 * When a code dies, fail with CONNECTION_LOST or EXPIRED instead of fetching another.
 */
#define MODIO_DL_FLAG_NO_RENEW 1

/**
 * After a new token, try to fetch its user. The login succeeds whether or not that works.
 */
#define MODIO_DL_FLAG_FETCH_USER 2

/**
 * For a game's launch: with no token that works, fail with NOT_SIGNED_IN instead of asking for a
 * code. With no token at all, no network is used.
 */
#define MODIO_DL_FLAG_NO_CODE 4

/**
 * Before the first code, fetch mod.io's terms and wait in NEEDS_CONSENT. It needs api_key. mod.io
 * requires this agreement, so leave the flag off only if your game has it already.
 */
#define MODIO_DL_FLAG_ASK_CONSENT 8

/**
 * There is no code to show. If `error` is set, it says why the login is connecting again.
 */
#define MODIO_DL_STATE_CONNECTING 0

/**
 * Show the code. It may be replaced or withdrawn at any later poll.
 */
#define MODIO_DL_STATE_WAITING_FOR_PLAYER 1

/**
 * Final. A login has its `access_token`; a sign-out has forgotten and revoked its token.
 */
#define MODIO_DL_STATE_SUCCEEDED 2

/**
 * Final. See `error` and `message`.
 */
#define MODIO_DL_STATE_FAILED 3

/**
 * Not final, and only with ASK_CONSENT. Show the terms, then call modio_dl_agree, or to decline,
 * modio_dl_free. No connection is held, and no time runs.
 */
#define MODIO_DL_STATE_NEEDS_CONSENT 4

/**
 * Nothing has gone wrong.
 */
#define MODIO_DL_ERROR_NONE 0

/**
 * The config is null or has a wrong field, which the message names.
 */
#define MODIO_DL_ERROR_INVALID_CONFIG 1

/**
 * The handle was freed, or never given out.
 */
#define MODIO_DL_ERROR_INVALID_HANDLE 2

/**
 * The server could not be reached.
 */
#define MODIO_DL_ERROR_NETWORK 3

/**
 * The proxy could not be reached, or refused the tunnel.
 */
#define MODIO_DL_ERROR_PROXY 4

/**
 * The server's certificate or TLS version was not accepted.
 */
#define MODIO_DL_ERROR_TLS 5

/**
 * No code, or no reply, came in time.
 */
#define MODIO_DL_ERROR_TIMEOUT 6

/**
 * mod.io refused the request. See `http_status` and `error_ref`.
 */
#define MODIO_DL_ERROR_REFUSED 7

/**
 * mod.io asks the client to wait. See `retry_after_s`.
 */
#define MODIO_DL_ERROR_RATE_LIMITED 8

/**
 * The server sent something that is unsafe to act on, or past a limit.
 */
#define MODIO_DL_ERROR_PROTOCOL 9

/**
 * The connection dropped or went silent.
 */
#define MODIO_DL_ERROR_CONNECTION_LOST 10

/**
 * The player did not finish in time.
 */
#define MODIO_DL_ERROR_EXPIRED 11

/**
 * The process is out of threads or descriptors, or the library has a bug.
 */
#define MODIO_DL_ERROR_INTERNAL 12

/**
 * With NO_CODE, and for a hand-over: there is no token that works.
 */
#define MODIO_DL_ERROR_NOT_SIGNED_IN 13

/**
 * A sign-out could not read or remove the stored token, or a hand-over could not read or write
 * the SDK's file.
 */
#define MODIO_DL_ERROR_STORAGE 14

/**
 * modio_dl_screen_poll: keep drawing the screen.
 */
#define MODIO_DL_SCREEN_OPEN 0

/**
 * The player is signed in, has seen as whom, and pressed Continue.
 */
#define MODIO_DL_SCREEN_CONTINUED 1

/**
 * The player cancelled or declined, or the handle is not that of a screen.
 */
#define MODIO_DL_SCREEN_CANCELLED 2

/**
 * modio_dl_page.changes: draw the page afresh, and move the focus. The first poll has it.
 */
#define MODIO_DL_CHANGE_PAGE 1

/**
 * An item has another text or `enabled`, as in a countdown. It is set with PAGE too.
 */
#define MODIO_DL_CHANGE_TEXTS 2

/**
 * The page's status has a token. Copy it.
 */
#define MODIO_DL_CHANGE_SIGNED_IN 4

/**
 * The player pressed Sign out. Stop using the token.
 */
#define MODIO_DL_CHANGE_SIGNED_OUT 8

/**
 * The player pressed Continue or Cancel, or declined. Act on it last, since a free ends the page.
 */
#define MODIO_DL_CHANGE_CLOSED 16

/**
 * modio_dl_item.kind: the same on every page.
 */
#define MODIO_DL_ITEM_TITLE 0

/**
 * What is happening.
 */
#define MODIO_DL_ITEM_HEADLINE 1

/**
 * A sentence.
 */
#define MODIO_DL_ITEM_TEXT 2

/**
 * mod.io's terms: long, and to be shown whole.
 */
#define MODIO_DL_ITEM_TERMS 3

/**
 * The address that the player types.
 */
#define MODIO_DL_ITEM_URL 4

/**
 * The code that the player types.
 */
#define MODIO_DL_ITEM_CODE 5

/**
 * Draw qr_pixels of the page's status here. It has no text.
 */
#define MODIO_DL_ITEM_QR 6

/**
 * Small print.
 */
#define MODIO_DL_ITEM_NOTE 7

/**
 * When it is pressed, open its `url` in a browser.
 */
#define MODIO_DL_ITEM_LINK 8

/**
 * When it is pressed, pass its `key` to modio_dl_screen_press.
 */
#define MODIO_DL_ITEM_BUTTON 9

/**
 * Names whatever you started. It is never 0 and never reused, so a stale one is harmless.
 */
typedef uint64_t modio_dl_handle;

/**
 * The options of whatever you start. Start from MODIO_DL_CONFIG_INIT.
 *
 * Zero, NULL and "" mean the default. White space and a byte-order mark around a string are
 * ignored. You own the struct and its strings; they need only outlive the call that takes them.
 */
typedef struct modio_dl_config {
  /**
   * sizeof(modio_dl_config), as you compiled it.
   */
  uint32_t struct_size;
  /**
   * The game's number, from the admin section of its page on mod.io. Required.
   */
  uint64_t game_id;
  /**
   * A MODIO_DL_ENV_ value. It decides the default URLs.
   */
  uint32_t environment;
  /**
   * Replaces the gateway: wss://, or ws:// to a loopback host.
   */
  const char *gateway_url;
  /**
   * Replaces the REST base: https://, or http:// to a loopback host. With gateway_url set,
   * whatever calls the REST API needs this too, so that a token never goes to the wrong service:
   * saved_token, store_dir, FETCH_USER and ASK_CONSENT.
   */
  const char *api_url;
  /**
   * PEM text of one or more further trusted roots. Verification cannot be turned off.
   */
  const char *ca_pem;
  /**
   * `http://[user:password@]host:port`, always used if given. The default comes from
   * HTTPS_PROXY and NO_PROXY, in either letter case, and then from Windows' settings. A
   * loopback host has none by default.
   */
  const char *proxy_url;
  /**
   * The player's locale as the system, an engine or Steam spells it, such as "pt_BR". No value
   * is an error, in any encoding. Accept-Language gets the nearest of mod.io's codes, or else
   * the value if it is a well-formed language list.
   */
  const char *language;
  /**
   * Optional, and sent as X-Modio-Platform. mod.io knows windows, mac, linux, android, ios, oculus,
   * xboxone, xboxseriesx, ps4, ps5, switch, switch2, source, windowsserver and linuxserver.
   */
  const char *platform;
  /**
   * Optional, and sent as X-Modio-Portal: the store that the game came from. mod.io knows apple,
   * discord, epicgames, facebook, gog, google, itchio, nintendo, psn, sso, steam and xboxlive.
   */
  const char *portal;
  /**
   * A token that the game kept itself. A login tries it in place of the stored one, and stores
   * it if it works.
   */
  const char *saved_token;
  /**
   * One deadline from the name lookup to the code. Default 10 s.
   */
  uint32_t connect_timeout_ms;
  /**
   * The whole login, renewals included, from the agreement if there is one. Default 15 min.
   */
  uint32_t login_timeout_ms;
  /**
   * From 15000 to 25000. Default 20 s.
   */
  uint32_t heartbeat_ms;
  /**
   * MODIO_DL_FLAG_ bits. Unknown bits are refused.
   */
  uint32_t flags;
  /**
   * A folder of the game's own, one for each local player, which is created if need be. The
   * token is kept there, so that the player signs in once. It is taken literally: "~" and
   * variables are not expanded, so "~/x" makes a folder named "~".
   */
  const char *store_dir;
  /**
   * For ASK_CONSENT: the game's key, from the API part of that admin section. It only reads and
   * begins logins, so it may ship in the game. It appears in no message.
   */
  const char *api_key;
  /**
   * Only a hand-over reads it, and requires it: what you give mod.io's SDK as
   * InitializeOptions.User. It is used verbatim, white space included, as one folder's name.
   */
  const char *sdk_session;
  /**
   * Only a hand-over reads it: replaces the system's folder in which the SDK keeps "mod.io". It
   * is required on Android, where it is Context.getFilesDir().
   */
  const char *sdk_root;
} modio_dl_config;

/**
 * A page that the terms refer to. It must open in a browser.
 */
typedef struct modio_dl_link {
  /**
   * What the player reads.
   */
  const char *text;
  /**
   * https, or http to loopback.
   */
  const char *url;
} modio_dl_link;

/**
 * A snapshot of a login. Start from MODIO_DL_STATUS_INIT.
 *
 * After a poll no string is NULL; an absent one is "". The library owns what the pointers lead
 * to, and never changes it. Every pointer stays valid, across later polls and on any thread,
 * until the handle is freed by modio_dl_free or modio_dl_shutdown. The status of a
 * modio_dl_page lasts only as long as that page.
 */
typedef struct modio_dl_status {
  /**
   * sizeof(modio_dl_status), as you compiled it. A poll leaves it alone.
   */
  uint32_t struct_size;
  /**
   * A MODIO_DL_STATE_ value.
   */
  uint32_t state;
  /**
   * Grows whenever anything here changes. Never 0.
   */
  uint32_t revision;
  /**
   * What the player types. This and the fields down to qr_size are set only while
   * WAITING_FOR_PLAYER.
   */
  const char *code;
  /**
   * The page that takes the code.
   */
  const char *login_url;
  /**
   * The page's address as a player should read it.
   */
  const char *display_url;
  /**
   * The page with the code filled in.
   */
  const char *direct_url;
  /**
   * Unix seconds on this device's clock, or 0 if unknown.
   */
  int64_t code_expires_at;
  /**
   * direct_url as a QR code of qr_size * qr_size bytes: one a module, 0 dark, 255 light, top
   * row first, quiet zone included. NULL when there is no code.
   */
  const uint8_t *qr_pixels;
  /**
   * The width and the height of qr_pixels.
   */
  uint32_t qr_size;
  /**
   * Set when a login has SUCCEEDED. Copy it: freeing the handle wipes it.
   */
  const char *access_token;
  /**
   * Unix seconds as mod.io sent them, or 0 if unknown, as for a saved_token.
   */
  int64_t token_expires_at;
  /**
   * Set on SUCCEEDED where the user was fetched, else 0.
   */
  uint64_t user_id;
  /**
   * Chosen by the user: show it as plain text, never as markup or as a format string.
   */
  const char *username;
  /**
   * A picture of 100 by 100 pixels.
   */
  const char *avatar_url;
  /**
   * A MODIO_DL_ERROR_ value: why the login FAILED, or why it is CONNECTING again.
   */
  uint32_t error;
  /**
   * For your log: the cause and what to do, in English. It may quote the server.
   */
  const char *message;
  /**
   * From mod.io's Error Object or from the HTTP reply, else 0.
   */
  uint32_t http_status;
  /**
   * mod.io's own number for the error, else 0.
   */
  uint32_t error_ref;
  /**
   * How many seconds the server asked us to wait, else 0.
   */
  uint32_t retry_after_s;
  /**
   * mod.io's terms, whole, with their line breaks. Show them as plain text. This and the fields
   * down to link_count are set only in NEEDS_CONSENT.
   */
  const char *terms_text;
  /**
   * For the button that calls modio_dl_agree.
   */
  const char *agree_label;
  /**
   * For the button that calls modio_dl_free.
   */
  const char *decline_label;
  /**
   * The terms, the privacy policy, then any other that is required. NULL when there are none.
   */
  const struct modio_dl_link *links;
  /**
   * How many links there are.
   */
  uint32_t link_count;
  /**
   * 1 on SUCCEEDED if the token is in the store. If storing failed, `message` says why.
   */
  uint32_t remembered;
} modio_dl_status;

/**
 * One thing on a page. No string is NULL. Show each as plain text, never as markup.
 */
typedef struct modio_dl_item {
  /**
   * A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know.
   */
  uint32_t kind;
  /**
   * 0 for a button that waits out a rate limit, else 1. It should still take the focus.
   */
  uint32_t enabled;
  /**
   * Names it whatever the language. Links may share one, so it is no id for a widget.
   */
  const char *key;
  /**
   * Ready to show.
   */
  const char *text;
  /**
   * What took the place of {0}, so that you can use your own words for the key.
   */
  const char *value;
  /**
   * What a link opens.
   */
  const char *url;
} modio_dl_item;

/**
 * All that a screen shows. Start from MODIO_DL_PAGE_INIT.
 *
 * Its pointers, and those of its items and its status, last until the next poll or the free of
 * that screen. A press does not end them.
 */
typedef struct modio_dl_page {
  /**
   * sizeof(modio_dl_page), as you compiled it. A poll leaves it alone.
   */
  uint32_t struct_size;
  /**
   * Grows when anything here changes, and with each press that counts. Never 0.
   */
  uint32_t revision;
  /**
   * Such as "terms" or "code". docs/screen.md lists them.
   */
  const char *name;
  /**
   * In reading order.
   */
  const struct modio_dl_item *items;
  /**
   * How many items there are.
   */
  uint32_t item_count;
  /**
   * The key of the button that takes the focus, or "".
   */
  const char *focus;
  /**
   * The key of the button that Back presses, or "".
   */
  const char *back;
  /**
   * What the page was made from. Never NULL. Its access_token is "" while nobody is signed in.
   */
  const struct modio_dl_status *status;
  /**
   * MODIO_DL_CHANGE_ bits, each once for each time that it happens. A poll with no page, or with
   * one too small for this field, loses none.
   */
  uint32_t changes;
  /**
   * The one of mod.io's 22 codes that the words are in, such as "ja". Pick a font and a direction
   * by it.
   */
  const char *language;
} modio_dl_page;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Starts to sign a player in, on one worker thread, and returns at once.
 *
 * `config` is copied, and may be NULL. There is always a handle, which you must pass to
 * modio_dl_free: a bad config polls as FAILED with INVALID_CONFIG. Any thread.
 */
modio_dl_handle modio_dl_start(const struct modio_dl_config *config);

/**
 * Returns the present MODIO_DL_STATE_ value and fills `status`, which may be NULL.
 *
 * It does no I/O, allocates nothing and never waits on the network. It is a snapshot, not a
 * queue, and the login runs whether or not you poll. A freed or invented handle gives FAILED
 * with INVALID_HANDLE. Any thread.
 */
uint32_t modio_dl_poll(modio_dl_handle handle, struct modio_dl_status *status);

/**
 * Says that the player has agreed to the terms, and the login goes on. Never waits.
 *
 * In any state but NEEDS_CONSENT, and on a freed or invented handle, it does nothing. Any thread.
 */
void modio_dl_agree(modio_dl_handle handle);

/**
 * Frees a handle, and cancels it if it is still running. Never waits.
 *
 * The pointers from its polls become invalid, so no other thread may still be reading them. The
 * worker sends a Close frame and ends, and the library's copies of the token are wiped. A token
 * that has already come is still stored: only a sign-out undoes a login whose code was used. A
 * sign-out is not cancelled, and runs to its end. A freed or invented handle, or 0, is ignored.
 * Any thread.
 */
void modio_dl_free(modio_dl_handle handle);

/**
 * Starts to sign out, and returns at once.
 *
 * It removes the token from store_dir, even offline, and then revokes it and the saved_token. Poll
 * the handle like a login's, or free it at once. SUCCEEDED means that the store is empty, and that
 * neither of those two tokens works. It says nothing of a token that an earlier sign-out removed
 * and could not revoke.
 *
 * Whatever you start afterwards with that store or saved_token waits for its end. What you started
 * before, and still runs, loses its known token and stores no new one. `config` is copied. Any thread.
 */
modio_dl_handle modio_dl_sign_out(const struct modio_dl_config *config);

/**
 * Starts to hand the player over to mod.io's C++ SDK or Unreal plugin, and returns at once.
 *
 * The SDK must be stopped: in C++, modio_dl_sdk.hpp does the whole restart round this call.
 * It checks the saved_token or the stored one as a NO_CODE login does, and writes it into
 * the SDK's file for sdk_session. The same player keeps all that is there, and another gets
 * nothing but the folder of the mods. Poll the handle to its end, and free it. SUCCEEDED shows the
 * token and the user, and means that the file is on disk; after FAILED it is as it was.
 * `config` is copied. Any thread.
 */
modio_dl_handle modio_dl_hand_over(const struct modio_dl_config *config);

/**
 * Call this as the game quits. It waits up to `timeout_ms` for running sign-outs, and for nothing else.
 *
 * An exit ends a sign-out where it stands, so on Windows, macOS and iOS "sign out and quit" would
 * leave the token on disk. A second is enough. Returns how many still run. Any thread.
 */
uint32_t modio_dl_wait_for_sign_outs(uint32_t timeout_ms);

/**
 * Frees every handle in the process, then waits up to `timeout_ms` for the workers to end.
 *
 * Returns how many still run. It stops a running sign-out, freed or not, which then removes the
 * stored token but may not revoke it. An exit or an unload needs no shutdown. modio_dl_start works
 * again afterwards. Any thread.
 */
uint32_t modio_dl_shutdown(uint32_t timeout_ms);

/**
 * The last part of a MODIO_DL_ERROR_ name in lower case, such as "rate_limited", or "unknown".
 *
 * The string is static. Any thread.
 */
const char *modio_dl_error_name(uint32_t error);

/**
 * A sentence or a word for players, in their language. Never NULL.
 *
 * `key` is an error's name from modio_dl_error_name, or a word of a login screen such as "title",
 * "connecting", "reconnecting", "retry", "cancel" or "sign_out"; docs/texts.md lists them. An
 * unknown key gives "". `language` is a locale as in the config. An unknown one, and NULL, is
 * English. A text has at most one placeholder, {0}. The string is static. Any thread.
 */
const char *modio_dl_text(const char *key, const char *language);

/**
 * The library's version, in the form of MODIO_DL_VERSION.
 *
 * The string is static. Any thread.
 */
const char *modio_dl_version(void);

/**
 * Opens a whole login screen, from the terms to signing out, which you only draw.
 *
 * It starts a login at once. It ignores NO_CODE, fetches the user where it has a REST base, and
 * offers to sign out if there is a store_dir. `config` is copied, and a bad one shows as the page
 * of a failure. There is always a handle, which you must pass to modio_dl_free. Any thread.
 */
modio_dl_handle modio_dl_screen_open(const struct modio_dl_config *config);

/**
 * Fills `page`, which may be NULL, and returns a MODIO_DL_SCREEN_ value.
 *
 * CONTINUED and CANCELLED last until a later press goes on, so a game may leave the screen up. It
 * does no I/O, and allocates nothing while the page is unchanged. Any other handle than a live
 * screen's gives CANCELLED, with no items and no changes. Any thread, but a poll ends the last one's
 * pointers.
 */
uint32_t modio_dl_screen_poll(modio_dl_handle handle,
                              struct modio_dl_page *page);

/**
 * Reports a press of the button with this key. For Back, pass the page's `back`. Never waits.
 *
 * It does nothing if the button is not on the last polled page, or is disabled. A double press must
 * not cancel a login or agree to terms, so it also does nothing within 0.4 s of the last press that
 * counted, of the poll that first showed the terms or, but for "continue", of the opening. A cancel
 * does nothing once the token has come. Any thread.
 */
void modio_dl_screen_press(modio_dl_handle handle, const char *key);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MODIO_DL_H */
