/* Tests the token store across processes, on Linux and on Windows. The working folder holds a copy of
 * tests/store/format-1, and the disks that disk.h describes. */
#include "disk.h"

#ifdef _WIN32
#include <wincrypt.h>
#endif

#define NON_ASCII_FOLDER "Zo\xc3\xab \xe4\xb8\x96\xe7\x95\x8c/player 1"

/* Two tokens that the simulator accepts. Child processes read them from files. */
static Bytes tokens[2];

/* Signs in with the stored token alone, as a game does at launch. */
static modio_dl_status launch(const char *folder) { return sign_in(store_config(folder, MODIO_DL_FLAG_NO_CODE)); }

/* Signs in with tokens[token] as the game-supplied token, which makes the library store it. */
static modio_dl_status store_token(const char *folder, int token) {
  modio_dl_config config = store_config(folder, MODIO_DL_FLAG_NO_CODE);
  config.saved_token = tokens[token].bytes;
  return sign_in(config);
}

static int is_test_token(const char *token) { return equal(token, tokens[0].bytes) || equal(token, tokens[1].bytes); }

/* The steps of a_token_lives_across_processes. Each step runs in a process of its own. */

static void first_launch(void) {
  expect_not_signed_in(offline(store_config(NON_ASCII_FOLDER, 0)), "no token");
  modio_dl_status status = sign_in(store_config(NON_ASCII_FOLDER, 0));
  CHECK(status.remembered == 1 && !*status.message);
  write_file("life.txt", status.access_token, strlen(status.access_token));
}

static void later_launch(void) {
  modio_dl_config config = offline(store_config(NON_ASCII_FOLDER, MODIO_DL_FLAG_NO_CODE));
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "");
  modio_dl_status status = launch(NON_ASCII_FOLDER);
  CHECK(equal(status.access_token, read_file("life.txt").bytes));
  CHECK(status.remembered == 1 && status.user_id == 1001 && status.token_expires_at > 0);
}

static void revoked_elsewhere(void) {
  Bytes token = read_file("life.txt");
  modio_dl_config config = store_config(NULL, 0);
  config.saved_token = token.bytes;
  sign_out(config, MODIO_DL_ERROR_NONE);
  expect_not_signed_in(store_config(NON_ASCII_FOLDER, 0), "no longer");
}

static void sign_out_online(void) {
  sign_out(store_config(NON_ASCII_FOLDER, 0), MODIO_DL_ERROR_NONE);
  sign_out(offline(store_config(NON_ASCII_FOLDER, 0)), MODIO_DL_ERROR_NONE);
}

static void sign_out_offline(void) { sign_out(offline(store_config(NON_ASCII_FOLDER, 0)), MODIO_DL_ERROR_PROXY); }

/* The stalled login never ends, so modio_dl_wait_for_sign_outs must not wait for it. */
static void sign_out_and_quit(void) {
  modio_dl_config endless = simulator_config("stall");
  modio_dl_start(&endless);
  modio_dl_config config = store_config(NON_ASCII_FOLDER, 0);
  modio_dl_free(modio_dl_sign_out(&config));
  CHECK(modio_dl_wait_for_sign_outs(TEST_TIMEOUT_MS) == 0);
}

static void finds_the_token_revoked(void) {
  expect_not_signed_in(store_config(NON_ASCII_FOLDER, 0), "no token");
  Bytes token = read_file("life.txt");
  modio_dl_config config = store_config(NON_ASCII_FOLDER, 0);
  config.saved_token = token.bytes;
  expect_not_signed_in(config, "no longer");
}

static void a_token_lives_across_processes(void) {
  /* Each first_launch begins by finding the store empty. */
  const char *const steps[] = {"first_launch", "later_launch",      "revoked_elsewhere",
                                "first_launch", "sign_out_online",   "finds_the_token_revoked",
                                "first_launch", "sign_out_and_quit", "finds_the_token_revoked",
                                "first_launch", "sign_out_offline",  "first_launch"};
  for (size_t i = 0; i < COUNT(steps); i++) CHECK(wait_for_success(spawn_self(steps[i])));
}

static void store_until_killed(void) {
  store_token("killed", 0);
  write_file("ready", "", 0);
  for (int turn = 1;; turn++) store_token("killed", turn % 2);
}

static void expect_a_test_token(void) { CHECK(is_test_token(launch("killed").access_token)); }

static void a_kill_leaves_the_old_token_or_the_new(void) {
  kill_while_writing("store_until_killed", "killed", expect_a_test_token);
  sign_out(offline(store_config("killed", 0)), MODIO_DL_ERROR_PROXY);
  CHECK(count_files("killed") == 0);
}

static void store_and_launch(void) {
  for (int turn = 0; turn < 100; turn++) {
    modio_dl_status status = store_token("shared", turn % 2);
    if (!status.remembered) fprintf(stderr, "%s\n", status.message);
    CHECK(status.remembered && is_test_token(launch("shared").access_token));
  }
}

static void two_processes_share_a_folder(void) {
  Child first = spawn_self("store_and_launch"), second = spawn_self("store_and_launch");
  CHECK(wait_for_success(first) && wait_for_success(second) && count_files("shared") == 1);
}

/* Frees a login and signs out at once, as a wrapper does. The token reaches the login's worker at
 * about the moment when the handle is freed. */
static void no_earlier_login_outlasts_a_sign_out(void) {
  for (int run = 0; run < 40; run++) {
    Bytes own = {0};
    modio_dl_config config = store_config("final", MODIO_DL_FLAG_FETCH_USER);
    if (run % 2) config.saved_token = strcpy(own.bytes, sign_in(store_config(NULL, 0)).access_token);
    modio_dl_handle login = modio_dl_start(&config);
    modio_dl_status status = MODIO_DL_STATUS_INIT;
    if (run % 2) sleep_ms(run / 8);
    else while (modio_dl_poll(login, &status), status.revision < 3) CHECK(!status.error);
    modio_dl_free(login);
    sign_out(store_config("./final/", 0), MODIO_DL_ERROR_NONE);
    CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
    expect_not_signed_in(store_config("final", 0), "no token");
  }
}

/* The game starts the next login without waiting for the sign-out. On half of the turns it also
 * passes the previous token, which the sign-out is revoking. */
static void players_switch_100_times(void) {
  Bytes last = {0};
  strcpy(last.bytes, sign_in(store_config("switch", 0)).access_token);
  for (int turn = 0; turn < 100; turn++) {
    modio_dl_config config = store_config("switch", 0);
    if (turn % 4 > 1) config.saved_token = last.bytes;
    modio_dl_free(modio_dl_sign_out(&config));
    modio_dl_handle next = turn % 2 ? modio_dl_screen_open(&config) : modio_dl_start(&config);
    modio_dl_status status = turn % 2 ? *await_page(next, "signed_in").status : await_state(next, MODIO_DL_STATE_SUCCEEDED);
    CHECK(status.remembered && !equal(status.access_token, last.bytes));
    CHECK(equal(launch("switch").access_token, status.access_token));
    config = store_config(NULL, 0);
    config.saved_token = last.bytes;
    expect_not_signed_in(config, "no longer");
    strcpy(last.bytes, status.access_token);
    modio_dl_free(next);
  }
}

static void a_shutdown_stops_freed_sign_outs_but_they_still_delete_the_file(void) {
  char api_url[256];
  CHECK(store_token("stopped", 0).remembered);
  modio_dl_config config = store_config(NULL, 0);
  snprintf(api_url, sizeof api_url, "%s?api-fault=stall", config.api_url);
  config.api_url = api_url;
  config.saved_token = tokens[0].bytes;
  modio_dl_free(modio_dl_sign_out(&config));
  config.store_dir = "stopped";
  modio_dl_free(modio_dl_sign_out(&config));
  /* The second sign-out is queued behind the stalled one, but does not wait to delete its file. */
  for (int waited = 0; count_files("stopped"); waited++, sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
  CHECK(modio_dl_wait_for_sign_outs(100) == 2);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);

  /* A sign-out that is stopped at once, perhaps before its worker has run, still deletes the file. */
  CHECK(store_token("stopped", 0).remembered);
  modio_dl_free(modio_dl_sign_out(&config));
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0 && count_files("stopped") == 0);
}

static void expect_to_keep_only_the_old_token(const char *folder) {
  modio_dl_status status = store_token(folder, 1);
  CHECK(!status.remembered && !status.error && strstr(status.message, "Could not store the token"));
  CHECK(equal(launch(folder).access_token, tokens[0].bytes) && count_files(folder) == 1);

  modio_dl_config config = store_config(folder, 0);
  config.game_id = 4;
  status = sign_in(config);
  CHECK(*status.access_token && !status.remembered && !status.error && *status.message);
  sign_out(config, MODIO_DL_ERROR_NONE);
}

static void a_full_disk_fails_no_login(void) {
  CHECK(store_token("small/store", 0).remembered);
  FILE *filler = fill_the_small_disk();
  expect_to_keep_only_the_old_token("small/store");
  fclose(filler);
}

/* This test must run last, because it revokes tokens[0]. */
static void a_read_only_folder_fails_no_login(void) {
  CHECK(store_token("writable", 0).remembered);
  expect_to_keep_only_the_old_token("read-only");
  modio_dl_config config = store_config("read-only", 0);
  modio_dl_handle screen = modio_dl_screen_open(&config);
  await_page(screen, "signed_in");
  press(screen, "sign_out");
  CHECK(await_page(screen, "sign_out_failed").status->error == MODIO_DL_ERROR_STORAGE);
  press(screen, "sign_in");
  CHECK(!is_test_token(await_page(screen, "signed_in").status->access_token));
  expect_not_signed_in(store_config("read-only", 0), "no longer");
  sign_out(store_config("read-only", 0), MODIO_DL_ERROR_STORAGE);
}

static void a_damaged_file_counts_as_absent(void) {
  static char zeros[8 << 20];
  CHECK(store_token("damaged", 0).remembered && count_files("damaged") == 1);
  Bytes whole = read_file(last_counted_file), changed = whole;
  changed.bytes[whole.length * 2 / 3] ^= 1;
  const struct { const char *bytes; size_t length; } files[] = {
      {zeros, 0}, {whole.bytes, whole.length / 2}, {zeros, whole.length}, {zeros, sizeof zeros},
      {changed.bytes, whole.length}};
  for (size_t i = 0; i < COUNT(files); i++) {
    write_file(last_counted_file, files[i].bytes, files[i].length);
    expect_not_signed_in(offline(store_config("damaged", 0)), "no token");
    modio_dl_status status = sign_in(store_config("damaged", 0));
    CHECK(status.remembered && equal(launch("damaged").access_token, status.access_token));
  }
}

/* The simulator would accept the token under either host name and for any game, so only the library
 * keeps them apart. */
static void a_token_stays_with_its_game_and_service(void) {
  CHECK(store_token("ours", 0).remembered && count_files("ours") == 1);
  Bytes ours = read_file(last_counted_file);
  char other_host[256];
  snprintf(other_host, sizeof other_host, "http://127.0.0.1%s", strrchr(required_env("API_URL"), ':'));
  for (int other_game = 0; other_game < 2; other_game++) {
    modio_dl_config other = store_config("ours", 0);
    if (other_game) other.game_id = 4;
    else other.api_url = other_host;
    expect_not_signed_in(other, "no token");
    CHECK(sign_in(other).remembered && count_files("ours") == 2);
    sign_out(other, MODIO_DL_ERROR_NONE);

    other.store_dir = other_game ? "other game" : "other host";
    CHECK(sign_in(other).remembered && count_files(other.store_dir) == 1);
    write_file(last_counted_file, ours.bytes, ours.length);
    expect_not_signed_in(other, "no token");
  }
  CHECK(equal(launch("ours").access_token, tokens[0].bytes));
}

static void a_long_path_is_remembered(void) {
  char folder[402] = {0};
  for (size_t at = 0; at + 1 < sizeof folder; at++) folder[at] = at % 100 == 99 ? '/' : 'a';
  CHECK(store_token(folder, 1).remembered && store_token(folder, 0).remembered);
  CHECK(equal(launch(folder).access_token, tokens[0].bytes));
}

static void the_file_is_protected(void) {
  CHECK(store_token("protected", 0).remembered && count_files("protected") == 1);
#ifdef _WIN32
  Bytes file = read_file(last_counted_file);
  for (size_t at = 0; at < file.length; at++) {
    for (size_t from = 0; from + 8 <= tokens[0].length; from++) {
      CHECK(memcmp(file.bytes + at, tokens[0].bytes + from, 8) != 0);
    }
  }
#else
  struct stat file, folder;
  CHECK(stat(last_counted_file, &file) == 0 && (file.st_mode & 0777) == 0600);
  CHECK(stat("protected", &folder) == 0 && (folder.st_mode & 0777) == 0700);
#endif
}

/* The file's token is for the live service, which is never contacted because the proxy is down. The
 * proxy error shows that the library found a token to check. */
static void format_1_opens(void) {
  modio_dl_config config = offline(store_config("format-1", MODIO_DL_FLAG_NO_CODE));
  config.gateway_url = config.api_url = NULL;
#ifdef _WIN32
  expect_not_signed_in(config, "no token");
  CHECK(count_files("format-1") == 1);
  Bytes record = read_file(last_counted_file);
  DATA_BLOB plain = {(DWORD)record.length, (BYTE *)record.bytes}, sealed;
  CHECK(CryptProtectData(&plain, NULL, NULL, NULL, NULL, CRYPTPROTECT_UI_FORBIDDEN, &sealed));
  write_file(last_counted_file, sealed.pbData, sealed.cbData);
#endif
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "");

  /* The file belongs to the empty local player. Another one can neither use it nor delete it. */
  config.local_player = "ann";
  expect_not_signed_in(config, "no token");
  sign_out(config, MODIO_DL_ERROR_NONE);
  config.local_player = "";
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "");
}

int main(int argc, char **argv) {
  const char *const token_files[] = {"0.txt", "1.txt"};
  for (size_t i = 0; i < COUNT(tokens); i++) {
    if (argc == 1) {
      const char *token = sign_in(store_config(NULL, 0)).access_token;
      write_file(token_files[i], token, strlen(token));
    }
    tokens[i] = read_file(token_files[i]);
  }
#define ROLE(name) if (argc == 2 && equal(argv[1], #name)) return name(), 0
  ROLE(first_launch);
  ROLE(later_launch);
  ROLE(revoked_elsewhere);
  ROLE(sign_out_online);
  ROLE(sign_out_offline);
  ROLE(sign_out_and_quit);
  ROLE(finds_the_token_revoked);
  ROLE(store_until_killed);
  ROLE(store_and_launch);
  CHECK(argc == 1);

  RUN(a_token_lives_across_processes);
  RUN(a_kill_leaves_the_old_token_or_the_new);
  RUN(two_processes_share_a_folder);
  RUN(no_earlier_login_outlasts_a_sign_out);
  RUN(players_switch_100_times);
  RUN(a_shutdown_stops_freed_sign_outs_but_they_still_delete_the_file);
  RUN(a_damaged_file_counts_as_absent);
  RUN(a_token_stays_with_its_game_and_service);
  RUN(a_long_path_is_remembered);
  RUN(the_file_is_protected);
  RUN(format_1_opens);
  RUN(a_full_disk_fails_no_login);
  RUN(a_read_only_folder_fails_no_login);
  return 0;
}
