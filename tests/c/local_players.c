/* Tests that several people can share one token store through local_player, on Linux and on Windows. */
#include "disk.h"

#include <strings.h>

#define HOUSEHOLD "M\xc3\xbcller household"

static modio_dl_config config_for(const char *folder, const char *local_player) {
  modio_dl_config config = store_config(folder, 0);
  config.local_player = local_player;
  return config;
}

/* Signs in a player who has no token yet, and returns the new token. */
static const char *first_sign_in(modio_dl_config config) {
  expect_not_signed_in(offline(config), "no token");
  modio_dl_status status = sign_in(config);
  CHECK(status.remembered);
  return status.access_token;
}

static void expect_stored_token(modio_dl_config config, const char *token) {
  config.flags = MODIO_DL_FLAG_NO_CODE;
  CHECK(equal(sign_in(config).access_token, token));
}

static void expect_revoked(const char *token) {
  modio_dl_config config = store_config(NULL, 0);
  config.saved_token = token;
  expect_not_signed_in(config, "no longer");
}

/* Runs one step of the test below in a child process. `step` is an action, a colon and a name. A file
 * with that name tells later steps which token the person was given. */
static void run_step(char *step) {
  const char *action = strtok(step, ":"), *name = strtok(NULL, ":");
  modio_dl_config config = config_for(HOUSEHOLD, name);
  if (equal(action, "signs_in")) {
    const char *token = first_sign_in(config);
    write_file(name, token, strlen(token));
  } else if (equal(action, "is_signed_in")) {
    expect_stored_token(config, read_file(name).bytes);
  } else if (equal(action, "signs_out")) {
    sign_out(config, MODIO_DL_ERROR_NONE);
  } else {
    CHECK(equal(action, "is_signed_out"));
    expect_not_signed_in(config, "no token");
    expect_revoked(read_file(name).bytes);
  }
}

static void two_people_sign_in_restart_and_sign_out_independently(void) {
  const char *const steps[] = {
      "signs_in:ann",  "signs_in:bob",      "is_signed_in:ann", "is_signed_in:bob",
      "signs_out:ann", "is_signed_out:ann", "is_signed_in:bob", "signs_in:ann",
      "signs_out:bob", "is_signed_out:bob", "is_signed_in:ann", "signs_out:ann"};
  for (size_t i = 0; i < COUNT(steps); i++) CHECK(wait_for_success(spawn_self(steps[i])));
}

/* Such names would be one file on Windows and macOS, although this test's file system may tell them apart. */
static void expect_no_file_names_to_differ_only_in_case(const char *folder) {
  static char names[64][256];
  size_t count = 0;
  DIR *entries = opendir(folder);
  for (struct dirent *entry; (entry = readdir(entries)); count++) {
    CHECK(count < COUNT(names));
    strcpy(names[count], entry->d_name);
    for (size_t i = 0; i < count; i++) CHECK(strcasecmp(names[i], names[count]) != 0);
  }
  closedir(entries);
}

static void similar_and_path_like_ids_never_share_a_token(void) {
  char longest[2][101] = {{0}};
  memset(longest[0], 'a', 100);
  strcpy(longest[1], longest[0])[99] = 'b';
  const char *const ids[] = {"", "ann", "Ann", "ANN", "%61nn", "a nn", "a  nn", longest[0], longest[1],
                             /* A capital, a precomposed and a decomposed e with diaeresis. */
                             "Zo\xc3\x8b", "Zo\xc3\xab", "Zoe\xcc\x88",
                             ".", "..", "/", "ann.", "./ann", "../ann", "../store/ann", "a/nn", "a\\nn", "a_nn",
                             "C:\\ann", "ann:stream", "NUL", "*", "\"\n\""};
  const char *tokens[COUNT(ids)];
  for (size_t i = 0; i < COUNT(ids); i++) tokens[i] = first_sign_in(config_for("ids/store", ids[i]));
  CHECK(count_files("ids") == 1 && count_files("ids/store") == COUNT(ids));
  expect_no_file_names_to_differ_only_in_case("ids/store");

  /* Each player's token must have survived every earlier player's sign-out. */
  for (size_t i = 0; i < COUNT(ids); i++) {
    expect_stored_token(config_for("ids/store", ids[i]), tokens[i]);
    sign_out(config_for("ids/store", ids[i]), MODIO_DL_ERROR_NONE);
    expect_revoked(tokens[i]);
  }
  CHECK(count_files("ids/store") == 0);
}

static void spaces_around_an_id_are_ignored(void) {
  const char *anns_token = first_sign_in(config_for("spaces", " ann\t\r\n"));
  const char *default_token = first_sign_in(config_for("spaces", "  "));
  expect_stored_token(config_for("spaces", "ann"), anns_token);
  expect_stored_token(config_for("spaces", NULL), default_token);
  sign_out(config_for("spaces", "ann "), MODIO_DL_ERROR_NONE);
  expect_revoked(anns_token);
  expect_stored_token(config_for("spaces", ""), default_token);
}

static void an_id_of_101_bytes_is_refused_at_once(void) {
  modio_dl_handle (*const operations[])(const modio_dl_config *) = {modio_dl_start, modio_dl_sign_out, modio_dl_hand_over};
  /* The last character takes two bytes, so the id has only 100 characters. */
  char id[102] = {0};
  strcat(memset(id, 'a', 99), "\xc3\xab");
  modio_dl_config config = config_for("too long", id);
  config.sdk_session = "session";
  config.sdk_root = "too long";
  for (size_t i = 0; i < COUNT(operations); i++) {
    modio_dl_status status = MODIO_DL_STATUS_INIT;
    CHECK(modio_dl_poll(operations[i](&config), &status) == MODIO_DL_STATE_FAILED);
    CHECK(status.error == MODIO_DL_ERROR_INVALID_CONFIG);
    CHECK(strstr(status.message, "local_player") && strstr(status.message, "100"));
  }
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  modio_dl_screen_poll(modio_dl_screen_open(&config), &page);
  CHECK(equal(page.name, "sign_in_failed") && strstr(page.status->message, "local_player"));
  CHECK(!opendir("too long"));
}

static modio_dl_page poll_page(modio_dl_handle screen) {
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  modio_dl_screen_poll(screen, &page);
  return page;
}

static void an_open_screen_follows_only_its_own_players_sign_out(void) {
  modio_dl_config ann = config_for("screens", "ann"), bob = config_for("screens", "bob");
  const char *anns_token = first_sign_in(ann), *bobs_token = first_sign_in(bob);
  modio_dl_handle anns_screen = modio_dl_screen_open(&ann), bobs_screen = modio_dl_screen_open(&bob);
  CHECK(equal(await_page(anns_screen, "signed_in").status->access_token, anns_token));
  await_page(bobs_screen, "signed_in");

  sign_out(ann, MODIO_DL_ERROR_NONE);
  modio_dl_page page = poll_page(anns_screen);
  CHECK(equal(page.name, "signed_out") && !*page.status->access_token && !*page.status->username);
  CHECK(page.changes == (MODIO_DL_CHANGE_PAGE | MODIO_DL_CHANGE_TEXTS | MODIO_DL_CHANGE_SIGNED_OUT));
  CHECK(!poll_page(anns_screen).changes);
  page = poll_page(bobs_screen);
  CHECK(!page.changes && equal(page.status->access_token, bobs_token));

  press(anns_screen, "sign_in");
  page = await_page(anns_screen, "signed_in");
  CHECK((page.changes & MODIO_DL_CHANGE_SIGNED_IN) && !equal(page.status->access_token, anns_token));
}

static void a_sign_in_that_was_not_polled_before_the_sign_out_is_not_reported(void) {
  modio_dl_config config = config_for("unpolled", "ann");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  /* A page that ends before `changes` leaves SIGNED_IN for a later poll. */
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  page.struct_size = offsetof(modio_dl_page, changes);
  for (int waited = 0; modio_dl_screen_poll(screen, &page), !equal(page.name, "signed_in"); waited++, sleep_ms(1)) {
    CHECK(waited < TEST_TIMEOUT_MS);
  }
  sign_out(config, MODIO_DL_ERROR_NONE);
  page = poll_page(screen);
  CHECK(equal(page.name, "signed_out") && !(page.changes & MODIO_DL_CHANGE_SIGNED_IN));
  CHECK((page.changes & MODIO_DL_CHANGE_SIGNED_OUT) && !poll_page(screen).changes);
}

int main(int argc, char **argv) {
  if (argc == 2) return run_step(argv[1]), 0;
  RUN(two_people_sign_in_restart_and_sign_out_independently);
  RUN(similar_and_path_like_ids_never_share_a_token);
  RUN(spaces_around_an_id_are_ignored);
  RUN(an_id_of_101_bytes_is_refused_at_once);
  RUN(an_open_screen_follows_only_its_own_players_sign_out);
  RUN(a_sign_in_that_was_not_polled_before_the_sign_out_is_not_reported);
  return 0;
}
