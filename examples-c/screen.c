/* A whole login screen in the terminal: a loop over items, and a call for each press. It is
 * bin/modio-dl-screen in the archives. Its output never holds the token or the key. */
#include "keyboard.h"

static void draw(const modio_dl_page *page) {
  printf("\n\n--- %s\n", page->name);
  for (uint32_t i = 0; i < page->item_count; i++) {
    const modio_dl_item *item = &page->items[i];
    switch (item->kind) {
    case MODIO_DL_ITEM_TITLE: case MODIO_DL_ITEM_HEADLINE: case MODIO_DL_ITEM_TEXT: printf("%s\n", item->text); break;
    case MODIO_DL_ITEM_TERMS: printf("\n%s\n\n", item->text); break;
    case MODIO_DL_ITEM_URL: case MODIO_DL_ITEM_CODE: printf("    %s\n", item->text); break;
    case MODIO_DL_ITEM_QR: print_qr(page->status->qr_pixels, page->status->qr_size); break;
    case MODIO_DL_ITEM_LINK: printf("%s: %s\n", item->text, item->url); break;
    }
  }
  if (*page->status->message) printf("Log: %s\n", page->status->message);
}

/* Notes and buttons share the last line, which a countdown can draw again. */
static void draw_last_line(const modio_dl_page *page) {
  int number = 0;
  if (is_watched()) printf("\r\033[K");
  for (uint32_t i = 0; i < page->item_count; i++) {
    const modio_dl_item *item = &page->items[i];
    if (item->kind == MODIO_DL_ITEM_NOTE) printf("(%s)  ", item->text);
    if (item->kind == MODIO_DL_ITEM_BUTTON) printf("[%d] %s  ", ++number, item->text);
  }
}

static const char *button_for(const modio_dl_page *page, int key) {
  int number = '0';
  for (uint32_t i = 0; i < page->item_count; i++) {
    if (page->items[i].kind == MODIO_DL_ITEM_BUTTON && ++number == key) return page->items[i].key;
  }
  /* With nobody at the keyboard, leave a page that only a press would end. */
  return key == END_OF_INPUT && page->status->state > MODIO_DL_STATE_WAITING_FOR_PLAYER ? page->back : "";
}

int main(int argc, char **argv) {
  modio_dl_config config = config_from_arguments(argc, argv);
  /* A game gives a folder in the user's own data. */
  if (config.api_url || !config.gateway_url) config.store_dir = "modio-store";
  printf("modio-dl %s. Type a button's number, then Enter.", modio_dl_version());
  if (config.store_dir) printf("\nThe token is kept in the folder %s until you sign out.", config.store_dir);
  modio_dl_handle screen = modio_dl_screen_open(&config);

  modio_dl_page page = MODIO_DL_PAGE_INIT;
  uint32_t outcome;
  while (outcome = modio_dl_screen_poll(screen, &page), !(page.changes & MODIO_DL_CHANGE_CLOSED)) {
    if (page.changes & MODIO_DL_CHANGE_PAGE) draw(&page);
    if (page.changes & (is_watched() ? MODIO_DL_CHANGE_TEXTS : MODIO_DL_CHANGE_PAGE)) draw_last_line(&page);
    modio_dl_screen_press(screen, button_for(&page, next_key()));
    wait_for_next_frame();
  }
  /* Here a game would copy page.status->access_token. */
  printf("\n");
  modio_dl_free(screen);
  return outcome == MODIO_DL_SCREEN_CONTINUED ? 0 : 1;
}
