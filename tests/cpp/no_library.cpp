// Tests modio_dl.hpp with MODIO_DL_NO_LIBRARY. The suite `cpp` links it without the library.
#define MODIO_DL_NO_LIBRARY
#include <modio_dl.hpp>

#include "../c/check.h"

int main() {
  modio_dl::Login login;
  int failures = 0;
  login.on_failure([&](const modio_dl::Error &error) {
    CHECK(error.name() == "internal" && error.message.find("has no modio-dl library") != std::string::npos);
    CHECK(error.player_text.find("this platform") != std::string::npos);
    failures++;
  });
  for (auto begin : {&modio_dl::Login::start, &modio_dl::Login::sign_out, &modio_dl::Login::hand_over}) {
    (login.*begin)({});
    login.agree();
    login.poll();
  }
  CHECK(failures == 3 && !login.is_running());

  modio_dl::Screen screen(modio_dl::Config{});
  CHECK(screen.poll().page && !screen.poll().texts && screen.page().error.name() == "internal");
  CHECK(screen.page().items.at(0).text.find("this platform") != std::string::npos);
  screen.press(screen.page().back);
  CHECK(screen.poll().closed && screen.page().outcome == MODIO_DL_SCREEN_CANCELLED);
  modio_dl_page page = MODIO_DL_PAGE_INIT;
  CHECK(modio_dl_screen_poll(0, &page) == MODIO_DL_SCREEN_CANCELLED && page.status->error);
}
