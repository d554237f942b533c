/* Assertions and helpers for the C and C++ tests and the benchmarks. `cargo xtask test` starts the
 * servers that they talk to, and passes each address in an environment variable. */
#ifndef CHECK_H
#define CHECK_H

#ifdef _MSC_VER
#define _CRT_SECURE_NO_WARNINGS
#define __thread __declspec(thread)
#endif
#ifdef _WIN32
#include <windows.h>
#else
#include <poll.h>
#endif
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <modio_dl.h>

#define CHECK(condition) \
  do { \
    if (!(condition)) { \
      fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
      exit(1); \
    } \
  } while (0)

#define RUN(test) (printf("%s\n", #test), fflush(stdout), test())
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* How long a test waits before it gives up. It allows for Valgrind on a busy machine. */
#define TEST_TIMEOUT_MS 60000

static inline void sleep_ms(int ms) {
#ifdef _WIN32
  Sleep((DWORD)ms);
#else
  poll(NULL, 0, ms);
#endif
}

static inline int equal(const char *a, const char *b) { return strcmp(a, b) == 0; }

static inline const char *required_env(const char *name) {
  const char *value = getenv(name);
  if (!value) fprintf(stderr, "%s is not set\n", name);
  CHECK(value);
  return value;
}

/* Returns a config for the simulator, which plays the scenario `steps` from its start. The config's
 * gateway_url is valid until this thread calls the function again. */
static inline modio_dl_config simulator_config(const char *steps) {
  static __thread char url[256];
  static __thread unsigned run;
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
  snprintf(url, sizeof url, "%s?play=%s&run=%u", required_env("VALID_URL"), steps, run++);
  config.game_id = 3;
  config.gateway_url = url;
  config.api_url = required_env("API_URL");
  config.ca_pem = required_env("VALID_CA");
  config.connect_timeout_ms = 2 * TEST_TIMEOUT_MS;
  return config;
}

/* Returns an api_url at which the simulator behaves as with `--api-fault FAULT`. The string is valid
 * until this thread calls the function again. */
static inline const char *api_url_with_fault(const char *fault) {
  static __thread char url[256];
  snprintf(url, sizeof url, "%s?api-fault=%s", required_env("API_URL"), fault);
  return url;
}

#ifndef LOADS_THE_LIBRARY_ITSELF
/* Polls until the operation reaches `state`. The test fails if the operation first ends in another
 * state, or asks for consent. */
static inline modio_dl_status await_state(modio_dl_handle handle, uint32_t state) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  for (int waited = 0; modio_dl_poll(handle, &status) != state; waited++) {
    if (status.state >= MODIO_DL_STATE_SUCCEEDED || waited > TEST_TIMEOUT_MS) {
      fprintf(stderr, "wanted state %u, got %u: %s\n", state, status.state, status.message);
      exit(1);
    }
    sleep_ms(1);
  }
  return status;
}

/* Polls until the screen shows the page called `name`. */
static inline modio_dl_page await_page(modio_dl_handle screen, const char *name) {
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  for (int waited = 0; modio_dl_screen_poll(screen, &page), !equal(page.name, name); waited++, sleep_ms(1)) {
    if (waited == TEST_TIMEOUT_MS) fprintf(stderr, "wanted %s, got %s: %s\n", name, page.name, page.status->message);
    CHECK(waited < TEST_TIMEOUT_MS);
  }
  return page;
}

/* Waits out the screen's debounce of 0.4 s, then presses a button. */
static inline void press(modio_dl_handle screen, const char *key) {
  sleep_ms(450);
  modio_dl_screen_press(screen, key);
}

static inline void expect_success(const modio_dl_config *config) {
  modio_dl_handle login = modio_dl_start(config);
  CHECK(strncmp(await_state(login, MODIO_DL_STATE_SUCCEEDED).access_token, "simulated.", 10) == 0);
  modio_dl_free(login);
}

static inline void expect_failure(const modio_dl_config *config, uint32_t error, const char *message_part) {
  modio_dl_handle login = modio_dl_start(config);
  modio_dl_status status = await_state(login, MODIO_DL_STATE_FAILED);
  if (status.error != error || !strstr(status.message, message_part)) {
    fprintf(stderr, "wanted %s with \"%s\", got %s: %s\n", modio_dl_error_name(error), message_part,
            modio_dl_error_name(status.error), status.message);
    exit(1);
  }
  CHECK(!*status.code && !*status.access_token);
  modio_dl_free(login);
}
#endif

#endif
