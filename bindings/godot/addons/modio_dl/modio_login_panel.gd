class_name ModioLoginPanel
extends PanelContainer
## A ready login screen, from mod.io's terms to signing out. Instantiate modio_login_panel.tscn.
##
## The library decides each page. This node passes it to its controls, and their presses back.

signal succeeded(result: ModioLoginResult)
## The player declined, or pressed Cancel or the gamepad's back button.
signal cancelled
## With a store: a sign-out by the player has ended, well or not. Stop using the token.
signal signed_out
## The player is signed in, has seen as whom, and pressed Continue.
signal continued

const Library: GDScript = preload("modio_library.gd")
const BackListener := preload("panel/back_listener.gd")
const Focus: GDScript = preload("panel/focus.gd")
const PageView: GDScript = preload("panel/page_view.gd")

## It is read by [method start].
@export var config: ModioLoginConfig = ModioLoginConfig.new()
## Whether to call [method start] when the panel is ready.
@export var autostart: bool = true
## While the panel shows, take Back before the game does and keep the focus inside. Turn it off for
## a panel that stands among your own controls.
@export var modal: bool = true

## Opens the links of the terms, and the login page. Replace it to use a store's overlay.
var open_url: Callable = OS.shell_open

var _library: Library = Library.new()
# 0 before the start, and where there is no library.
var _handle: int = 0
var _page: Dictionary = {}
var _back_listener: BackListener
# A later start opens a new screen, to which the game's own token must not bring this player back.
var _has_signed_out: bool = false

@onready var _view: PageView = %Rows
@onready var _focus: Focus = $Focus


func _ready() -> void:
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
	var focused: Button = get_viewport().gui_get_focus_owner() as Button
	if BackListener.is_unmapped(event, JOY_BUTTON_A) and focused and is_ancestor_of(focused):
		if event.is_pressed():
			accept_event()
			focused.pressed.emit()
	elif _page.get("back"):
		_take_back(event)


## Begins afresh. Before the panel is in the tree, this starts it as soon as it is.
func start() -> void:
	if not is_node_ready():
		autostart = true
		return
	var resolved: ModioLoginConfig = (config if config else ModioLoginConfig.new()).resolved()
	if not resolved.language.strip_edges():
		resolved.language = TranslationServer.get_locale()
	if _has_signed_out:
		resolved.saved_token = ""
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
	if BackListener.is_back(event) and event.is_pressed() and _focus.is_seen():
		accept_event()
		get_window().set_input_as_handled()
		if not event.is_echo():
			get_window().add_child(BackListener.new(true), false, INTERNAL_MODE_BACK)
			var key: String = _page.get("back", "")
			_press(key)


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
	var is_new: bool = changes & Library.Change.PAGE
	_has_signed_out = _has_signed_out or changes & Library.Change.SIGNED_OUT
	_draw_page(is_new)
	if is_new and status.message:
		push_warning("modio-dl: ", status.message)
	if changes & Library.Change.SIGNED_IN:
		succeeded.emit(ModioLoginResult.new(status))
	elif changes & Library.Change.CLOSED:
		(continued if _page.outcome == Library.Screen.CONTINUED else cancelled).emit()
	# This signal is for a sign-out's end, and not for the press.
	elif is_new and _page.name in ["signed_out", "sign_out_failed"]:
		signed_out.emit()


# With no screen behind it, so it can only be left.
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
		_focus.move_to(_view.button_for(key))


func _on_link_pressed(url: String) -> void:
	open_url.call(url)
