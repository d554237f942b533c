// Tests that each member of modio_dl::Config reaches the library, by observing what the library does
// with it. The suite `cpp` runs it.
#include <arpa/inet.h>
#include <unistd.h>

#include <filesystem>
#include <modio_dl.hpp>

#include "simulator_config.hpp"

namespace {

using modio_dl::Config;
using modio_dl::Login;

// This compiles only while it lists every member. When you add a member here, add its test below.
[[maybe_unused]] void every_member_has_a_test(const Config &config) {
  [[maybe_unused]] const auto &[game_id, environment, gateway_url, api_url, ca_pem, proxy_url, language, platform, portal,
                                saved_token, connect_timeout_ms, login_timeout_ms, heartbeat_ms, no_renew, fetch_user,
                                store_dir, api_key, no_code, ask_consent, sdk_session, sdk_root, local_player] = config;
}

bool contains(const std::string &text, const std::string &part) { return text.find(part) != std::string::npos; }

// A server on loopback that records a request and never answers it.
class RecordingServer {
public:
  RecordingServer() {
    address_.sin_family = AF_INET;
    address_.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address_;
    auto *address = reinterpret_cast<sockaddr *>(&address_);
    CHECK(bind(socket_, address, size) == 0 && listen(socket_, 1) == 0 && getsockname(socket_, address, &size) == 0);
  }
  ~RecordingServer() { close(socket_); }

  std::string url(const std::string &scheme) const { return scheme + "://127.0.0.1:" + std::to_string(ntohs(address_.sin_port)); }

  // Starts a login, and returns the request line and the headers of its first request.
  std::string first_request(const Config &config) const {
    const Login login(config);
    pollfd incoming{socket_, POLLIN, 0};
    CHECK(poll(&incoming, 1, TEST_TIMEOUT_MS) == 1);
    const int connection = accept(socket_, nullptr, nullptr);
    std::string head;
    for (char byte; !contains(head, "\r\n\r\n"); head += byte) CHECK(read(connection, &byte, 1) == 1);
    close(connection);
    return head;
  }

private:
  int socket_ = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address_{};
};

struct Outcome {
  modio_dl::Result result;
  modio_dl::Error error;
};

Outcome run(const Config &config, void (Login::*start)(const Config &) = &Login::start) {
  Outcome outcome;
  Login login;
  login.on_success([&](const modio_dl::Result &result) { outcome.result = result; });
  login.on_failure([&](const modio_dl::Error &error) { outcome.error = error; });
  (login.*start)(config);
  for (int waited = 0; login.is_running(); waited++, login.poll(), sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
  return outcome;
}

void the_proxy_is_asked_for_the_host_of_the_game_id_and_environment() {
  const RecordingServer proxy;
  Config config = config_for("wait");
  config.proxy_url = proxy.url("http");
  // Try a loopback gateway first, so that a lost proxy_url fails before any of mod.io's hosts is named.
  CHECK(contains(proxy.first_request(config), "CONNECT localhost:"));
  config.gateway_url = "";
  config.game_id = 77;
  CHECK(contains(proxy.first_request(config), "CONNECT g-77.ws.modapi.io:443 "));
  config.environment = MODIO_DL_ENV_TEST;
  CHECK(contains(proxy.first_request(config), "CONNECT g-77.ws.test.mod.io:443 "));
}

void the_gateway_url_receives_the_language_platform_and_portal() {
  const RecordingServer gateway;
  Config config = config_for("wait");
  config.gateway_url = gateway.url("ws") + "/own-gateway";
  config.language = "ja";
  config.platform = "oculus";
  config.portal = "steam";
  const std::string request = gateway.first_request(config);
  CHECK(contains(request, "GET /own-gateway ") && contains(request, "accept-language: ja\r\n"));
  CHECK(contains(request, "x-modio-platform: oculus\r\n") && contains(request, "x-modio-portal: steam\r\n"));
}

void the_api_url_receives_the_api_key_for_consent_and_the_saved_token() {
  const RecordingServer api;
  Config config = config_for("wait");
  config.api_url = api.url("http") + "/own-api";
  config.ask_consent = true;
  config.api_key = "own-key";
  CHECK(contains(api.first_request(config), "GET /own-api/authenticate/terms?api_key=own-key "));
  config.saved_token = "own-token";
  CHECK(contains(api.first_request(config), "Bearer own-token\r\n"));
}

// With the default of 30 s, the login would expire during the stalled second connection.
void connect_timeout_ms_abandons_a_stalled_connection() {
  Config config = config_for("close:0,stall,approve:0");
  config.connect_timeout_ms = 3000;
  config.login_timeout_ms = 25000;
  CHECK(!run(config).result.access_token.empty());
}

// With the default of 15 minutes, the login would outlast the test.
void login_timeout_ms_ends_a_login_whose_code_nobody_enters() {
  Config config = config_for("wait");
  config.login_timeout_ms = 3000;
  CHECK(run(config).error.name() == "expired");
}

void heartbeat_ms_is_checked_against_its_range() {
  Config config = config_for("approve:0");
  config.heartbeat_ms = 14999;
  CHECK(contains(run(config).error.message, "heartbeat_ms"));
  config.heartbeat_ms = 15000;
  CHECK(!run(config).error);
}

void ca_pem_fetch_user_no_renew_and_no_code_change_the_result() {
  Config config = config_for("approve:0");
  const modio_dl::Result without_user = run(config).result;
  CHECK(!without_user.access_token.empty() && without_user.user_id == 0);
  config.fetch_user = true;
  CHECK(run(config).result.user_id == 1001);
  config.ca_pem = "";
  CHECK(run(config).error.name() == "tls");

  config = config_for("close:100");
  config.no_renew = true;
  CHECK(run(config).error.name() == "connection_lost");
  config.no_code = true;
  CHECK(run(config).error.name() == "not_signed_in");
}

void store_dir_sdk_root_and_sdk_session_decide_where_files_go() {
  const std::string folder = required_env("STORE_DIR");
  Config config = config_for("approve:0");
  config.store_dir = folder + "/own-store";
  CHECK(run(config).result.remembered && !std::filesystem::is_empty(config.store_dir));
  config.sdk_root = folder + "/own-root";
  config.sdk_session = "own-session";
  CHECK(!run(config, &Login::hand_over).error);
  CHECK(std::filesystem::exists(folder + "/own-root/mod.io/3/own-session/user.json"));
}

void each_local_player_has_a_token_of_their_own() {
  Config ann = config_for("approve:0");
  ann.store_dir = required_env("STORE_DIR");
  ann.local_player = "Ann";
  Config bob = ann;
  bob.local_player = "Bob";
  const std::string anns_token = run(ann).result.access_token, bobs_token = run(bob).result.access_token;
  CHECK(!anns_token.empty() && !bobs_token.empty() && anns_token != bobs_token);

  ann.sdk_root = ann.store_dir;
  ann.sdk_session = "Bob";
  CHECK(run(ann, &Login::hand_over).result.access_token == anns_token);

  CHECK(!run(ann, &Login::sign_out).error);
  ann.no_code = bob.no_code = true;
  CHECK(run(ann).error.name() == "not_signed_in" && run(bob).result.access_token == bobs_token);
  ann.local_player.assign(101, 'a');
  CHECK(contains(run(ann).error.message, "local_player"));
}

} // namespace

int main() {
  RUN(the_gateway_url_receives_the_language_platform_and_portal);
  RUN(the_api_url_receives_the_api_key_for_consent_and_the_saved_token);
  RUN(the_proxy_is_asked_for_the_host_of_the_game_id_and_environment);
  RUN(connect_timeout_ms_abandons_a_stalled_connection);
  RUN(login_timeout_ms_ends_a_login_whose_code_nobody_enters);
  RUN(heartbeat_ms_is_checked_against_its_range);
  RUN(ca_pem_fetch_user_no_renew_and_no_code_change_the_result);
  RUN(store_dir_sdk_root_and_sdk_session_decide_where_files_go);
  RUN(each_local_player_has_a_token_of_their_own);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}
