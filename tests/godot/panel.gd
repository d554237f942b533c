extends "support.gd"
## Drives the panel with a gamepad, and saves a picture of each state beside project.godot.

const PANEL: PackedScene = preload("res://addons/modio_dl/modio_login_panel.tscn")

var panel: ModioLoginPanel
var cancels: int = 0


func label(name: String) -> Label:
	return panel.get_node("%" + name)


func shows(name: String, text: String, picture: String) -> void:
	await until(
		func() -> bool: return label(name).is_visible_in_tree() and text in label(name).text
	)
	await RenderingServer.frame_post_draw
	await RenderingServer.frame_post_draw
	check(root.get_visible_rect().encloses(panel.get_rect()), true)
	check(label("Code").is_visible_in_tree(), name == "Countdown")
	check(root.get_texture().get_image().save_png("res://%s.png" % picture), OK)


func press(button: JoyButton) -> void:
	for pressed: bool in [true, false]:
		var event: InputEventJoypadButton = InputEventJoypadButton.new()
		event.button_index = button
		event.pressed = pressed
		Input.parse_input_event(event)
		await process_frame


func test_every_state() -> void:
	panel = PANEL.instantiate()
	panel.config = playing("stall,wait,reset:1000,rate-limit:2,refuse,approve:0")
	panel.config.fetch_user = true
	panel.cancelled.connect(func() -> void: cancels += 1)
	root.add_child(panel)
	await shows("Headline", "Connecting", "connecting")
	await create_timer(1).timeout
	await press(JOY_BUTTON_B)
	await shows("Headline", "Cancelled", "cancelled")
	await press(JOY_BUTTON_A)
	await shows("Countdown", "Expires in", "code")
	print("direct_url http://%s?code=%s" % [label("Url").text, label("Code").text])
	await press(JOY_BUTTON_A)
	check(cancels, 2)
	await press(JOY_BUTTON_A)
	await shows("Headline", "Reconnecting", "reconnecting")
	await shows("Detail", "HTTP 403", "error")
	await press(JOY_BUTTON_A)
	await shows("Headline", "Signed in as Simulated Pläyer", "success")
