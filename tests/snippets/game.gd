extends SceneTree
## Runs snippet.gd, with a player who agrees and continues, until its login is over.


func _initialize() -> void:
	var game: Node = Node.new()
	game.set_script(load("res://snippet.gd"))
	root.add_child(game)
	await process_frame
	while game.get_children().any(_is_running):
		for key: String in ["Agree", "Continue"]:
			var button: Button = game.find_child(key, true, false)
			if button and button.is_visible_in_tree():
				button.pressed.emit()
		await process_frame
	print("finished")
	quit()


func _is_running(node: Node) -> bool:
	return node is ModioLoginPanel or (node as ModioLogin).is_running()
