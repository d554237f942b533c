class_name ModioLoginPanel
extends PanelContainer
## A ready login screen. Instantiate modio_login_panel.tscn.

signal succeeded(result: ModioLoginResult)
## The player pressed Cancel, or the gamepad's back button.
signal cancelled

@export var config: ModioLoginConfig = ModioLoginConfig.new()
## Whether to call [method start] when the panel is ready.
@export var autostart: bool = true

var _expires_at: int = 0

@onready var _login: ModioLogin = %Login
@onready var _headline: Label = %Headline
@onready var _detail: Label = %Detail
@onready var _code_view: Control = %CodeView
@onready var _url: Label = %Url
@onready var _code: Label = %Code
@onready var _countdown: Label = %Countdown
@onready var _qr: TextureRect = %Qr
@onready var _retry: Button = %Retry
@onready var _cancel: Button = %Cancel


func _ready() -> void:
	_show_message("", "", _cancel)
	if autostart:
		start()


func _process(_delta: float) -> void:
	_countdown.visible = _expires_at != 0
	if _countdown.visible:
		var left: int = maxi(0, _expires_at - int(Time.get_unix_time_from_system()))
		_countdown.text = tr("Expires in %d:%02d") % [floori(left / 60.0), left % 60]


func _unhandled_input(event: InputEvent) -> void:
	if not _cancel.is_visible_in_tree():
		return
	var focused: Control = get_viewport().gui_get_focus_owner()
	if event.is_action_pressed(&"ui_cancel") or _is_unmapped(event, JOY_BUTTON_B):
		accept_event()
		_on_cancel_pressed()
	elif _is_unmapped(event, JOY_BUTTON_A) and focused in [_retry, _cancel]:
		accept_event()
		(focused as Button).pressed.emit()


func start() -> void:
	_login.config = config
	_login.start()
	_show_message(tr("Connecting…"), "", _cancel)


# Godot's default input map moves the focus with a gamepad, but gives A and B no meaning.
func _is_unmapped(event: InputEvent, button: JoyButton) -> bool:
	var press: InputEventJoypadButton = event as InputEventJoypadButton
	if press == null or not press.pressed or press.button_index != button:
		return false
	return not press.is_action(&"ui_accept") and not press.is_action(&"ui_cancel")


func _show_message(headline: String, detail: String, focus: Button) -> void:
	_headline.text = headline
	_headline.visible = true
	_detail.text = detail
	_detail.visible = detail != ""
	_code_view.visible = false
	_expires_at = 0
	_retry.visible = focus == _retry
	_cancel.visible = focus != null
	if focus and focus.is_visible_in_tree():
		focus.grab_focus()


func _on_code_ready(code: ModioLoginCode) -> void:
	_headline.visible = false
	_detail.visible = false
	_code_view.visible = true
	_url.text = code.display_url
	_code.text = code.code
	_qr.texture = code.qr_texture
	_expires_at = code.expires_at


func _on_code_withdrawn(why: ModioLoginError) -> void:
	if why:
		_show_message(tr("Reconnecting…"), tr("A new code is on its way."), _cancel)
	else:
		_show_message(tr("Signing in…"), "", _cancel)


func _on_succeeded(result: ModioLoginResult) -> void:
	var named: String = tr("Signed in as %s") % result.username
	_show_message(named if result.username else tr("Signed in"), "", null)
	succeeded.emit(result)


func _on_failed(error: ModioLoginError) -> void:
	_show_message(tr("Could not sign in"), error.message, _retry)


func _on_cancel_pressed() -> void:
	_login.cancel()
	_show_message(tr("Cancelled"), "", _retry)
	cancelled.emit()


func _on_visibility_changed() -> void:
	# A gamepad has no pointer, so a panel that is shown later must take the focus then.
	if is_node_ready() and _cancel.is_visible_in_tree():
		(_retry if _retry.visible else _cancel).grab_focus()
