// Takes a signed-in player into mod.io's C++ SDK, which reads its player only as it starts. C++17, and
// needs no exceptions or RTTI. docs/hand-over.md has an example. Only this header needs the SDK.
#ifndef MODIO_DL_SDK_HPP
#define MODIO_DL_SDK_HPP

#include <atomic>
#include <optional>

#include "modio/ModioSDK.h"
#include "modio_dl.hpp"

namespace modio_dl {

/// After each but the last the SDK runs, with the given log level and with mod management off.
enum class SdkOutcome {
  /// The SDK has this very player, and mod.io has accepted the token from it.
  verified,
  /// The SDK has this very player, but could not reach mod.io yet. Do not sign them out.
  unverified,
  /// The token could not be checked or written. The SDK has whom it had before. Offer Retry.
  not_handed_over,
  /// The SDK has another player or none, so it reads another file: check game_id and sdk_root.
  not_taken,
  /// InitializeAsync failed.
  sdk_failed,
};

struct SdkEnding {
  SdkOutcome outcome;
  /// With not_handed_over.
  Error error;
  /// With sdk_failed, and with unverified, where the SDK calls any failure an invalid token.
  Modio::ErrorCode sdk_error;

  bool has_player() const { return outcome == SdkOutcome::verified || outcome == SdkOutcome::unverified; }
};

/// Stops the SDK, hands the player over, starts the SDK and verifies. Use it from one thread at a time.
/// It may be destroyed midway, which can leave the SDK stopped.
class SdkHandOver {
public:
  /// It does nothing.
  SdkHandOver() = default;
  /// It only copies, so it may be made anywhere, and whether the SDK is stopped, starting or running.
  SdkHandOver(const Config &config, const Result &player, const Modio::InitializeOptions &options, Modio::LogLevel log_level)
      : attempt_(new Attempt{config, options, log_level}) {
    attempt_->config.saved_token = player.access_token;
    attempt_->config.sdk_session = options.User;
  }

  /// Call once a frame, beside Modio::RunPendingHandlers and never from one of the SDK's callbacks.
  /// It never waits, and gives the ending once.
  std::optional<SdkEnding> poll() {
    std::optional<SdkEnding> ending = attempt_ ? attempt_->advance() : std::nullopt;
    if (ending) attempt_.reset();
    return ending;
  }
  bool is_running() const { return attempt_ != nullptr; }

private:
  enum class Step { begin, stopping, writing_token, starting, verifying };

  // All that a callback of the SDK points to. That may run on another thread, or after the job's end.
  struct SdkCall {
    Modio::ErrorCode error;
    std::atomic<bool> has_finished{false};
  };

  struct Attempt {
    Config config;
    Modio::InitializeOptions options;
    Modio::LogLevel log_level;
    Step step = Step::begin;
    std::shared_ptr<SdkCall> sdk_call{};
    Login login{};
    std::uint64_t user_id = 0;
    Error hand_over_error{};
    Modio::ErrorCode verify_error{};
    bool is_game_starting_it = false;

    std::optional<SdkEnding> advance() {
      login.poll();
      if (login.is_running() || (sdk_call && !sdk_call->has_finished)) return std::nullopt;
      const Modio::ErrorCode error = sdk_call ? sdk_call->error : Modio::ErrorCode{};
      switch (step) {
      case Step::begin: return stop_sdk();
      // An SDK that is starting refuses to stop, just as a stopped one does. Only a start tells which.
      case Step::stopping: return verify_error || (error && is_game_starting_it) ? start_sdk() : write_token();
      case Step::writing_token: return start_sdk();
      case Step::starting: return after_start(error);
      case Step::verifying: break;
      }
      // After any failure the SDK takes its token for dead, and sends none until it starts again.
      verify_error = error;
      return error ? stop_sdk() : end(SdkOutcome::verified);
    }

    std::optional<SdkEnding> after_start(Modio::ErrorCode error) {
      is_game_starting_it = error == Modio::GenericError::SDKAlreadyInitialized;
      if (is_game_starting_it) return stop_sdk();
      if (error) return SdkEnding{SdkOutcome::sdk_failed, hand_over_error, error};
      if (hand_over_error) return end(SdkOutcome::not_handed_over);
      // Verifying passes for whoever the SDK has.
      const auto user = Modio::QueryUserProfile();
      if (!user || user->UserId != Modio::UserID(static_cast<std::int64_t>(user_id))) return end(SdkOutcome::not_taken);
      if (verify_error) return end(SdkOutcome::unverified);
      Modio::VerifyUserAuthenticationAsync(callback_for(Step::verifying));
      return std::nullopt;
    }

    std::optional<SdkEnding> stop_sdk() {
      Modio::ShutdownAsync(callback_for(Step::stopping));
      // A shutdown sets it back to Trace, which prints the key and the tokens.
      Modio::SetLogLevel(log_level);
      return std::nullopt;
    }

    std::optional<SdkEnding> write_token() {
      step = Step::writing_token;
      hand_over_error = {};
      login.on_success([this](const Result &result) { user_id = result.user_id; });
      login.on_failure([this](const Error &error) { hand_over_error = error; });
      login.hand_over(config);
      return std::nullopt;
    }

    std::optional<SdkEnding> start_sdk() {
      Modio::SetLogLevel(log_level);
      Modio::InitializeAsync(options, callback_for(Step::starting));
      return std::nullopt;
    }

    std::optional<SdkEnding> end(SdkOutcome outcome) const { return SdkEnding{outcome, hand_over_error, verify_error}; }

    std::function<void(Modio::ErrorCode)> callback_for(Step next) {
      step = next;
      sdk_call = std::make_shared<SdkCall>();
      return [awaited = sdk_call](Modio::ErrorCode error) {
        awaited->error = error;
        awaited->has_finished = true;
      };
    }
  };

  std::unique_ptr<Attempt> attempt_;
};

} // namespace modio_dl

#endif
