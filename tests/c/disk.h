/* Helpers for the tests that write files, such as store.c. In their working folder, xtask mounts a
 * 64 KiB disk at small/, and a read-only view of writable/ at read-only/. The variable STORE_KILLS
 * says how many child processes kill_while_writing() kills. */
#ifndef DISK_H
#define DISK_H

#include "child_process.h"

#include <dirent.h>
#include <sys/stat.h>

typedef struct { char bytes[4096]; size_t length; } Bytes;

static inline Bytes read_file(const char *path) {
  Bytes content = {0};
  FILE *file = fopen(path, "rb");
  CHECK(file);
  content.length = fread(content.bytes, 1, sizeof content.bytes - 1, file);
  fclose(file);
  return content;
}

static inline void write_file(const char *path, const void *bytes, size_t length) {
  FILE *file = fopen(path, "wb");
  CHECK(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
}

/* Counts the files in `folder`. It leaves the path of the last one in `last_counted_file`. */
static char last_counted_file[512];
static inline int count_files(const char *folder) {
  int count = 0;
  DIR *entries = opendir(folder);
  CHECK(entries);
  for (struct dirent *entry; (entry = readdir(entries));) {
    if (entry->d_name[0] == '.') continue;
    count++;
    snprintf(last_counted_file, sizeof last_counted_file, "%s/%s", folder, entry->d_name);
  }
  closedir(entries);
  return count;
}

/* Returns a config with its token store in `folder`. REST calls use plain HTTP, so that a login
 * spends much of its time writing to disk, where a kill should hit it. */
static inline modio_dl_config store_config(const char *folder, uint32_t flags) {
  static char api_url[256];
  snprintf(api_url, sizeof api_url, "http%s", required_env("API_URL") + strlen("https"));
  modio_dl_config config = simulator_config("approve:0");
  config.api_url = api_url;
  config.store_dir = folder;
  config.flags = flags;
  return config;
}

static inline modio_dl_status sign_in(modio_dl_config config) {
  return await_state(modio_dl_start(&config), MODIO_DL_STATE_SUCCEEDED);
}

/* Signs out, and checks that the sign-out ends with `error`. */
static inline void sign_out(modio_dl_config config, uint32_t error) {
  uint32_t final_state = error ? MODIO_DL_STATE_FAILED : MODIO_DL_STATE_SUCCEEDED;
  CHECK(await_state(modio_dl_sign_out(&config), final_state).error == error);
}

static inline void expect_not_signed_in(modio_dl_config config, const char *message_part) {
  config.flags = MODIO_DL_FLAG_NO_CODE;
  expect_failure(&config, MODIO_DL_ERROR_NOT_SIGNED_IN, message_part);
}

/* Makes every request fail, by sending it to a proxy port that nobody listens on. */
static inline modio_dl_config offline(modio_dl_config config) {
  config.proxy_url = required_env("CLOSED_URL") + strlen("wss://");
  return config;
}

/* Repeatedly starts and kills a child that keeps writing into `folder`, and calls `inspect` after
 * each kill. The child creates the file "ready" after its first write. */
static inline void kill_while_writing(const char *role, const char *folder, void (*inspect)(void)) {
  int kills = atoi(required_env("STORE_KILLS")), mid_write = 0;
  /* The loop goes on until at least one kill has interrupted a write, which leaves a temporary file. */
  for (int run = 0; run < kills || !mid_write; run++) {
    CHECK(run < kills + 1000);
    Child child = spawn_self(role);
    for (int waited = 0; remove("ready") != 0; waited++, sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
    sleep_ms(rand() % 20);
    kill_child(child);
    mid_write += count_files(folder) > 1;
    CHECK(count_files(folder) <= 2);
    inspect();
  }
  printf("%d kills fell within a write\n", mid_write);
}

/* Fills the disk at small/ with one file, which the caller closes when its test is done. */
static inline FILE *fill_the_small_disk(void) {
  static const char block[512];
  FILE *filler = fopen("small/filler", "wb");
  CHECK(filler);
  while (fwrite(block, 1, sizeof block, filler) == sizeof block && fflush(filler) == 0) {}
  return filler;
}

#endif
