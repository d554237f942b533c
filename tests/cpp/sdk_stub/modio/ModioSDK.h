// A stand-in for mod.io's C++ SDK, with the faults that modio_dl_sdk.hpp must get round. It shows the
// order of our calls, and proves nothing about the SDK.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace Modio {

enum class GenericError { None, SDKNotInitialized, SDKAlreadyInitialized, BadParameter, TokenInvalid };
enum class LogLevel { Trace, Warning };

struct ErrorCode {
  GenericError value = GenericError::None;
  explicit operator bool() const { return value != GenericError::None; }
  bool operator==(GenericError other) const { return value == other; }
};
using UserID = std::int64_t;
struct User { UserID UserId; };
struct InitializeOptions { std::string User; };
using Callback = std::function<void(ErrorCode)>;

inline struct Stub {
  enum { stopped, starting, running } state = stopped;
  /// A capital is a call that was taken, and a small letter one that was refused.
  std::string calls;
  std::string root, file, file_content;
  LogLevel level = LogLevel::Trace;
  bool has_logged_secrets = false, is_in_handler = false, drops_a_connection = false, sends_no_token = false;
  std::vector<std::pair<int, std::function<void()>>> handlers;

  void after(int frames, std::function<void()> handler) { handlers.emplace_back(frames, handler); }
  void answer(Callback callback, GenericError error = GenericError::None) { after(2, [=] { callback({error}); }); }
} sdk;

inline void RunPendingHandlers() {
  sdk.is_in_handler = true;
  for (auto &[frames, handler] : std::exchange(sdk.handlers, {})) frames ? sdk.after(frames - 1, handler) : handler();
  sdk.is_in_handler = false;
}

inline void SetLogLevel(LogLevel level) { sdk.level = level; }

inline void InitializeAsync(InitializeOptions options, Callback callback) {
  sdk.calls += sdk.state == sdk.stopped ? 'I' : 'i';
  sdk.has_logged_secrets |= sdk.level == LogLevel::Trace;
  if (sdk.state != sdk.stopped) return sdk.answer(callback, GenericError::SDKAlreadyInitialized);
  if (options.User.empty()) return sdk.answer(callback, GenericError::BadParameter);
  sdk.state = sdk.starting;
  sdk.sends_no_token = false;
  sdk.file = sdk.root + "/mod.io/3/" + options.User + "/user.json";
  sdk.file_content.clear();
  std::getline(std::ifstream(sdk.file), sdk.file_content, '\0');
  sdk.after(10, [=] { sdk.state = sdk.running, callback({}); });
}

inline void ShutdownAsync(Callback callback) {
  if (sdk.is_in_handler) std::abort();
  sdk.calls += sdk.state == sdk.running ? 'S' : 's';
  if (sdk.state != sdk.running) return sdk.answer(callback, GenericError::SDKNotInitialized);
  sdk.state = sdk.stopped;
  sdk.level = LogLevel::Trace;
  // To its very end, a running SDK may overwrite its file.
  sdk.after(10, [=] { std::ofstream(sdk.file) << sdk.file_content, sdk.answer(callback); });
}

inline std::optional<User> QueryUserProfile() {
  const std::size_t id = sdk.file_content.find("\"id\":");
  if (sdk.state != sdk.running || id == std::string::npos) return std::nullopt;
  return User{std::atoll(sdk.file_content.c_str() + id + 5)};
}

inline void VerifyUserAuthenticationAsync(Callback callback) {
  sdk.calls += 'V';
  sdk.sends_no_token |= std::exchange(sdk.drops_a_connection, false);
  sdk.answer(callback, QueryUserProfile() && !sdk.sends_no_token ? GenericError::None : GenericError::TokenInvalid);
}

} // namespace Modio
