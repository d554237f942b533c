/* A complete renderer for the login screen, in a terminal. It draws each item of the current page, and
 * tells the library about each press. The release packages ship it as bin/modio-dl-screen.
 *
 * Its output never contains the token or the API key, so it is safe to paste into a bug report. */
#include "keyboard.h"

/* The buttons and the countdown share the last line, so that a tick redraws only that line.
 * The countdown is the only note that has a value. */
static int is_on_last_line(const modio_dl_item *item) {
  return item->kind == MODIO_DL_ITEM_BUTTON || (item->kind == MODIO_DL_ITEM_NOTE && *item->value);
}

static void draw_item(const modio_dl_item *item, const modio_dl_status *status) {
  switch (item->kind) {
  case MODIO_DL_ITEM_TITLE: case MODIO_DL_ITEM_HEADLINE: case MODIO_DL_ITEM_TEXT: printf("%s\n", item->text); break;
  case MODIO_DL_ITEM_TERMS: printf("\n%s\n\n", item->text); break;
  case MODIO_DL_ITEM_URL: case MODIO_DL_ITEM_CODE: printf("    %s\n", item->text); break;
  case MODIO_DL_ITEM_NOTE: printf("(%s)\n", item->text); break;
  case MODIO_DL_ITEM_QR: print_qr(status->qr_pixels, status->qr_size); break;
  case MODIO_DL_ITEM_LINK: printf("%s: %s\n", item->text, item->url); break;
  }
}

/* Draws all of the page except its last line. The QR code and its link come before the text, so that
 * the code to type stays visible in a short window. */
static void draw(const modio_dl_page *page) {
  printf("\n--- %s\n", page->name);
  for (int early = 1; early >= 0; early--) {
    for (uint32_t i = 0; i < page->item_count; i++) {
      uint32_t kind = page->items[i].kind;
      int is_early = kind == MODIO_DL_ITEM_TITLE || kind == MODIO_DL_ITEM_QR || (kind == MODIO_DL_ITEM_LINK && page->status->qr_size);
      if (is_early == early && !is_on_last_line(&page->items[i])) draw_item(&page->items[i], page->status);
    }
  }
  if (*page->status->message) printf("Log: %s\n", page->status->message);
}

/* Draws the buttons and the countdown. With `overwrite`, it replaces the line that it drew before, and
 * then puts the cursor back where the player is typing. */
static void draw_last_line(const modio_dl_page *page, int overwrite) {
  int number = 0;
  if (overwrite) printf("\0337\033[A\r\033[K\033[?7l");
  for (uint32_t i = 0; i < page->item_count; i++) {
    const modio_dl_item *item = &page->items[i];
    if (item->kind == MODIO_DL_ITEM_BUTTON) printf("[%d] %s  ", ++number, item->text);
    else if (is_on_last_line(item)) printf("(%s)  ", item->text);
  }
  fputs(overwrite ? "\033[?7h\0338" : "\n", stdout);
}

/* Returns the item key of the button with this number, or "" if there is no such button. */
static const char *button_key_for(const modio_dl_page *page, int number) {
  for (uint32_t i = 0, count = 0; i < page->item_count; i++) {
    if (page->items[i].kind == MODIO_DL_ITEM_BUTTON && (int)++count == number) return page->items[i].key;
  }
  /* When the input has ended, press Back on any page that would otherwise wait for a press forever. */
  uint32_t state = page->status->state;
  int needs_a_press = state != MODIO_DL_STATE_CONNECTING && state != MODIO_DL_STATE_WAITING_FOR_PLAYER;
  return number == END_OF_INPUT && needs_a_press ? page->back : "";
}

int main(int argc, char **argv) {
  modio_dl_config config = config_from_arguments(argc, argv);
  /* A game would use a folder in the user's data directory. The token store makes REST calls, so with a
   * custom gateway_url it needs api_url too. */
  if (config.api_url || !config.gateway_url) config.store_dir = make_git_ignored_folder("modio-store");
  printf("modio-dl %s. Type a button's number, then Enter.\n", modio_dl_version());
  if (config.store_dir) printf("The token is kept in the folder %s until you sign out.\n", config.store_dir);
  modio_dl_handle screen = modio_dl_screen_open(&config);

  modio_dl_page page = MODIO_DL_PAGE_INIT;
  uint32_t outcome;
  while (outcome = modio_dl_screen_poll(screen, &page), !(page.changes & MODIO_DL_CHANGE_CLOSED)) {
    if (page.changes & MODIO_DL_CHANGE_PAGE) {
      discard_typed_input();
      draw(&page);
      draw_last_line(&page, 0);
    }
    int number = next_number();
    if (number >= 0) draw_last_line(&page, 0);
    else if (page.changes == MODIO_DL_CHANGE_TEXTS && output_is_terminal()) draw_last_line(&page, 1);
    modio_dl_screen_press(screen, button_key_for(&page, number));
    /* At MODIO_DL_CHANGE_SIGNED_IN, a game would copy page.status->access_token. */
    wait_for_next_frame();
  }
  modio_dl_free(screen);
  return outcome == MODIO_DL_SCREEN_CONTINUED ? 0 : 1;
}
