class_name ModioLoginPanel
extends PanelContainer
## A ready login screen, from mod.io's terms to signing out. Instantiate modio_login_panel.tscn.

signal succeeded(result: ModioLoginResult)
## The player declined, or pressed Cancel or the gamepad's back button.
signal cancelled
## With a store: a sign-out by the player has ended, well or not. Stop using the token.
signal signed_out
## With a store: the player is signed in, has seen as whom, and pressed Continue.
signal continued

const Layout: GDScript = preload("panel/layout.gd")
const TermsView: GDScript = preload("panel/terms_view.gd")
const Words: GDScript = preload("panel/words.gd")

@export var config: ModioLoginConfig = ModioLoginConfig.new()
## Whether to call [method start] when the panel is ready.
@export var autostart: bool = true

## Opens the links of the terms, and the login page. Replace it to use a store's overlay.
var open_url: Callable = OS.shell_open

var _words: Words = Words.new()
# The key of the present screen's heading, or "terms" or "code", and what that screen shows.
var _screen: String = ""
var _offered: Array[Button] = []
var _error: ModioLoginError
var _terms: ModioLoginTerms
var _code: ModioLoginCode
var _result: ModioLoginResult
var _drawn_seconds: int = 0

var _has_agreed: bool = false
var _has_signed_out: bool = false
var _retry_at_msec: int = 0

@onready var _login: ModioLogin = %Login
@onready var _layout: Layout = %Frame
@onready var _terms_view: TermsView = %TermsView
@onready var _agree: Button = %Agree
@onready var _browser: Button = %Browser
@onready var _retry: Button = %Retry
@onready var _continue: Button = %Continue
@onready var _sign_out: Button = %SignOut
@onready var _cancel: Button = %Cancel


func _ready() -> void:
	_show("", [_cancel])
	if autostart:
		start()


func _process(_delta: float) -> void:
	if _seconds_left() != _drawn_seconds:
		_draw_countdown()


func _notification(what: int) -> void:
	if what == NOTIFICATION_TRANSLATION_CHANGED and is_node_ready():
		_draw_screen.call_deferred()


func _unhandled_input(event: InputEvent) -> void:
	if _offered.is_empty() or not is_visible_in_tree():
		return
	var focused: Button = get_viewport().gui_get_focus_owner() as Button
	if event.is_action_pressed(&"ui_cancel") or _is_unmapped(event, JOY_BUTTON_B):
		accept_event()
		(_continue if _continue.visible else _cancel).pressed.emit()
	elif _is_unmapped(event, JOY_BUTTON_A) and focused and is_ancestor_of(focused):
		accept_event()
		if not focused.disabled:
			focused.pressed.emit()


## Before the panel is in the tree, this starts it as soon as it is.
func start() -> void:
	if not is_node_ready():
		autostart = true
		return
	_result = null
	_login.config = _next_config()
	_login.start()
	_show("connecting", [_cancel])


func _next_config() -> ModioLoginConfig:
	var next: ModioLoginConfig = (config if config else ModioLoginConfig.new()).resolved()
	next.no_code = false
	next.ask_consent = next.ask_consent and not _has_agreed
	# The name is how a player notices that a stranger entered the code.
	next.fetch_user = next.fetch_user or next.store_dir != ""
	# The game's own token must not undo a sign-out. Ours is revoked even if it was never stored.
	if _has_signed_out:
		next.saved_token = _result.access_token if _result else ""
	return next


# Godot's default input map moves the focus with a gamepad, but gives A and B no meaning.
func _is_unmapped(event: InputEvent, button: JoyButton) -> bool:
	var press: InputEventJoypadButton = event as InputEventJoypadButton
	if press == null or not press.pressed or press.button_index != button:
		return false
	return not press.is_action(&"ui_accept") and not press.is_action(&"ui_cancel")


# The first of `offered` takes the focus.
func _show(screen: String, offered: Array[Button], error: ModioLoginError = null) -> void:
	_screen = screen
	_offered = offered
	_error = error
	if error:
		push_warning("modio-dl: ", error.message)
		var wait_until: int = Time.get_ticks_msec() + error.retry_after_s * 1000
		_retry_at_msec = maxi(_retry_at_msec, wait_until)
	_draw_screen()
	_take_focus()


func _draw_screen() -> void:
	_words.language = config.language if config else ""
	var has_message: bool = _screen not in ["", "terms", "code"]
	var username: String = _result.username if _result else ""
	var detail: String = _words.text(_error.kind) if _error else ""
	if _screen == "reconnecting" and not _login.config.no_renew:
		detail += "\n" + _words.text("new_code")
	_set_label("Title", _words.text("title"))
	_set_label("Headline", _words.text(_screen, username) if has_message else "")
	_set_label("Detail", detail)
	_set_label("ErrorName", _error.kind if _error else "")
	_terms_view.visible = _screen == "terms"
	_draw_code(_code if _screen == "code" else null)

	for button: Button in [_agree, _browser, _retry, _continue, _sign_out, _cancel]:
		button.visible = button in _offered
	_agree.text = _terms.agree_label if _terms else ""
	_cancel.text = _terms.decline_label if _screen == "terms" else _words.text("cancel")
	_browser.text = _words.text("open_browser")
	_continue.text = _words.text("continue")
	_sign_out.text = _words.text("sign_out")
	_draw_countdown()
	_layout.fit()


func _draw_code(code: ModioLoginCode) -> void:
	(%CodeView as Control).visible = code != null
	(%Qr as TextureRect).texture = code.qr_texture if code else null
	_set_label("GoTo", _words.text("go_to"))
	_set_label("Url", code.display_url if code else "")
	_set_label("Enter", _words.text("enter_code"))
	_set_label("Code", code.code if code else "")


# Until the code expires, or on any other screen until Retry is allowed.
func _seconds_left() -> int:
	if _screen == "code":
		return maxi(0, _code.expires_at - int(Time.get_unix_time_from_system()))
	return maxi(0, ceili((_retry_at_msec - Time.get_ticks_msec()) / 1000.0))


func _draw_countdown() -> void:
	var left: int = _seconds_left()
	_drawn_seconds = left
	if _screen == "code":
		_set_label("Countdown", _words.timed("expires_in", left) if _code.expires_at else "")
		return
	var key: String = "sign_in" if _screen == "signed_out" else "retry"
	_retry.disabled = left > 0
	_retry.text = _words.timed("retry_in", left) if left > 0 else _words.text(key)
	_layout.fit_button(_retry)


func _set_label(unique_name: String, text: String) -> void:
	var label: Label = get_node("%" + unique_name)
	label.text = text
	label.visible = text != ""


# A gamepad has no pointer, so a panel that is shown later must take the focus then.
func _take_focus() -> void:
	if not _offered.is_empty() and is_visible_in_tree():
		_offered[0].grab_focus()


func _on_terms_ready(terms: ModioLoginTerms) -> void:
	_terms = terms
	_terms_view.display(terms)
	_show("terms", [_agree, _cancel])


func _on_code_ready(code: ModioLoginCode) -> void:
	_code = code
	var offered: Array[Button] = [_cancel]
	# A phone or a headset cuts the game's connection while a browser is in front.
	if OS.has_feature("pc"):
		offered.append(_browser)
	_show("code", offered)


func _on_code_withdrawn(_why: ModioLoginError) -> void:
	_show("signing_in", [_cancel])


func _on_reconnecting(why: ModioLoginError) -> void:
	_show("reconnecting", [_cancel], why)


func _on_succeeded(result: ModioLoginResult) -> void:
	_result = result
	_has_agreed = false
	var offered: Array[Button] = []
	if _login.config.store_dir:
		offered = [_continue, _sign_out]
	if result.message:
		push_warning("modio-dl: ", result.message)
	_show("signed_in_as" if result.username else "signed_in", offered)
	succeeded.emit(result)


func _on_failed(error: ModioLoginError) -> void:
	var was_signing_out: bool = _screen == "signing_out"
	_show("sign_out_failed" if was_signing_out else "sign_in_failed", [_retry, _cancel], error)
	if was_signing_out:
		signed_out.emit()


func _on_signed_out() -> void:
	_show("signed_out", [_retry, _cancel])
	signed_out.emit()


func _on_agree_pressed() -> void:
	_has_agreed = true
	_login.agree()
	_show("connecting", [_cancel])


func _on_link_pressed(url: String) -> void:
	open_url.call(url)


func _on_browser_pressed() -> void:
	open_url.call(_code.direct_url)


func _on_retry_pressed() -> void:
	if _screen == "sign_out_failed":
		_on_sign_out_pressed()
	else:
		start()


func _on_continue_pressed() -> void:
	continued.emit()


func _on_sign_out_pressed() -> void:
	_has_signed_out = true
	_login.config = _next_config()
	_login.sign_out()
	_show("signing_out", [])


func _on_cancel_pressed() -> void:
	_login.cancel()
	_show("cancelled", [_retry, _cancel])
	cancelled.emit()
