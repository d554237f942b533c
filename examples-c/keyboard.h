/* Reading standard input without waiting, as a game reads its gamepad. */
#ifndef EXAMPLE_KEYBOARD_H
#define EXAMPLE_KEYBOARD_H

#include "terminal.h"

enum { NO_KEY = -1, END_OF_INPUT = -2 };

#ifdef _WIN32
#include <io.h>

static volatile LONG typed = NO_KEY;

/* On a thread, since no one call asks a console, a pipe and a file whether they have input. */
static DWORD WINAPI read_keys(void *unused) {
  unsigned char key;
  DWORD count;
  for (LONG next = NO_KEY; next != END_OF_INPUT;) {
    next = ReadFile(GetStdHandle(STD_INPUT_HANDLE), &key, 1, &count, NULL) && count ? key : END_OF_INPUT;
    while (InterlockedCompareExchange(&typed, next, NO_KEY) != NO_KEY) Sleep(1);
  }
  return unused != NULL;
}

static inline int next_key(void) {
  static HANDLE reader;
  if (!reader) reader = CreateThread(NULL, 0, read_keys, NULL, 0, NULL);
  LONG key = typed;
  if (key >= 0) InterlockedExchange(&typed, NO_KEY);
  return (int)key;
}

static inline int is_watched(void) { return _isatty(1); }
#else
#include <unistd.h>

static inline int next_key(void) {
  unsigned char key;
  struct pollfd input = {0, POLLIN, 0};
  if (poll(&input, 1, 0) <= 0) return NO_KEY;
  return read(0, &key, 1) == 1 ? key : END_OF_INPUT;
}

static inline int is_watched(void) { return isatty(1); }
#endif

#endif
