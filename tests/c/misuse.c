/* Tests that the C API survives bad configs, bad handles, and structs from other versions. */
#include "check.h"

#define EXPECT_REFUSED(field, value) \
  do { \
    modio_dl_config config = simulator_config("wait"); \
    config.field = value; \
    modio_dl_handle login = modio_dl_start(&config); \
    modio_dl_status status = MODIO_DL_STATUS_INIT; \
    CHECK(modio_dl_poll(login, &status) == MODIO_DL_STATE_FAILED); \
    CHECK(status.error == MODIO_DL_ERROR_INVALID_CONFIG && strstr(status.message, #field)); \
    modio_dl_free(login); \
  } while (0)

static void a_bad_config_names_its_field(void) {
  static char huge[2 * 1024 * 1024];
  memset(huge, 'a', sizeof huge - 1);
  expect_failure(NULL, MODIO_DL_ERROR_INVALID_CONFIG, "config is null");
  EXPECT_REFUSED(struct_size, 0);
  EXPECT_REFUSED(game_id, 0);
  EXPECT_REFUSED(environment, 2);
  EXPECT_REFUSED(flags, 16);
  EXPECT_REFUSED(heartbeat_ms, 10000);
  EXPECT_REFUSED(gateway_url, "wss://localhost/\xff");
  EXPECT_REFUSED(api_url, "ftp://localhost");
  EXPECT_REFUSED(proxy_url, "socks5://localhost:1");
  EXPECT_REFUSED(ca_pem, "ca.pem");
  EXPECT_REFUSED(ca_pem, huge);
  EXPECT_REFUSED(platform, "a\r\nb: c");
  EXPECT_REFUSED(portal, "\xed\xa0\x80");
  EXPECT_REFUSED(saved_token, "\x80");
  EXPECT_REFUSED(api_key, "a\r\nb");
  EXPECT_REFUSED(local_player, "\xff");
  EXPECT_REFUSED(store_dir, "\xff");
  EXPECT_REFUSED(store_dir, huge + sizeof huge - 4098);

  modio_dl_config config = simulator_config("wait");
  CHECK(strstr(await_state(modio_dl_sign_out(&config), MODIO_DL_STATE_FAILED).message, "saved_token"));
  CHECK(await_state(modio_dl_sign_out(NULL), MODIO_DL_STATE_FAILED).error == MODIO_DL_ERROR_INVALID_CONFIG);
}

static void any_language_value_is_accepted(void) {
  static char huge[2 * 1024 * 1024];
  memset(huge, 'a', sizeof huge - 1);
  const char *const languages[] = {"Turkish_T\xfcrkiye.1254", "Norwegian Bokm\xc3\xa5l_Norway.1252", huge};
  for (size_t i = 0; i < COUNT(languages); i++) {
    modio_dl_config config = simulator_config("approve:0");
    config.language = languages[i];
    expect_success(&config);
    config.saved_token = "unknown";
    await_state(modio_dl_sign_out(&config), MODIO_DL_STATE_SUCCEEDED);
  }
  CHECK(equal(modio_dl_text("cancel", languages[0]), modio_dl_text("cancel", "tr")));
}

static void stale_and_invented_handles_are_harmless(void) {
  modio_dl_config config = simulator_config("wait");
  modio_dl_handle freed_by_shutdown = modio_dl_start(&config);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  modio_dl_handle freed = modio_dl_start(&config);
  modio_dl_free(freed);
  modio_dl_handle live = modio_dl_start(&config);

  const modio_dl_handle invalid[] = {0, 1, freed_by_shutdown, freed, live + 1, UINT64_MAX};
  for (size_t i = 0; i < COUNT(invalid); i++) {
    modio_dl_status status = MODIO_DL_STATUS_INIT;
    modio_dl_agree(invalid[i]);
    modio_dl_free(invalid[i]);
    CHECK(modio_dl_poll(invalid[i], NULL) == MODIO_DL_STATE_FAILED);
    CHECK(modio_dl_poll(invalid[i], &status) == MODIO_DL_STATE_FAILED && status.revision);
    CHECK(status.error == MODIO_DL_ERROR_INVALID_HANDLE && *status.message && !*status.code);
  }
  await_state(live, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  modio_dl_free(live);
}

static void a_config_may_be_shorter_or_longer(void) {
  modio_dl_config whole = simulator_config("approve:0");
  /* The struct ends in the middle of proxy_url, so the library must not read that field. The struct
   * is on the heap so that Valgrind notices a read past its end. */
  whole.struct_size = offsetof(modio_dl_config, proxy_url) + 4;
  whole.proxy_url = "socks5://localhost:1";
  void *shorter = malloc(whole.struct_size);
  expect_success(memcpy(shorter, &whole, whole.struct_size));
  free(shorter);

  struct { modio_dl_config known; char later[64]; } longer;
  memset(&longer, 0xff, sizeof longer);
  longer.known = simulator_config("approve:0");
  longer.known.struct_size = sizeof longer;
  expect_success(&longer.known);
}

/* Release 0.4's struct ends before local_player. It is on the heap so that Valgrind
 * notices a read past its end. */
static void a_config_from_0_4_signs_in_the_empty_local_player(void) {
  modio_dl_config config = simulator_config("approve:0");
  config.store_dir = required_env("STORE_DIR");
  config.local_player = "beyond the old struct";
  modio_dl_config old = config;
  old.struct_size = offsetof(modio_dl_config, local_player);
  void *exact_size = malloc(old.struct_size);
  expect_success(memcpy(exact_size, &old, old.struct_size));
  free(exact_size);

  old.flags = config.flags = MODIO_DL_FLAG_NO_CODE;
  expect_success(&old);
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no token");
  config.local_player = NULL;
  expect_success(&config);
}

static void a_status_may_be_shorter_or_longer(void) {
  modio_dl_handle login = modio_dl_start(NULL);
  for (uint32_t size = 0; size < sizeof(modio_dl_status) + 32; size++) {
    union { modio_dl_status status; unsigned char bytes[sizeof(modio_dl_status) + 32]; } buffer;
    memset(&buffer, 0xaa, sizeof buffer);
    buffer.status.struct_size = size;
    CHECK(modio_dl_poll(login, &buffer.status) == MODIO_DL_STATE_FAILED);
    CHECK(buffer.status.struct_size == size);
    for (size_t at = sizeof size; at < sizeof buffer; at++) {
      CHECK(buffer.bytes[at] == 0xaa || (at < size && at < sizeof(modio_dl_status)));
    }
    size_t error_end = offsetof(modio_dl_status, error) + sizeof(uint32_t);
    CHECK(buffer.status.error == (size >= error_end ? MODIO_DL_ERROR_INVALID_CONFIG : 0xaaaaaaaa));
  }
  modio_dl_free(login);
}

static void a_ui_string_is_never_null(void) {
  for (uint32_t error = 1; !equal(modio_dl_error_name(error), "unknown"); error++) {
    CHECK(*modio_dl_text(modio_dl_error_name(error), "ja"));
  }
  CHECK(equal(modio_dl_text("cancel", "de_DE.UTF-8"), "Abbrechen"));
  CHECK(equal(modio_dl_text("cancel", NULL), "Cancel") && equal(modio_dl_text("cancel", "\xff"), "Cancel"));
  CHECK(!*modio_dl_text(NULL, NULL) && !*modio_dl_text("none", "de") && !*modio_dl_text("\xff", "de"));
}

int main(void) {
  RUN(a_bad_config_names_its_field);
  RUN(any_language_value_is_accepted);
  RUN(stale_and_invented_handles_are_harmless);
  RUN(a_ui_string_is_never_null);
  RUN(a_config_may_be_shorter_or_longer);
  RUN(a_config_from_0_4_signs_in_the_empty_local_player);
  RUN(a_status_may_be_shorter_or_longer);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  return 0;
}
