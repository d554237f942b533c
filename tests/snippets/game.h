/* Stubs for the game functions that the manual's C and C++ snippets call. They act as a player who
 * presses Agree and Continue. game.c and game.cpp include this file. */
#include "c/check.h"

enum { PRESSED = 1 };

const char *user_data_folder, *locale = "de";
int draws, has_token;

int would_press(const char *key) { return draws++, equal(key, "agree") || equal(key, "continue"); }

/* A simulator's token has 94 bytes. */
void copy_token(const char *token) { CHECK((has_token = strlen(token) == 94)); }

void forget_token(void) { CHECK(!"a sign-out"); }

/* Returns true until the game has a token and a frame has drawn nothing. A screen's snippet therefore
 * runs one more frame after it has freed the screen, which must be harmless. */
int next_frame(void) {
  static int frames;
  const int goes_on = !has_token || draws;
  CHECK(frames++ < TEST_TIMEOUT_MS / 10);
  draws = 0;
  sleep_ms(10);
  if (!goes_on) printf("a whole token\n");
  return goes_on;
}
