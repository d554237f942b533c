#include <modio_dl_sdk.hpp>

#include "snippets/game.h"

// A snippet may have a config of its own.
#pragma GCC diagnostic ignored "-Wshadow"
modio_dl::Config config;
Modio::InitializeOptions options{"session"};

int draw(const modio_dl::Item &item, const modio_dl::Code &, const std::string &) { return would_press(item.key.c_str()); }
bool terms_dialog(const modio_dl::Terms &terms) { return !terms.text.empty(); }
void show(const std::string &code, const std::string &url) { CHECK(!code.empty() && !url.empty()); }
void hide_code() {}
void use(const std::string &token) { copy_token(token.c_str()); }
void tell(const std::string &) { CHECK(!"a failure"); }
void offer_retry() { CHECK(!"a failed hand-over"); }

void enable_mod_management() {
  const std::string &file = Modio::sdk.file_content;
  const std::size_t token = file.find("simulated.");
  CHECK(!Modio::sdk.has_logged_secrets);
  use(file.substr(token, file.find('"', token) - token));
}

int main() {
  config.game_id = 3;
  user_data_folder = required_env("STORE_DIR");
  Modio::sdk.root = required_env("HOME");
  @0@
  while (next_frame()) {
    @1@
  }
}
