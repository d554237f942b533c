// Tests Login and Screen of modio_dl.hpp against the simulator. The suite `cpp` runs it.
#include "../c/process.h"
#include "simulator_config.hpp"

#include <filesystem>
#include <modio_dl.hpp>
#include <type_traits>

using modio_dl::Code;
using modio_dl::Config;
using modio_dl::Error;
using modio_dl::Login;
using modio_dl::Result;
using modio_dl::Screen;
using modio_dl::Terms;

static_assert(!std::is_copy_constructible_v<Login> && !std::is_copy_assignable_v<Login>);
static_assert(std::is_nothrow_move_constructible_v<Login> && std::is_nothrow_move_assignable_v<Login>);
static_assert(!std::is_copy_constructible_v<Screen> && std::is_nothrow_move_assignable_v<Screen>);

namespace {

// The names of the callbacks that have run, each followed by a space.
std::string events;
Result last_result;

// Starts a login whose callbacks append to `events`. It sets the callbacks after the start and then
// moves the login, so that every test also covers those two cases.
Login start_recorded_login(const Config &config) {
  Login login(config);
  events.clear();
  login.on_terms([](const Terms &) { events += "terms "; });
  login.on_code([](const Code &code) {
    CHECK(code.direct_url == code.login_url + "?code=" + code.code && code.expires_at > 0);
    CHECK(code.qr_size > 0 && code.qr_pixels.size() == code.qr_size * code.qr_size);
    events += "code ";
  });
  login.on_code_withdrawn([](const Error &why) { events += "withdrawn:" + why.name() + " "; });
  login.on_success([](const Result &result) { last_result = result, events += "success "; });
  login.on_failure([](const Error &error) { events += "failure:" + error.name() + " "; });
  login.on_signed_out([] { events += "signed_out "; });
  login.on_cancelled([] { events += "cancelled "; });
  return Login(std::move(login));
}

// Polls the login to its end and checks `events`. A further poll and a cancel must add nothing.
void expect_events(Login &login, const std::string &expected) {
  for (int waited = 0; login.is_running() && waited < TEST_TIMEOUT_MS; waited++) {
    login.poll();
    sleep_ms(1);
  }
  login.poll();
  login.cancel();
  if (events != expected) fprintf(stderr, "got: %s\n", events.c_str());
  CHECK(events == expected);
  events.clear();
}

void a_login_renews_its_code_and_its_token_can_be_reused_and_revoked() {
  Config config = config_for("reset:400,approve:400");
  config.fetch_user = true;
  Login login = start_recorded_login(config);
  expect_events(login, "code withdrawn:connection_lost code withdrawn:none success ");
  CHECK(last_result.user_id == 1001 && last_result.username == "Simulated Pläyer");

  config.saved_token = last_result.access_token;
  login.start(config);
  expect_events(login, "success ");
  login.sign_out(config);
  expect_events(login, "signed_out ");
}

void a_player_agrees_once_and_is_remembered() {
  char folder[] = "/tmp/modio-dl-XXXXXX";
  Config config = config_for("approve:400");
  config.store_dir = mkdtemp(folder);
  config.api_key = "key";
  config.ask_consent = true;
  Login login = start_recorded_login(config);
  login.on_terms([&](const Terms &) { login.cancel(); });
  expect_events(login, "cancelled ");
  login.on_terms([&](const Terms &terms) {
    login.agree();
    CHECK(terms.text.find("simulated") != std::string::npos && terms.agree_label == "Agree");
    CHECK(terms.decline_label == "Decline" && terms.links.at(1).text == "Simulated privacy policy");
    events += "terms ";
  });
  login.start(config);
  expect_events(login, "terms code withdrawn:none success ");

  config.no_code = true;
  login.start(config);
  expect_events(login, "success ");
  CHECK(last_result.remembered && last_result.message.empty());
  login.sign_out(config);
  expect_events(login, "signed_out ");
  login.start(config);
  expect_events(login, "failure:not_signed_in ");
  CHECK(std::filesystem::remove(folder));

  config = config_for("approve:400");
  config.store_dir = "/dev/null/store";
  login.start(config);
  expect_events(login, "code withdrawn:none success ");
  CHECK(!last_result.remembered && !last_result.message.empty());
}

void player_text_is_in_the_configured_language() {
  CHECK(modio_dl::text("signed_in_as", "de", "{0}%s") == "Angemeldet als {0}%s");
  Config config;
  config.language = "de_DE";
  Login login(config);
  login.on_failure([](const Error &error) { events = error.player_text; });
  expect_events(login, modio_dl::text("invalid_config", "de"));
}

// These initialiser lists were written for the first release, and must still compile without a warning.
void released_aggregates_keep_their_member_order() {
  const Config config{3, 0, "g", "a", "c", "p", "l", "p", "p", "t", 1, 2, 3, false, true};
  const Result result{"t", 1, 2, "u", "a"};
  const Error error{1, "m", 2, 3, 4};
  CHECK(config.fetch_user && result.avatar_url == "a" && error.retry_after_s == 4);
}

void a_failure_withdraws_the_code_first() {
  Login login = start_recorded_login(Config{});
  expect_events(login, "failure:invalid_config ");
  Config config = config_for("close:400");
  config.no_renew = true;
  login.start(config);
  expect_events(login, "code withdrawn:connection_lost failure:connection_lost ");
}

void a_callback_cancels() {
  Login login = start_recorded_login(config_for("wait"));
  login.on_code([&](const Code &code) {
    login.cancel();
    CHECK(code.code.size() == 5);
  });
  expect_events(login, "withdrawn:none cancelled ");
}

void a_callback_restarts() {
  Login login = start_recorded_login(config_for("refuse"));
  login.on_failure([&](const Error &error) {
    login.on_failure(nullptr);
    login.start(config_for("approve:400"));
    CHECK(error.http_status == 403 && error.error_ref == 11098 && !error.message.empty());
  });
  expect_events(login, "code withdrawn:none success ");
}

void a_cancel_cannot_drop_a_token_that_has_arrived() {
  Login login = start_recorded_login(config_for("approve:400"));
  login.on_code_withdrawn([&](const Error &) { login.cancel(); });
  expect_events(login, "code success ");
}

void a_callback_destroys_the_login() {
  auto login = std::make_unique<Login>(start_recorded_login(config_for("deny:400")));
  login->on_code_withdrawn([&](const Error &) { login.reset(); });
  while (login) login->poll();
  CHECK(events == "code ");
}

void assignment_and_destruction_cancel_without_a_callback() {
  {
    Login login = start_recorded_login(config_for("wait"));
    login = start_recorded_login(config_for("wait"));
    while (events.empty()) login.poll();
  }
  CHECK(events == "code ");
}

// Polls until `page` shows and the 0.4 s debounce of presses has passed, then checks the changes.
void expect_changes(Screen &screen, const std::string &page, const std::string &expected) {
  std::string got;
  for (int waited = 0; waited < 450 || screen.page().name != page; waited++, sleep_ms(1)) {
    const modio_dl::Changes changes = screen.poll();
    got += std::string(changes.signed_in ? "in " : "") + (changes.signed_out ? "out " : "") + (changes.closed ? "closed " : "");
    CHECK(waited < TEST_TIMEOUT_MS);
  }
  CHECK(got == expected);
}

void a_screen_reports_each_change_once() {
  Config config = config_for("wait,approve:0");
  config.store_dir = required_env("STORE_DIR");
  config.language = "es_MX";
  Screen first(config), screen(config_for("stall"));
  screen = std::move(first);
  CHECK(!first.poll().texts && first.page().items.empty());
  expect_changes(screen, "code", "");
  CHECK(screen.page().items.at(4).text == screen.page().code.code && screen.page().code.qr_size > 0);
  modio_dl::Changes tick;
  while (!(tick = screen.poll()).texts) sleep_ms(1);
  CHECK(!tick.page && screen.language() == "es-419");
  for (int again = 0; again < 2; again++) {
    screen.press(screen.page().back);
    expect_changes(screen, "cancelled", "closed ");
  }
  screen.press("retry");
  expect_changes(screen, "signed_in", "in ");
  CHECK(screen.page().result.remembered && screen.page().result.user_id == 1001);
  screen.press("continue");
  expect_changes(screen, "signed_in", "closed ");
  screen.press("sign_out");
  CHECK(screen.poll().signed_out && screen.page().result.access_token.empty());
  expect_changes(screen, "signed_out", "");
  modio_dl_shutdown(0);
  expect_changes(screen, "", "closed ");
}

void an_open_screen_reports_a_sign_out_made_elsewhere_once() {
  Config ann = config_for("approve:0");
  ann.store_dir = required_env("STORE_DIR");
  ann.local_player = "Ann";
  Config bob = ann;
  bob.local_player = "Bob";
  Screen anns_screen(ann), bobs_screen(bob);
  expect_changes(anns_screen, "signed_in", "in ");
  expect_changes(bobs_screen, "signed_in", "in ");

  Login settings_menu = start_recorded_login(ann);
  expect_events(settings_menu, "success ");
  for (const char *changes : {"out ", ""}) {
    settings_menu.sign_out(ann);
    expect_events(settings_menu, "signed_out ");
    expect_changes(anns_screen, "signed_out", changes);
    CHECK(anns_screen.page().result.access_token.empty() && anns_screen.page().result.username.empty());
  }
  expect_changes(bobs_screen, "signed_in", "");
  CHECK(!bobs_screen.page().result.access_token.empty());
}

} // namespace

int main() {
  RUN(a_login_renews_its_code_and_its_token_can_be_reused_and_revoked);
  RUN(a_player_agrees_once_and_is_remembered);
  RUN(player_text_is_in_the_configured_language);
  RUN(released_aggregates_keep_their_member_order);
  RUN(a_screen_reports_each_change_once);
  RUN(an_open_screen_reports_a_sign_out_made_elsewhere_once);
  RUN(a_failure_withdraws_the_code_first);
  RUN(a_callback_cancels);
  RUN(a_callback_restarts);
  RUN(a_cancel_cannot_drop_a_token_that_has_arrived);
  RUN(a_callback_destroys_the_login);
  RUN(assignment_and_destruction_cancel_without_a_callback);
  // A leaked handle would keep its worker running.
  for (int waited = 0; thread_count() > 1; waited++, sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
}
