extends Node
## Stops the presses that the player did not mean, before they reach a button of [ModioLoginPanel].
##
## A hidden panel takes no input, and a panel that has just been shown ignores presses briefly.
## Confirm (ui_accept, or the gamepad's A) presses a button when it is released, and only if it went
## down on that button. If one controller button sends both confirm and a click, only the click
## counts.

const BackListener := preload("back_listener.gd")
const Focus := preload("focus.gd")

## How long presses are ignored after the panel is shown.
const DEBOUNCE_MSEC: int = 400
## A confirm that comes this soon after a click is taken to be the same physical press.
const SAME_PRESS_MSEC: int = 150

var _focus: Focus
var _debounce_until: int = 0
var _clicked_at: int = -SAME_PRESS_MSEC
# The button that releasing confirm will press, or null.
var _armed_button: Button

@onready var _panel: Control = get_parent()


func _init(focus: Focus) -> void:
	_focus = focus
	_focus.shown.connect(_on_shown)


func _input(event: InputEvent) -> void:
	if not _focus.update_shown():
		# A hidden 3D screen may still forward a ray to its viewport, where the panel is visible.
		if event is InputEventMouse and _panel.is_visible_in_tree():
			get_viewport().set_input_as_handled()
	elif event is InputEventMouseButton:
		_filter_click(event as InputEventMouseButton)
	elif event.is_action(&"ui_accept") or BackListener.is_unmapped(event, JOY_BUTTON_A):
		_filter_confirm(event)


## Returns whether the panel was shown so recently that it ignores presses.
func is_debouncing() -> bool:
	return Time.get_ticks_msec() < _debounce_until


func _on_shown() -> void:
	_debounce_until = Time.get_ticks_msec() + DEBOUNCE_MSEC
	_armed_button = null


func _filter_click(click: InputEventMouseButton) -> void:
	if click.button_index != MOUSE_BUTTON_LEFT or not click.pressed:
		return
	_clicked_at = Time.get_ticks_msec()
	if is_instance_valid(_armed_button):
		_cancel_press(_armed_button)
	_armed_button = null
	if is_debouncing() and _focus.control_at(click.position) is Button:
		get_viewport().set_input_as_handled()


func _filter_confirm(event: InputEvent) -> void:
	var focused: Control = _focus.focused_control()
	var is_new_press: bool = event.is_pressed() and not event.is_echo()
	if focused == null or (is_new_press and _focus.yield_to_dialog()):
		_armed_button = null
		return
	if is_new_press:
		var follows_click: bool = Time.get_ticks_msec() < _clicked_at + SAME_PRESS_MSEC
		_armed_button = null if follows_click or is_debouncing() else focused as Button
	var is_armed: bool = focused == _armed_button
	if event.is_released():
		_armed_button = null
	if is_armed and event.is_action(&"ui_accept"):
		return
	get_viewport().set_input_as_handled()
	# Godot ignores an unmapped A, so the panel presses the button itself.
	if is_armed and event.is_released():
		(focused as Button).pressed.emit()
	# If the game showed the panel from its own _input, the button has seen this press go down.
	# The release was just swallowed, so the button would otherwise stay drawn as pressed.
	elif event.is_released() and is_debouncing():
		_cancel_press(focused)


# A Button forgets a press that has begun when it loses the focus.
func _cancel_press(button: Control) -> void:
	if button.has_focus():
		button.release_focus()
		button.grab_focus()
