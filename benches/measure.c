/* Measures the library through its C API. `cargo xtask bench` runs it as `measure NAME COUNT`, and
 * reads the samples that it prints as "name value" lines. docs/benchmarks.md describes each one. */
#define _GNU_SOURCE
#include <netdb.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "../tests/c/process.h"
#include "bare_client.h"

/* The pause between samples, which keeps the clean-up of one sample out of the next. */
#define SETTLE_MS 5

static modio_dl_status spin_until(modio_dl_handle login, uint32_t state) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  while (modio_dl_poll(login, &status) != state) {
    CHECK(status.state < MODIO_DL_STATE_SUCCEEDED);
    sched_yield();
  }
  return status;
}

static modio_dl_handle start_and_wait_for_code(void) {
  modio_dl_config config = simulator_config("wait");
  modio_dl_handle login = modio_dl_start(&config);
  spin_until(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  return login;
}

static void time_to_code(const char *name) {
  long long began = now_ns();
  modio_dl_handle login = start_and_wait_for_code();
  sample_since(name, began);
  modio_dl_free(login);
  sleep_ms(SETTLE_MS);
}

static void measure_later_logins(int count) {
  SSL_CTX *context = bare_context();
  time_to_code("warm_up");
  bare_close(bare_connect(context, "wait"));
  while (count--) {
    time_to_code("later");
    long long began = now_ns();
    SSL *bare = bare_connect(context, "wait");
    sample_since("later_bare", began);
    bare_close(bare);
    sleep_ms(SETTLE_MS);
  }
}

/* Needs tests/c/resolver.c preloaded, which takes 150 ms to resolve simulator.test. */
static void measure_distant_login(void) {
  char url[64];
  snprintf(url, sizeof url, "wss://simulator.test:%s/", required_env("PORT"));
  setenv("VALID_URL", url, 1);
  time_to_code("distant");
}

static void measure_distant_bare_client(void) {
  SSL_CTX *context = bare_context();
  struct addrinfo *found;
  long long began = now_ns();
  CHECK(getaddrinfo("simulator.test", NULL, NULL, &found) == 0);
  bare_connect(context, "wait");
  sample_since("distant_bare", began);
}

static void measure_polls(int count) {
  enum { BATCH = 100000 };
  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  modio_dl_handle login = start_and_wait_for_code();
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  modio_dl_config config = simulator_config("wait");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  modio_dl_page page = await_page(screen, "code");
  while (count--) {
    long long began = now_ns();
    for (int i = 0; i < BATCH; i++) modio_dl_poll(login, &status);
    long long between = now_ns();
    for (int i = 0; i < BATCH; i++) pthread_mutex_lock(&mutex), pthread_mutex_unlock(&mutex);
    sample("mutex", (double)(now_ns() - between) / BATCH);
    sample("poll", (double)(between - began) / BATCH);
    began = now_ns();
    for (int i = 0; i < BATCH; i++) modio_dl_screen_poll(screen, &page);
    sample("screen_poll", (double)(now_ns() - began) / BATCH);
  }
}

static void time_start_and_free(modio_dl_config config, const char *start_name, const char *free_name) {
  long long began = now_ns();
  modio_dl_handle login = modio_dl_start(&config);
  sample_since(start_name, began);
  sleep_ms(SETTLE_MS);
  began = now_ns();
  modio_dl_free(login);
  sample_since(free_name, began);
  sleep_ms(SETTLE_MS);
}

static void *do_nothing(void *nothing) { return nothing; }

static void measure_start_and_free(int count) {
  time_to_code("warm_up");
  while (count--) {
    time_start_and_free(simulator_config("wait"), "start", "free");
    modio_dl_config remembering = simulator_config("wait");
    remembering.store_dir = "store";
    time_start_and_free(remembering, "start_store", "free_store");
    time_start_and_free(simulator_config("stall-upgrade"), "start_stalled", "free_stalled");
    pthread_t thread;
    long long began = now_ns();
    CHECK(pthread_create(&thread, NULL, do_nothing, NULL) == 0);
    sample_since("pthread", began);
    pthread_join(thread, NULL);
    sleep_ms(SETTLE_MS);
  }
}

/* Prints how long ago the simulator issued `token`, which has the form "simulated.RANDOM.NANOSECONDS". */
static void sample_token(const char *name, const char *token) {
  long long seen = now_ns();
  sample(name, (double)(seen - atoll(strchr(token + strlen("simulated."), '.') + 1)));
}

static void measure_token_latency(int count) {
  SSL_CTX *context = bare_context();
  while (count--) {
    modio_dl_config config = simulator_config("approve:10");
    modio_dl_handle login = modio_dl_start(&config);
    sample_token("token", spin_until(login, MODIO_DL_STATE_SUCCEEDED).access_token);
    modio_dl_free(login);
    SSL *bare = bare_connect(context, "approve:10");
    sample_token("token_bare", bare_read(bare, "simulated."));
    bare_close(bare);
  }
}

/* Times hand-overs into an SDK user file that already holds 200,000 subscriptions of the same player. */
static void measure_hand_overs(int count) {
  modio_dl_config config = simulator_config("approve:0");
  config.saved_token = spin_until(modio_dl_start(&config), MODIO_DL_STATE_SUCCEEDED).access_token;
  config.sdk_root = ".";
  config.sdk_session = "bench";
  spin_until(modio_dl_hand_over(&config), MODIO_DL_STATE_SUCCEEDED);
  const char *path = "mod.io/3/bench/user.json";
  FILE *file = fopen(path, "w");
  fprintf(file, "{\"Avatar\":{},\"Profile\":{\"id\":1001},\"subscriptions\":[1000000");
  for (int mod = 1; mod < 200000; mod++) fprintf(file, ",%d", 1000000 + mod);
  CHECK(fprintf(file, "]}") == 2 && fclose(file) == 0);
  while (count--) {
    long long began = now_ns();
    modio_dl_handle operation = modio_dl_hand_over(&config);
    spin_until(operation, MODIO_DL_STATE_SUCCEEDED);
    sample_since("hand_over", began);
    modio_dl_free(operation);
  }
  struct stat kept;
  CHECK(stat(path, &kept) == 0 && kept.st_size > 200000 * 8);
}

/* Returns how many times the library's threads have blocked, which is also how often they woke. */
static long other_threads_context_switches(void) {
  struct rusage all, own;
  getrusage(RUSAGE_SELF, &all);
  getrusage(RUSAGE_THREAD, &own);
  return all.ru_nvcsw - own.ru_nvcsw;
}

static void measure_wakeups(int seconds) {
  start_and_wait_for_code();
  sleep_ms(100);
  long before = other_threads_context_switches();
  sleep_ms(seconds * 1000);
  sample("wakeups", (double)(other_threads_context_switches() - before) / seconds);
}

static void measure_memory(int count) {
  start_and_wait_for_code();
  long before = resident_kib();
  for (int i = 0; i < count; i++) start_and_wait_for_code();
  printf("memory_%d %ld\n", count, (resident_kib() - before) * 1024 / count);
}

int main(int argc, char **argv) {
  CHECK(argc == 3);
  int count = atoi(argv[2]);
  if (equal(argv[1], "first")) time_to_code("first");
  if (equal(argv[1], "later")) measure_later_logins(count);
  if (equal(argv[1], "distant")) measure_distant_login();
  if (equal(argv[1], "distant_bare")) measure_distant_bare_client();
  if (equal(argv[1], "poll")) measure_polls(count);
  if (equal(argv[1], "calls")) measure_start_and_free(count);
  if (equal(argv[1], "token")) measure_token_latency(count);
  if (equal(argv[1], "hand_over")) measure_hand_overs(count);
  if (equal(argv[1], "wakeups")) measure_wakeups(count);
  if (equal(argv[1], "memory")) measure_memory(count);
  return 0;
}
