/* Tests the cost of polling. modio_dl_poll never allocates, and makes no system call while the status
 * is unchanged. modio_dl_screen_poll does not allocate while the page is unchanged. */
#define _GNU_SOURCE
#include "check.h"

#include <linux/seccomp.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static __thread long allocations;
static volatile int survived;

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *malloc(size_t size) { return allocations++, __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return allocations++, __libc_calloc(count, size); }
void *realloc(void *block, size_t size) { return allocations++, __libc_realloc(block, size); }

/* In strict mode the kernel kills this thread at any system call except read, write and exit. */
static void *poll_in_strict_mode(void *login) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT) == 0);
  for (int i = 0; i < 100000; i++) modio_dl_poll(*(modio_dl_handle *)login, &status);
  survived = status.state == MODIO_DL_STATE_WAITING_FOR_PLAYER;
  syscall(SYS_exit, 0);
  return NULL;
}

int main(void) {
  modio_dl_config config = simulator_config("reset:300,wait");
  config.flags = MODIO_DL_FLAG_ASK_CONSENT;
  config.api_key = "key";
  long before = allocations;
  modio_dl_handle login = modio_dl_start(&config);
  CHECK(allocations > before);

  before = allocations;
  await_state(login, MODIO_DL_STATE_NEEDS_CONSENT);
  CHECK(allocations == before);
  modio_dl_agree(login);

  before = allocations;
  await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  await_state(login, MODIO_DL_STATE_CONNECTING);
  await_state(login, MODIO_DL_STATE_WAITING_FOR_PLAYER);
  CHECK(allocations == before);

  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, poll_in_strict_mode, &login) == 0 && pthread_join(thread, NULL) == 0);
  CHECK(survived);

  config = simulator_config("wait");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  modio_dl_page page = await_page(screen, "code");
  for (int unchanged = 0; unchanged < 100000;) {
    uint32_t revision = page.revision;
    before = allocations;
    modio_dl_screen_poll(screen, &page);
    if (page.revision == revision) unchanged++;
    CHECK(page.revision != revision || allocations == before);
  }
  return 0;
}
