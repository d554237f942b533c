/* Tests that a host can exit during a login, even if it uses the system's OpenSSL itself, as a game
 * with libcurl does. */
#define _GNU_SOURCE
#include "check.h"

#include <openssl/ssl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void in_a_child(void (*host)(int), int argument) {
  fflush(stdout);
  pid_t child = fork();
  if (child == 0) {
    alarm(TEST_TIMEOUT_MS / 1000);
    host(argument);
    exit(7);
  }
  int status;
  CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 7);
}

static modio_dl_handle start(const char *steps) {
  modio_dl_config config = simulator_config(steps);
  return modio_dl_start(&config);
}

static void *keep_starting(void *unused) {
  for (;; sleep_ms(1)) modio_dl_free(start("wait"));
  return unused;
}

static void exit_at_some_moment(int run) {
  int init_first = run % 5 != 0;
  if (init_first) OPENSSL_init_ssl(0, NULL);
  modio_dl_handle login = start("reset:5");
  if (!init_first) OPENSSL_init_ssl(0, NULL);
  pthread_t thread;
  if (run % 3 == 0) CHECK(pthread_create(&thread, NULL, keep_starting, NULL) == 0);
  sleep_ms(run * 3);
  if (run % 2) modio_dl_free(login);
}

static void sign_in_late(void) {
  modio_dl_config config = simulator_config("approve:0");
  expect_success(&config);
  start("reset:0");
}

static void sign_in_from_an_exit_handler(int unused) {
  OPENSSL_init_ssl(0, NULL);
  atexit(sign_in_late);
  start("wait");
  (void)unused;
}

/* The file of root certificates is a FIFO with no writer, so the worker blocks forever on opening it. */
static void exit_with_a_stuck_worker(int unused) {
  CHECK(mkfifo("roots.pem", 0600) == 0 && setenv("SSL_CERT_FILE", "roots.pem", 1) == 0);
  OPENSSL_init_ssl(0, NULL);
  modio_dl_free(start("wait"));
  start("wait");
  sleep_ms(300);
  (void)unused;
}

static void do_nothing(int unused) { (void)unused; }

int main(void) {
  for (int run = 0; run < 60; run++) in_a_child(exit_at_some_moment, run);
  in_a_child(sign_in_from_an_exit_handler, 0);
  in_a_child(exit_with_a_stuck_worker, 0);

  /* A child's exit leaves its parent's login alone. */
  modio_dl_handle login = start("approve:500");
  await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  in_a_child(do_nothing, 0);
  await_state(login, MODIO_DL_STATE_SUCCEEDED);
  return 0;
}
