extends SceneTree
## Runs snippet.gd, a snippet of the manual, in a 2D game whose camera is far from the origin. It
## plays the player too, and quits when the snippet has nothing left to do.


func _initialize() -> void:
	var game: Node2D = Node2D.new()
	var camera: Camera2D = Camera2D.new()
	camera.position = Vector2(5000, 3000)
	root.add_child(camera)
	game.set_script(load("res://snippet.gd"))
	root.add_child(game)
	await process_frame
	# A button of the snippet's own, such as Sign out in a settings menu, is pressed once.
	for node: Node in game.get_children():
		if node is Button:
			(node as Button).pressed.emit()
	while game.find_children("*", "", true, false).any(_is_busy):
		for key: String in ["Agree", "Continue"]:
			var button: Button = game.find_child(key, true, false)
			if button and button.is_visible_in_tree():
				_require_on_screen(button)
				button.pressed.emit()
		await process_frame
	print("finished")
	quit()


func _is_busy(node: Node) -> bool:
	if node is ModioLogin:
		return (node as ModioLogin).is_running()
	return node is ModioLoginPanel or node is HTTPRequest


func _require_on_screen(button: Button) -> void:
	if not root.get_visible_rect().has_point(button.get_global_transform_with_canvas().origin):
		push_error("%s is off screen" % button.name)
