extends Node
## Receives Back (ui_cancel, or the gamepad's B) for [ModioLoginPanel] before the game does.
##
## Godot sends input to the last node first, so the panel adds this node as the viewport's last
## child.
##
## Some menus act when Back is released. So when the panel takes a press of Back, it adds a second
## listener. That listener swallows the key repeats and the release, even if the panel has been
## freed by then, and then frees itself.

signal back_received(event: InputEvent)

var _swallows_held_press: bool


## Returns whether [param event] is the gamepad's [param button] and the input map gives it no UI
## action. Godot's default input map moves the focus with a gamepad, but leaves A and B out.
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
