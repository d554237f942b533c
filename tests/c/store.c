/* The token store, across processes, on Linux and on Windows. The working folder holds format-1/. */
#include "disk.h"

#ifdef _WIN32
#include <wincrypt.h>
#endif

#define ODD_FOLDER "Zo\xc3\xab \xe4\xb8\x96\xe7\x95\x8c/player 1"

/* Two tokens that work. The children read them from files. */
static Bytes tokens[2];

static modio_dl_status launch(const char *folder) { return signed_in(in(folder, MODIO_DL_FLAG_NO_CODE)); }

static modio_dl_status store(const char *folder, int token) {
  modio_dl_config config = in(folder, MODIO_DL_FLAG_NO_CODE);
  config.saved_token = tokens[token].bytes;
  return signed_in(config);
}

static void sign_out(modio_dl_config config, uint32_t error) {
  uint32_t ending = error ? MODIO_DL_STATE_FAILED : MODIO_DL_STATE_SUCCEEDED;
  CHECK(await_state(modio_dl_sign_out(&config), ending).error == error);
}

static void expect_nobody(modio_dl_config config, const char *words) {
  config.flags = MODIO_DL_FLAG_NO_CODE;
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, words);
}

static int is_one_of_ours(const char *token) { return equal(token, tokens[0].bytes) || equal(token, tokens[1].bytes); }

/* The stages of a player's life. Each is a process of its own. */

static void first_launch(void) {
  expect_nobody(offline(in(ODD_FOLDER, 0)), "no token");
  modio_dl_status status = signed_in(in(ODD_FOLDER, 0));
  CHECK(status.remembered == 1 && !*status.message);
  write_file("life.txt", status.access_token, strlen(status.access_token));
}

static void later_launch(void) {
  modio_dl_config config = offline(in(ODD_FOLDER, MODIO_DL_FLAG_NO_CODE));
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "");
  modio_dl_status status = launch(ODD_FOLDER);
  CHECK(equal(status.access_token, read_file("life.txt").bytes));
  CHECK(status.remembered == 1 && status.user_id == 1001 && status.token_expires_at > 0);
}

static void revoked_elsewhere(void) {
  Bytes token = read_file("life.txt");
  modio_dl_config config = in(NULL, 0);
  config.saved_token = token.bytes;
  sign_out(config, MODIO_DL_ERROR_NONE);
  expect_nobody(in(ODD_FOLDER, 0), "no longer");
}

static void sign_out_online(void) {
  sign_out(in(ODD_FOLDER, 0), MODIO_DL_ERROR_NONE);
  sign_out(offline(in(ODD_FOLDER, 0)), MODIO_DL_ERROR_NONE);
}

static void sign_out_offline(void) { sign_out(offline(in(ODD_FOLDER, 0)), MODIO_DL_ERROR_PROXY); }

/* The other login never ends, and must not be waited for. */
static void sign_out_and_quit(void) {
  modio_dl_config endless = simulator_config("stall");
  modio_dl_start(&endless);
  modio_dl_config config = in(ODD_FOLDER, 0);
  modio_dl_free(modio_dl_sign_out(&config));
  CHECK(modio_dl_wait_for_sign_outs(TEST_TIMEOUT_MS) == 0);
}

static void finds_it_revoked(void) {
  expect_nobody(in(ODD_FOLDER, 0), "no token");
  Bytes token = read_file("life.txt");
  modio_dl_config config = in(ODD_FOLDER, 0);
  config.saved_token = token.bytes;
  expect_nobody(config, "no longer");
}

static void the_whole_life(void) {
  /* Each first_launch begins by finding the store empty. */
  const char *const stages[] = {"first_launch", "later_launch",      "revoked_elsewhere",
                                "first_launch", "sign_out_online",   "finds_it_revoked",
                                "first_launch", "sign_out_and_quit", "finds_it_revoked",
                                "first_launch", "sign_out_offline",  "first_launch"};
  for (size_t i = 0; i < COUNT(stages); i++) CHECK(wait_for_success(spawn_self(stages[i])));
}

static void store_until_killed(void) {
  store("killed", 0);
  write_file("ready", "", 0);
  for (int turn = 1;; turn++) store("killed", turn % 2);
}

static void expect_one_of_ours(void) { CHECK(is_one_of_ours(launch("killed").access_token)); }

static void a_kill_leaves_the_old_token_or_the_new(void) {
  kill_while_writing("store_until_killed", "killed", expect_one_of_ours);
  sign_out(offline(in("killed", 0)), MODIO_DL_ERROR_PROXY);
  CHECK(list("killed") == 0);
}

static void store_and_launch(void) {
  for (int turn = 0; turn < 100; turn++) {
    modio_dl_status status = store("shared", turn % 2);
    if (!status.remembered) fprintf(stderr, "%s\n", status.message);
    CHECK(status.remembered && is_one_of_ours(launch("shared").access_token));
  }
}

static void two_processes_share_a_folder(void) {
  Child first = spawn_self("store_and_launch"), second = spawn_self("store_and_launch");
  CHECK(wait_for_success(first) && wait_for_success(second) && list("shared") == 1);
}

/* As a wrapper's restart does it. The token reaches the worker at about the moment of the free. */
static void no_earlier_login_outlasts_a_sign_out(void) {
  for (int run = 0; run < 40; run++) {
    Bytes own = {0};
    modio_dl_config config = in("final", MODIO_DL_FLAG_FETCH_USER);
    if (run % 2) config.saved_token = strcpy(own.bytes, signed_in(in(NULL, 0)).access_token);
    modio_dl_handle login = modio_dl_start(&config);
    modio_dl_status status = MODIO_DL_STATUS_INIT;
    if (run % 2) sleep_ms(run / 8);
    else while (modio_dl_poll(login, &status), status.revision < 3) CHECK(!status.error);
    modio_dl_free(login);
    sign_out(in("./final/", 0), MODIO_DL_ERROR_NONE);
    CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
    expect_nobody(in("final", 0), "no token");
  }
}

/* The next player's job starts at once, with the last one's token too, and nobody waits for the sign-out. */
static void players_switch_100_times(void) {
  Bytes last = {0};
  strcpy(last.bytes, signed_in(in("switch", 0)).access_token);
  for (int turn = 0; turn < 100; turn++) {
    modio_dl_config config = in("switch", 0);
    if (turn % 4 > 1) config.saved_token = last.bytes;
    modio_dl_free(modio_dl_sign_out(&config));
    modio_dl_handle next = turn % 2 ? modio_dl_screen_open(&config) : modio_dl_start(&config);
    modio_dl_status status = turn % 2 ? *await_page(next, "signed_in").status : await_state(next, MODIO_DL_STATE_SUCCEEDED);
    CHECK(status.remembered && !equal(status.access_token, last.bytes));
    CHECK(equal(launch("switch").access_token, status.access_token));
    config = in(NULL, 0);
    config.saved_token = last.bytes;
    expect_nobody(config, "no longer");
    strcpy(last.bytes, status.access_token);
    modio_dl_free(next);
  }
}

static void a_shutdown_stops_freed_sign_outs_but_they_still_forget(void) {
  char api_url[256];
  CHECK(store("stopped", 0).remembered);
  modio_dl_config config = in(NULL, 0);
  snprintf(api_url, sizeof api_url, "%s?api-fault=stall", config.api_url);
  config.api_url = api_url;
  config.saved_token = tokens[0].bytes;
  modio_dl_free(modio_dl_sign_out(&config));
  config.store_dir = "stopped";
  modio_dl_free(modio_dl_sign_out(&config));
  CHECK(modio_dl_wait_for_sign_outs(100) == 2 && list("stopped") == 1);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0 && list("stopped") == 0);
}

static void expect_to_keep_only_the_old_token(const char *folder) {
  modio_dl_status status = store(folder, 1);
  CHECK(!status.remembered && !status.error && strstr(status.message, "Could not store the token"));
  CHECK(equal(launch(folder).access_token, tokens[0].bytes) && list(folder) == 1);

  modio_dl_config config = in(folder, 0);
  config.game_id = 4;
  status = signed_in(config);
  CHECK(*status.access_token && !status.remembered && !status.error && *status.message);
  sign_out(config, MODIO_DL_ERROR_NONE);
}

static void a_full_disk_fails_no_login(void) {
  CHECK(store("small/store", 0).remembered);
  FILE *filler = fill_the_small_disk();
  expect_to_keep_only_the_old_token("small/store");
  fclose(filler);
}

/* Last, since it revokes a token. */
static void a_read_only_folder_fails_no_login(void) {
  CHECK(store("writable", 0).remembered);
  expect_to_keep_only_the_old_token("read-only");
  modio_dl_config config = in("read-only", 0);
  modio_dl_handle screen = modio_dl_screen_open(&config);
  await_page(screen, "signed_in");
  press(screen, "sign_out");
  CHECK(await_page(screen, "sign_out_failed").status->error == MODIO_DL_ERROR_STORAGE);
  press(screen, "sign_in");
  CHECK(!is_one_of_ours(await_page(screen, "signed_in").status->access_token));
  expect_nobody(in("read-only", 0), "no longer");
  sign_out(in("read-only", 0), MODIO_DL_ERROR_STORAGE);
}

static void a_damaged_file_counts_as_absent(void) {
  static char zeros[8 << 20];
  CHECK(store("damaged", 0).remembered && list("damaged") == 1);
  Bytes whole = read_file(found), changed = whole;
  changed.bytes[whole.length * 2 / 3] ^= 1;
  const struct { const char *bytes; size_t length; } files[] = {
      {zeros, 0}, {whole.bytes, whole.length / 2}, {zeros, whole.length}, {zeros, sizeof zeros},
      {changed.bytes, whole.length}};
  for (size_t i = 0; i < COUNT(files); i++) {
    write_file(found, files[i].bytes, files[i].length);
    expect_nobody(offline(in("damaged", 0)), "no token");
    modio_dl_status status = signed_in(in("damaged", 0));
    CHECK(status.remembered && equal(launch("damaged").access_token, status.access_token));
  }
}

/* This simulator would accept the token under either name, and for any game. */
static void a_token_stays_with_its_game_and_service(void) {
  CHECK(store("ours", 0).remembered && list("ours") == 1);
  Bytes ours = read_file(found);
  char other_host[256];
  snprintf(other_host, sizeof other_host, "http://127.0.0.1%s", strrchr(required_env("API_URL"), ':'));
  for (int other_game = 0; other_game < 2; other_game++) {
    modio_dl_config other = in("ours", 0);
    if (other_game) other.game_id = 4;
    else other.api_url = other_host;
    expect_nobody(other, "no token");
    CHECK(signed_in(other).remembered && list("ours") == 2);
    sign_out(other, MODIO_DL_ERROR_NONE);

    other.store_dir = other_game ? "other game" : "other host";
    CHECK(signed_in(other).remembered && list(other.store_dir) == 1);
    write_file(found, ours.bytes, ours.length);
    expect_nobody(other, "no token");
  }
  CHECK(equal(launch("ours").access_token, tokens[0].bytes));
}

static void a_long_path_is_remembered(void) {
  char folder[402] = {0};
  for (size_t at = 0; at + 1 < sizeof folder; at++) folder[at] = at % 100 == 99 ? '/' : 'a';
  CHECK(store(folder, 1).remembered && store(folder, 0).remembered);
  CHECK(equal(launch(folder).access_token, tokens[0].bytes));
}

static void the_file_is_protected(void) {
  CHECK(store("protected", 0).remembered && list("protected") == 1);
#ifdef _WIN32
  Bytes file = read_file(found);
  for (size_t at = 0; at < file.length; at++) {
    for (size_t from = 0; from + 8 <= tokens[0].length; from++) {
      CHECK(memcmp(file.bytes + at, tokens[0].bytes + from, 8) != 0);
    }
  }
#else
  struct stat file, folder;
  CHECK(stat(found, &file) == 0 && (file.st_mode & 0777) == 0600);
  CHECK(stat("protected", &folder) == 0 && (folder.st_mode & 0777) == 0700);
#endif
}

/* The proxy is down, so the live service is never dialled. Trying it shows that a token was found. */
static void format_1_opens(void) {
  modio_dl_config config = offline(in("format-1", MODIO_DL_FLAG_NO_CODE));
  config.gateway_url = config.api_url = NULL;
#ifdef _WIN32
  expect_nobody(config, "no token");
  CHECK(list("format-1") == 1);
  Bytes record = read_file(found);
  DATA_BLOB plain = {(DWORD)record.length, (BYTE *)record.bytes}, sealed;
  CHECK(CryptProtectData(&plain, NULL, NULL, NULL, NULL, CRYPTPROTECT_UI_FORBIDDEN, &sealed));
  write_file(found, sealed.pbData, sealed.cbData);
#endif
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "");
}

int main(int argc, char **argv) {
  const char *const token_files[] = {"0.txt", "1.txt"};
  for (size_t i = 0; i < COUNT(tokens); i++) {
    if (argc == 1) {
      const char *token = signed_in(in(NULL, 0)).access_token;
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
  ROLE(finds_it_revoked);
  ROLE(store_until_killed);
  ROLE(store_and_launch);
  CHECK(argc == 1);

  RUN(the_whole_life);
  RUN(a_kill_leaves_the_old_token_or_the_new);
  RUN(two_processes_share_a_folder);
  RUN(no_earlier_login_outlasts_a_sign_out);
  RUN(players_switch_100_times);
  RUN(a_shutdown_stops_freed_sign_outs_but_they_still_forget);
  RUN(a_damaged_file_counts_as_absent);
  RUN(a_token_stays_with_its_game_and_service);
  RUN(a_long_path_is_remembered);
  RUN(the_file_is_protected);
  RUN(format_1_opens);
  RUN(a_full_disk_fails_no_login);
  RUN(a_read_only_folder_fails_no_login);
  return 0;
}
