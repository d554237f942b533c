extends Node
## Hears Back before the game does, as a viewport's last child.
##
## Some menus act on the release. So one that is made while Back is held keeps the rest of that
## press from the game, even if the panel is gone by then.

signal heard(event: InputEvent)

var _is_held: bool


## Godot's default input map moves the focus with a gamepad, but gives A and B no meaning.
static func is_unmapped(event: InputEvent, button: JoyButton) -> bool:
	var joypad: InputEventJoypadButton = event as InputEventJoypadButton
	if joypad == null or joypad.button_index != button:
		return false
	return not event.is_action(&"ui_accept") and not event.is_action(&"ui_cancel")


static func is_back(event: InputEvent) -> bool:
	return event.is_action(&"ui_cancel") or is_unmapped(event, JOY_BUTTON_B)


func _init(is_held: bool = false) -> void:
	_is_held = is_held
	process_mode = Node.PROCESS_MODE_ALWAYS


func _input(event: InputEvent) -> void:
	if not is_back(event):
		return
	if _is_held and (event.is_echo() or event.is_released()):
		get_viewport().set_input_as_handled()
	if _is_held and not event.is_echo():
		_is_held = false
		queue_free()
	heard.emit(event)
