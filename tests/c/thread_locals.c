/* Tests a login in a host with BYTES of thread-local data, which glibc takes out of each new thread's
 * stack. The program runs with resolver.c preloaded. */
#include "check.h"

static __thread volatile char engine_data[BYTES];

int main(void) {
  engine_data[BYTES - 1] = 1;
  modio_dl_config config = simulator_config("approve:0");
  expect_success(&config);
  config.gateway_url = "wss://missing.test/";
  expect_failure(&config, MODIO_DL_ERROR_NETWORK, "look up missing.test");
  return 0;
}
