/* Tests the library in a Linux process that exits, sends signals, or runs out of resources.
 * Usage: host CASE
 * The program runs with resolver.c preloaded. */
#define _GNU_SOURCE
#include "check.h"
#include "process.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void set_limit(int resource, rlim_t soft) {
  struct rlimit limit;
  CHECK(getrlimit(resource, &limit) == 0);
  limit.rlim_cur = soft;
  CHECK(setrlimit(resource, &limit) == 0);
}

static void exit_mid_login(void) {
  for (int delay_ms = 0; delay_ms < 200; delay_ms += 8) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
      modio_dl_config config = simulator_config("reset:5");
      for (int i = 0; i < 8; i++) modio_dl_start(&config);
      sleep_ms(delay_ms);
      exit(7);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 7);
  }
}

/* After each reset the worker writes a Close frame to the broken socket. */
static void sigpipe_at_its_default(void) {
  signal(SIGPIPE, SIG_DFL);
  for (int i = 0; i < 20; i++) {
    modio_dl_config config = simulator_config("reset:5");
    config.flags = MODIO_DL_FLAG_NO_RENEW;
    expect_failure(&config, MODIO_DL_ERROR_CONNECTION_LOST, "dropped");
  }
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  CHECK(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
}

static int is_asynchronous(int number) {
  const int others[] = {SIGKILL, SIGSTOP, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
  for (size_t i = 0; i < COUNT(others); i++) {
    if (number == others[i]) return 0;
  }
  return number < 32 || number >= SIGRTMIN; /* glibc reserves the numbers in between. */
}

/* The host blocks each signal after the library's threads have started. If one of those threads did
 * not block the signal too, it would receive the signal, and sigtimedwait would find nothing. */
static void expect_each_signal_to_wait_for_the_host(void) {
  for (int number = 1; number <= SIGRTMAX; number++) {
    if (!is_asynchronous(number)) continue;
    sigset_t one, before;
    sigemptyset(&one);
    sigaddset(&one, number);
    pthread_sigmask(SIG_BLOCK, &one, &before);
    CHECK(!sigismember(&before, number));
    kill(getpid(), number);
    sleep_ms(2);
    CHECK(sigtimedwait(&one, NULL, &(struct timespec){0}) == number);
    pthread_sigmask(SIG_UNBLOCK, &one, NULL);
  }
}

static void signals_go_to_the_host(void) {
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, NULL);
  modio_dl_config config = simulator_config("wait");
  modio_dl_handle waiting = modio_dl_start(&config);
  await_state(waiting, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  config.gateway_url = "wss://hangs.test/";
  modio_dl_start(&config);
  for (int waited = 0; thread_count() < 4; waited++, sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
  expect_each_signal_to_wait_for_the_host();
  CHECK(modio_dl_poll(waiting, NULL) == MODIO_DL_STATE_WAITING_FOR_PLAYER);
}

/* glibc signals every thread for a setuid, whatever its mask, which interrupts our system calls. */
static void interrupted_calls(void) {
  modio_dl_config config = simulator_config("reset:200,approve:200");
  config.flags = MODIO_DL_FLAG_FETCH_USER;
  modio_dl_handle login = modio_dl_start(&config);
  while (modio_dl_poll(login, NULL) < MODIO_DL_STATE_SUCCEEDED) {
    CHECK(setuid(getuid()) == 0);
    usleep(100);
  }
  CHECK(await_state(login, MODIO_DL_STATE_SUCCEEDED).user_id == 1001);
}

static _Atomic modio_dl_handle shared_handles[8];

static void *race(void *seed_pointer) {
  unsigned seed = (unsigned)(uintptr_t)seed_pointer;
  for (int i = 0; i < 3000; i++) {
    _Atomic modio_dl_handle *slot = &shared_handles[rand_r(&seed) % COUNT(shared_handles)];
    int roll = rand_r(&seed) % 200;
    if (roll < 15) {
      modio_dl_config config = simulator_config("approve:1");
      modio_dl_free(atomic_exchange(slot, modio_dl_start(&config)));
    } else if (roll < 20) {
      modio_dl_free(*slot);
    } else if (roll == 20) {
      modio_dl_shutdown(1);
    } else {
      /* Another thread may free the handle, so this one must not read the status's strings. */
      modio_dl_status status = MODIO_DL_STATUS_INIT;
      CHECK(modio_dl_poll(*slot, &status) == status.state && status.revision);
      CHECK(status.state != MODIO_DL_STATE_FAILED || status.error == MODIO_DL_ERROR_INVALID_HANDLE);
      usleep(200);
    }
  }
  return NULL;
}

static void racing_threads(void) {
  pthread_t threads[6];
  for (uintptr_t i = 0; i < COUNT(threads); i++) CHECK(!pthread_create(&threads[i], NULL, race, (void *)i));
  for (size_t i = 0; i < COUNT(threads); i++) pthread_join(threads[i], NULL);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  modio_dl_config config = simulator_config("approve:0");
  expect_success(&config);
}

static void out_of_threads(void) {
  if (getuid() == 0) CHECK(setuid(65534) == 0); /* The limit does not apply to root. */
  set_limit(RLIMIT_NPROC, 0);
  modio_dl_config config = simulator_config("approve:0");
  expect_failure(&config, MODIO_DL_ERROR_INTERNAL, "thread");
  CHECK(modio_dl_shutdown(0) == 0);
}

static void out_of_descriptors(void) {
  int lowest_free = dup(0);
  close(lowest_free);
  modio_dl_config config = simulator_config("approve:0");
  /* A login needs three descriptors: the poller, its waker and the socket. */
  for (int spare = 0; spare < 3; spare++) {
    set_limit(RLIMIT_NOFILE, (rlim_t)(lowest_free + spare));
    expect_failure(&config, MODIO_DL_ERROR_INTERNAL, "descriptor");
    CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
  }
  set_limit(RLIMIT_NOFILE, (rlim_t)lowest_free + 3);
  expect_success(&config);
}

static void high_descriptors(void) {
  set_limit(RLIMIT_NOFILE, 2048);
  for (int last = 0; last < 1500;) CHECK((last = dup(0)) >= 0);
  modio_dl_config config = simulator_config("approve:50");
  expect_success(&config);
}

static long inheritable_descriptors(void) {
  long count = 0;
  for (int descriptor = 0; descriptor < 256; descriptor++) count += fcntl(descriptor, F_GETFD) == 0;
  return count;
}

static void no_descriptor_is_inherited(void) {
  long open = descriptor_count(), inheritable = inheritable_descriptors();
  modio_dl_config config = simulator_config("wait");
  await_state(modio_dl_start(&config), MODIO_DL_STATE_WAITING_FOR_PLAYER);
  CHECK(descriptor_count() == open + 3 && inheritable_descriptors() == inheritable);
}

/* This case needs a debug build with the feature panic-trigger. */
static void panic_in_worker(void) {
  modio_dl_config config = simulator_config("approve:0");
  config.portal = "panic-in-worker";
  FILE *printed = tmpfile();
  int real_stderr = dup(STDERR_FILENO);
  dup2(fileno(printed), STDERR_FILENO);
  modio_dl_handle login = modio_dl_start(&config);
  while (modio_dl_poll(login, NULL) < MODIO_DL_STATE_SUCCEEDED) sleep_ms(1);
  dup2(real_stderr, STDERR_FILENO);
  CHECK(lseek(fileno(printed), 0, SEEK_END) == 0);
  CHECK(await_state(login, MODIO_DL_STATE_FAILED).error == MODIO_DL_ERROR_INTERNAL);
  config.portal = NULL;
  expect_success(&config);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}

int main(int argc, char **argv) {
#define CASE(name) if (argc == 2 && equal(argv[1], #name)) return name(), 0
  CASE(exit_mid_login);
  CASE(sigpipe_at_its_default);
  CASE(signals_go_to_the_host);
  CASE(interrupted_calls);
  CASE(racing_threads);
  CASE(out_of_threads);
  CASE(out_of_descriptors);
  CASE(high_descriptors);
  CASE(no_descriptor_is_inherited);
  CASE(panic_in_worker);
  fprintf(stderr, "no such case\n");
  return 2;
}
