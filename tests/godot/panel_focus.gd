extends "input_support.gd"
## Tests the focus rule of docs/screen.md: where a page opens, and how keys and pointers move on.


func test_the_terms_and_the_code_open_on_their_text_where_confirm_does_nothing() -> void:
	await open_the_terms(false)
	check(focused(), "TermsScroll")
	await confirm_in_every_way()
	await check_terms_are_unanswered()
	tap(KEY_RIGHT)
	tap(KEY_ENTER)
	await shows("Countdown", "Expires in")
	check(part("Code").is_ancestor_of(root.gui_get_focus_owner()), true)
	await confirm_in_every_way()
	check(text_of("Headline"), "")
	tap(KEY_LEFT)
	check(focused(), "Cancel")
	tap(KEY_ENTER)
	await shows("Headline", "Cancelled")
	check(focused(), "Retry")


func confirm_in_every_way() -> void:
	await press(JOY_BUTTON_A)
	for code: Key in [KEY_SPACE, KEY_ENTER, KEY_KP_ENTER]:
		tap(code)


func test_left_and_right_lead_from_the_text_to_agree() -> void:
	await open_the_terms()
	for code: Key in [KEY_LEFT, KEY_RIGHT]:
		part("TermsScroll").grab_focus()
		tap(code)
		check([focused(), terms_bar().value], ["Agree", 0.0])


func test_up_and_down_alone_reach_every_control() -> void:
	await open_the_terms()
	var visited: Array[String] = []
	for presses: int in 200:
		tap(KEY_DOWN)
		if focused() not in visited:
			visited.append(focused())
	check(visited, ["TermsScroll", "Simulated terms", link(1).text, "Agree", "Cancel"])
	check(is_at_the_end(), true)
	for presses: int in 200:
		tap(KEY_UP)
	check([focused(), terms_bar().value], ["TermsScroll", 0.0])


func test_holding_down_stops_at_the_end_of_the_terms() -> void:
	await open_the_terms()
	terms_bar().value = terms_bar().max_value - terms_bar().page * 1.3
	key(KEY_DOWN, true)
	await until(is_at_the_end)
	key(KEY_DOWN, true, true)
	key(KEY_DOWN, false)
	check(focused(), "TermsScroll")
	tap(KEY_DOWN)
	check(focused(), "Simulated terms")


func test_tab_goes_round_the_page_in_both_directions() -> void:
	await open_the_terms()
	for expected: String in ["Simulated terms", link(1).text, "Agree", "Cancel", "TermsScroll"]:
		tap(KEY_TAB)
		check(focused(), expected)
	tap(KEY_TAB, true)
	check(focused(), "Cancel")


func test_a_panel_that_is_shown_again_starts_over_and_ignores_early_presses() -> void:
	for is_3d: bool in [false, true]:
		await open_the_terms(is_3d)
		var hidden: Node = screen if is_3d else panel as Node
		tap(KEY_RIGHT)
		hidden.call("hide")
		tap(KEY_ENTER)
		hidden.call("show")
		tap(KEY_ENTER)
		check(focused(), "TermsScroll")
		tap(KEY_ESCAPE)
		tap(KEY_RIGHT)
		tap(KEY_ENTER)
		if not is_3d:
			click(part("Agree"))
		await check_terms_are_unanswered()
		pressed_at = Time.get_ticks_msec()
		await press(JOY_BUTTON_A)
		await shows("Countdown", "Expires in")


func test_the_focus_follows_a_moving_pointer_but_not_a_resting_one() -> void:
	await open_the_terms()
	for control: Control in [link(0), part("TermsScroll"), part("Agree")]:
		screen.point(center_of(control))
		check(control.has_focus(), true)
	# The ray trembles over Agree, first after a key moved the focus and then under a new page.
	tap(KEY_RIGHT)
	screen.point(screen.ray_at + Vector2.ONE)
	check(focused(), "Cancel")
	panel.start()
	await shows("Agree", "Agree")
	screen.point(screen.ray_at + Vector2.ONE)
	await settle()
	check(focused(), "TermsScroll")


func test_a_button_that_is_both_confirm_and_a_click_presses_only_what_is_pointed_at() -> void:
	await open_the_terms()
	var opened: Array[String] = []
	panel.open_url = opened.append
	var enter: Callable = func(pressed: bool) -> void: key(KEY_ENTER, pressed)
	for confirm: Callable in [enter, hold_a]:
		for order: Array in [[confirm, screen.click_button], [screen.click_button, confirm]]:
			for target: String in ["Title", "TermsScroll", "link", "focused link"]:
				screen.point(center_of(link(0) if "link" in target else part(target)))
				(link(0) if target == "focused link" else part("Agree")).grab_focus()
				for pressed: bool in [true, false]:
					for send_one: Callable in order:
						send_one.call(pressed)
				check([target, opened.size()], [target, int("link" in target)])
				opened.clear()
				await check_terms_are_unanswered()
				pressed_at = Time.get_ticks_msec() - 250
				await await_debounce()


func hold_a(pressed: bool) -> void:
	var event: InputEventJoypadButton = InputEventJoypadButton.new()
	event.button_index = JOY_BUTTON_A
	event.pressed = pressed
	send(event)


func link(index: int) -> Button:
	return part("Links").get_child(index)


func is_at_the_end() -> bool:
	return terms_bar().value + terms_bar().page >= terms_bar().max_value - 1
