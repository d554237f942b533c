/* The hand-over to mod.io's SDK, on Linux and on Windows. The simulator's user is 1001. */
#include "disk.h"

#ifdef _WIN32
#include <shlobj.h>
#endif

#define FOLDER(root) root "/mod.io/3/session"
#define FILE_IN(root) FOLDER(root) "/user.json"
#define KEPT "\"DeferredUnsubscribes\":[8],\"RootLocalStoragePath\":\"/mods\",\"later\":1.50,\"subscriptions\":[7]}"
#define OLD(profile) "{\"OAuth\":{\"expiry\":1,\"status\":0,\"token\":\"old\"}," profile "," KEPT
#define OF_USER(id) OLD("\"Avatar\":{},\"Profile\":{\"id\":" id "}")

static Bytes token;

static modio_dl_config into(const char *root) {
  modio_dl_config config = in(NULL, 0);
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

static void expect_refusal(modio_dl_config config, uint32_t error, const char *words) {
  modio_dl_status status = await_state(modio_dl_hand_over(&config), MODIO_DL_STATE_FAILED);
  if (status.error != error || !strstr(status.message, words)) fprintf(stderr, "%s\n", status.message);
  CHECK(status.error == error && strstr(status.message, words) && !*status.access_token);
}

static int holds(const char *path, const char *text) { return strstr(read_file(path).bytes, text) != NULL; }

static void put(const char *path, const char *text) { write_file(path, text, strlen(text)); }

static void expect_a_first_players_file(const char *path) {
  CHECK(holds(path, token.bytes) && holds(path, "\"expiry\":2147483647,\"status\":0,"));
  CHECK(holds(path, "\"id\":1001,") && holds(path, "\"Avatar\":{\"filename\":\"avatar.png\",\"original\":\"http"));
  CHECK(!holds(path, "ubscri") && !holds(path, "later") && !holds(path, "\"old\""));
}

static void a_first_player_gets_all_that_the_sdk_needs(void) {
  CHECK(equal(hand_over(into("root")).access_token, token.bytes) && list(FOLDER("root")) == 1);
  expect_a_first_players_file(FILE_IN("root"));
#ifndef _WIN32
  struct stat file;
  CHECK(chmod(FILE_IN("root"), 0644) == 0);
  hand_over(into("root"));
  CHECK(stat(FILE_IN("root"), &file) == 0 && (file.st_mode & 0777) == 0600);
#endif
}

static void a_stored_token_brings_its_expiry(void) {
  modio_dl_status login = signed_in(in("store", 0));
  modio_dl_config config = into("stored");
  config.saved_token = NULL;
  config.store_dir = "store";
  CHECK(hand_over(config).remembered && holds(FILE_IN("stored"), login.access_token));
  char expiry[64];
  snprintf(expiry, sizeof expiry, "\"expiry\":%.0f,", (double)login.token_expires_at);
  CHECK(holds(FILE_IN("stored"), expiry));
}

static void the_same_player_keeps_everything(void) {
  put(FILE_IN("root"), OF_USER("1001"));
  hand_over(into("root"));
  CHECK(holds(FILE_IN("root"), token.bytes) && !holds(FILE_IN("root"), "\"old\""));
  CHECK(holds(FILE_IN("root"), "\"Avatar\":{},\"DeferredUnsubscribes\":[8],\"Profile\":{\"id\":1001},"));
  CHECK(holds(FILE_IN("root"), strstr(KEPT, "\"Root")));
}

static void anyone_else_gets_only_the_folder_of_the_mods(void) {
  const char *const files[] = {OF_USER("1002"), OF_USER("\"1001\""), OLD("\"Profile\":{\"id\":1001}"),
                               OLD("\"Avatar\":{}"), OLD("\"Avatar\":{},\"Profile\":{}"), "", "[]", "{\"Pro"};
  for (size_t i = 0; i < COUNT(files); i++) {
    put(FILE_IN("root"), files[i]);
    hand_over(into("root"));
    expect_a_first_players_file(FILE_IN("root"));
    CHECK(holds(FILE_IN("root"), "\"/mods\"") == (strstr(files[i], "/mods") != NULL));
  }
}

static void a_session_is_one_folders_name_verbatim(void) {
  static char too_long[257];
  const char *const refused[] = {NULL, "", ".", "..", "a/b", "a\\b", "\xff", memset(too_long, 'a', 256),
#ifdef _WIN32
                                 "C:", ".. ",
#endif
  };
  modio_dl_config config = into("sessions");
  for (size_t i = 0; i < COUNT(refused); i++) {
    config.sdk_session = refused[i];
    expect_refusal(config, MODIO_DL_ERROR_INVALID_CONFIG, "sdk_session");
    expect_success(&config);
  }
  CHECK(!opendir("sessions"));
  /* The xtask looks for this one. */
  config.sdk_session = " Zo\xc3\xab \xe4\xb8\x96\xe7\x95\x8c";
  hand_over(config);
}

static void the_root_is_the_systems(void) {
#ifdef _WIN32
  char root[MAX_PATH], path[2 * MAX_PATH];
  CHECK(SHGetFolderPathA(NULL, CSIDL_LOCAL_APPDATA, NULL, 0, root) == S_OK);
  snprintf(path, sizeof path, FILE_IN("%s"), root);
  SetEnvironmentVariableA("LOCALAPPDATA", "elsewhere");
#else
  const char *path = FILE_IN("home");
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0 && unsetenv("HOME") == 0);
  expect_refusal(into(NULL), MODIO_DL_ERROR_INVALID_CONFIG, "sdk_root");
  CHECK(setenv("HOME", "home", 1) == 0 && setenv("XDG_DATA_HOME", "elsewhere", 1) == 0);
#endif
  hand_over(into(NULL));
  expect_a_first_players_file(path);
}

static void a_failure_leaves_the_old_file(void) {
  hand_over(into("writable"));
  hand_over(into("small"));
  put(FILE_IN("writable"), OF_USER("1002"));
  put(FILE_IN("small"), OF_USER("1002"));

  modio_dl_config config = into("writable");
  expect_refusal(offline(config), MODIO_DL_ERROR_PROXY, "");
  config.saved_token = "dead";
  expect_refusal(config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no longer");
  config.saved_token = NULL;
  expect_refusal(config, MODIO_DL_ERROR_NOT_SIGNED_IN, "no token");
  char outage[256];
  config = into("writable");
  snprintf(outage, sizeof outage, "%s?api-fault=outage", config.api_url);
  config.api_url = outage;
  expect_refusal(config, MODIO_DL_ERROR_REFUSED, "503");
  expect_refusal(into("read-only"), MODIO_DL_ERROR_STORAGE, "Could not write the SDK's file");
  FILE *filler = fill_the_small_disk();
  expect_refusal(into("small"), MODIO_DL_ERROR_STORAGE, "Could not write the SDK's file");
  fclose(filler);

  CHECK(list(FOLDER("writable")) == 1 && equal(read_file(found).bytes, OF_USER("1002")));
  CHECK(list(FOLDER("small")) == 1 && equal(read_file(found).bytes, OF_USER("1002")));
}

static void a_file_that_cannot_be_read_is_left_alone(void) {
  static char spaces[(16 << 20) + 1];
  struct stat file;
  write_file(FILE_IN("root"), memset(spaces, ' ', sizeof spaces), sizeof spaces);
  expect_refusal(into("root"), MODIO_DL_ERROR_STORAGE, "larger than");
  CHECK(stat(FILE_IN("root"), &file) == 0 && file.st_size == sizeof spaces);
  write_file(FILE_IN("root"), spaces, sizeof spaces - 1);
  hand_over(into("root"));

  hand_over(into(FILE_IN("folder")));
  expect_refusal(into("folder"), MODIO_DL_ERROR_STORAGE, "not a file");
}

static void hand_over_until_killed(void) {
  hand_over(into("killed"));
  put("ready", "");
  for (;;) hand_over(into("killed"));
}

static void expect_it_whole(void) {
  CHECK(holds(FILE_IN("killed"), token.bytes) && holds(FILE_IN("killed"), strstr(KEPT, "\"Root")));
}

static void a_kill_leaves_a_whole_file(void) {
  hand_over(into("killed"));
  put(FILE_IN("killed"), OF_USER("1001"));
  kill_while_writing("until_killed", FOLDER("killed"), expect_it_whole);
}

int main(int argc, char **argv) {
  if (argc == 1) put("token.txt", signed_in(in(NULL, 0)).access_token);
  token = read_file("token.txt");
  if (argc == 2 && equal(argv[1], "until_killed")) hand_over_until_killed();

  RUN(a_first_player_gets_all_that_the_sdk_needs);
  RUN(a_stored_token_brings_its_expiry);
  RUN(the_same_player_keeps_everything);
  RUN(anyone_else_gets_only_the_folder_of_the_mods);
  RUN(a_session_is_one_folders_name_verbatim);
  RUN(the_root_is_the_systems);
  RUN(a_failure_leaves_the_old_file);
  RUN(a_file_that_cannot_be_read_is_left_alone);
  RUN(a_kill_leaves_a_whole_file);
  return 0;
}
