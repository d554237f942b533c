/* Tests that logins which are freed at random moments leak no thread, descriptor or memory.
 * Usage: soak LOGINS */
#define _GNU_SOURCE
#include "check.h"
#include "process.h"

#include <malloc.h>
#include <unistd.h>

typedef struct { long threads, descriptors, heap_bytes, resident_kib; } Usage;

static long freed_in_state[4];

static Usage after_logins(int count) {
  static const char *const plays[] = {"approve:0", "wait", "reset:0", "stall", "stall-upgrade", "refuse"};
  static unsigned seed = 1;
  for (int done = 0; done < count; done += 4) {
    modio_dl_handle batch[4];
    for (size_t i = 0; i < COUNT(batch); i++) {
      modio_dl_config config = simulator_config(plays[rand_r(&seed) % COUNT(plays)]);
      config.flags = (uint32_t)rand_r(&seed) % 4;
      batch[i] = modio_dl_start(&config);
    }
    for (size_t i = 0; i < COUNT(batch); i++) {
      usleep((useconds_t)rand_r(&seed) % 6000);
      freed_in_state[modio_dl_poll(batch[i], NULL)]++;
      modio_dl_free(batch[i]);
    }
  }
  /* Calling modio_dl_shutdown here would hide a leak in the handle table. */
  for (int waited = 0; thread_count() > 1 && waited < TEST_TIMEOUT_MS; waited++) sleep_ms(1);
  malloc_trim(0);
  Usage usage = {thread_count(), descriptor_count(), (long)mallinfo2().uordblks, resident_kib()};
  printf("%ld threads, %ld descriptors, %ld bytes of heap, %ld KiB resident\n", usage.threads,
         usage.descriptors, usage.heap_bytes, usage.resident_kib);
  return usage;
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  long descriptors = descriptor_count();
  Usage warm = after_logins(400), end = after_logins(atoi(argv[1]));
  CHECK(end.threads == 1 && end.descriptors == descriptors);
  CHECK(end.heap_bytes - warm.heap_bytes < 16 * 1024);
  CHECK(end.resident_kib - warm.resident_kib < 4 * 1024);
  for (size_t state = 0; state < COUNT(freed_in_state); state++) CHECK(freed_in_state[state] > 0);
  return 0;
}
