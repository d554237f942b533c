// A stub of mod.io's C++ SDK, for tests/cpp/sdk_hand_over.cpp and the manual's snippets. It imitates
// each behaviour of SDK 2026.8 that modio_dl_sdk.hpp has to work around. It lets a test check the order
// of our calls, but it proves nothing about the real SDK.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace Modio {

enum class ErrorConditionTypes { None, SDKNotInitialized, SDKAlreadyInitialized, BadParameter, UserNotAuthenticatedError };
enum class LogLevel { Trace, Warning };

// An error can be tested only against ErrorConditionTypes. The real SDK's other ways to compare errors
// fail when it is a shared library, so the stub leaves them out and code that uses them does not compile.
struct ErrorCode {
  ErrorConditionTypes condition = ErrorConditionTypes::None;
  explicit operator bool() const { return condition != ErrorConditionTypes::None; }
};
inline bool ErrorCodeMatches(const ErrorCode &error, ErrorConditionTypes condition) { return error.condition == condition; }

using UserID = std::int64_t;
struct User { UserID UserId; };
struct GameInfo {};
struct GameID {
  static GameID InvalidGameID() { return {}; }
};
struct InitializeOptions { std::string User; };
using Callback = std::function<void(ErrorCode)>;

// The stub's state, which tests set up and inspect.
inline struct Stub {
  enum { stopped, starting, running } state = stopped;
  // One letter for each call of InitializeAsync, ShutdownAsync and VerifyUserAuthenticationAsync. It is
  // a capital if the call was accepted, and lower case if it was refused.
  std::string calls;
  // `root` is the folder that holds "mod.io". `file_content` is the user file as the last start read it.
  std::string root, file, file_content;
  LogLevel level = LogLevel::Trace;
  int frames_to_start = 10;
  bool fails_next_start = false, fails_next_verification = false;
  bool is_managing_mods = false, sends_no_token = false, has_logged_secrets = false;

  bool is_in_handler = false;
  std::optional<std::thread::id> handler_thread;
  // Each pending handler, with the number of calls of RunPendingHandlers that it still has to wait.
  std::vector<std::pair<int, std::function<void()>>> handlers;

  void after(int frames, std::function<void()> handler) { handlers.emplace_back(frames, handler); }
  void answer(Callback callback, ErrorConditionTypes error = {}) { after(2, [=] { callback({error}); }); }
} sdk;

inline void RunPendingHandlers() {
  sdk.handler_thread = std::this_thread::get_id();
  sdk.is_in_handler = true;
  for (auto &[frames, handler] : std::exchange(sdk.handlers, {})) frames ? sdk.after(frames - 1, handler) : handler();
  sdk.is_in_handler = false;
}

inline void SetLogLevel(LogLevel level) { sdk.level = level; }

inline void InitializeAsync(InitializeOptions options, Callback callback) {
  sdk.calls += sdk.state == sdk.stopped ? 'I' : 'i';
  sdk.has_logged_secrets |= sdk.level == LogLevel::Trace;
  if (sdk.state != sdk.stopped) return sdk.answer(callback, ErrorConditionTypes::SDKAlreadyInitialized);
  if (options.User.empty() || std::exchange(sdk.fails_next_start, false)) return sdk.answer(callback, ErrorConditionTypes::BadParameter);
  sdk.state = sdk.starting;
  sdk.sends_no_token = false;
  sdk.file = sdk.root + "/mod.io/3/" + options.User + "/user.json";
  sdk.file_content.clear();
  std::getline(std::ifstream(sdk.file), sdk.file_content, '\0');
  sdk.after(sdk.frames_to_start, [=] { sdk.state = sdk.running, callback({}); });
}

inline void ShutdownAsync(Callback callback) {
  // The real function takes the lock that RunPendingHandlers holds. Inside a handler that aborts the
  // process, and on another thread it can block for seconds. The stub aborts in both cases.
  if (sdk.is_in_handler || (sdk.handler_thread && sdk.handler_thread != std::this_thread::get_id())) std::abort();
  sdk.calls += sdk.state == sdk.running ? 'S' : 's';
  if (sdk.state != sdk.running) return sdk.answer(callback, ErrorConditionTypes::SDKNotInitialized);
  sdk.state = sdk.stopped;
  sdk.level = LogLevel::Trace;
  sdk.is_managing_mods = false;
  // The SDK may still write its user file until the shutdown has finished.
  sdk.after(10, [callback, content = sdk.file_content] { std::ofstream(sdk.file) << content, sdk.answer(callback); });
}

inline std::optional<User> QueryUserProfile() {
  const std::size_t id = sdk.file_content.find("\"id\":");
  if (sdk.state != sdk.running || id == std::string::npos) return std::nullopt;
  return User{std::atoll(sdk.file_content.c_str() + id + 5)};
}

// A dropped connection and a rejected token give the same error, and both stop the SDK sending its token.
inline void VerifyUserAuthenticationAsync(Callback callback) {
  sdk.calls += 'V';
  sdk.sends_no_token |= std::exchange(sdk.fails_next_verification, false);
  const bool is_accepted = QueryUserProfile() && !sdk.sends_no_token;
  sdk.answer(callback, is_accepted ? ErrorConditionTypes::None : ErrorConditionTypes::UserNotAuthenticatedError);
}

// The only GameID that the stub has is the invalid one, so this call always fails.
inline void GetGameInfoAsync(GameID, std::function<void(ErrorCode, std::optional<GameInfo>)> callback) {
  sdk.answer([=](ErrorCode error) { callback(error, {}); },
             sdk.state == sdk.running ? ErrorConditionTypes::BadParameter : ErrorConditionTypes::SDKNotInitialized);
}

inline ErrorCode EnableModManagement(std::function<void()>) {
  if (sdk.state != sdk.running) return {ErrorConditionTypes::SDKNotInitialized};
  sdk.is_managing_mods = true;
  return {};
}

} // namespace Modio
