// The C++17 wrapper of modio-dl, which signs a player in to mod.io with a short code. Games and the
// Unreal plugin include it. It needs neither exceptions nor RTTI.
//
// Use Screen if you want the library to decide what the login UI shows, so that you only draw it.
// Use Login if you design the UI yourself. docs/cpp.md has an example of each.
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
// The translated UI strings are inside the library, so these two messages exist only in English.
inline constexpr const char *no_library_text = "Sign-in is not available on this platform.";
inline constexpr const char *no_library_message = "This platform has no modio-dl library. Add one for its system and CPU.";
} // namespace modio_dl::detail

#ifdef MODIO_DL_NO_LIBRARY
// Define MODIO_DL_NO_LIBRARY to build for a platform that the library does not support. These stubs
// replace the C functions, so there is nothing to link, and every operation fails with the error
// "internal".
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
// The handle 0 tells modio_dl::Screen to show its built-in error page.
inline modio_dl_handle modio_dl_screen_open(const modio_dl_config *) { return 0; }
inline void modio_dl_screen_press(modio_dl_handle, const char *) {}
inline std::uint32_t modio_dl_screen_poll(modio_dl_handle, modio_dl_page *page) {
  static modio_dl_status status;
  // The initialiser of `revision` fills `status` exactly once, even if several threads poll.
  static const std::uint32_t revision = (modio_dl_poll(0, &status), status.revision);
  if (page) *page = {page->struct_size, revision, "", nullptr, 0, "", "", &status, 0, "en"};
  return MODIO_DL_SCREEN_CANCELLED;
}
}
#endif

namespace modio_dl {

/// Returns the UI string for the string key `key` in `language`, with `value` in place of its {0}.
/// An unknown key gives "". docs/texts.md lists the keys.
inline std::string text(const std::string &key, const std::string &language, const std::string &value = "{0}") {
  std::string words = modio_dl_text(key.c_str(), language.c_str());
  const std::size_t at = words.find("{0}");
  return at == std::string::npos ? words : words.replace(at, 3, value);
}

// For maintainers: never add a data member to a struct that this header fills in (Link, Terms, Code,
// Result, Error, Item, Page and Changes), because that breaks a game's structured bindings. Offer a
// new value through a new member function of Login or Screen instead, as Screen::language() does.
// Config may gain a member, at its end and with an initialiser.

/// The options of a login, a sign-out, a hand-over or a screen. docs/options.md describes each one.
/// Only `game_id` is always required. Zero and "" select the default.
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
  /// Only a hand-over reads these two options.
  std::string sdk_session{}, sdk_root{};
  /// Your game's own id for the person who is playing. Each id has its own token in the token store.
  std::string local_player{};
};

/// A web page that the terms refer to. Show `text`, and open `url` in a browser when it is pressed.
struct Link {
  std::string text, url;
};

/// mod.io's terms dialog. Show the whole text, both buttons and every link, all as plain text.
struct Terms {
  std::string text, agree_label, decline_label;
  std::vector<Link> links;
};

/// A code for the player to enter on another device.
struct Code {
  /// The player enters `code` on the web page at `login_url`. `display_url` is the short form of that
  /// URL to show to the player, and `direct_url` opens the page with the code already filled in.
  std::string code, login_url, display_url, direct_url;
  /// When the code expires, in Unix seconds on this device's clock, or 0 if that is unknown.
  std::int64_t expires_at = 0;
  /// `direct_url` as a square QR code, with its white border and the top row first. Each module is
  /// one byte: 0 is dark and 255 is light.
  std::vector<std::uint8_t> qr_pixels;
  /// The width and the height of `qr_pixels`, in modules.
  std::uint32_t qr_size = 0;
};

/// The result of a successful login or hand-over.
struct Result {
  /// The player's OAuth token for mod.io's REST API. It is a secret, so never log it.
  std::string access_token;
  /// When the token expires, in Unix seconds, or 0 if that is unknown.
  std::int64_t token_expires_at = 0;
  /// The player's id on mod.io, or 0 if the user was not fetched.
  std::uint64_t user_id = 0;
  /// Both are empty if the user was not fetched. Users choose their names, so show `username`
  /// as plain text.
  std::string username, avatar_url;
  /// Whether the token is in the token store.
  bool remembered = false;
  /// Why the token could not be stored, for your log. It is empty if nothing went wrong.
  /// On a screen's page that has an error, it repeats the error's message.
  std::string message{};
};

/// Why an operation failed or a code was withdrawn. docs/errors.md lists the kinds of error.
struct Error {
  /// A MODIO_DL_ERROR_ value.
  std::uint32_t kind = MODIO_DL_ERROR_NONE;
  /// The cause and what to do about it, in English, for your log.
  std::string message;
  /// The reply's HTTP status, mod.io's own number for the error, and the seconds that the server
  /// asked us to wait. Each is 0 if the server did not send it.
  std::uint32_t http_status = 0, error_ref = 0, retry_after_s = 0;
  /// A sentence to show to the player, in the config's language.
  std::string player_text{};

  /// Returns the name of `kind`, such as "rate_limited".
  std::string name() const { return modio_dl_error_name(kind); }
  /// Returns whether this object holds an error.
  explicit operator bool() const { return kind != MODIO_DL_ERROR_NONE; }
};

namespace detail {

/// Returns the C config for `from`. Its strings point into `from`, which must outlive it.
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
  config.local_player = from.local_player.c_str();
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

/// Runs one operation at a time: a login, a sign-out or a hand-over. Start the operation, set the
/// callbacks, and call poll() once a frame. Use a Login from one thread at a time.
///
/// Callbacks run on your thread, inside your calls to this class. Each on_code is followed by one
/// on_code_withdrawn. The operation then ends with one of on_success, on_failure, on_signed_out and
/// on_cancelled. A callback may cancel, restart, move or destroy the Login.
///
/// Destroying a Login cancels its operation without calling any callback. A sign-out cannot be
/// cancelled: it finishes in the background, and you only stop receiving its callbacks.
class Login {
public:
  /// Creates a Login that has no operation yet.
  Login() = default;
  /// Creates a Login and calls start().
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

  /// Sets the callback that shows mod.io's terms, which is called only with `ask_consent`. Call agree()
  /// if the player agrees and cancel() if the player declines, in this frame or any later one.
  void on_terms(std::function<void(const Terms &)> callback) { callbacks().terms = std::move(callback); }
  /// Sets the callback that shows a code. It is called again for each new code.
  void on_code(std::function<void(const Code &)> callback) { callbacks().code = std::move(callback); }
  /// Sets the callback that hides the code. The error says why the code stopped working, and is empty
  /// if the code was used, replaced or cancelled.
  void on_code_withdrawn(std::function<void(const Error &)> callback) {
    callbacks().code_withdrawn = std::move(callback);
  }
  /// Sets the callback for a login or a hand-over that has succeeded.
  void on_success(std::function<void(const Result &)> callback) {
    callbacks().success = std::move(callback);
  }
  /// Sets the callback for any operation that has failed.
  void on_failure(std::function<void(const Error &)> callback) {
    callbacks().failure = std::move(callback);
  }
  /// Sets the callback for a sign-out that has succeeded.
  void on_signed_out(std::function<void()> callback) { callbacks().signed_out = std::move(callback); }
  /// Sets the callback that cancel() calls.
  void on_cancelled(std::function<void()> callback) { callbacks().cancelled = std::move(callback); }

  /// Starts a login. Its first callback comes no earlier than the next poll(). An operation that is
  /// still running is replaced: its code is withdrawn, and it gets no final callback.
  void start(const Config &config) { shared_state()->start_operation(config, modio_dl_start, false); }
  /// Starts a sign-out, which deletes the stored token, and revokes that token and `config.saved_token`.
  /// It replaces a running operation, as start() does.
  void sign_out(const Config &config) { shared_state()->start_operation(config, modio_dl_sign_out, true); }
  /// Starts a hand-over, which writes `config.saved_token` or the stored token into the user file of
  /// mod.io's SDK. The SDK must be stopped; SdkHandOver in modio_dl_sdk.hpp also restarts it for you.
  /// It replaces a running operation, as start() does.
  void hand_over(const Config &config) { shared_state()->start_operation(config, modio_dl_hand_over, false); }
  /// Calls the callbacks for whatever has changed. Call it once a frame. It never blocks, and allocates
  /// only when something has changed.
  void poll() {
    if (is_running()) shared_state()->poll();
  }
  /// Tells the login that the player has agreed to the terms. It does nothing unless they are showing.
  void agree() {
    if (is_running()) modio_dl_agree(state_->handle);
  }
  /// Cancels the running operation, if there is one, and calls the on_cancelled callback.
  void cancel() {
    if (is_running()) shared_state()->cancel();
  }
  /// Returns whether an operation has been started and has not yet ended or been cancelled.
  bool is_running() const { return state_ && state_->handle != 0; }

private:
  struct Callbacks {
    std::function<void(const Terms &)> terms;
    std::function<void(const Code &)> code;
    std::function<void(const Error &)> code_withdrawn, failure;
    std::function<void(const Result &)> success;
    std::function<void()> signed_out, cancelled;
  };

  // Everything that must stay alive while a callback runs, even if the callback destroys the Login.
  struct State {
    Callbacks callbacks;
    modio_dl_handle handle = 0;
    std::uint32_t revision = 0;
    bool signing_out = false, code_shown = false;
    std::string language;

    // Takes a copy of the callback, because a callback may replace itself while it runs.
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
      // The withdrawal's callback may have cancelled, restarted or polled the login.
      if (handle != polled || revision != status.revision) return;
      code_shown = true;
      call_if_set(callbacks.code, detail::copy_code(status));
    }
  };

  // Returns the pointer by value, so that the state outlives a callback that destroys the Login.
  std::shared_ptr<State> shared_state() {
    if (!state_) state_ = std::make_shared<State>();
    return state_;
  }
  Callbacks &callbacks() { return shared_state()->callbacks; }

  std::shared_ptr<State> state_;
};

/// One element of a page, such as a sentence, the code or a button.
struct Item {
  /// A MODIO_DL_ITEM_ value. Skip an item whose kind you do not know.
  std::uint32_t kind = MODIO_DL_ITEM_TEXT;
  /// False for a button that is disabled until a rate limit has passed.
  bool enabled = true;
  /// `key` identifies the item in every language. `text` is what to show, as plain text. `value` is
  /// what replaced {0} in the text, for games with their own UI strings. `url` is what a link opens.
  std::string key, text, value, url;
};

/// One state of a screen. docs/screen.md lists the pages and their items.
struct Page {
  /// `name` identifies the page, such as "terms". `focus` is the item key of the default button.
  /// `back` is the item key of the button that your game's cancel action (Esc, gamepad B) presses.
  /// `focus` and `back` are empty on a page that has no such button.
  std::string name, focus, back;
  /// The items to draw, in reading order.
  std::vector<Item> items;
  /// A MODIO_DL_SCREEN_ value, which says whether the player has continued or cancelled.
  std::uint32_t outcome = MODIO_DL_SCREEN_OPEN;
  /// The current code. An item of the kind MODIO_DL_ITEM_QR shows its `qr_pixels`.
  Code code;
  /// The signed-in player. Its `access_token` is empty while nobody is signed in.
  Result result;
  /// The error behind this page, for your log. The items already explain it to the player.
  Error error;
};

/// What has happened since the previous Screen::poll(). Each event is reported by exactly one poll.
struct Changes {
  /// There is a new page. Rebuild your widgets, and set the focus as docs/screen.md describes.
  bool page = false;
  /// An item's `text` or `enabled` has changed, as in a countdown. It is also true whenever `page` is.
  bool texts = false;
  /// The player has signed in, and the token is in the page's `result`.
  bool signed_in = false;
  /// The player has been signed out, on this screen or elsewhere in the game. Stop using the token.
  bool signed_out = false;
  /// The player has pressed Continue or Cancel, or has declined the terms. Close the screen.
  bool closed = false;
};

/// A complete login screen, from the terms to signing out. The library decides what each page shows.
/// Once a frame, you call poll(), draw the items of page(), and call press() for a pressed button.
///
/// Use a Screen from one thread at a time. Destroying it cancels a running login, but a running
/// sign-out finishes in the background.
class Screen {
public:
  /// Creates a closed screen, which has no items and reports no changes.
  Screen() = default;
  /// Opens a screen, which starts a login at once.
  explicit Screen(const Config &config) {
    const modio_dl_config c_config = detail::to_c_config(config);
    state_.handle = modio_dl_screen_open(&c_config);
    state_.lacks_library = state_.handle == 0;
  }
  /// Returns a screen that only says that signing in is unavailable, and offers Cancel. It never calls
  /// the library, so a game can show it when the DLL could not be loaded.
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

  /// Updates page() and returns what has changed. Call it once a frame. It never blocks, and allocates
  /// only when something has changed.
  Changes poll() {
    if (state_.lacks_library) return poll_without_library();
    if (state_.handle == 0) return {};
    modio_dl_page from{};
    from.struct_size = sizeof from;
    const std::uint32_t outcome = modio_dl_screen_poll(state_.handle, &from);
    if (std::exchange(state_.revision, from.revision) == from.revision) return {};

    const modio_dl_status &status = *from.status;
    // A page without items means that modio_dl_shutdown has freed the screen, so report it as closed.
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

  /// Returns the page as of the last poll(). press() does not change it, so you may press while you
  /// loop over the items.
  const Page &page() const { return state_.page; }
  /// Returns the language of the page's UI strings as one of mod.io's language codes, such as "ja".
  const std::string &language() const { return state_.language; }

  /// Presses the button with this item key. For your game's cancel action, pass the page's `back`.
  /// Do not call it for a link: open the link's `url` in a browser instead.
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
