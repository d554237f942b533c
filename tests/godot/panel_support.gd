extends "support.gd"
## The base class of the panel's tests. It opens a panel, reads its labels and sends it input.

const KIND: Dictionary = ModioLogin.Library.Item

var panel: ModioLoginPanel
var pressed_at: int = 0


## Replaces the panel with a new one. If [param config] is null, the new panel does not start.
func open(config: ModioLoginConfig, parent: Node = root) -> void:
	if is_instance_valid(panel):
		panel.free()
	panel = PANEL.instantiate()
	panel.config = config
	panel.autostart = config != null
	parent.add_child(panel)


func part(name: String) -> Control:
	return panel.get_node("%" + name)


func text_of(name: String) -> String:
	return part(name).get("text") if part(name).is_visible_in_tree() else ""


## Waits until the control [param name] shows [param text]. It restarts the debounce that press()
## waits for, because the library ignores presses just after the terms appear.
func shows(name: String, text: String) -> void:
	await until(func() -> bool: return text in text_of(name), "%s to say %s" % [name, text])
	pressed_at = Time.get_ticks_msec()
	await settle()


## Waits until the panel is drawn and its layout has stopped changing.
func settle() -> void:
	await until(func() -> bool: return part("Rows").visible, "the first page")
	for frame: int in 8:
		await process_frame


func await_debounce() -> void:
	await until(func() -> bool: return Time.get_ticks_msec() > pressed_at + 450)


## Presses a gamepad button. A and B first wait until the library would accept a press.
func press(button: JoyButton) -> void:
	if button in [JOY_BUTTON_A, JOY_BUTTON_B]:
		await await_debounce()
	await press_at_once(button)


func press_at_once(button: JoyButton) -> void:
	for pressed: bool in [true, false]:
		var event: InputEventJoypadButton = InputEventJoypadButton.new()
		event.button_index = button
		event.pressed = pressed
		Input.parse_input_event(event)
		await process_frame
	await process_frame
	if button in [JOY_BUTTON_A, JOY_BUTTON_B]:
		pressed_at = Time.get_ticks_msec()


## Draws a made-up page in a panel that has not started. Each item gets the UI string for its key.
func draw_page(items: Array, status: Dictionary = {}) -> void:
	var title: Dictionary = item(KIND.TITLE, "title")
	var buttons: Array = items.filter(func(it: Dictionary) -> bool: return it.kind == KIND.BUTTON)
	var first: Dictionary = buttons[0]
	panel._page = {"items": [title] + items, "focus": first.key, "back": "", "status": status}
	panel._page.language = TranslationServer.get_locale()
	panel._draw_page(true)


func item(kind: int, key: String, text: String = "") -> Dictionary:
	return {"kind": kind, "key": key, "text": text, "value": text, "url": "", "enabled": 1}


func terms_items(text: String, link_texts: Array) -> Array:
	var links: Array = link_texts.map(
		func(it: String) -> Dictionary: return item(KIND.LINK, "terms_link", it)
	)
	var buttons: Array = [
		item(KIND.BUTTON, "agree", "Agree"), item(KIND.BUTTON, "decline", "Decline")
	]
	var addresses: Dictionary = item(KIND.NOTE, "terms_addresses", " ".join(link_texts))
	return [item(KIND.TERMS, "terms", text)] + links + [addresses] + buttons
