/* Reads button numbers from standard input without blocking, as a game polls its gamepad.
 * screen.c includes this file. */
#ifndef EXAMPLE_KEYBOARD_H
#define EXAMPLE_KEYBOARD_H

#include "terminal.h"

enum { NO_KEY = -1, END_OF_INPUT = -2 };

#ifdef _WIN32
#include <conio.h>

static volatile LONG piped_key = NO_KEY;

/* Reads redirected input on a thread, because Windows has no single call that tells whether either a
 * pipe or a file has input waiting. */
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
  /* A console is read one character at a time. Its own line editing would keep text that was typed
   * on an earlier page. */
  if (GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode)) {
    int pressed = _kbhit() ? _getche() : NO_KEY;
    return pressed == '\r' ? putchar('\n') : pressed;
  }
  if (!reader) reader = CreateThread(NULL, 0, read_keys, NULL, 0, NULL);
  LONG key = piped_key;
  if (key >= 0) InterlockedExchange(&piped_key, NO_KEY);
  return (int)key;
}
#else
static inline int next_key(void) {
  unsigned char key;
  struct pollfd input = {0, POLLIN, 0};
  if (poll(&input, 1, 0) <= 0) return NO_KEY;
  return read(0, &key, 1) == 1 ? key : END_OF_INPUT;
}
#endif

/* The length and the first character of the line that is being typed, not counting spaces. */
static struct { int length, first; } typed;

/* Returns NO_KEY or END_OF_INPUT until the player presses Enter. Then it returns the digit if the line
 * is one digit from 1 to 9, and 0 for any other line. */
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

/* Discards everything that has been typed so far. It was meant for the previous page, and must not
 * press a button on the new one, least of all Agree. */
static inline void discard_typed_input(void) {
  discard_terminal_input();
  for (int lines = 0; lines < 4096 && next_number() >= 0; lines++) {}
  /* Spoil a half-typed line, so that finishing it presses no button. */
  if (typed.length) typed.first = 0;
}

#endif
