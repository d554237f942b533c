/* The life of a token: first login, a restart, sign-out, and a code again.
 * It keeps the token in a plain file. docs/tokens.md says where a game should keep it. */
#include "terminal.h"

#ifndef _WIN32
#include <sys/stat.h>
#endif

#define TOKEN_FILE "modio-token.txt"

static const char *load_token(void) {
  static char token[17 * 1024];
  return read_file(TOKEN_FILE, token, sizeof token);
}

static void save_token(const char *token) {
  FILE *file = fopen(TOKEN_FILE, "w");
  if (!file || fprintf(file, "%s\n", token) < 0 || fclose(file) != 0) {
    perror(TOKEN_FILE);
    exit(1);
  }
}

/* Polls until the handle has succeeded. A failure exits and keeps the saved token: an outage
 * says nothing against it. */
static modio_dl_status finish(modio_dl_handle handle) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  uint32_t seen = 0;
  while (modio_dl_poll(handle, &status) != MODIO_DL_STATE_SUCCEEDED) {
    if (status.state == MODIO_DL_STATE_FAILED) {
      printf("  Failed. %s\n", status.message);
      exit(1);
    }
    if (status.revision != seen) {
      if (*status.code) printf("  Enter the code %s at %s\n", status.code, status.display_url);
      if (status.error) printf("  Reconnecting. %s\n", status.message);
    }
    seen = status.revision;
    wait_for_next_frame();
  }
  return status;
}

/* What a game does at every launch. With no token, or a dead one, it shows a code. */
static void launch(modio_dl_config config) {
  config.saved_token = load_token();
  config.flags = MODIO_DL_FLAG_FETCH_USER;
  modio_dl_handle login = modio_dl_start(&config);
  modio_dl_status status = finish(login);
  save_token(status.access_token);
  printf("  Signed in as %s\n", status.user_id ? status.username : "a mod.io user");
  modio_dl_free(login);
}

static void sign_out(modio_dl_config config) {
  config.saved_token = load_token();
  modio_dl_handle request = modio_dl_sign_out(&config);
  finish(request);
  modio_dl_free(request);
  remove(TOKEN_FILE);
  printf("  Signed out\n");
}

int main(int argc, char **argv) {
  modio_dl_config config = config_from_arguments(argc, argv);
#ifndef _WIN32
  umask(077); /* Only this user may read the token. */
#endif
  printf("First launch\n");
  launch(config);
  printf("Restart\n");
  launch(config);
  printf("Sign out\n");
  sign_out(config);
  printf("Next launch\n");
  launch(config);
  sign_out(config);
  return 0;
}
