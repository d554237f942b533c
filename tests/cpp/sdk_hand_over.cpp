// Tests SdkHandOver against the simulator and the stub of mod.io's SDK. The suite `cpp` runs it.
#include <algorithm>
#include <filesystem>
#include <modio_dl_sdk.hpp>

#include "simulator_config.hpp"

namespace {

using modio_dl::SdkEnding;
using modio_dl::SdkHandOver;
using modio_dl::SdkOutcome;
using Modio::ErrorCodeMatches;
using Modio::ErrorConditionTypes;
using Modio::sdk;

constexpr Modio::UserID nobody = 0, earlier_player = 7, new_player = 1001;

modio_dl::Config config;
modio_dl::Result player;
Modio::InitializeOptions options;
// What the game does in each frame, before it polls the hand-over.
std::function<void()> game_frame;

void run_frames(int count) {
  while (count--) Modio::RunPendingHandlers(), game_frame();
}

modio_dl::Result sign_in() {
  modio_dl::Result signed_in;
  modio_dl::Login login(config_for("approve:0"));
  login.on_success([&](const modio_dl::Result &result) { signed_in = result; });
  while (login.is_running()) login.poll(), sleep_ms(1);
  CHECK(!signed_in.access_token.empty());
  return signed_in;
}

// Sets up a stopped SDK whose file holds an earlier player, and a config that still has that player's token.
void reset() {
  sdk = {};
  options = {"session"};
  game_frame = [] {};
  player = sign_in();
  config = config_for("wait");
  config.sdk_root = sdk.root = required_env("STORE_DIR");
  config.saved_token = "an earlier player's";
  std::filesystem::create_directories(sdk.root + "/mod.io/3/session");
  std::ofstream(sdk.root + "/mod.io/3/session/user.json") << R"({"Profile":{"id":7}})";
}

void the_game_starts_the_sdk(Modio::Callback then = [](Modio::ErrorCode) {}) {
  Modio::SetLogLevel(Modio::LogLevel::Warning);
  Modio::InitializeAsync(options, then);
}

// Makes the game start the SDK whenever it finds it stopped, beginning now.
void the_game_keeps_the_sdk_running() {
  game_frame = [] {
    if (sdk.state == sdk.stopped) the_game_starts_the_sdk();
  };
  run_frames(20);
}

long count_calls(char letter) { return std::count(sdk.calls.begin(), sdk.calls.end(), letter); }

SdkHandOver start_hand_over() { return {config, player, options, Modio::LogLevel::Warning}; }

// Runs frames until the hand-over ends. Checks its outcome, the SDK's user, and what must always hold.
SdkEnding poll_to_end(SdkHandOver &hand_over, SdkOutcome outcome, Modio::UserID user) {
  std::optional<SdkEnding> ending;
  for (int waited = 0; !(ending = hand_over.poll()); waited++, run_frames(1), sleep_ms(1)) CHECK(waited < TEST_TIMEOUT_MS);
  CHECK(ending->outcome == outcome && !hand_over.poll() && !hand_over.is_running() && !sdk.has_logged_secrets);
  CHECK(Modio::QueryUserProfile().value_or(Modio::User{nobody}).UserId == user && ending->has_player() == (user == new_player));
  CHECK(sdk.level == Modio::LogLevel::Warning && !sdk.sends_no_token);
  CHECK(ending->is_sdk_running() == (sdk.state == sdk.running));
  return *ending;
}

// Runs a whole hand-over, and also checks its calls to the SDK.
SdkEnding expect_hand_over(SdkOutcome outcome, Modio::UserID user, const std::string &calls) {
  SdkHandOver hand_over = start_hand_over();
  const SdkEnding ending = poll_to_end(hand_over, outcome, user);
  if (sdk.calls != calls) fprintf(stderr, "got: %s\n", sdk.calls.c_str());
  CHECK(sdk.calls == calls);
  hand_over.retry();
  CHECK(hand_over.is_running() == ending.can_retry());
  return ending;
}

void a_stopped_sdk_gets_the_player() {
  const SdkEnding ending = expect_hand_over(SdkOutcome::verified, new_player, "sIV");
  CHECK(sdk.file_content.find(player.access_token) != std::string::npos && config.saved_token == "an earlier player's");
  CHECK(!ending.can_retry() && equal(ending.failed_step(), ""));
  // This compiles only while SdkEnding has exactly its released members.
  const auto &[outcome, error, sdk_error] = ending;
  CHECK(outcome == SdkOutcome::verified && !error && !sdk_error);
}

void the_token_store_is_that_of_the_local_player_and_not_of_the_session() {
  const std::string token = player.access_token;
  config.store_dir = sdk.root + "/store";
  config.local_player = "Ann";
  expect_hand_over(SdkOutcome::verified, new_player, "sIV");

  player = {};
  options.User = "another session";
  expect_hand_over(SdkOutcome::verified, new_player, "sIVSIV");
  CHECK(sdk.file_content.find(token) != std::string::npos);

  options.User = config.local_player = "Bob";
  CHECK(expect_hand_over(SdkOutcome::not_handed_over, nobody, "sIVSIVSI").error.name() == "not_signed_in");
}

void a_hand_over_may_start_in_a_callback_of_a_running_sdk() {
  SdkHandOver hand_over;
  the_game_starts_the_sdk([&](Modio::ErrorCode) { hand_over = start_hand_over(); });
  poll_to_end(hand_over, SdkOutcome::verified, new_player);
  CHECK(sdk.calls == "ISIV");
}

void a_hand_over_may_be_created_on_one_thread_and_polled_on_the_sdks() {
  SdkHandOver hand_over = start_hand_over();
  std::thread([&] {
    the_game_starts_the_sdk();
    run_frames(20);
    poll_to_end(hand_over, SdkOutcome::verified, new_player);
  }).join();
  CHECK(sdk.calls == "ISIV");
}

void a_starting_sdk_is_waited_for() {
  the_game_starts_the_sdk();
  sdk.handlers.back().first = 500;
  SdkHandOver hand_over = start_hand_over();
  poll_to_end(hand_over, SdkOutcome::verified, new_player);
  CHECK(sdk.calls.find("Isi") == 0 && sdk.calls.find("SIV") == sdk.calls.size() - 3);
}

void an_outage_leaves_the_sdk_running_as_before() {
  the_game_starts_the_sdk();
  run_frames(20);
  config.api_url += "?api-fault=outage";
  const SdkEnding ending = expect_hand_over(SdkOutcome::not_handed_over, earlier_player, "ISI");
  CHECK(ending.error.http_status == 503 && ending.can_retry() && equal(ending.failed_step(), "write_token"));
}

void an_sdk_that_reads_another_file_is_reported() {
  config.sdk_root += "/elsewhere";
  const SdkEnding ending = expect_hand_over(SdkOutcome::not_taken, earlier_player, "sI");
  CHECK(!ending.can_retry() && equal(ending.failed_step(), "compare_user"));
}

void a_failed_verification_leaves_the_sdk_sending_its_token() {
  sdk.fails_next_verification = true;
  const SdkEnding ending = expect_hand_over(SdkOutcome::unverified, new_player, "sIVSI");
  CHECK(ending.sdk_error && equal(ending.failed_step(), "verify_token"));
}

void an_sdk_that_cannot_start_says_why() {
  options.User = "";
  const SdkEnding ending = expect_hand_over(SdkOutcome::sdk_failed, nobody, "sI");
  CHECK(ErrorCodeMatches(ending.sdk_error, ErrorConditionTypes::BadParameter));
  CHECK(!ending.can_retry() && equal(ending.failed_step(), "start_sdk"));
}

void a_retry_uses_the_same_token_after_each_kind_of_failure() {
  const std::string token = player.access_token, file = sdk.root + "/mod.io/3/session/user.json";
  SdkHandOver hand_over = start_hand_over();
  player = {};

  std::filesystem::remove(file);
  std::filesystem::create_directory(file);
  sdk.fails_next_start = true;
  CHECK(poll_to_end(hand_over, SdkOutcome::sdk_failed, nobody).error.name() == "storage");
  std::filesystem::remove(file);

  sdk.fails_next_verification = true;
  hand_over.retry();
  poll_to_end(hand_over, SdkOutcome::unverified, new_player);

  // A second press of Retry must not disturb the attempt that is running.
  sdk.calls.clear();
  hand_over.retry();
  CHECK(!hand_over.poll());
  hand_over.retry();
  poll_to_end(hand_over, SdkOutcome::verified, new_player);
  CHECK(sdk.calls == "SIV" && sdk.file_content.find(token) != std::string::npos);
}

void a_retry_shows_that_an_unverified_token_was_rejected() {
  sdk.fails_next_verification = true;
  SdkHandOver hand_over = start_hand_over();
  poll_to_end(hand_over, SdkOutcome::unverified, new_player);

  config.saved_token = player.access_token;
  modio_dl::Login revocation;
  for (revocation.sign_out(config); revocation.is_running(); sleep_ms(1)) revocation.poll();

  std::optional<SdkEnding> ending;
  for (hand_over.retry(); hand_over.is_running(); run_frames(1), sleep_ms(1)) ending = hand_over.poll();
  CHECK(ending && ending->outcome == SdkOutcome::not_handed_over);
  CHECK(ending->error.name() == "not_signed_in" && !ending->can_retry());
}

// The game's second start reads the token that our first write left in the file.
void a_game_that_keeps_starting_the_sdk_gets_the_player() {
  the_game_keeps_the_sdk_running();
  SdkHandOver hand_over = start_hand_over();
  poll_to_end(hand_over, SdkOutcome::verified, new_player);
  CHECK(count_calls('S') == 2);
}

void restarts_are_bounded_if_the_games_start_always_reads_the_earlier_player() {
  the_game_keeps_the_sdk_running();
  game_frame = [keep_running = game_frame] {
    // The SDK saves its user over our write just before the game starts it again.
    if (sdk.state == sdk.stopped) std::ofstream(sdk.file) << sdk.file_content;
    keep_running();
  };
  SdkHandOver hand_over = start_hand_over();
  const SdkEnding ending = poll_to_end(hand_over, SdkOutcome::not_taken, earlier_player);
  CHECK(count_calls('S') == 2 && ErrorCodeMatches(ending.sdk_error, ErrorConditionTypes::SDKAlreadyInitialized));
  CHECK(equal(ending.failed_step(), "start_sdk"));

  game_frame = [] {};
  hand_over.retry();
  poll_to_end(hand_over, SdkOutcome::verified, new_player);
}

void a_rate_limited_write_is_not_repeated_when_the_game_starts_the_sdk() {
  the_game_keeps_the_sdk_running();
  sdk.frames_to_start = 500;
  config.api_url += "?api-fault=rate-limit";
  SdkHandOver hand_over = start_hand_over();
  CHECK(poll_to_end(hand_over, SdkOutcome::not_handed_over, earlier_player).error.http_status == 429);
  CHECK(count_calls('S') == 1);
}

void the_wait_for_the_games_start_is_bounded() {
  sdk.state = sdk.starting;
  SdkHandOver hand_over = start_hand_over();
  std::optional<SdkEnding> ending;
  while (!(ending = hand_over.poll())) {
    run_frames(1);
    CHECK(sdk.calls.size() < 20000);
  }
  CHECK(ending->outcome == SdkOutcome::sdk_failed && ending->can_retry() && !ending->is_sdk_running());
  CHECK(ErrorCodeMatches(ending->sdk_error, ErrorConditionTypes::SDKAlreadyInitialized));
}

// AddressSanitizer fails this test if a callback of the SDK still refers to a destroyed hand-over.
void a_hand_over_may_be_destroyed_at_any_step() {
  for (int frames = 1, has_ended = 0; !has_ended; frames += 1 + frames / 8) {
    SdkHandOver hand_over = start_hand_over();
    for (int frame = 0; frame < frames && !has_ended; frame++, sleep_ms(1)) run_frames(1), has_ended = hand_over.poll().has_value();
    hand_over = {};
    run_frames(20);
  }
  CHECK(Modio::QueryUserProfile()->UserId == new_player);
}

} // namespace

int main() {
  reset(), RUN(a_stopped_sdk_gets_the_player);
  reset(), RUN(the_token_store_is_that_of_the_local_player_and_not_of_the_session);
  reset(), RUN(a_hand_over_may_start_in_a_callback_of_a_running_sdk);
  reset(), RUN(a_hand_over_may_be_created_on_one_thread_and_polled_on_the_sdks);
  reset(), RUN(a_starting_sdk_is_waited_for);
  reset(), RUN(an_outage_leaves_the_sdk_running_as_before);
  reset(), RUN(an_sdk_that_reads_another_file_is_reported);
  reset(), RUN(a_failed_verification_leaves_the_sdk_sending_its_token);
  reset(), RUN(an_sdk_that_cannot_start_says_why);
  reset(), RUN(a_retry_uses_the_same_token_after_each_kind_of_failure);
  reset(), RUN(a_retry_shows_that_an_unverified_token_was_rejected);
  reset(), RUN(a_game_that_keeps_starting_the_sdk_gets_the_player);
  reset(), RUN(restarts_are_bounded_if_the_games_start_always_reads_the_earlier_player);
  reset(), RUN(a_rate_limited_write_is_not_repeated_when_the_game_starts_the_sdk);
  reset(), RUN(the_wait_for_the_games_start_is_bounded);
  reset(), RUN(a_hand_over_may_be_destroyed_at_any_step);
  CHECK(modio_dl_shutdown(TEST_TIMEOUT_MS) == 0);
}
