/* The bare TLS client, which is the baseline in measure.c. It does the least that any client must:
 * TCP, verified TLS, the WebSocket upgrade and the login request. It blocks the caller's thread, and
 * searches each reply for a word instead of parsing it. */
#ifndef BARE_CLIENT_H
#define BARE_CLIENT_H

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <unistd.h>

#include "../tests/c/check.h"
#include "timing.h"

static SSL_CTX *bare_context(void) {
  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  CHECK(SSL_CTX_load_verify_locations(context, "all-roots.pem", NULL) == 1);
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
  return context;
}

/* Reads one TLS record, and returns the position of `word` in it. */
static const char *bare_read(SSL *tls, const char *word) {
  static char record[4096];
  int length = SSL_read(tls, record, sizeof record - 1);
  CHECK(length > 0);
  record[length] = '\0';
  const char *found = memmem(record, (size_t)length, word, strlen(word));
  CHECK(found);
  return found;
}

/* Connects to the simulator with the steps `play`, and returns once the code has arrived. */
static SSL *bare_connect(SSL_CTX *context, const char *play) {
  struct sockaddr_in address = {.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)atoi(required_env("PORT"))),
                                .sin_addr = {htonl(INADDR_LOOPBACK)}};
  int connection = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  CHECK(connect(connection, (struct sockaddr *)&address, sizeof address) == 0);
  SSL *tls = SSL_new(context);
  SSL_set_fd(tls, connection);
  CHECK(X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(tls), "127.0.0.1") == 1 && SSL_connect(tls) == 1);

  char bytes[512];
  SSL_write(tls, bytes,
            snprintf(bytes, sizeof bytes,
                     "GET /?play=%s HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: Upgrade\r\n"
                     "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
                     "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
                     play));
  bare_read(tls, " 101 ");
  /* The request is a WebSocket text frame. Its mask is all zeros, so the payload needs no masking. */
  SSL_write(tls, bytes, snprintf(bytes, sizeof bytes, "\x81%c%c%c%c%c%s", 0x80 | (int)strlen(LOGIN_REQUEST), 0, 0, 0, 0, LOGIN_REQUEST));
  bare_read(tls, "login_url");
  return tls;
}

static void bare_close(SSL *tls) {
  close(SSL_get_fd(tls));
  SSL_free(tls);
}

#endif
