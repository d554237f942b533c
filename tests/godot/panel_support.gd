extends "support.gd"
## What the panel's tests share: a panel, its labels and a gamepad.

var panel: ModioLoginPanel


func open(config: ModioLoginConfig, parent: Node = root) -> void:
	if is_instance_valid(panel):
		panel.free()
	panel = PANEL.instantiate()
	panel.config = config
	parent.add_child(panel)


func part(name: String) -> Control:
	return panel.get_node("%" + name)


func text_of(name: String) -> String:
	return part(name).get("text") if part(name).is_visible_in_tree() else ""


func shows(name: String, text: String) -> void:
	await until(func() -> bool: return text in text_of(name), "%s to say %s" % [name, text])
	await settle()


func settle() -> void:
	for frame: int in 8:
		await process_frame


func press(button: JoyButton) -> void:
	for pressed: bool in [true, false]:
		var event: InputEventJoypadButton = InputEventJoypadButton.new()
		event.button_index = button
		event.pressed = pressed
		Input.parse_input_event(event)
		await process_frame
	await process_frame


func terms_with(text: String, link_texts: Array) -> ModioLoginTerms:
	var links: Array = link_texts.map(
		func(it: String) -> Dictionary: return {"text": it, "url": "http://localhost/"}
	)
	return ModioLoginTerms.new(
		{"terms_text": text, "agree_label": "Yes", "decline_label": "No", "links": links}
	)
