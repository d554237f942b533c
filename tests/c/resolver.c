/* A stub getaddrinfo for LD_PRELOAD, used by the C tests, the Python tests and the benchmarks.
 * It sends no query and returns only loopback addresses. Any name that is not listed is unknown.
 *
 *   hangs.test       never answers
 *   slow.test        127.0.0.1 after 15 s, like a router that ignores AAAA queries
 *   simulator.test   127.0.0.1 after 150 ms, for the benchmarks
 *   two.test         127.0.0.2, then 127.0.0.1
 *   dual-stack.test  two IPv6 addresses, then 127.0.0.1. The IPv6 addresses are 127.0.0.2 and
 *                    127.0.0.3 in IPv4-mapped form, because IPv6 has only one loopback address. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct entry {
  struct addrinfo info;
  union {
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
  } address;
};

/* Returns a list of the address `ip`, followed by the list `rest`. */
static struct addrinfo *prepend(const char *ip, struct addrinfo *rest) {
  struct entry *entry = calloc(1, sizeof *entry);
  if (!entry) abort();
  if (inet_pton(AF_INET, ip, &entry->address.v4.sin_addr) == 1) entry->address.v4.sin_family = AF_INET;
  else if (inet_pton(AF_INET6, ip, &entry->address.v6.sin6_addr) == 1) entry->address.v6.sin6_family = AF_INET6;
  entry->info.ai_addr = (struct sockaddr *)&entry->address;
  entry->info.ai_addrlen = sizeof entry->address;
  entry->info.ai_next = rest;
  return &entry->info;
}

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **result) {
  struct addrinfo **last = result;
  (void)service, (void)hints;
  *result = NULL;
  while (strcmp(name, "hangs.test") == 0) pause();
  if (strcmp(name, "slow.test") == 0) sleep(15);
  else if (strcmp(name, "simulator.test") == 0) usleep(150 * 1000);
  else if (strcmp(name, "two.test") == 0) *result = prepend("127.0.0.2", NULL);
  else if (strcmp(name, "dual-stack.test") == 0) *result = prepend("::ffff:127.0.0.2", prepend("::ffff:127.0.0.3", NULL));
  else return EAI_NONAME;

  while (*last) last = &(*last)->ai_next;
  *last = prepend("127.0.0.1", NULL);
  return 0;
}

void freeaddrinfo(struct addrinfo *list) {
  for (struct addrinfo *next; list; list = next) {
    next = list->ai_next;
    free(list);
  }
}
