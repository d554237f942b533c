/* Signs a player in with the low-level login API: it asks for consent, shows the code, and waits for
 * the token. Run it with --help to see its arguments. */
#include "terminal.h"

static void draw(const modio_dl_status *status, const char *language) {
  switch (status->state) {
  case MODIO_DL_STATE_CONNECTING:
    if (status->error) print_error("Reconnecting", status, language);
    else printf("Connecting...\n");
    break;
  case MODIO_DL_STATE_WAITING_FOR_PLAYER:
    printf("Enter the code %s at %s\n", status->code, status->display_url);
    printf("or scan this for %s\n", status->direct_url);
    print_qr(status->qr_pixels, status->qr_size);
    break;
  case MODIO_DL_STATE_SUCCEEDED:
    if (status->user_id) printf("Hello, %s.\n", status->username);
    printf("Signed in. Token: %.8s...\n", status->access_token);
    break;
  case MODIO_DL_STATE_FAILED:
    print_error("Failed", status, language);
    break;
  }
}

int main(int argc, char **argv) {
  modio_dl_config config = config_from_arguments(argc, argv);
  /* Fetching the user is a REST call, so with a custom gateway_url it needs api_url too. */
  if (config.api_url || !config.gateway_url) config.flags |= MODIO_DL_FLAG_FETCH_USER;
  modio_dl_handle login = modio_dl_start(&config);

  modio_dl_status status = MODIO_DL_STATUS_INIT;
  uint32_t drawn_revision = 0;
  while (status.state != MODIO_DL_STATE_SUCCEEDED && status.state != MODIO_DL_STATE_FAILED) {
    wait_for_next_frame();
    modio_dl_poll(login, &status);
    if (status.revision != drawn_revision) draw(&status, config.language);
    drawn_revision = status.revision;
    if (status.state == MODIO_DL_STATE_NEEDS_CONSENT) {
      if (!terms_dialog(&status)) break;
      modio_dl_agree(login);
    }
  }

  modio_dl_free(login);
  return status.state == MODIO_DL_STATE_SUCCEEDED ? 0 : 1;
}
