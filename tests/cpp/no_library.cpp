// modio_dl.hpp on a platform that has no library. It is linked against none.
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
}
