// modio_dl_sdk.hpp against the simulator, and a stand-in for the SDK.
#include <filesystem>
#include <modio_dl_sdk.hpp>

#include "../c/check.h"

namespace {

using modio_dl::SdkHandOver;
using modio_dl::SdkOutcome;
using Modio::sdk;

modio_dl::Config config;
modio_dl::Result player;
Modio::InitializeOptions options;

void run_frames(int count) {
  while (count--) Modio::RunPendingHandlers();
}

// A stopped SDK whose file holds an earlier player, and a config that still has an earlier token.
void reset() {
  sdk = {};
  options = {"session"};
  config.api_url = required_env("API_URL");
  config.sdk_root = sdk.root = required_env("STORE_DIR");
  config.saved_token = "an earlier player's";
  std::filesystem::create_directories(sdk.root + "/mod.io/3/session");
  std::ofstream(sdk.root + "/mod.io/3/session/user.json") << R"({"Profile":{"id":7}})";
}

void the_game_starts_the_sdk(Modio::Callback then = [](Modio::ErrorCode) {}) {
  Modio::SetLogLevel(Modio::LogLevel::Warning);
  Modio::InitializeAsync(options, then);
}

SdkHandOver start_hand_over() { return {config, player, options, Modio::LogLevel::Warning}; }

modio_dl::SdkEnding poll_to_end(SdkHandOver &hand_over, SdkOutcome outcome, Modio::UserID user) {
  std::optional<modio_dl::SdkEnding> ending;
  for (int waited = 0; !(ending = hand_over.poll()); waited++, run_frames(1), sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
  CHECK(ending->outcome == outcome && !hand_over.poll() && !hand_over.is_running() && !sdk.has_logged_secrets);
  CHECK(Modio::QueryUserProfile().value_or(Modio::User{0}).UserId == user && ending->has_player() == (user == 1001));
  CHECK(sdk.level == Modio::LogLevel::Warning && !sdk.sends_no_token);
  return *ending;
}

modio_dl::SdkEnding expect_hand_over(SdkOutcome outcome, Modio::UserID user, const std::string &calls) {
  SdkHandOver hand_over = start_hand_over();
  const modio_dl::SdkEnding ending = poll_to_end(hand_over, outcome, user);
  CHECK(sdk.calls == calls);
  return ending;
}

void a_stopped_sdk_gets_the_player() {
  expect_hand_over(SdkOutcome::verified, 1001, "sIV");
  CHECK(sdk.file_content.find(player.access_token) != std::string::npos && config.saved_token == "an earlier player's");
}

void a_hand_over_may_start_in_a_callback_of_a_running_sdk() {
  SdkHandOver hand_over;
  the_game_starts_the_sdk([&](Modio::ErrorCode) { hand_over = start_hand_over(); });
  poll_to_end(hand_over, SdkOutcome::verified, 1001);
  CHECK(sdk.calls == "ISIV");
}

void a_starting_sdk_is_waited_for() {
  the_game_starts_the_sdk();
  sdk.handlers.back().first = 500;
  SdkHandOver hand_over = start_hand_over();
  poll_to_end(hand_over, SdkOutcome::verified, 1001);
  CHECK(sdk.calls.find("Isi") == 0 && sdk.calls.find("SIV") == sdk.calls.size() - 3);
}

void an_outage_leaves_the_sdk_running_as_before() {
  the_game_starts_the_sdk();
  run_frames(20);
  config.api_url += "?api-fault=outage";
  CHECK(expect_hand_over(SdkOutcome::not_handed_over, 7, "ISI").error.http_status == 503);
}

void an_sdk_that_reads_another_file_is_reported() {
  config.sdk_root += "/elsewhere";
  expect_hand_over(SdkOutcome::not_taken, 7, "sI");
}

void a_failed_verification_leaves_the_sdk_sending_its_token() {
  sdk.drops_a_connection = true;
  CHECK(expect_hand_over(SdkOutcome::unverified, 1001, "sIVSI").sdk_error);
}

void an_sdk_that_cannot_start_says_why() {
  options.User = "";
  CHECK(expect_hand_over(SdkOutcome::sdk_failed, 0, "sI").sdk_error == Modio::GenericError::BadParameter);
}

// AddressSanitizer would see a callback that still points to it.
void a_hand_over_may_be_destroyed_at_any_step() {
  for (int frames = 1, has_ended = 0; !has_ended; frames += 1 + frames / 8) {
    SdkHandOver hand_over = start_hand_over();
    for (int frame = 0; frame < frames && !has_ended; frame++, sleep_ms(1)) run_frames(1), has_ended = hand_over.poll().has_value();
    hand_over = {};
    run_frames(20);
  }
  CHECK(Modio::QueryUserProfile()->UserId == 1001);
}

} // namespace

int main() {
  config.game_id = 3;
  config.gateway_url = simulator_config("approve:0").gateway_url;
  config.ca_pem = required_env("VALID_CA");
  modio_dl::Login login(config);
  login.on_success([](const modio_dl::Result &result) { player = result; });
  while (login.is_running()) login.poll(), sleep_ms(1);

  reset(), RUN(a_stopped_sdk_gets_the_player);
  reset(), RUN(a_hand_over_may_start_in_a_callback_of_a_running_sdk);
  reset(), RUN(a_starting_sdk_is_waited_for);
  reset(), RUN(an_outage_leaves_the_sdk_running_as_before);
  reset(), RUN(an_sdk_that_reads_another_file_is_reported);
  reset(), RUN(a_failed_verification_leaves_the_sdk_sending_its_token);
  reset(), RUN(an_sdk_that_cannot_start_says_why);
  reset(), RUN(a_hand_over_may_be_destroyed_at_any_step);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}
