/* Tests that a screen does not leak memory over 1,000 retries. The program prints the heap's growth
 * for the benchmarks. */
#define _GNU_SOURCE
#include "check.h"
#include "process.h"

#include <malloc.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static time_t skipped_seconds;

/* Replaces the library's clock with one that the test can advance, so that no retry has to wait out
 * the screen's debounce. */
int clock_gettime(clockid_t clock, struct timespec *time) {
  int result = (int)syscall(SYS_clock_gettime, clock, time);
  if (clock == CLOCK_BOOTTIME) time->tv_sec += skipped_seconds;
  return result;
}

static long heap_after(modio_dl_handle screen, int retries) {
  for (uint32_t revision = 0;; retries--) {
    modio_dl_page page = await_page(screen, "sign_in_failed");
    CHECK(page.status->revision > revision && page.status->http_status == 403);
    revision = page.status->revision;
    while (thread_count() > 1) sleep_ms(1);
    if (!retries) return (long)mallinfo2().uordblks;
    skipped_seconds++;
    modio_dl_screen_press(screen, "retry");
  }
}

int main(void) {
  modio_dl_config config = simulator_config("refuse");
  modio_dl_handle screen = modio_dl_screen_open(&config);
  long warm = heap_after(screen, 50), growth = heap_after(screen, 1000) - warm;
  printf("retries %ld\n", growth);
  CHECK(growth < 1000);
  return 0;
}
