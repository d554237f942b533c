// Passes a signed-in player's token to mod.io's C++ SDK. The SDK reads its user from a file only when
// it starts, so SdkHandOver stops the SDK, writes that file, starts the SDK again and checks the result.
//
// docs/hand-over.md has examples. This is the only header of modio-dl that needs the SDK. It is C++17,
// and needs neither exceptions nor RTTI.
#ifndef MODIO_DL_SDK_HPP
#define MODIO_DL_SDK_HPP

#include <atomic>
#include <optional>

#include "modio/ModioSDK.h"
#include "modio_dl.hpp"

namespace modio_dl {

/// How a hand-over ended. After every outcome except sdk_failed, the SDK is running with the log level
/// that you gave. Stopping the SDK turned mod management off, so turn it on again.
enum class SdkOutcome {
  /// The SDK has the new player, and mod.io has accepted the token in a request from the SDK.
  verified,
  /// The SDK has the new player, but its VerifyUserAuthenticationAsync failed. Either the SDK could not
  /// reach mod.io, or mod.io rejected the token; the SDK gives the same error for both. Do not sign the
  /// player out. A retry tells them apart: a rejected token ends it with the error "not_signed_in".
  unverified,
  /// The token could not be checked or written, so the SDK has the same player as before, if any.
  not_handed_over,
  /// The token was written, but the SDK has another player or none. Without an `sdk_error`, the SDK
  /// reads a different file, so check `game_id` and `sdk_root`. With the `sdk_error`
  /// SDKAlreadyInitialized, the game itself kept starting the SDK before the file was ready.
  not_taken,
  /// The SDK is not running. Either InitializeAsync failed or, with the `sdk_error`
  /// SDKAlreadyInitialized, the game's own call of InitializeAsync never finished.
  sdk_failed,
};

/// The result of a hand-over. Like the structs of modio_dl.hpp, it can gain only member functions.
struct SdkEnding {
  SdkOutcome outcome;
  /// Why the token could not be checked or written. It is always set with not_handed_over, and may also
  /// be set with sdk_failed.
  Error error;
  /// The error that the SDK gave in the step that failed, if any. Test it with Modio::ErrorCodeMatches.
  Modio::ErrorCode sdk_error;

  /// Returns whether the SDK now has the new player.
  bool has_player() const { return outcome == SdkOutcome::verified || outcome == SdkOutcome::unverified; }
  /// Returns whether the SDK is running. If it is, turn mod management on, even after a failure.
  bool is_sdk_running() const { return outcome != SdkOutcome::sdk_failed; }
  /// Returns whether SdkHandOver::retry() may do better. It cannot after a success, a rejected token or
  /// a mistake in the config.
  bool can_retry() const {
    if (error.kind == MODIO_DL_ERROR_NOT_SIGNED_IN || error.kind == MODIO_DL_ERROR_INVALID_CONFIG) return false;
    return error || sdk_error;
  }
  /// Returns the name of the step that failed, for your log: "write_token", "start_sdk", "compare_user"
  /// or "verify_token". It returns "" if the outcome is verified.
  const char *failed_step() const {
    if (outcome == SdkOutcome::verified) return "";
    if (outcome == SdkOutcome::unverified) return "verify_token";
    if (outcome == SdkOutcome::not_handed_over) return "write_token";
    return sdk_error ? "start_sdk" : "compare_user";
  }
};

/// Hands one player over to the SDK. Create it, then call poll() until it returns the result.
///
/// Use it from one thread at a time. Destroying it midway is safe, but can leave the SDK stopped.
class SdkHandOver {
public:
  /// Creates an object that has no hand-over to run.
  SdkHandOver() = default;
  /// Prepares to hand `player` over. `options` and `log_level` are used to start the SDK again.
  /// The constructor only copies its arguments, so you may call it on any thread or in one of the SDK's
  /// callbacks, and whether the SDK is stopped, starting or running.
  SdkHandOver(const Config &config, const Result &player, const Modio::InitializeOptions &options, Modio::LogLevel log_level)
      : attempt_(new Attempt{config, options, log_level}) {
    attempt_->config.saved_token = player.access_token;
    attempt_->config.sdk_session = options.User;
  }

  /// Advances the hand-over, and returns its result once, when it ends.
  ///
  /// Call it after each Modio::RunPendingHandlers, on the same thread. On any other thread it can block
  /// for seconds, because Modio::ShutdownAsync waits for a lock that RunPendingHandlers holds. Never call
  /// it from one of the SDK's callbacks, where ShutdownAsync aborts the process.
  std::optional<SdkEnding> poll() {
    std::optional<SdkEnding> ending = attempt_ ? attempt_->advance() : std::nullopt;
    if (!ending) return std::nullopt;
    if (ending->can_retry()) next_attempt_.reset(new Attempt{attempt_->config, attempt_->options, attempt_->log_level});
    attempt_.reset();
    return ending;
  }
  /// Starts the hand-over again with the same token, so that the player needs no new code. It does
  /// nothing unless the hand-over has ended with a result whose can_retry() is true. Until you retry,
  /// this object keeps the token; assign `{}` to the object to drop the token.
  void retry() {
    if (next_attempt_) attempt_ = std::move(next_attempt_);
  }
  /// Returns whether poll() has yet to return the result.
  bool is_running() const { return attempt_ != nullptr; }

private:
  // What an attempt is waiting for.
  enum class Step { begin, stopping, writing_token, starting, probing, verifying };

  // The result of one asynchronous call to the SDK. The SDK's callback refers to nothing else, because
  // it may run on another thread, or after the attempt has been destroyed.
  struct SdkCall {
    Modio::ErrorCode error;
    std::atomic<bool> has_finished{false};
  };

  // A state machine that runs the hand-over once: stop the SDK, write the token, start the SDK, compare
  // its user with ours, and verify the token.
  //
  // The game may start the SDK by itself at any point, and the SDK then refuses our start. In that case
  // we wait until the SDK runs. It may have read its file before we wrote it, so we stop it and write again.
  struct Attempt {
    // Each write costs a request to mod.io. After this many writes we stop restarting the SDK, and
    // check whichever user it has.
    static constexpr int max_writes = 2;
    // Each refused start takes at least two polls, so the game's own start has over five minutes at 60
    // polls a second. Counting polls instead of time means that pausing the game cannot cause a failure.
    static constexpr int max_refused_starts = 10000;

    Config config;
    Modio::InitializeOptions options;
    Modio::LogLevel log_level;
    Step step = Step::begin;
    std::shared_ptr<SdkCall> sdk_call{};
    Login login{};
    std::uint64_t user_id = 0;
    int writes = 0, refused_starts = 0;
    Error write_error{};
    Modio::ErrorCode start_error{}, verify_error{};

    std::optional<SdkEnding> advance() {
      login.poll();
      if (login.is_running() || (sdk_call && !sdk_call->has_finished)) return std::nullopt;
      const Modio::ErrorCode error = sdk_call ? sdk_call->error : Modio::ErrorCode{};
      switch (step) {
      case Step::begin: return stop_sdk();
      // The stop's error is ignored, because the next start shows whether the SDK was stopped or still
      // starting. After a failed verification the token is already written, so we only restart.
      case Step::stopping: return verify_error ? start_sdk() : write_token();
      case Step::writing_token: return start_sdk();
      case Step::starting: return after_start(error);
      case Step::probing: return matches(error, Modio::ErrorConditionTypes::SDKNotInitialized) ? start_sdk() : after_sdk_runs();
      case Step::verifying: break;
      }
      // After a failed verification the SDK sends no token until it restarts, even if the token is good.
      verify_error = error;
      return error ? stop_sdk() : end(SdkOutcome::verified);
    }

    std::optional<SdkEnding> after_start(Modio::ErrorCode error) {
      start_error = error;
      if (!error) return after_sdk_runs();
      const bool is_started_by_game = matches(error, Modio::ErrorConditionTypes::SDKAlreadyInitialized);
      return is_started_by_game && ++refused_starts < max_refused_starts ? probe_sdk() : end(SdkOutcome::sdk_failed, error);
    }

    std::optional<SdkEnding> after_sdk_runs() {
      // A verification succeeds for whichever user the SDK has, so we compare the user ourselves.
      const auto user = Modio::QueryUserProfile();
      const bool has_our_user = user_id != 0 && user && user->UserId == Modio::UserID(static_cast<std::int64_t>(user_id));
      if (write_error && !has_our_user) return end(SdkOutcome::not_handed_over);
      // A failed second write does not matter if the SDK has read the first.
      write_error = {};
      const bool may_have_read_old_file = start_error && !verify_error;
      if (may_have_read_old_file && writes < max_writes) return stop_sdk();
      if (!has_our_user) return end(SdkOutcome::not_taken, start_error);
      if (verify_error) return end(SdkOutcome::unverified, verify_error);
      Modio::VerifyUserAuthenticationAsync(callback_for(Step::verifying));
      return std::nullopt;
    }

    std::optional<SdkEnding> stop_sdk() {
      Modio::ShutdownAsync(callback_for(Step::stopping));
      // A shutdown resets the log level to Trace, which prints the API key and tokens.
      Modio::SetLogLevel(log_level);
      return std::nullopt;
    }

    std::optional<SdkEnding> write_token() {
      step = Step::writing_token;
      writes++;
      login.on_success([this](const Result &result) { user_id = result.user_id; });
      login.on_failure([this](const Error &error) { write_error = error; });
      login.hand_over(config);
      return std::nullopt;
    }

    std::optional<SdkEnding> start_sdk() {
      Modio::SetLogLevel(log_level);
      Modio::InitializeAsync(options, callback_for(Step::starting));
      return std::nullopt;
    }

    // Asks whether the SDK has finished starting. The SDK has no function for that, so we make a call
    // that sends no request and always fails, and that fails with SDKNotInitialized until the SDK runs.
    std::optional<SdkEnding> probe_sdk() {
      const auto callback = callback_for(Step::probing);
      Modio::GetGameInfoAsync(Modio::GameID::InvalidGameID(), [callback](Modio::ErrorCode error, const auto &) { callback(error); });
      return std::nullopt;
    }

    std::optional<SdkEnding> end(SdkOutcome outcome, Modio::ErrorCode sdk_error = {}) const {
      return SdkEnding{outcome, write_error, sdk_error};
    }

    // Only this overload of ErrorCodeMatches works when the SDK is a shared library. `==` and the overload
    // for GenericError compare the addresses of error categories, of which the game has its own copies.
    static bool matches(Modio::ErrorCode error, Modio::ErrorConditionTypes condition) {
      return Modio::ErrorCodeMatches(error, condition);
    }

    // Moves to the step `next`, and returns the callback that finishes that step.
    std::function<void(Modio::ErrorCode)> callback_for(Step next) {
      step = next;
      sdk_call = std::make_shared<SdkCall>();
      return [call = sdk_call](Modio::ErrorCode error) {
        call->error = error;
        call->has_finished = true;
      };
    }
  };

  // At most one is set: the attempt that is running, or the one that retry() would start.
  std::unique_ptr<Attempt> attempt_, next_attempt_;
};

} // namespace modio_dl

#endif
