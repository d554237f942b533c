/* A baseline for `cargo xtask bench`: measures the time to a first code with libwebsockets, which
 * loads the system's root certificates by itself. */
#define _GNU_SOURCE
#include <libwebsockets.h>

#include "../tests/c/check.h"
#include "timing.h"

static int has_code;

static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *data, size_t size) {
  unsigned char frame[LWS_PRE + sizeof LOGIN_REQUEST];
  (void)user;
  CHECK(reason != LWS_CALLBACK_CLIENT_CONNECTION_ERROR);
  if (reason == LWS_CALLBACK_CLIENT_ESTABLISHED) lws_callback_on_writable(socket);
  if (reason == LWS_CALLBACK_CLIENT_WRITEABLE) {
    lws_write(socket, memcpy(frame + LWS_PRE, LOGIN_REQUEST, sizeof LOGIN_REQUEST), strlen(LOGIN_REQUEST), LWS_WRITE_TEXT);
  }
  if (reason == LWS_CALLBACK_CLIENT_RECEIVE) has_code = memmem(data, size, "login_url", 9) != NULL;
  return 0;
}

int main(void) {
  static const struct lws_protocols protocols[2] = {{.name = "login", .callback = on_event}};
  lws_set_log_level(LLL_ERR, NULL);

  long long began = now_ns();
  struct lws_context_creation_info setup = {.port = CONTEXT_PORT_NO_LISTEN,
                                            .protocols = protocols,
                                            .options = LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT,
                                            .client_ssl_ca_filepath = "ca.pem"};
  struct lws_client_connect_info target = {.context = lws_create_context(&setup),
                                           .address = "127.0.0.1",
                                           .host = "localhost",
                                           .port = atoi(required_env("PORT")),
                                           .path = "/",
                                           .ssl_connection = LCCSCF_USE_SSL};
  CHECK(lws_client_connect_via_info(&target));
  while (!has_code) lws_service(target.context, 0);
  sample_since("lws", began);
  return 0;
}
