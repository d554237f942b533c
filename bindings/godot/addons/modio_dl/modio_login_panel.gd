class_name ModioLoginPanel
extends PanelContainer
## A ready-made login screen, from mod.io's terms to signing out.
##
## Instantiate modio_login_panel.tscn rather than this class. The native library decides what each
## page shows. This node draws the page, and tells the library which button was pressed.

## Emitted when the player is signed in. [param result] holds the access token. The panel stays open
## to show the player's name.
signal succeeded(result: ModioLoginResult)
## Emitted when the player declines the terms or cancels. Close the panel.
signal cancelled
## Emitted when a sign-out of this player has ended, whether or not it succeeded. Stop using the
## token. The sign-out may come from the panel's own button or from [method ModioLogin.sign_out].
signal signed_out
## Emitted when the signed-in player presses Continue. Close the panel.
signal continued

const Library: GDScript = preload("modio_library.gd")
const BackListener := preload("panel/back_listener.gd")
const Focus: GDScript = preload("panel/focus.gd")
const PressFilter := preload("panel/press_filter.gd")
const PageView: GDScript = preload("panel/page_view.gd")

## The options. [method start] reads them each time it is called.
@export var config: ModioLoginConfig = ModioLoginConfig.new()
## If true, the panel calls [method start] when it is ready.
@export var autostart: bool = true
## If true, the visible panel takes the focus and Back (ui_cancel, or the gamepad's B) from the
## controls behind it. Turn it off for a panel that sits beside your own controls.
@export var modal: bool = true

## The function that opens a link, given its URL. Replace it to use a storefront's overlay instead
## of the system's browser.
var open_url: Callable = OS.shell_open

var _library: Library = Library.new()
# The screen's handle. It is 0 before start(), and on a platform that has no native library.
var _handle: int = 0
var _page: Dictionary = {}
var _back_listener: BackListener
# Hashes of the tokens that the current screen was given or has received.
var _screen_tokens: Array[String] = []
# Hashes of the tokens that were signed out. start() ignores such a token in config.saved_token,
# because it would sign the same player in again if mod.io could not revoke it.
var _signed_out_tokens: Array[String] = []

@onready var _view: PageView = %Rows
@onready var _focus: Focus = $Focus
@onready var _press_filter: PressFilter = PressFilter.new(_focus)


func _ready() -> void:
	add_child(_press_filter, false, INTERNAL_MODE_BACK)
	if autostart:
		start()
	else:
		_show_placeholder_page({Library.Item.TITLE: "title"})


func _enter_tree() -> void:
	_back_listener = BackListener.new()
	_back_listener.back_received.connect(_on_back)
	get_viewport().add_child.call_deferred(_back_listener, false, INTERNAL_MODE_BACK)


func _exit_tree() -> void:
	_back_listener.back_received.disconnect(_on_back)
	_back_listener.queue_free()


func _process(_delta: float) -> void:
	_poll()


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_library.release(_handle)
	elif what == NOTIFICATION_TRANSLATION_CHANGED and is_node_ready():
		_draw_page.call_deferred(false)


func _unhandled_input(event: InputEvent) -> void:
	if _page.get("back"):
		_take_back(event)


## Starts a new login from the first page. If the panel is not ready yet, the login starts as soon
## as the panel is ready.
func start() -> void:
	if not is_node_ready():
		autostart = true
		return
	var resolved: ModioLoginConfig = (config if config else ModioLoginConfig.new()).resolved()
	if not resolved.language.strip_edges():
		resolved.language = TranslationServer.get_locale()
	_screen_tokens = [resolved.saved_token.strip_edges().sha256_text()]
	if _screen_tokens[0] in _signed_out_tokens:
		resolved.saved_token = ""
	_focus.reopen()
	_library.release(_handle)
	_handle = _library.screen_open(resolved)
	if _handle == 0:
		push_warning("modio-dl: ", Library.MISSING_LIBRARY_STATUS.message)
		_show_placeholder_page(
			{
				Library.Item.TITLE: "title",
				Library.Item.HEADLINE: "sign_in_failed",
				Library.Item.TEXT: "internal",
			}
		)


func _on_back(event: InputEvent) -> void:
	if modal:
		_take_back(event)


func _take_back(event: InputEvent) -> void:
	if BackListener.is_back(event) and event.is_pressed() and _focus.accepts_back():
		accept_event()
		get_window().set_input_as_handled()
		if not event.is_echo():
			get_window().add_child(BackListener.new(true), false, INTERNAL_MODE_BACK)
			if not _press_filter.is_debouncing():
				_press(str(_page.get("back", "")))


func _press(key: String) -> void:
	if _handle == 0:
		cancelled.emit()
		return
	_library.screen_press(_handle, key)
	_poll()


func _poll() -> void:
	var changed: Variant = _library.screen_poll(_handle) if _handle else null
	if changed == null:
		return
	_page = changed
	var status: Dictionary = _page.status
	var changes: int = _page.changes
	var outcome: int = _page.outcome
	var is_new: bool = changes & Library.Change.PAGE
	if changes & Library.Change.SIGNED_IN:
		_screen_tokens.append(str(status.access_token).sha256_text())
	if changes & Library.Change.SIGNED_OUT:
		_signed_out_tokens.append_array(_screen_tokens)
	_draw_page(is_new)
	if is_new and status.message:
		push_warning("modio-dl: ", status.message)
	# The library sets SIGNED_OUT as soon as Sign out is pressed, but this signal marks the end.
	if is_new and _page.name in ["signed_out", "sign_out_failed"]:
		signed_out.emit()
	if changes & Library.Change.SIGNED_IN:
		succeeded.emit(ModioLoginResult.new(status))
	elif changes & Library.Change.CLOSED:
		(continued if outcome == Library.Screen.CONTINUED else cancelled).emit()


# Shows a page while there is no screen: before start(), or without a native library. Its only
# button is Cancel.
func _show_placeholder_page(keys_by_kind: Dictionary) -> void:
	keys_by_kind[Library.Item.BUTTON] = "cancel"
	var items: Array = []
	for kind: int in keys_by_kind:
		items.append(
			{"kind": kind, "key": keys_by_kind[kind], "text": "", "value": "", "enabled": 1}
		)
	_page = {"items": items, "focus": "cancel", "back": "cancel"}
	_draw_page(true)


func _draw_page(is_new: bool) -> void:
	if _page.is_empty():
		return
	_view.display(_page, config.language if config else "", is_new)
	if is_new:
		var key: String = _page.focus
		_focus.set_page(_view.text_to_read(), _view.button_for(key))


func _on_link_pressed(url: String) -> void:
	open_url.call(url)
