extends "input_support.gd"
## Tests pointing, scrolling, Back and held keys, on a 3D screen and over a game's menu.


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
	screen.point(Vector2.ZERO)
	screen.point(decline)
	tap(KEY_SPACE)
	await shows("Headline", "Cancelled")


func test_the_terms_scroll_by_a_drag_a_wheel_and_a_stick() -> void:
	await open_the_terms()
	var bar: VScrollBar = terms_bar()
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

	tilt_stick(1)
	await until(func() -> bool: return bar.value > 100 + bar.page)
	tilt_stick(0)
	check(focused(), "TermsScroll")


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
	check(focused(), "TermsScroll")


func test_back_closes_the_panel_and_never_reaches_the_menu() -> void:
	for layout: String in ["3D", "3D, with the menu", "flat"]:
		await open_the_terms(layout != "flat")
		if layout != "3D":
			# A node that is later in the tree receives input first.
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
		tap(KEY_RIGHT)
		key(held, true, true)
		key(held, false)
		await settle()
		check(text_of("Agree"), "Agree")
