/* A game's own functions, and a player who agrees and continues. */
#include "c/check.h"

enum { PRESSED = 1 };

const char *user_data_folder, *locale = "de";
int draws, has_token;

int would_press(const char *key) { return draws++, equal(key, "agree") || equal(key, "continue"); }

/* A simulator's token has 94 bytes. */
void copy_token(const char *token) { CHECK((has_token = strlen(token) == 94)); }

void forget_token(void) { CHECK(!"a sign-out"); }

/* Until there is a token, and a frame has drawn nothing: so it runs once more after the screen's free. */
int next_frame(void) {
  static int frames;
  const int goes_on = !has_token || draws;
  CHECK(frames++ < TEST_TIMEOUT_MS / 10);
  draws = 0;
  sleep_ms(10);
  if (!goes_on) printf("a whole token\n");
  return goes_on;
}
