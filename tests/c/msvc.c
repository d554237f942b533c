/* Tests that an MSVC-style linker accepts our import library. The test machine has no MSVC runtime,
 * so start() is the entry point. It returns 0 if calls reach the DLL. */
#include <modio_dl.h>

int start(void) {
  static modio_dl_status status = MODIO_DL_STATUS_INIT;
  modio_dl_handle login = modio_dl_start(NULL);
  modio_dl_poll(login, &status);
  modio_dl_free(login);
  return status.error != MODIO_DL_ERROR_INVALID_CONFIG;
}
