/* Shows how a game uses the token store: the first login, a restart, a sign-out, and the launch after
 * the sign-out. Run it with --help to see its arguments. */
#include "terminal.h"

/* Polls a login or a sign-out until it ends, prints its result, and frees its handle. */
static void poll_until_finished(modio_dl_handle handle, const char *language) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  uint32_t last_revision = 0;
  while (modio_dl_poll(handle, &status) != MODIO_DL_STATE_SUCCEEDED) {
    if (status.error == MODIO_DL_ERROR_NOT_SIGNED_IN) {
      printf("  Nobody is signed in\n");
      break;
    }
    if (status.state == MODIO_DL_STATE_FAILED) {
      print_error("  Failed", &status, language);
      exit(1);
    }
    if (status.state == MODIO_DL_STATE_NEEDS_CONSENT) {
      if (!terms_dialog(&status)) exit(1);
      modio_dl_agree(handle);
    }
    if (status.revision != last_revision) {
      if (*status.code) printf("  Enter the code %s at %s\n", status.code, status.display_url);
      if (status.error) print_error("  Reconnecting", &status, language);
    }
    last_revision = status.revision;
    wait_for_next_frame();
  }
  if (*status.access_token) {
    printf("  Signed in as %s\n", status.user_id ? status.username : "a mod.io user");
    if (!status.remembered) printf("  Log: %s\n", status.message);
  }
  modio_dl_free(handle);
}

/* Checks for a stored token without showing any UI, as a game does at every launch. */
static void launch(modio_dl_config config) {
  config.flags |= MODIO_DL_FLAG_NO_CODE;
  poll_until_finished(modio_dl_start(&config), config.language);
}

int main(int argc, char **argv) {
  modio_dl_config config = config_from_arguments(argc, argv);
  /* A game would use a folder in the user's data directory. */
  config.store_dir = make_git_ignored_folder("modio-store");
  config.flags |= MODIO_DL_FLAG_FETCH_USER;

  printf("First launch\n");
  launch(config);
  printf("Sign in\n");
  poll_until_finished(modio_dl_start(&config), config.language);
  printf("Restart\n");
  launch(config);
  printf("Sign out\n");
  poll_until_finished(modio_dl_sign_out(&config), config.language);
  printf("Next launch\n");
  launch(config);
  return 0;
}
