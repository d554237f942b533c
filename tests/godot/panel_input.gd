extends "panel_support.gd"
## The panel on a 3D screen, and over a game's menu.

const Menu: GDScript = preload("game_menu.gd")
const Screen3D: GDScript = preload("screen_3d.gd")

var menu: Menu
var screen: Screen3D


## With long terms, once a press would count.
func open_the_terms(is_3d: bool = true) -> void:
	if menu:
		menu.free()
		screen.free()
	menu = Menu.new()
	screen = Screen3D.new()
	root.add_child(menu)
	root.add_child(screen)
	var config: ModioLoginConfig = consent_config("wait")
	config.api_url += "?terms=long"
	open(config, screen.viewport if is_3d else root as Node)
	await shows("Agree", "Agree")
	await await_debounce()


func center_of(control: Control) -> Vector2:
	return control.get_global_rect().get_center()


func key(code: Key, pressed: bool, echo: bool = false) -> void:
	var event: InputEventKey = InputEventKey.new()
	event.keycode = code
	event.pressed = pressed
	event.echo = echo
	Input.parse_input_event(event)
	Input.flush_buffered_events()


func tap(code: Key) -> void:
	key(code, true)
	key(code, false)


func test_a_confirm_key_presses_what_is_pointed_at() -> void:
	await open_the_terms()
	var opened: Array[String] = []
	panel.open_url = opened.append
	var link: Control = part("Links").get_child(1)
	screen.point(center_of(link))
	tap(KEY_SPACE)
	check([link.has_focus(), str(opened.pop_back()).get_file()], [true, "privacy"])
	var decline: Vector2 = center_of(part("Cancel"))
	screen.point(decline)
	tap(KEY_LEFT)
	await settle()
	check(part("Agree").has_focus(), true)
	screen.point(decline)
	tap(KEY_SPACE)
	await shows("Headline", "Cancelled")
	# The ray has not moved, and new pages come under it.
	panel.start()
	await shows("Agree", "Agree")
	check(part("Cancel").has_focus(), true)


func test_the_terms_scroll_by_a_drag_a_wheel_and_a_stick() -> void:
	await open_the_terms()
	var bar: VScrollBar = (part("TermsScroll") as ScrollContainer).get_v_scroll_bar()
	screen.point(center_of(part("TermsScroll")))
	screen.click_button(true)
	screen.point(screen.ray_at + Vector2(3, -100), MOUSE_BUTTON_MASK_LEFT)
	screen.click_button(false)
	screen.point(screen.ray_at + Vector2(0, 30))
	check([bar.value, bar.size.x >= 32], [100.0, true])
	check(part("TermsText").get_global_rect().intersects(bar.get_global_rect()), false)
	screen.click_button(true, MOUSE_BUTTON_WHEEL_DOWN)
	screen.click_button(false, MOUSE_BUTTON_WHEEL_DOWN)
	check([bar.value > 100, bar.value < 100 + bar.page / 2], [true, true])

	var stick: InputEventJoypadMotion = InputEventJoypadMotion.new()
	stick.axis = JOY_AXIS_LEFT_Y
	stick.axis_value = 1
	Input.parse_input_event(stick)
	await until(func() -> bool: return bar.value > 100 + bar.page)
	stick = stick.duplicate()
	stick.axis_value = 0
	Input.parse_input_event(stick)
	check(part("Agree").has_focus(), true)


func test_a_hidden_screen_takes_no_input_and_no_focus() -> void:
	await open_the_terms()
	screen.hide()
	tap(KEY_SPACE)
	tap(KEY_ESCAPE)
	screen.point(center_of(part("Agree")))
	screen.click_button(true)
	screen.click_button(false)
	await press(JOY_BUTTON_A)
	check([text_of("Agree"), menu.backs > 0, menu.opener.has_focus()], ["Agree", true, true])
	panel.start()
	await shows("Agree", "Agree")
	check(menu.opener.has_focus(), true)
	screen.show()
	await settle()
	check(part("Agree").has_focus(), true)


func test_back_closes_the_panel_and_never_reaches_the_menu() -> void:
	for layout: String in ["3D", "3D, with the menu", "flat"]:
		await open_the_terms(layout != "flat")
		if layout != "3D":
			# A later node hears input first.
			menu.reparent(panel.get_parent())
			menu.move_to_front()
		panel.cancelled.connect(panel.queue_free)
		key(KEY_ESCAPE, true)
		await until(func() -> bool: return not is_instance_valid(panel))
		await process_frame
		key(KEY_ESCAPE, true, true)
		key(KEY_ESCAPE, false)
		check([layout, menu.backs, menu.opener.has_focus()], [layout, 0, true])
		tap(KEY_ESCAPE)
		check(menu.backs > 0, true)


func test_a_key_that_was_held_at_the_opening_presses_nothing() -> void:
	for held: Key in [KEY_ENTER, KEY_ESCAPE]:
		key(held, true)
		await open_the_terms()
		key(held, true, true)
		key(held, false)
		await settle()
		check(text_of("Agree"), "Agree")
