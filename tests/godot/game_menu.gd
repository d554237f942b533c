extends Control
## A mock of a game's menu. It counts each Back that reaches it, through _input or a shortcut.

var backs: int = 0
var opener: Button = Button.new()


func _ready() -> void:
	var back: InputEventAction = InputEventAction.new()
	back.action = &"ui_cancel"
	var quit: Button = Button.new()
	quit.shortcut = Shortcut.new()
	quit.shortcut.events = [back]
	quit.pressed.connect(func() -> void: backs += 1)
	add_child(quit)
	add_child(opener)
	opener.grab_focus()


func _input(event: InputEvent) -> void:
	backs += int(event.is_action(&"ui_cancel"))
