// The game in which the suite `snippets` runs the manual's C++ fragments. The suite pastes a fragment's
// parts over the numbered placeholders in main.
//
// The first hand-over always fails, so that a fragment passes only if it turns mod management back on
// and retries.
#include <filesystem>
#include <modio_dl_sdk.hpp>

#include "snippets/game.h"

// A fragment may declare a config of its own.
#pragma GCC diagnostic ignored "-Wshadow"
modio_dl::Config config;
Modio::InitializeOptions options{"session"};
std::filesystem::path sdk_file;
bool is_retry_offered = false;

bool draw(const modio_dl::Item &item, const modio_dl::Code &, const std::string &) { return would_press(item.key.c_str()); }
void use_token(const std::string &token) { copy_token(token.c_str()); }
void on_mod_event() {}

void show_failure(const modio_dl::SdkEnding &ending) {
  CHECK(ending.error.name() == "storage" && ending.can_retry() && Modio::sdk.is_managing_mods);
  CHECK(std::filesystem::remove(sdk_file));
  is_retry_offered = true;
}

bool retry_was_pressed() { return std::exchange(is_retry_offered, false); }

void show_mods() {
  const std::string &file = Modio::sdk.file_content;
  const std::size_t token = file.find("simulated.");
  CHECK(Modio::sdk.is_managing_mods && !Modio::sdk.has_logged_secrets);
  use_token(file.substr(token, file.find('"', token) - token));
}

int main() {
  config.game_id = 3;
  Modio::sdk.root = required_env("HOME");
  // A folder in place of the SDK's file makes the hand-over fail.
  sdk_file = Modio::sdk.root + "/mod.io/3/session/user.json";
  std::filesystem::remove(sdk_file);
  std::filesystem::create_directories(sdk_file);
  @0@
  while (next_frame()) {
    @1@
  }
  @2@
}
