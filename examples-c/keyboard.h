/* Reading standard input without waiting, as a game reads its gamepad. */
#ifndef EXAMPLE_KEYBOARD_H
#define EXAMPLE_KEYBOARD_H

#include "terminal.h"

enum { NO_KEY = -1, END_OF_INPUT = -2 };

#ifdef _WIN32
#include <conio.h>

static volatile LONG piped_key = NO_KEY;

/* On a thread, since no one call asks a pipe and a file whether they have input. */
static DWORD WINAPI read_keys(void *unused) {
  unsigned char key;
  DWORD count;
  for (LONG next = NO_KEY; next != END_OF_INPUT;) {
    next = ReadFile(GetStdHandle(STD_INPUT_HANDLE), &key, 1, &count, NULL) && count ? key : END_OF_INPUT;
    while (InterlockedCompareExchange(&piped_key, next, NO_KEY) != NO_KEY) Sleep(1);
  }
  return unused != NULL;
}

static inline int next_key(void) {
  static HANDLE reader;
  DWORD mode;
  /* Key by key: a console's own line editing would keep what was typed at an earlier page. */
  if (GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode)) {
    int pressed = _kbhit() ? _getche() : NO_KEY;
    return pressed == '\r' ? putchar('\n') : pressed;
  }
  if (!reader) reader = CreateThread(NULL, 0, read_keys, NULL, 0, NULL);
  LONG key = piped_key;
  if (key >= 0) InterlockedExchange(&piped_key, NO_KEY);
  return (int)key;
}

static inline void discard_unsent_line(void) {}
#else
#include <termios.h>

static inline int next_key(void) {
  unsigned char key;
  struct pollfd input = {0, POLLIN, 0};
  if (poll(&input, 1, 0) <= 0) return NO_KEY;
  return read(0, &key, 1) == 1 ? key : END_OF_INPUT;
}

static inline void discard_unsent_line(void) { tcflush(0, TCIFLUSH); }
#endif

/* The line so far, without its spaces. */
static struct { int length, first; } typed;

/* Once a line is whole: its digit if that is all that it holds, and else 0. */
static inline int next_number(void) {
  int key = NO_KEY;
  for (int count = 0; count < 4096 && (key = next_key()) >= 0; count++) {
    if (key == '\n') {
      int is_number = typed.length == 1 && typed.first >= '1' && typed.first <= '9';
      typed.length = 0;
      return is_number ? typed.first - '0' : 0;
    }
    if (key == '\b') typed.length -= typed.length > 0;
    else if (!strchr(" \t\r", key) && !typed.length++) typed.first = key;
  }
  return key == END_OF_INPUT ? key : NO_KEY;
}

/* What has been typed so far was meant for another page. */
static inline void discard_typed_input(void) {
  discard_unsent_line();
  for (int lines = 0; lines < 4096 && next_number() >= 0; lines++) {}
  if (typed.length) typed.first = 0;
}

#endif
