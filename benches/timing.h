/* What measure.c and lws_client.c share: the login request, the clock, and the printing of samples. */
#ifndef TIMING_H
#define TIMING_H

#include <stdio.h>
#include <time.h>

#define LOGIN_REQUEST "{\"messages\":[{\"operation\":\"device_login\",\"context\":{\"game_id\":3}}]}"

/* Returns Unix time in nanoseconds. The simulator writes the time of the same clock into its tokens. */
static inline long long now_ns(void) {
  struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static inline void sample(const char *name, double value) { printf("%s %.3f\n", name, value); }

static inline void sample_since(const char *name, long long began) { sample(name, (double)(now_ns() - began)); }

#endif
