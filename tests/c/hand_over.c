/* Tests the hand-over to mod.io's SDK, on Linux and on Windows. The simulator's user has the id 1001. */
#include "disk.h"

#ifdef _WIN32
#include <shlobj.h>
#endif

#define FOLDER(root) root "/mod.io/3/session"
#define FILE_IN(root) FOLDER(root) "/user.json"
#define OTHER_FIELDS "\"DeferredUnsubscribes\":[8],\"RootLocalStoragePath\":\"/mods\",\"later\":1.50,\"subscriptions\":[7]}"
#define OLD_FILE(profile) "{\"OAuth\":{\"expiry\":1,\"status\":0,\"token\":\"old\"}," profile "," OTHER_FIELDS
#define FILE_OF_USER(id) OLD_FILE("\"Avatar\":{},\"Profile\":{\"id\":" id "}")

static Bytes token;

static modio_dl_config hand_over_config(const char *root) {
  modio_dl_config config = store_config(NULL, 0);
  config.saved_token = token.bytes;
  config.sdk_root = root;
  config.sdk_session = "session";
  return config;
}

static modio_dl_status hand_over(modio_dl_config config) {
  modio_dl_status status = await_state(modio_dl_hand_over(&config), MODIO_DL_STATE_SUCCEEDED);
  CHECK(*status.access_token && status.user_id == 1001);
  return status;
}

static void expect_hand_over_failure(modio_dl_config config, uint32_t error, const char *message_part) {
  modio_dl_status status = await_state(modio_dl_hand_over(&config), MODIO_DL_STATE_FAILED);
  if (status.error != error || !strstr(status.message, message_part)) fprintf(stderr, "%s\n", status.message);
  CHECK(status.error == error && strstr(status.message, message_part) && !*status.access_token);
}

static int file_contains(const char *path, const char *text) { return strstr(read_file(path).bytes, text) != NULL; }

static void write_text(const char *path, const char *text) { write_file(path, text, strlen(text)); }

static void expect_a_first_players_file(const char *path) {
  CHECK(file_contains(path, token.bytes) && file_contains(path, "\"expiry\":2147483647,\"status\":0,"));
  CHECK(file_contains(path, "\"id\":1001,"));
  CHECK(file_contains(path, "\"Avatar\":{\"filename\":\"avatar.png\",\"original\":\"http"));
  CHECK(!file_contains(path, "ubscri") && !file_contains(path, "later") && !file_contains(path, "\"old\""));
}

static void a_first_player_gets_all_that_the_sdk_needs(void) {
  CHECK(equal(hand_over(hand_over_config("root")).access_token, token.bytes) && count_files(FOLDER("root")) == 1);
  expect_a_first_players_file(FILE_IN("root"));
#ifndef _WIN32
  struct stat file;
  CHECK(chmod(FILE_IN("root"), 0644) == 0);
  hand_over(hand_over_config("root"));
  CHECK(stat(FILE_IN("root"), &file) == 0 && (file.st_mode & 0777) == 0600);
#endif
}

static void a_stored_token_brings_its_expiry(void) {
  modio_dl_status login = sign_in(store_config("store", 0));
  modio_dl_config config = hand_over_config("stored");
  config.saved_token = NULL;
  config.store_dir = "store";
  CHECK(hand_over(config).remembered && file_contains(FILE_IN("stored"), login.access_token));
  char expiry[64];
  snprintf(expiry, sizeof expiry, "\"expiry\":%.0f,", (double)login.token_expires_at);
  CHECK(file_contains(FILE_IN("stored"), expiry));
}

static void the_same_player_keeps_everything(void) {
  write_text(FILE_IN("root"), FILE_OF_USER("1001"));
  hand_over(hand_over_config("root"));
  CHECK(file_contains(FILE_IN("root"), token.bytes) && !file_contains(FILE_IN("root"), "\"old\""));
  CHECK(file_contains(FILE_IN("root"), "\"Avatar\":{},\"DeferredUnsubscribes\":[8],\"Profile\":{\"id\":1001},"));
  CHECK(file_contains(FILE_IN("root"), strstr(OTHER_FIELDS, "\"Root")));
}

static void another_player_inherits_only_the_mod_folder(void) {
  const char *const files[] = {FILE_OF_USER("1002"), FILE_OF_USER("\"1001\""), OLD_FILE("\"Profile\":{\"id\":1001}"),
                               OLD_FILE("\"Avatar\":{}"), OLD_FILE("\"Avatar\":{},\"Profile\":{}"), "", "[]", "{\"Pro"};
  for (size_t i = 0; i < COUNT(files); i++) {
    write_text(FILE_IN("root"), files[i]);
    hand_over(hand_over_config("root"));
    expect_a_first_players_file(FILE_IN("root"));
    CHECK(file_contains(FILE_IN("root"), "\"/mods\"") == (strstr(files[i], "/mods") != NULL));
  }
}

static void sdk_session_is_used_verbatim_as_a_folder_name(void) {
  static char too_long[257];
  const char *const refused[] = {NULL, "", ".", "..", "a/b", "a\\b", "\xff", memset(too_long, 'a', 256),
#ifdef _WIN32
                                 "C:", ".. ",
#endif
  };
  modio_dl_config config = hand_over_config("sessions");
  for (size_t i = 0; i < COUNT(refused); i++) {
    config.sdk_session = refused[i];
    expect_hand_over_failure(config, MODIO_DL_ERROR_INVALID_CONFIG, "sdk_session");
    expect_success(&config);
  }
  CHECK(!opendir("sessions"));
  /* Afterwards, tools/xtask/src/test/store.rs checks that a folder has exactly this name. */
  config.sdk_session = " Zo\xc3\xab \xe4\xb8\x96\xe7\x95\x8c";
  hand_over(config);
}

static void the_default_root_is_the_systems_folder(void) {
#ifdef _WIN32
  char root[MAX_PATH], path[2 * MAX_PATH];
  CHECK(SHGetFolderPathA(NULL, CSIDL_LOCAL_APPDATA, NULL, 0, root) == S_OK);
  snprintf(path, sizeof path, FILE_IN("%s"), root);
  SetEnvironmentVariableA("LOCALAPPDATA", "elsewhere");
#else
  const char *path = FILE_IN("home");
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0 && unsetenv("HOME") == 0);
  expect_hand_over_failure(hand_over_config(NULL), MODIO_DL_ERROR_INVALID_CONFIG, "sdk_root");
  CHECK(setenv("HOME", "home", 1) == 0 && setenv("XDG_DATA_HOME", "elsewhere", 1) == 0);
#endif
  hand_over(hand_over_config(NULL));
  expect_a_first_players_file(path);
}

static void a_failure_leaves_the_old_file(void) {
  hand_over(hand_over_config("writable"));
  hand_over(hand_over_config("small"));
  write_text(FILE_IN("writable"), FILE_OF_USER("1002"));
  write_text(FILE_IN("small"), FILE_OF_USER("1002"));

  modio_dl_config config = hand_over_config("writable");
  expect_hand_over_failure(offline(config), MODIO_DL_ERROR_PROXY, "");
  config.saved_token = "rejected";
  expect_hand_over_failure(config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no longer");
  config.saved_token = NULL;
  expect_hand_over_failure(config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no token");
  char outage[256];
  config = hand_over_config("writable");
  snprintf(outage, sizeof outage, "%s?api-fault=outage", config.api_url);
  config.api_url = outage;
  expect_hand_over_failure(config, MODIO_DL_ERROR_REFUSED, "503");
  expect_hand_over_failure(hand_over_config("read-only"), MODIO_DL_ERROR_STORAGE, "Could not write the SDK's file");
  FILE *filler = fill_the_small_disk();
  expect_hand_over_failure(hand_over_config("small"), MODIO_DL_ERROR_STORAGE, "Could not write the SDK's file");
  fclose(filler);

  CHECK(count_files(FOLDER("writable")) == 1 && equal(read_file(last_counted_file).bytes, FILE_OF_USER("1002")));
  CHECK(count_files(FOLDER("small")) == 1 && equal(read_file(last_counted_file).bytes, FILE_OF_USER("1002")));
}

static void a_file_that_cannot_be_read_is_left_alone(void) {
  static char spaces[(16 << 20) + 1];
  struct stat file;
  write_file(FILE_IN("root"), memset(spaces, ' ', sizeof spaces), sizeof spaces);
  expect_hand_over_failure(hand_over_config("root"), MODIO_DL_ERROR_STORAGE, "larger than");
  CHECK(stat(FILE_IN("root"), &file) == 0 && file.st_size == sizeof spaces);
  write_file(FILE_IN("root"), spaces, sizeof spaces - 1);
  hand_over(hand_over_config("root"));

  hand_over(hand_over_config(FILE_IN("folder")));
  expect_hand_over_failure(hand_over_config("folder"), MODIO_DL_ERROR_STORAGE, "not a file");
}

static void hand_over_until_killed(void) {
  hand_over(hand_over_config("killed"));
  write_text("ready", "");
  for (;;) hand_over(hand_over_config("killed"));
}

static void expect_a_complete_file(void) {
  CHECK(file_contains(FILE_IN("killed"), token.bytes) && file_contains(FILE_IN("killed"), strstr(OTHER_FIELDS, "\"Root")));
}

static void a_kill_leaves_a_whole_file(void) {
  hand_over(hand_over_config("killed"));
  write_text(FILE_IN("killed"), FILE_OF_USER("1001"));
  kill_while_writing("until_killed", FOLDER("killed"), expect_a_complete_file);
}

int main(int argc, char **argv) {
  if (argc == 1) write_text("token.txt", sign_in(store_config(NULL, 0)).access_token);
  token = read_file("token.txt");
  if (argc == 2 && equal(argv[1], "until_killed")) hand_over_until_killed();

  RUN(a_first_player_gets_all_that_the_sdk_needs);
  RUN(a_stored_token_brings_its_expiry);
  RUN(the_same_player_keeps_everything);
  RUN(another_player_inherits_only_the_mod_folder);
  RUN(sdk_session_is_used_verbatim_as_a_folder_name);
  RUN(the_default_root_is_the_systems_folder);
  RUN(a_failure_leaves_the_old_file);
  RUN(a_file_that_cannot_be_read_is_left_alone);
  RUN(a_kill_leaves_a_whole_file);
  return 0;
}
