extends Node
## Hears Back before the game does, as a viewport's last child.
##
## Some menus act on the release. So one that is made while Back is held keeps the rest of that
## press from the game, even if the panel is gone by then.

signal back_received(event: InputEvent)

var _swallows_held_press: bool


## Godot's default input map moves the focus with a gamepad, but gives A and B no meaning.
static func is_unmapped(event: InputEvent, button: JoyButton) -> bool:
	var joypad: InputEventJoypadButton = event as InputEventJoypadButton
	if joypad == null or joypad.button_index != button:
		return false
	return not event.is_action(&"ui_accept") and not event.is_action(&"ui_cancel")


static func is_back(event: InputEvent) -> bool:
	return event.is_action(&"ui_cancel") or is_unmapped(event, JOY_BUTTON_B)


func _init(swallows_held_press: bool = false) -> void:
	_swallows_held_press = swallows_held_press
	process_mode = Node.PROCESS_MODE_ALWAYS


func _input(event: InputEvent) -> void:
	if not is_back(event):
		return
	if _swallows_held_press and (event.is_echo() or event.is_released()):
		get_viewport().set_input_as_handled()
	if _swallows_held_press and not event.is_echo():
		_swallows_held_press = false
		queue_free()
	back_received.emit(event)
