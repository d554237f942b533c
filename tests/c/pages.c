/* Tests the screen's pages and presses against the simulator. The unit tests in src/screen cover
 * the same rules without a network. */
#include "check.h"

/* Waits for a page and compares it with `keys`, which lists the item keys after the title and then,
 * in parentheses, the page's `focus` and `back`. */
static void expect_page(modio_dl_handle screen, const char *name, const char *keys) {
  modio_dl_page page = await_page(screen, name);
  char got[512];
  int length = 0;
  CHECK(page.items[0].kind == MODIO_DL_ITEM_TITLE && page.status->struct_size == sizeof *page.status);
  for (uint32_t i = 1; i < page.item_count; i++) length += snprintf(got + length, sizeof got - length, "%s ", page.items[i].key);
  snprintf(got + length, sizeof got - length, "(%s, %s)", page.focus, page.back);
  if (!equal(got, keys)) fprintf(stderr, "%s has: %s\n", name, got);
  CHECK(equal(got, keys));
}

static modio_dl_config config_with_store(const char *steps) {
  modio_dl_config config = simulator_config(steps);
  config.store_dir = required_env("STORE_DIR");
  return config;
}

static void from_the_terms_to_signing_out(void) {
  modio_dl_config config = config_with_store("refuse,wait,approve:0");
  config.flags = MODIO_DL_FLAG_ASK_CONSENT | MODIO_DL_FLAG_NO_CODE;
  config.api_key = "key";
  config.language = "de";
  modio_dl_handle screen = modio_dl_screen_open(&config);
  expect_page(screen, "terms", "terms terms_link terms_link terms_addresses agree decline (agree, decline)");
  press(screen, "decline");
  CHECK(modio_dl_screen_poll(screen, NULL) == MODIO_DL_SCREEN_CANCELLED);
  expect_page(screen, "cancelled", "cancelled retry cancel (retry, cancel)");
  press(screen, "retry");
  CHECK(strstr(await_page(screen, "terms").items[3].url, "/privacy"));
  press(screen, "agree");
  expect_page(screen, "sign_in_failed", "sign_in_failed refused error_name retry cancel (retry, cancel)");
  press(screen, "retry");
  expect_page(screen, "code", "go_to url enter_code code qr expires_in open_browser cancel (cancel, cancel)");
  press(screen, "cancel");
  await_page(screen, "cancelled");
  press(screen, "retry");

  expect_page(screen, "signed_in", "signed_in_as continue sign_out (continue, continue)");
  press(screen, "continue");
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  CHECK(modio_dl_screen_poll(screen, &page) == MODIO_DL_SCREEN_CONTINUED && page.status->remembered);
  CHECK(equal(page.items[1].text, "Angemeldet als Simulated Pl\xc3\xa4yer"));
  CHECK(equal(page.items[1].value, page.status->username));
  char token[256];
  uint32_t revision = page.status->revision;
  press(screen, page.items[3].key);
  snprintf(token, sizeof token, "%s", page.status->access_token); /* A press invalidates no pointer. */
  CHECK(*token && modio_dl_screen_poll(screen, &page) == MODIO_DL_SCREEN_OPEN);
  CHECK(!*page.status->access_token && page.status->revision > revision);
  expect_page(screen, "signed_out", "signed_out sign_in cancel (sign_in, cancel)");
  press(screen, "sign_in");
  await_page(screen, "terms");
  modio_dl_free(screen);

  config.saved_token = token;
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no longer");
}

static void a_refused_token_can_be_signed_out(void) {
  modio_dl_config config = config_with_store("approve:0,wait");
  expect_success(&config);
  config.api_url = api_url_with_fault("outage");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  expect_page(screen, "sign_in_failed", "sign_in_failed refused error_name retry sign_out cancel (retry, cancel)");
  /* On the second try the token store is empty. That try fails only because the screen kept a copy of
   * the token, and tries to revoke it again. */
  for (int turn = 0; turn < 2; turn++) {
    press(screen, turn ? "retry" : "sign_out");
    expect_page(screen, "sign_out_failed", "sign_out_failed refused error_name retry sign_in cancel (retry, cancel)");
  }
  press(screen, "sign_in");
  await_page(screen, "code");
  modio_dl_free(screen);
}

static void a_sign_out_outlasts_its_screen(void) {
  char token[256];
  modio_dl_config config = config_with_store("approve:0");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  snprintf(token, sizeof token, "%s", await_page(screen, "signed_in").status->access_token);
  press(screen, "sign_out");
  modio_dl_free(screen);
  config.saved_token = token;
  config.flags = MODIO_DL_FLAG_NO_CODE;
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no longer");
}

static void it_is_too_late_to_cancel_once_the_token_has_come(void) {
  modio_dl_config config = simulator_config("approve:0");
  config.api_url = api_url_with_fault("stall");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  expect_page(screen, "signing_in", "signing_in (, )");
  press(screen, "cancel");
  CHECK(modio_dl_screen_poll(screen, NULL) == MODIO_DL_SCREEN_OPEN);
  modio_dl_free(screen);
}

static void with_no_store_and_no_api_base_url_the_player_can_still_continue(void) {
  modio_dl_config config = simulator_config("approve:0");
  config.api_url = NULL;
  modio_dl_handle screen = modio_dl_screen_open(&config);
  expect_page(screen, "signed_in", "signed_in continue (continue, continue)");
  modio_dl_free(screen);
}

/* Polls like a program compiled against 0.3, whose modio_dl_page ends before `changes`. */
static void await_without_changes(modio_dl_handle screen, const char *name) {
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  page.struct_size = offsetof(modio_dl_page, changes);
  for (int waited = 0; modio_dl_screen_poll(screen, &page), !equal(page.name, name); waited++, sleep_ms(1)) {
    CHECK(waited < TEST_TIMEOUT_MS);
  }
  CHECK(!page.changes && !page.language);
}

static uint32_t poll_changes(modio_dl_handle screen) {
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  modio_dl_screen_poll(screen, &page);
  return page.changes;
}

static void each_change_comes_once_and_none_is_lost(void) {
  const uint32_t drawn = MODIO_DL_CHANGE_PAGE | MODIO_DL_CHANGE_TEXTS;
  modio_dl_config config = config_with_store("approve:0");
  config.language = "ar_EG";
  modio_dl_handle screen = modio_dl_screen_open(&config);
  await_without_changes(screen, "signed_in");
  modio_dl_screen_press(screen, "continue");
  CHECK(modio_dl_screen_poll(screen, NULL) == MODIO_DL_SCREEN_CONTINUED);
  CHECK(poll_changes(screen) == (drawn | MODIO_DL_CHANGE_SIGNED_IN | MODIO_DL_CHANGE_CLOSED) && !poll_changes(screen));
  modio_dl_page page = await_page(screen, "signed_in");
  CHECK(equal(page.language, "ar") && equal(page.items[1].value, page.status->username));
  CHECK(strstr(page.items[1].text, "\xe2\x81\xa8Simulated Pl\xc3\xa4yer\xe2\x81\xa9"));

  press(screen, "sign_out");
  await_without_changes(screen, "signed_out");
  press(screen, "sign_in");
  await_without_changes(screen, "signed_in");
  CHECK(poll_changes(screen) == (drawn | MODIO_DL_CHANGE_SIGNED_OUT));
  CHECK(poll_changes(screen) == MODIO_DL_CHANGE_SIGNED_IN && !poll_changes(screen));
  press(screen, "sign_out");
  modio_dl_free(screen);
  CHECK(!poll_changes(screen));
}

/* The gateway answers 11074, which means that the player has not agreed to the current terms. */
static void retry_shows_the_terms_if_the_gateway_wants_consent(void) {
  modio_dl_config config = simulator_config("no-consent,wait");
  config.api_key = "key";
  config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  modio_dl_handle screen = modio_dl_screen_open(&config);
  await_page(screen, "terms");
  press(screen, "agree");
  CHECK(await_page(screen, "sign_in_failed").status->error_ref == 11074);
  press(screen, "retry");
  await_page(screen, "terms");
  press(screen, "agree");
  await_page(screen, "code");
  modio_dl_free(screen);
}

/* The REST API refuses the stored token with 11074, so Retry fails in the same way. The player's way out
 * is to sign out, and then to sign in, which shows the terms. */
static void mod_io_can_ask_for_the_terms_again(void) {
  modio_dl_config config = config_with_store("approve:0,wait");
  expect_success(&config);
  config.api_url = api_url_with_fault("no-consent");
  config.api_key = "key";
  config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  modio_dl_handle screen = modio_dl_screen_open(&config);
  CHECK(await_page(screen, "sign_in_failed").status->error_ref == 11074);
  uint32_t revision = await_page(screen, "sign_in_failed").status->revision;
  press(screen, "retry");
  const modio_dl_status *retried = await_page(screen, "sign_in_failed").status;
  CHECK(retried->revision > revision && retried->error_ref == 11074);
  press(screen, "sign_out");
  await_page(screen, "signed_out");
  press(screen, "sign_in");
  CHECK(equal(await_page(screen, "terms").language, "en"));
  press(screen, "agree");
  await_page(screen, "code");
  modio_dl_free(screen);
}

static void a_bad_config_and_a_wrong_handle_are_harmless(void) {
  modio_dl_config config = simulator_config("wait");
  config.language = "de";
  config.flags = 1024;
  modio_dl_handle screen = modio_dl_screen_open(&config), login = modio_dl_start(NULL);
  CHECK(equal(await_page(screen, "sign_in_failed").items[5].text, "Abbrechen"));
  modio_dl_screen_press(screen, NULL);
  modio_dl_screen_press(screen, "\xff");
  press(screen, "retry");
  CHECK(strstr(await_page(screen, "sign_in_failed").status->message, "flags"));
  CHECK(await_state(screen, MODIO_DL_STATE_FAILED).error == MODIO_DL_ERROR_INVALID_HANDLE);
  modio_dl_page shorter = MODIO_DL_PAGE_INIT;
  shorter.struct_size = offsetof(modio_dl_page, status) + 1;
  CHECK(modio_dl_screen_poll(screen, &shorter) == MODIO_DL_SCREEN_OPEN && shorter.back && !shorter.status);
  modio_dl_free(screen);

  const modio_dl_handle wrong[] = {0, screen, login};
  for (size_t i = 0; i < COUNT(wrong); i++) {
    modio_dl_page page = MODIO_DL_PAGE_INIT;
    modio_dl_screen_press(wrong[i], "cancel");
    CHECK(modio_dl_screen_poll(wrong[i], &page) == MODIO_DL_SCREEN_CANCELLED && !page.item_count);
    CHECK(!*page.name && !*page.back && page.status->error == MODIO_DL_ERROR_INVALID_HANDLE);
  }
  CHECK(await_page(modio_dl_screen_open(NULL), "sign_in_failed").status->error == MODIO_DL_ERROR_INVALID_CONFIG);
}

int main(void) {
  RUN(from_the_terms_to_signing_out);
  RUN(a_refused_token_can_be_signed_out);
  RUN(a_sign_out_outlasts_its_screen);
  RUN(it_is_too_late_to_cancel_once_the_token_has_come);
  RUN(with_no_store_and_no_api_base_url_the_player_can_still_continue);
  RUN(each_change_comes_once_and_none_is_lost);
  RUN(retry_shows_the_terms_if_the_gateway_wants_consent);
  RUN(mod_io_can_ask_for_the_terms_again);
  RUN(a_bad_config_and_a_wrong_handle_are_harmless);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  return 0;
}
