/* Unloads the library in the middle of a login. Usage: unload LIBRARY freed|running main|thread */
#define LOADS_THE_LIBRARY_ITSELF
#include "check.h"

#ifdef _WIN32
#define dlopen(path, flags) LoadLibraryA(path)
#define dlsym GetProcAddress
#define dlclose(library) (!FreeLibrary(library))
#else
#include <dlfcn.h>
#endif
#include <pthread.h>

#define LOAD(library, name) ((__typeof__(name) *)(void (*)(void))(uintptr_t)dlsym(library, #name))

static void *start_and_unload(void *arguments) {
  char **argv = arguments;
  void *library = dlopen(argv[1], RTLD_NOW);
  CHECK(library);
  static int loads;
  modio_dl_config config = simulator_config(loads++ ? "wait" : "reset:300,approve:0");
  modio_dl_handle login = LOAD(library, modio_dl_start)(&config);
  uint32_t state;
  while ((state = LOAD(library, modio_dl_poll)(login, NULL)) == MODIO_DL_STATE_CONNECTING) sleep_ms(1);
  CHECK(state == MODIO_DL_STATE_WAITING_FOR_PLAYER);
  if (equal(argv[2], "freed")) LOAD(library, modio_dl_free)(login);
  CHECK(dlclose(library) == 0);
  return NULL;
}

int main(int argc, char **argv) {
  CHECK(argc == 4);
  if (equal(argv[3], "thread")) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, start_and_unload, argv) == 0 && pthread_join(thread, NULL) == 0);
  } else {
    start_and_unload(argv);
  }
  /* The worker now sees the reset and reconnects. It would crash if the library had been unmapped. */
  sleep_ms(1200);
  start_and_unload(argv);
  return 0;
}
