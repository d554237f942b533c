/* Pins the released ABI on 64-bit targets: struct layouts, constants and function signatures. Add
 * a line for each addition. A change to an existing offset or number breaks users' programs. */
#include "check.h"

#define FIELD(type, name, offset, size) \
  CHECK(offsetof(type, name) == offset && sizeof(((type *)0)->name) == size)
#define CONFIG(name, offset, size) FIELD(modio_dl_config, name, offset, size)
#define STATUS(name, offset, size) FIELD(modio_dl_status, name, offset, size)
#define ERROR_IS(constant, number, name) \
  CHECK(MODIO_DL_ERROR_##constant == number && equal(modio_dl_error_name(number), name))

int main(void) {
  CONFIG(struct_size, 0, 4);
  CONFIG(game_id, 8, 8);
  CONFIG(environment, 16, 4);
  CONFIG(gateway_url, 24, 8);
  CONFIG(api_url, 32, 8);
  CONFIG(ca_pem, 40, 8);
  CONFIG(proxy_url, 48, 8);
  CONFIG(language, 56, 8);
  CONFIG(platform, 64, 8);
  CONFIG(portal, 72, 8);
  CONFIG(saved_token, 80, 8);
  CONFIG(connect_timeout_ms, 88, 4);
  CONFIG(login_timeout_ms, 92, 4);
  CONFIG(heartbeat_ms, 96, 4);
  CONFIG(flags, 100, 4);
  CONFIG(store_dir, 104, 8);
  CONFIG(api_key, 112, 8);
  CONFIG(sdk_session, 120, 8);
  CONFIG(sdk_root, 128, 8);
  CONFIG(local_player, 136, 8);

  STATUS(struct_size, 0, 4);
  STATUS(state, 4, 4);
  STATUS(revision, 8, 4);
  STATUS(code, 16, 8);
  STATUS(login_url, 24, 8);
  STATUS(display_url, 32, 8);
  STATUS(direct_url, 40, 8);
  STATUS(code_expires_at, 48, 8);
  STATUS(qr_pixels, 56, 8);
  STATUS(qr_size, 64, 4);
  STATUS(access_token, 72, 8);
  STATUS(token_expires_at, 80, 8);
  STATUS(user_id, 88, 8);
  STATUS(username, 96, 8);
  STATUS(avatar_url, 104, 8);
  STATUS(error, 112, 4);
  STATUS(message, 120, 8);
  STATUS(http_status, 128, 4);
  STATUS(error_ref, 132, 4);
  STATUS(retry_after_s, 136, 4);
  STATUS(terms_text, 144, 8);
  STATUS(agree_label, 152, 8);
  STATUS(decline_label, 160, 8);
  STATUS(links, 168, 8);
  STATUS(link_count, 176, 4);
  STATUS(remembered, 180, 4);

  FIELD(modio_dl_link, text, 0, 8);
  FIELD(modio_dl_link, url, 8, 8);
  CHECK(sizeof(modio_dl_link) == 16);

  FIELD(modio_dl_item, kind, 0, 4);
  FIELD(modio_dl_item, enabled, 4, 4);
  FIELD(modio_dl_item, key, 8, 8);
  FIELD(modio_dl_item, text, 16, 8);
  FIELD(modio_dl_item, value, 24, 8);
  FIELD(modio_dl_item, url, 32, 8);
  CHECK(sizeof(modio_dl_item) == 40);

  FIELD(modio_dl_page, struct_size, 0, 4);
  FIELD(modio_dl_page, revision, 4, 4);
  FIELD(modio_dl_page, name, 8, 8);
  FIELD(modio_dl_page, items, 16, 8);
  FIELD(modio_dl_page, item_count, 24, 4);
  FIELD(modio_dl_page, focus, 32, 8);
  FIELD(modio_dl_page, back, 40, 8);
  FIELD(modio_dl_page, status, 48, 8);
  FIELD(modio_dl_page, changes, 56, 4);
  FIELD(modio_dl_page, language, 64, 8);

  modio_dl_page page = MODIO_DL_PAGE_INIT;
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  CHECK(config.struct_size == 144 && status.struct_size == 184 && page.struct_size == 72);

  CHECK(MODIO_DL_ENV_LIVE == 0 && MODIO_DL_ENV_TEST == 1);
  CHECK(MODIO_DL_FLAG_NO_RENEW == 1 && MODIO_DL_FLAG_FETCH_USER == 2);
  CHECK(MODIO_DL_FLAG_NO_CODE == 4 && MODIO_DL_FLAG_ASK_CONSENT == 8);
  CHECK(MODIO_DL_STATE_CONNECTING == 0 && MODIO_DL_STATE_WAITING_FOR_PLAYER == 1);
  CHECK(MODIO_DL_STATE_SUCCEEDED == 2 && MODIO_DL_STATE_FAILED == 3);
  CHECK(MODIO_DL_STATE_NEEDS_CONSENT == 4);
  CHECK(MODIO_DL_SCREEN_OPEN == 0 && MODIO_DL_SCREEN_CONTINUED == 1 && MODIO_DL_SCREEN_CANCELLED == 2);
  CHECK(MODIO_DL_ITEM_TITLE == 0 && MODIO_DL_ITEM_HEADLINE == 1 && MODIO_DL_ITEM_TEXT == 2);
  CHECK(MODIO_DL_ITEM_TERMS == 3 && MODIO_DL_ITEM_URL == 4 && MODIO_DL_ITEM_CODE == 5 && MODIO_DL_ITEM_QR == 6);
  CHECK(MODIO_DL_ITEM_NOTE == 7 && MODIO_DL_ITEM_LINK == 8 && MODIO_DL_ITEM_BUTTON == 9);
  CHECK(MODIO_DL_CHANGE_PAGE == 1 && MODIO_DL_CHANGE_TEXTS == 2 && MODIO_DL_CHANGE_SIGNED_IN == 4);
  CHECK(MODIO_DL_CHANGE_SIGNED_OUT == 8 && MODIO_DL_CHANGE_CLOSED == 16);
  ERROR_IS(NONE, 0, "none");
  ERROR_IS(INVALID_CONFIG, 1, "invalid_config");
  ERROR_IS(INVALID_HANDLE, 2, "invalid_handle");
  ERROR_IS(NETWORK, 3, "network");
  ERROR_IS(PROXY, 4, "proxy");
  ERROR_IS(TLS, 5, "tls");
  ERROR_IS(TIMEOUT, 6, "timeout");
  ERROR_IS(REFUSED, 7, "refused");
  ERROR_IS(RATE_LIMITED, 8, "rate_limited");
  ERROR_IS(PROTOCOL, 9, "protocol");
  ERROR_IS(CONNECTION_LOST, 10, "connection_lost");
  ERROR_IS(EXPIRED, 11, "expired");
  ERROR_IS(INTERNAL, 12, "internal");
  ERROR_IS(NOT_SIGNED_IN, 13, "not_signed_in");
  ERROR_IS(STORAGE, 14, "storage");
  CHECK(equal(modio_dl_error_name(UINT32_MAX), "unknown"));

  /* This initialiser stops compiling if a function's signature changes. */
  struct {
    uint64_t (*start)(const modio_dl_config *);
    uint64_t (*sign_out)(const modio_dl_config *);
    uint32_t (*poll)(uint64_t, modio_dl_status *);
    void (*free)(uint64_t);
    uint32_t (*shutdown)(uint32_t);
    const char *(*error_name)(uint32_t);
    const char *(*version)(void);
    void (*agree)(uint64_t);
    const char *(*text)(const char *, const char *);
    uint32_t (*wait_for_sign_outs)(uint32_t);
    uint64_t (*hand_over)(const modio_dl_config *);
    uint64_t (*screen_open)(const modio_dl_config *);
    uint32_t (*screen_poll)(uint64_t, modio_dl_page *);
    void (*screen_press)(uint64_t, const char *);
  } api = {modio_dl_start,    modio_dl_sign_out,   modio_dl_poll,   modio_dl_free,
           modio_dl_shutdown, modio_dl_error_name, modio_dl_version, modio_dl_agree,
           modio_dl_text,     modio_dl_wait_for_sign_outs, modio_dl_hand_over,
           modio_dl_screen_open, modio_dl_screen_poll, modio_dl_screen_press};

  char version[32];
  snprintf(version, sizeof version, "%d.%d.%d", MODIO_DL_VERSION_MAJOR, MODIO_DL_VERSION_MINOR,
           MODIO_DL_VERSION_PATCH);
  CHECK(equal(api.version(), MODIO_DL_VERSION) && equal(api.version(), version));
  return 0;
}
