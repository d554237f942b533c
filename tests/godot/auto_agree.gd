extends Node
## An autoload for the exported demo. It presses Agree whenever the terms are showing.


func _process(_delta: float) -> void:
	var agree: Button = get_tree().root.find_child("Agree", true, false)
	if agree and agree.is_visible_in_tree():
		agree.pressed.emit()
