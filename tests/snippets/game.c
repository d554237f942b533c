/* A minimal game that the suite `snippets` wraps around each C snippet of the manual. The suite puts
 * the snippet's set-up, its per-frame code and its clean-up at the three numbered markers. */
#include "snippets/game.h"

/* A snippet may declare its own `config`, which shadows this one. */
#pragma GCC diagnostic ignored "-Wshadow"
modio_dl_config config = MODIO_DL_CONFIG_INIT;

int draw(const modio_dl_item *item, const modio_dl_status *status) { return !*status->message && would_press(item->key); }
int terms_dialog(const modio_dl_status *status) { return *status->terms_text != '\0'; }
void show(const char *text) { CHECK(*text); }
void show_code(const char *code, const char *url) { CHECK(*code && *url); }

int main(void) {
  config.game_id = 3;
  user_data_folder = required_env("STORE_DIR");
  @0@
  while (next_frame()) {
    @1@
  }
  @2@
  return 0;
}
