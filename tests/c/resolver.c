/* A stub of getaddrinfo, which tests load with LD_PRELOAD. It sends no DNS query. hangs.test never
 * resolves, two.test has two loopback addresses, simulator.test has one, and any other name fails. */
#define _GNU_SOURCE
#include <netdb.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **result) {
  static struct sockaddr_in first, second;
  static struct addrinfo list[2];
  (void)service, (void)hints;
  while (strcmp(name, "hangs.test") == 0) pause();
  int is_slow = strcmp(name, "simulator.test") == 0; /* The benchmarks need a slow lookup. */
  if (is_slow) usleep(150 * 1000);
  else if (strcmp(name, "two.test") != 0) return EAI_NONAME;

  first = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK + 1)}};
  second = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  list[0] = (struct addrinfo){.ai_addrlen = sizeof first, .ai_addr = (void *)&first, .ai_next = &list[1]};
  list[1] = (struct addrinfo){.ai_addrlen = sizeof second, .ai_addr = (void *)&second};
  *result = is_slow ? &list[1] : list;
  return 0;
}

void freeaddrinfo(struct addrinfo *list) { (void)list; }
