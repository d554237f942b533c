// modio-dl for C++17: signs a player in to mod.io with a short code. Needs no exceptions or RTTI.
// Login is one login, and Screen a whole login screen that you only draw. docs/c.md has an example of
// each, and modio_dl.h describes each field.
#ifndef MODIO_DL_HPP
#define MODIO_DL_HPP

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "modio_dl.h"

namespace modio_dl::detail {
// The words of players are in the library, so without it there is only English.
inline constexpr const char *no_library_text = "Sign-in is not available on this platform.";
inline constexpr const char *no_library_message = "This platform has no modio-dl library. Add one for its system and CPU.";
} // namespace modio_dl::detail

#ifdef MODIO_DL_NO_LIBRARY
// For a platform that has no library: nothing is linked, and every login fails as "internal".
extern "C" {
inline modio_dl_handle modio_dl_start(const modio_dl_config *) { return 1; }
inline modio_dl_handle modio_dl_sign_out(const modio_dl_config *) { return 1; }
inline modio_dl_handle modio_dl_hand_over(const modio_dl_config *) { return 1; }
inline void modio_dl_agree(modio_dl_handle) {}
inline void modio_dl_free(modio_dl_handle) {}
inline std::uint32_t modio_dl_shutdown(std::uint32_t) { return 0; }
inline std::uint32_t modio_dl_wait_for_sign_outs(std::uint32_t) { return 0; }
inline const char *modio_dl_version() { return MODIO_DL_VERSION; }
inline const char *modio_dl_error_name(std::uint32_t error) { return error ? "internal" : "none"; }
inline const char *modio_dl_text(const char *key, const char *) {
  return key && std::string(key) == "internal" ? modio_dl::detail::no_library_text : "";
}
inline std::uint32_t modio_dl_poll(modio_dl_handle, modio_dl_status *status) {
  if (!status) return MODIO_DL_STATE_FAILED;
  status->code = status->login_url = status->display_url = status->direct_url = status->access_token = "";
  status->username = status->avatar_url = status->terms_text = status->agree_label = status->decline_label = "";
  status->revision = 1;
  status->error = MODIO_DL_ERROR_INTERNAL;
  status->message = modio_dl::detail::no_library_message;
  return status->state = MODIO_DL_STATE_FAILED;
}
// No screen opens. modio_dl::Screen then has a page of its own.
inline modio_dl_handle modio_dl_screen_open(const modio_dl_config *) { return 0; }
inline void modio_dl_screen_press(modio_dl_handle, const char *) {}
inline std::uint32_t modio_dl_screen_poll(modio_dl_handle, modio_dl_page *page) {
  static modio_dl_status status;
  static const std::uint32_t revision = (modio_dl_poll(0, &status), status.revision);
  if (page) *page = {page->struct_size, revision, "", nullptr, 0, "", "", &status, 0, "en"};
  return MODIO_DL_SCREEN_CANCELLED;
}
}
#endif

namespace modio_dl {

/// modio_dl_text, with `value` in place of its {0}.
inline std::string text(const std::string &key, const std::string &language, const std::string &value = "{0}") {
  std::string words = modio_dl_text(key.c_str(), language.c_str());
  const std::size_t at = words.find("{0}");
  return at == std::string::npos ? words : words.replace(at, 3, value);
}

// The structs that we fill gain no member. Config may, at its end and with an initialiser.

/// Zero and "" mean the default.
struct Config {
  std::uint64_t game_id = 0;
  std::uint32_t environment = MODIO_DL_ENV_LIVE;
  std::string gateway_url, api_url, ca_pem, proxy_url;
  std::string language, platform, portal;
  std::string saved_token;
  std::uint32_t connect_timeout_ms = 0, login_timeout_ms = 0, heartbeat_ms = 0;
  bool no_renew = false, fetch_user = false;
  std::string store_dir{}, api_key{};
  bool no_code = false, ask_consent = false;
  /// For a hand-over.
  std::string sdk_session{}, sdk_root{};
};

struct Link {
  std::string text, url;
};

/// Show all of it as plain text. Each link must open a browser.
struct Terms {
  std::string text, agree_label, decline_label;
  std::vector<Link> links;
};

struct Code {
  std::string code, login_url, display_url, direct_url;
  std::int64_t expires_at = 0;
  std::vector<std::uint8_t> qr_pixels;
  std::uint32_t qr_size = 0;
};

struct Result {
  std::string access_token;
  std::int64_t token_expires_at = 0;
  std::uint64_t user_id = 0;
  std::string username, avatar_url;
  bool remembered = false;
  /// For the log: why the token could not be stored, else "".
  std::string message{};
};

struct Error {
  /// A MODIO_DL_ERROR_ value.
  std::uint32_t kind = MODIO_DL_ERROR_NONE;
  /// For the log.
  std::string message;
  std::uint32_t http_status = 0, error_ref = 0, retry_after_s = 0;
  /// For the player, in the config's language.
  std::string player_text{};

  std::string name() const { return modio_dl_error_name(kind); }
  explicit operator bool() const { return kind != MODIO_DL_ERROR_NONE; }
};

namespace detail {

/// Good for as long as `from` is.
inline modio_dl_config to_c_config(const Config &from) {
  modio_dl_config config{};
  config.struct_size = sizeof config;
  config.game_id = from.game_id;
  config.environment = from.environment;
  config.gateway_url = from.gateway_url.c_str();
  config.api_url = from.api_url.c_str();
  config.ca_pem = from.ca_pem.c_str();
  config.proxy_url = from.proxy_url.c_str();
  config.language = from.language.c_str();
  config.platform = from.platform.c_str();
  config.portal = from.portal.c_str();
  config.saved_token = from.saved_token.c_str();
  config.connect_timeout_ms = from.connect_timeout_ms;
  config.login_timeout_ms = from.login_timeout_ms;
  config.heartbeat_ms = from.heartbeat_ms;
  config.store_dir = from.store_dir.c_str();
  config.api_key = from.api_key.c_str();
  config.sdk_session = from.sdk_session.c_str();
  config.sdk_root = from.sdk_root.c_str();
  if (from.no_code) config.flags |= MODIO_DL_FLAG_NO_CODE;
  if (from.ask_consent) config.flags |= MODIO_DL_FLAG_ASK_CONSENT;
  if (from.no_renew) config.flags |= MODIO_DL_FLAG_NO_RENEW;
  if (from.fetch_user) config.flags |= MODIO_DL_FLAG_FETCH_USER;
  return config;
}

inline Terms copy_terms(const modio_dl_status &status) {
  Terms terms{status.terms_text, status.agree_label, status.decline_label, {}};
  for (std::uint32_t i = 0; i < status.link_count; i++) terms.links.push_back({status.links[i].text, status.links[i].url});
  return terms;
}

inline Code copy_code(const modio_dl_status &status) {
  const std::uint8_t *qr_end = status.qr_pixels + std::size_t{status.qr_size} * status.qr_size;
  return {status.code, status.login_url, status.display_url, status.direct_url,
          status.code_expires_at, {status.qr_pixels, qr_end}, status.qr_size};
}

inline Result copy_result(const modio_dl_status &status) {
  return {status.access_token, status.token_expires_at, status.user_id,
          status.username, status.avatar_url, status.remembered != 0, status.message};
}

inline Error copy_error(const modio_dl_status &status, const std::string &language) {
  if (status.error == MODIO_DL_ERROR_NONE) return {};
  return {status.error, status.message, status.http_status, status.error_ref, status.retry_after_s,
          text(modio_dl_error_name(status.error), language)};
}

} // namespace detail

/// One login, sign-out or hand-over at a time, used from one thread at a time. Destroying it cancels
/// in silence. Nothing cancels a sign-out: only its reports end.
///
/// Callbacks run on the caller's thread. Each code is followed by one withdrawal, and then comes
/// one ending: success, failure, signed out or cancelled. A callback may cancel, restart, move or
/// destroy the login.
class Login {
public:
  Login() = default;
  explicit Login(const Config &config) { start(config); }
  Login(Login &&) noexcept = default;
  Login &operator=(Login &&other) noexcept {
    Login discarded(std::move(other));
    state_.swap(discarded.state_);
    return *this;
  }
  ~Login() {
    if (!state_) return;
    state_->free_handle();
    state_->callbacks = {};
  }

  /// With `ask_consent`: show them, then call agree, or cancel to decline.
  void on_terms(std::function<void(const Terms &)> callback) { callbacks().terms = std::move(callback); }
  void on_code(std::function<void(const Code &)> callback) { callbacks().code = std::move(callback); }
  /// The error says why the code died. It is empty if the code was used, replaced or cancelled.
  void on_code_withdrawn(std::function<void(const Error &)> callback) {
    callbacks().code_withdrawn = std::move(callback);
  }
  void on_success(std::function<void(const Result &)> callback) {
    callbacks().success = std::move(callback);
  }
  void on_failure(std::function<void(const Error &)> callback) {
    callbacks().failure = std::move(callback);
  }
  void on_signed_out(std::function<void()> callback) { callbacks().signed_out = std::move(callback); }
  void on_cancelled(std::function<void()> callback) { callbacks().cancelled = std::move(callback); }

  /// Takes the place of whatever is running, which then has no ending of its own. Nothing of the
  /// new login is reported before the next poll.
  void start(const Config &config) { shared_state()->start_operation(config, modio_dl_start, false); }
  /// Forgets and revokes the stored token, and `config.saved_token`. Otherwise like start.
  void sign_out(const Config &config) { shared_state()->start_operation(config, modio_dl_sign_out, true); }
  /// Writes the stored or saved token into the file of mod.io's SDK, which must not be running. It
  /// ends with success or failure. Otherwise like start.
  void hand_over(const Config &config) { shared_state()->start_operation(config, modio_dl_hand_over, false); }
  /// Call once a frame. It never waits, and allocates only when something has changed.
  void poll() {
    if (is_running()) shared_state()->poll();
  }
  /// Does nothing unless the terms are showing.
  void agree() {
    if (is_running()) modio_dl_agree(state_->handle);
  }
  void cancel() {
    if (is_running()) shared_state()->cancel();
  }
  bool is_running() const { return state_ && state_->handle != 0; }

private:
  struct Callbacks {
    std::function<void(const Terms &)> terms;
    std::function<void(const Code &)> code;
    std::function<void(const Error &)> code_withdrawn, failure;
    std::function<void(const Result &)> success;
    std::function<void()> signed_out, cancelled;
  };

  struct State {
    Callbacks callbacks;
    modio_dl_handle handle = 0;
    std::uint32_t revision = 0;
    bool signing_out = false, code_shown = false;
    std::string language;

    // By value: a callback may replace itself.
    template <class Callback, class... Arguments>
    static void call_if_set(Callback callback, const Arguments &...arguments) {
      if (callback) callback(arguments...);
    }

    void free_handle() {
      if (handle != 0) modio_dl_free(std::exchange(handle, modio_dl_handle{0}));
    }

    void withdraw_code(const Error &why) {
      if (std::exchange(code_shown, false)) call_if_set(callbacks.code_withdrawn, why);
    }

    void start_operation(const Config &from, modio_dl_handle (*start_function)(const modio_dl_config *), bool is_sign_out) {
      const modio_dl_config config = detail::to_c_config(from);
      free_handle();
      handle = start_function(&config);
      revision = 0;
      signing_out = is_sign_out;
      language = from.language;
      withdraw_code({});
    }

    void cancel() {
      free_handle();
      withdraw_code({});
      call_if_set(callbacks.cancelled);
    }

    void poll() {
      modio_dl_status status{};
      status.struct_size = sizeof status;
      modio_dl_poll(handle, &status);
      if (std::exchange(revision, status.revision) == status.revision) return;

      // Everything is copied before a callback runs, since a callback may free the handle.
      const Error error = detail::copy_error(status, language);
      if (status.state == MODIO_DL_STATE_NEEDS_CONSENT) return call_if_set(callbacks.terms, detail::copy_terms(status));
      if (status.state == MODIO_DL_STATE_CONNECTING) return withdraw_code(error);
      if (status.state == MODIO_DL_STATE_WAITING_FOR_PLAYER) return show_code(status);

      const Result result = detail::copy_result(status);
      const bool was_sign_out = signing_out;
      free_handle();
      withdraw_code(error);
      if (error) call_if_set(callbacks.failure, error);
      else if (was_sign_out) call_if_set(callbacks.signed_out);
      else call_if_set(callbacks.success, result);
    }

    void show_code(const modio_dl_status &status) {
      const modio_dl_handle polled = handle;
      withdraw_code({});
      if (handle != polled || revision != status.revision) return;
      code_shown = true;
      call_if_set(callbacks.code, detail::copy_code(status));
    }
  };

  // A copy, which keeps the state alive through a callback that destroys the login.
  std::shared_ptr<State> shared_state() {
    if (!state_) state_ = std::make_shared<State>();
    return state_;
  }
  Callbacks &callbacks() { return shared_state()->callbacks; }

  std::shared_ptr<State> state_;
};

/// One thing on a page. Show it as plain text.
struct Item {
  /// A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know.
  std::uint32_t kind = MODIO_DL_ITEM_TEXT;
  bool enabled = true;
  std::string key, text, value, url;
};

struct Page {
  std::string name, focus, back;
  std::vector<Item> items;
  /// A MODIO_DL_SCREEN_ value.
  std::uint32_t outcome = MODIO_DL_SCREEN_OPEN;
  /// For an item of the kind QR.
  Code code;
  /// Its access_token is "" while nobody is signed in.
  Result result;
  /// For the log.
  Error error;
};

/// What a poll of a screen found. Each is true once for each time that it happens.
struct Changes {
  /// Draw the page afresh, and give its `focus` the focus.
  bool page = false;
  /// The same items have another text or `enabled`, as in a countdown. True with `page` too.
  bool texts = false;
  /// The page's result has a token.
  bool signed_in = false;
  /// The player pressed Sign out. Stop using the token.
  bool signed_out = false;
  /// The player pressed Continue or Cancel, or declined.
  bool closed = false;
};

/// A whole login screen, which the library decides and you draw. Use it from one thread at a time.
/// Destroying it cancels a login, but no sign-out.
class Screen {
public:
  /// With no items, and no changes.
  Screen() = default;
  explicit Screen(const Config &config) {
    const modio_dl_config c_config = detail::to_c_config(config);
    state_.handle = modio_dl_screen_open(&c_config);
    state_.lacks_library = state_.handle == 0;
  }
  /// It says so, and can be left. It calls nothing, for a game that could not load the DLL.
  static Screen without_library() {
    Screen screen;
    screen.state_.lacks_library = true;
    return screen;
  }
  Screen(Screen &&other) noexcept : state_(std::exchange(other.state_, {})) {}
  Screen &operator=(Screen &&other) noexcept {
    Screen discarded(std::move(other));
    std::swap(state_, discarded.state_);
    return *this;
  }
  ~Screen() {
    if (state_.handle != 0) modio_dl_free(state_.handle);
  }

  /// Call once a frame. It never waits, and allocates only when something has changed.
  Changes poll() {
    if (state_.lacks_library) return poll_without_library();
    if (state_.handle == 0) return {};
    modio_dl_page from{};
    from.struct_size = sizeof from;
    const std::uint32_t outcome = modio_dl_screen_poll(state_.handle, &from);
    if (std::exchange(state_.revision, from.revision) == from.revision) return {};

    const modio_dl_status &status = *from.status;
    // A screen that modio_dl_shutdown has freed has no items left, and closes.
    if (!from.item_count) from.changes = MODIO_DL_CHANGE_PAGE | MODIO_DL_CHANGE_TEXTS | MODIO_DL_CHANGE_CLOSED;
    const auto has = [&](std::uint32_t change) { return (from.changes & change) != 0; };
    state_.language = from.language;
    state_.page = {from.name, from.focus, from.back, {}, outcome, detail::copy_code(status),
                   detail::copy_result(status), detail::copy_error(status, state_.language)};
    for (std::uint32_t i = 0; i < from.item_count; i++) {
      const modio_dl_item &item = from.items[i];
      state_.page.items.push_back({item.kind, item.enabled != 0, item.key, item.text, item.value, item.url});
    }
    return {has(MODIO_DL_CHANGE_PAGE), has(MODIO_DL_CHANGE_TEXTS), has(MODIO_DL_CHANGE_SIGNED_IN),
            has(MODIO_DL_CHANGE_SIGNED_OUT), has(MODIO_DL_CHANGE_CLOSED)};
  }

  /// As last polled. A press leaves it alone.
  const Page &page() const { return state_.page; }
  /// The one of mod.io's 22 codes that the page's words are in, such as "ja".
  const std::string &language() const { return state_.language; }

  /// With a button's key, or the page's `back`. A link is yours to open.
  void press(const std::string &key) {
    if (state_.handle != 0) modio_dl_screen_press(state_.handle, key.c_str());
    state_.was_pressed = true;
  }

private:
  Changes poll_without_library() {
    Changes changes;
    changes.page = changes.texts = std::exchange(state_.revision, 1u) == 0;
    changes.closed = std::exchange(state_.was_pressed, false);
    if (changes.page) {
      const Item sentence{MODIO_DL_ITEM_TEXT, true, "internal", detail::no_library_text, "", ""};
      const Item cancel{MODIO_DL_ITEM_BUTTON, true, "cancel", "Cancel", "", ""};
      const Error error{MODIO_DL_ERROR_INTERNAL, detail::no_library_message, 0, 0, 0, sentence.text};
      state_.page = {"sign_in_failed", cancel.key, cancel.key, {sentence, cancel}, MODIO_DL_SCREEN_OPEN, {}, {}, error};
    }
    if (changes.closed) state_.page.outcome = MODIO_DL_SCREEN_CANCELLED;
    return changes;
  }

  struct State {
    modio_dl_handle handle = 0;
    std::uint32_t revision = 0;
    bool was_pressed = false, lacks_library = false;
    std::string language = "en";
    Page page;
  } state_;
};

} // namespace modio_dl

#endif
