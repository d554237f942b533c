/* The client of the Python tests, started by Probe in support.py. It runs one operation and prints
 * each new status as a line of tab-separated name=value pairs.
 *
 * The arguments are name=value pairs too. They are the config's fields and these options:
 *   sign_out=1       run a sign-out in place of a login
 *   first_poll_ms=N  wait this long before the first poll
 *   free_at_code=1   free the handle as soon as a code is shown
 *   hide_token=1     do not print the token, which would leave a copy in the output buffer
 *
 * Input controls the running probe. A newline agrees to the terms. An `r` frees the handle and
 * starts the operation again in the same process, as a game's Retry button does. */
#include "../c/check.h"

static int argument_count;
static char **arguments;

/* Returns the value of the argument `name`, or "" if there is no such argument. */
static const char *text(const char *name) {
  size_t length = strlen(name);
  for (int i = 1; i < argument_count; i++) {
    if (!strncmp(arguments[i], name, length) && arguments[i][length] == '=') return arguments[i] + length + 1;
  }
  return "";
}

static uint32_t number(const char *name) { return (uint32_t)strtoul(text(name), NULL, 10); }

#define TEXT(name) printf(#name "=%s\t", status->name)
#define NUMBER(name) printf(#name "=%lld\t", (long long)status->name)

static void print(const modio_dl_status *status) {
  NUMBER(state), NUMBER(code_expires_at), NUMBER(token_expires_at), NUMBER(user_id);
  NUMBER(http_status), NUMBER(error_ref), NUMBER(retry_after_s), NUMBER(remembered);
  TEXT(code), TEXT(login_url), TEXT(display_url), TEXT(direct_url), TEXT(username), TEXT(message);
  if (!number("hide_token")) TEXT(access_token);
  TEXT(agree_label), TEXT(decline_label);
  printf("terms_text=");
  for (const char *at = status->terms_text; *at; at++) putchar(*at == '\n' ? '|' : *at);
  printf("\tlinks=");
  for (uint32_t i = 0; i < status->link_count; i++) printf("%s <%s>", status->links[i].text, status->links[i].url);
  printf("\terror=%s\n", modio_dl_error_name(status->error));
  fflush(stdout);
}

/* Runs the operation once. Returns the character of input that ended the run. */
static int run(const modio_dl_config *config) {
  modio_dl_handle login = number("sign_out") ? modio_dl_sign_out(config) : modio_dl_start(config);
  sleep_ms((int)number("first_poll_ms"));

  uint32_t last_state = number("free_at_code") ? MODIO_DL_STATE_WAITING_FOR_PLAYER : MODIO_DL_STATE_SUCCEEDED;
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  int input = 0;
  for (uint32_t printed = 1; status.state != last_state && input != 'r'; printed = status.revision) {
    sleep_ms(1);
    input = poll(&(struct pollfd){.events = POLLIN}, 1, 0) > 0 ? getchar() : 0;
    if (input == '\n') modio_dl_agree(login);
    modio_dl_poll(login, &status);
    if (status.revision != printed || status.state == MODIO_DL_STATE_FAILED) print(&status);
    if (status.state == MODIO_DL_STATE_FAILED) break;
  }
  modio_dl_free(login);
  printf("workers=%u\n", modio_dl_shutdown(10000));
  fflush(stdout);
  /* Stay alive, so that a test can inspect this process's memory or ask for a restart. */
  return input == 'r' ? input : getchar();
}

int main(int argc, char **argv) {
  argument_count = argc;
  arguments = argv;
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
#define SET(name, kind) config.name = kind(#name)
  SET(game_id, number), SET(environment, number), SET(flags, number), SET(heartbeat_ms, number);
  SET(connect_timeout_ms, number), SET(login_timeout_ms, number);
  SET(gateway_url, text), SET(api_url, text), SET(ca_pem, text), SET(proxy_url, text);
  SET(language, text), SET(platform, text), SET(portal, text), SET(saved_token, text);
  SET(store_dir, text), SET(api_key, text);
  while (run(&config) == 'r') {}
  return 0;
}
