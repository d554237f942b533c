/* Tests logins against the simulator. The program is portable, so it also runs under Wine. */
#include "check.h"

#include <time.h>

static void a_code_then_a_token_in_both_dialects(void) {
  for (int plugin = 0; plugin < 2; plugin++) {
    modio_dl_config config = simulator_config(plugin ? "approve:700" : "approve:700&dialect=page");
    modio_dl_handle login = modio_dl_start(&config);
    modio_dl_status code = await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
    modio_dl_status token = await_state(login, MODIO_DL_STATE_SUCCEEDED);

    /* The first status is read after the state has changed, because its pointers must stay valid. */
    char direct_url[256];
    snprintf(direct_url, sizeof direct_url, "%s?code=%s", code.login_url, code.code);
    CHECK(strlen(code.code) == 5 && equal(code.direct_url, direct_url));
    CHECK(equal(code.display_url, code.login_url + strlen("http://")));
    CHECK(plugin ? llabs(code.code_expires_at - time(NULL) - 300) < 60 : code.code_expires_at == 0);
    CHECK(code.qr_size >= 29 && code.qr_pixels[0] == 255 && code.qr_pixels[4 * code.qr_size + 4] == 0);
    CHECK(!*code.access_token && !*code.message && !code.error);

    CHECK(token.revision > code.revision && token.token_expires_at > time(NULL) && !token.user_id);
    CHECK(!*token.code && !*token.login_url && !*token.direct_url && !token.qr_pixels && !token.qr_size);
    modio_dl_free(login);
  }
}

static void an_invalid_code_is_withdrawn_and_renewed(void) {
  const struct { const char *steps; uint32_t error; } cases[] = {
      {"reset:700,wait", MODIO_DL_ERROR_CONNECTION_LOST},
      {"close:700,wait", MODIO_DL_ERROR_CONNECTION_LOST},
      {"expire:2,wait", MODIO_DL_ERROR_EXPIRED},
  };
  for (size_t i = 0; i < COUNT(cases); i++) {
    modio_dl_config config = simulator_config(cases[i].steps);
    modio_dl_handle login = modio_dl_start(&config);
    modio_dl_status first = await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
    modio_dl_status between = await_state(login, MODIO_DL_STATE_CONNECTING);
    modio_dl_status second = await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
    CHECK(between.error == cases[i].error && *between.message && !*between.code && !between.qr_size);
    CHECK(!equal(first.code, second.code) && !second.error);
    modio_dl_free(login);

    config = simulator_config(cases[i].steps);
    config.flags = MODIO_DL_FLAG_NO_RENEW;
    expect_failure(&config, cases[i].error, "");
  }
  modio_dl_config config = simulator_config("reset:50,outage,approve:0");
  expect_success(&config);
}

static void each_failure_has_its_error(void) {
  const struct { const char *steps; uint32_t error, http_status, error_ref, retry_after_s; } cases[] = {
      {"refuse", MODIO_DL_ERROR_REFUSED, 403, 11098, 0},
      {"outage", MODIO_DL_ERROR_REFUSED, 503, 10000, 0},
      {"deny:0", MODIO_DL_ERROR_REFUSED, 403, 11098, 0},
      {"deny:0&dialect=page", MODIO_DL_ERROR_REFUSED, 403, 11098, 0},
      {"close:0,refuse", MODIO_DL_ERROR_REFUSED, 403, 11098, 0},
      {"rate-limit:7", MODIO_DL_ERROR_RATE_LIMITED, 429, 11008, 7},
      {"rate-limit:0", MODIO_DL_ERROR_RATE_LIMITED, 429, 11008, 60},
      {"bad-code", MODIO_DL_ERROR_PROTOCOL, 0, 0, 0},
  };
  for (size_t i = 0; i < COUNT(cases); i++) {
    modio_dl_config config = simulator_config(cases[i].steps);
    modio_dl_handle login = modio_dl_start(&config);
    modio_dl_status status = await_state(login, MODIO_DL_STATE_FAILED);
    CHECK(status.error == cases[i].error && status.http_status == cases[i].http_status);
    CHECK(status.error_ref == cases[i].error_ref && status.retry_after_s == cases[i].retry_after_s);
    modio_dl_free(login);
  }
  modio_dl_config config = simulator_config("wait");
  config.login_timeout_ms = 1500;
  expect_failure(&config, MODIO_DL_ERROR_EXPIRED, "did not finish");
  config.gateway_url = required_env("CLOSED_URL");
  config.login_timeout_ms = 0;
  expect_failure(&config, MODIO_DL_ERROR_NETWORK, "Could not connect");
}

static void a_stall_at_any_step_can_be_cancelled_and_times_out(void) {
  const struct { const char *url, *steps, *message_part; } stalls[] = {
      {getenv("STALLED_CONNECT_URL"), "wait", "connecting to"},
      {required_env("STALLED_TLS_URL"), "wait", "TLS handshake"},
      {NULL, "stall-upgrade", "waiting for a reply"},
      {NULL, "stall", "waiting for a code"},
  };
  /* Only a Linux kernel can be made to stall a connect on loopback. */
  for (size_t i = stalls[0].url ? 0 : 1; i < COUNT(stalls); i++) {
    modio_dl_config config = simulator_config(stalls[i].steps);
    if (stalls[i].url) config.gateway_url = stalls[i].url;
    modio_dl_handle stalled = modio_dl_start(&config);
    /* The message of an identical login that times out shows at which step the first one is stalled. */
    config.connect_timeout_ms = 1500;
    expect_failure(&config, MODIO_DL_ERROR_TIMEOUT, stalls[i].message_part);
    CHECK(modio_dl_poll(stalled, NULL) == MODIO_DL_STATE_CONNECTING);
    modio_dl_free(stalled);
    CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  }
  modio_dl_config config = simulator_config("silence");
  modio_dl_handle waiting = modio_dl_start(&config);
  await_state(waiting, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  modio_dl_free(waiting);
  CHECK(modio_dl_shutdown(15000) == 0); /* The heartbeat alone would take longer to end the worker. */
}

static void a_game_supplied_token_works_until_it_is_signed_out(void) {
  modio_dl_config config = simulator_config("approve:0");
  config.flags = MODIO_DL_FLAG_FETCH_USER;
  modio_dl_handle first = modio_dl_start(&config);
  modio_dl_status fresh = await_state(first, MODIO_DL_STATE_SUCCEEDED);
  CHECK(fresh.user_id == 1001 && equal(fresh.username, "Simulated Pl\xc3\xa4yer") && *fresh.avatar_url);

  char saved[256];
  snprintf(saved, sizeof saved, " %s\r\n", fresh.access_token);
  config = simulator_config("refuse");
  config.saved_token = saved;
  modio_dl_handle second = modio_dl_start(&config);
  modio_dl_status restored = await_state(second, MODIO_DL_STATE_SUCCEEDED);
  CHECK(equal(restored.access_token, fresh.access_token) && restored.user_id == 1001);

  for (int i = 0; i < 2; i++) {
    CHECK(!*await_state(modio_dl_sign_out(&config), MODIO_DL_STATE_SUCCEEDED).access_token);
  }
  config = simulator_config("approve:0");
  config.saved_token = saved;
  modio_dl_handle third = modio_dl_start(&config);
  CHECK(!equal(await_state(third, MODIO_DL_STATE_SUCCEEDED).access_token, fresh.access_token));
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}

static void a_failing_api_loses_no_token(void) {
  const struct { const char *fault; uint32_t error; } cases[] = {
      {"outage", MODIO_DL_ERROR_REFUSED},
      {"rate-limit", MODIO_DL_ERROR_RATE_LIMITED},
      {"no-user", MODIO_DL_ERROR_PROTOCOL},
      {"stall", MODIO_DL_ERROR_TIMEOUT},
  };
  for (size_t i = 0; i < COUNT(cases); i++) {
    modio_dl_config config = simulator_config("approve:0");
    config.api_url = api_url_with_fault(cases[i].fault);
    config.connect_timeout_ms = 2000;
    config.flags = MODIO_DL_FLAG_FETCH_USER;
    expect_success(&config);
    config.saved_token = "saved";
    expect_failure(&config, cases[i].error, "");
  }
}

static modio_dl_config config_with_consent(const char *steps) {
  modio_dl_config config = simulator_config(steps);
  config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  config.api_key = "key";
  return config;
}

static void the_terms_come_once_and_before_the_code(void) {
  modio_dl_config config = config_with_consent("reset:50,approve:0");
  modio_dl_handle login = modio_dl_start(&config);
  modio_dl_status terms = await_state(login, MODIO_DL_STATE_NEEDS_CONSENT);
  modio_dl_agree(login);
  CHECK(modio_dl_poll(login, NULL) != MODIO_DL_STATE_NEEDS_CONSENT);
  modio_dl_status token = await_state(login, MODIO_DL_STATE_SUCCEEDED);
  modio_dl_agree(login);
  CHECK(await_state(login, MODIO_DL_STATE_SUCCEEDED).revision == token.revision);

  CHECK(strstr(terms.terms_text, "simulated") && strchr(terms.terms_text, '\n') && !*terms.code);
  CHECK(equal(terms.agree_label, "Agree") && equal(terms.decline_label, "Decline") && terms.link_count == 2);
  CHECK(equal(terms.links[0].text, "Simulated terms") && strstr(terms.links[1].url, "/privacy"));
  CHECK(!*token.terms_text && !*token.agree_label && !token.links && !token.link_count);

  config.saved_token = token.access_token;
  expect_success(&config);
  config.saved_token = "rejected";
  await_state(modio_dl_start(&config), MODIO_DL_STATE_NEEDS_CONSENT);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}

static void without_the_terms_there_is_no_code(void) {
  modio_dl_config config = config_with_consent("approve:0");
  config.api_url = api_url_with_fault("bad-key");
  expect_failure(&config, MODIO_DL_ERROR_REFUSED, "api_key");
  config.flags |= MODIO_DL_FLAG_NO_CODE;
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, "");
  config.api_key = NULL;
  expect_failure(&config, MODIO_DL_ERROR_INVALID_CONFIG, "api_key");
}

static void bad_certificates_fail(void) {
  const char *const servers[][2] = {
      {"UNTRUSTED_URL", "UNTRUSTED_CA"}, {"EXPIRED_URL", "EXPIRED_CA"}, {"MISNAMED_URL", "MISNAMED_CA"}};
  modio_dl_config config = simulator_config("approve:0");
  config.ca_pem = NULL;
  expect_failure(&config, MODIO_DL_ERROR_TLS, "localhost");
  for (size_t i = 0; i < COUNT(servers); i++) {
    config.gateway_url = required_env(servers[i][0]);
    config.ca_pem = required_env(servers[i][1]);
    expect_failure(&config, MODIO_DL_ERROR_TLS, "localhost");
  }
}

static void ca_pem_may_be_a_messy_bundle(void) {
  char bundle[8192], with_crlf[16384], *end = with_crlf;
  snprintf(bundle, sizeof bundle, "\xef\xbb\xbf%s\n# Ours:\n%s", required_env("EXPIRED_CA"), required_env("VALID_CA"));
  for (const char *at = bundle; *at; at++) {
    if (*at == '\n') *end++ = '\r';
    *end++ = *at;
  }
  *end = '\0';
  modio_dl_config config = simulator_config("approve:0");
  config.ca_pem = with_crlf;
  expect_success(&config);
  config.ca_pem = "-----BEGIN CERTIFICATE-----\nAQID\n-----END CERTIFICATE-----\n";
  expect_failure(&config, MODIO_DL_ERROR_INVALID_CONFIG, "ca_pem");
}

int main(void) {
  RUN(a_code_then_a_token_in_both_dialects);
  RUN(an_invalid_code_is_withdrawn_and_renewed);
  RUN(each_failure_has_its_error);
  RUN(a_stall_at_any_step_can_be_cancelled_and_times_out);
  RUN(a_game_supplied_token_works_until_it_is_signed_out);
  RUN(a_failing_api_loses_no_token);
  RUN(the_terms_come_once_and_before_the_code);
  RUN(without_the_terms_there_is_no_code);
  RUN(bad_certificates_fail);
  RUN(ca_pem_may_be_a_messy_bundle);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  return 0;
}
