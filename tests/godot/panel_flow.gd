extends "panel_support.gd"
## Takes the panel through its pages with a gamepad, against the simulator.

var events: String
var opened: Array[String] = []


func open_recorded(config: ModioLoginConfig) -> void:
	open(config)
	events = ""
	panel.open_url = func(url: String) -> void: opened.append(url)
	panel.succeeded.connect(func(_result: ModioLoginResult) -> void: events += "succeeded ")
	for closing: Signal in [panel.cancelled, panel.signed_out, panel.continued]:
		closing.connect(func() -> void: events += closing.get_name() + " ")


func test_the_whole_flow() -> void:
	var config: ModioLoginConfig = consent_config("reset:3000,outage,outage,refuse,approve:0")
	config.remember = true
	open_recorded(config)
	await shows("TermsText", "simulated")
	await press(JOY_BUTTON_B)
	await shows("Headline", "Cancelled")
	await press(JOY_BUTTON_A)
	await shows("Cancel", "Decline")
	await press(JOY_BUTTON_DPAD_DOWN)
	await press(JOY_BUTTON_A)
	check(str(opened.pop_back()).get_file(), "terms")
	await press(JOY_BUTTON_DPAD_DOWN)
	await press(JOY_BUTTON_DPAD_DOWN)
	await press(JOY_BUTTON_A)

	await shows("Countdown", "Expires in")
	await press(JOY_BUTTON_DPAD_DOWN)
	await press(JOY_BUTTON_A)
	check(opened, ["http://%s?code=%s" % [text_of("Url"), text_of("Code")]])
	await until(func() -> bool: return "The connection was lost" in text_of("Detail"))
	check([text_of("Headline"), text_of("Code")], ["Reconnecting…", ""])
	await until(func() -> bool: return text_of("ErrorName") == "refused")
	check(text_of("Headline"), "Reconnecting…")
	await shows("Headline", "Could not sign in")
	check(text_of("Detail"), ModioLogin.text("refused"))

	# Retry skips the terms, but Sign in after a sign-out shows them again.
	await press(JOY_BUTTON_A)
	await shows("Headline", "Signed in as Simulated Pläyer")
	await press(JOY_BUTTON_A)
	await press(JOY_BUTTON_DPAD_RIGHT)
	await press(JOY_BUTTON_A)
	await shows("Headline", "Signed out")
	check(DirAccess.get_files_at("user://modio-dl").size(), 0)
	await press(JOY_BUTTON_A)
	await shows("TermsText", "simulated")
	check([events, config.ask_consent], ["cancelled succeeded continued signed_out ", true])


func test_a_refused_token_can_be_signed_out_of_and_that_can_be_retried() -> void:
	var config: ModioLoginConfig = config_playing("approve:0,wait")
	config.remember = true
	open_recorded(config)
	await shows("SignOut", "Sign out")
	config.saved_token = "the game's own"
	config.api_url += "?api-fault=outage"
	panel.start()
	await shows("Headline", "Could not sign in")
	await press(JOY_BUTTON_DPAD_RIGHT)
	await press(JOY_BUTTON_A)
	await shows("Headline", "Sign-out did not finish")
	check(
		[events, text_of("Retry"), text_of("SignIn")], ["succeeded signed_out ", "Retry", "Sign in"]
	)
	await press(JOY_BUTTON_A)
	await until(func() -> bool: return events == "succeeded signed_out signed_out ")
	# If the panel checked saved_token again, the API outage would make this login fail.
	panel.start()
	await shows("Countdown", "Expires in")


func test_an_open_panel_follows_a_sign_out_by_a_login_node() -> void:
	for presses_continue: bool in [false, true]:
		var config: ModioLoginConfig = config_playing("approve:0")
		config.remember = true
		config.local_player = "Ana"
		open_recorded(config)
		await shows("Headline", "Signed in as")
		var login: ModioLogin = add_login(config.resolved())
		login.config.local_player = "Ben"
		login.sign_out()
		await login.signed_out
		await shows("Headline", "Signed in as")
		check(events, "succeeded ")

		# In the second round, the panel learns of the sign-out and of a press in the same poll.
		panel.set_process(not presses_continue)
		login.config.local_player = "Ana"
		login.sign_out()
		await login.signed_out
		if presses_continue:
			part("Continue").emit_signal("pressed")
			panel.set_process(true)
		await shows("Headline", "Signed out")
		login.sign_out()
		await login.signed_out
		await settle()
		check([events.count("signed_out"), "continued" in events], [1, false])


func test_a_reused_panel_ignores_only_the_token_that_was_signed_out() -> void:
	var login: ModioLogin = add_login(config_playing("approve:0"))
	login.start()
	var bens: ModioLoginResult = await login.succeeded
	var config: ModioLoginConfig = config_playing("approve:0,wait")
	config.store_dir = "user://reused panel"
	config.local_player = "Ana"
	open(config)
	var anas: ModioLoginResult = await panel.succeeded
	config.saved_token = anas.access_token
	await shows("SignOut", "Sign out")
	await press(JOY_BUTTON_DPAD_RIGHT)
	await press(JOY_BUTTON_A)
	await shows("Headline", "Signed out")
	# If the panel checked Ana's token again, the API outage would make this login fail.
	var api_url: String = config.api_url
	config.api_url += "?api-fault=outage"
	panel.start()
	await shows("Countdown", "Expires in")
	config.api_url = api_url
	config.local_player = "Ben"
	config.saved_token = bens.access_token
	panel.start()
	await shows("Headline", "Signed in as")


func test_without_a_store_the_player_can_continue() -> void:
	open_recorded(config_playing("approve:0"))
	await shows("Headline", "Signed in")
	await press(JOY_BUTTON_A)
	check([events, text_of("SignOut"), text_of("Cancel")], ["succeeded continued ", "", ""])


func test_a_double_press_on_agree_does_not_cancel() -> void:
	open_recorded(consent_config("wait"))
	await shows("Addresses", "/privacy")
	await await_debounce()
	part("Agree").emit_signal("pressed")
	check(part("Cancel").has_focus(), true)
	part("Cancel").emit_signal("pressed")
	await shows("Countdown", "Expires in")
	check(events, "")


func test_the_focus_stays_inside_and_is_given_back() -> void:
	var menu: Control = Control.new()
	menu.size = root.get_visible_rect().size
	root.add_child(menu)
	for at: int in 36:
		var hidden: Button = Button.new()
		hidden.position = menu.size * Vector2(at % 6, floori(at / 6.0)) / 5.2
		menu.add_child(hidden)
	var opener: Button = menu.get_child(14)
	# The first config stops on the terms, and the second on a page that has no button.
	var stalling: ModioLoginConfig = config_playing("approve:0")
	stalling.api_url += "?api-fault=stall"
	for config: ModioLoginConfig in [consent_config("wait"), stalling]:
		opener.grab_focus()
		open(config, menu)
		await until(func() -> bool: return text_of("Agree") or text_of("Headline") == "Signing in…")
		await settle()
		check(await leaves_the_panel(), false)
		panel.hide()
		check(opener.has_focus(), true)
		panel.show()
		check(opener.has_focus(), false)
		panel.free()
		check(opener.has_focus(), true)
	open(config_playing("wait"), menu)
	panel.modal = false
	await shows("Countdown", "Expires in")
	check(await leaves_the_panel(), true)
	menu.free()


func leaves_the_panel() -> bool:
	var left: Array[Control] = []
	var note: Callable = func(holder: Control) -> void:
		if not panel.is_ancestor_of(holder):
			left.append(holder)
	root.gui_focus_changed.connect(note)
	for way: JoyButton in range(JOY_BUTTON_DPAD_UP, JOY_BUTTON_DPAD_RIGHT + 1):
		for presses: int in 3:
			await press(way)
	root.gui_focus_changed.disconnect(note)
	return not left.is_empty()


func test_retry_waits_out_a_rate_limit_even_after_a_cancel() -> void:
	open(config_playing("rate-limit:5,wait"))
	await shows("Retry", "Retry in 0:0")
	await press(JOY_BUTTON_A)
	check(text_of("ErrorName"), "rate_limited")
	await press(JOY_BUTTON_B)
	await press(JOY_BUTTON_A)
	check(text_of("Headline"), "Cancelled")
	await until(func() -> bool: return text_of("Retry") == "Retry")
	await press(JOY_BUTTON_A)
	await shows("Countdown", "Expires in")


func test_long_terms_scroll_to_their_end() -> void:
	open(null)
	draw_page(terms_items("A line.\n".repeat(30), ["Terms"]))
	await settle()
	var bar: VScrollBar = (part("TermsScroll") as ScrollContainer).get_v_scroll_bar()
	for presses: int in 20:
		await press(JOY_BUTTON_DPAD_DOWN)
	check([bar.value > 0, bar.value + bar.page >= bar.max_value - 1], [true, true])
	# Three presses lead from Decline back to the text, and the fourth scrolls it.
	for presses: int in 4:
		await press(JOY_BUTTON_DPAD_UP)
	check([bar.value + bar.page < bar.max_value - 1, part("TermsScroll").has_focus()], [true, true])


func test_start_may_come_before_add_child() -> void:
	panel.free()
	panel = PANEL.instantiate()
	panel.autostart = false
	panel.config = config_playing("wait,refuse")
	panel.start()
	root.add_child(panel)
	await shows("Countdown", "Expires in")


func test_the_games_locale_and_its_own_translations() -> void:
	open(config_playing("wait"))
	await shows("Countdown", "Expires in")
	TranslationServer.set_locale("de")
	await shows("Title", "Bei mod.io anmelden")

	var own: Translation = Translation.new()
	own.locale = "de"
	own.add_message("Cancel", "Zurück")
	own.add_message("On your phone, go to", "Geh zu")
	own.add_message("Expires in %d:%02d", "Noch %d min %d s")
	TranslationServer.add_translation(own)
	var config: ModioLoginConfig = config_playing("wait")
	config.language = "ja"
	open(config)
	await shows("Countdown", "Noch 4 min")
	check([text_of("Cancel"), text_of("Title")], ["Zurück", "mod.io にログイン"])
	check(text_of("GoTo"), "Geh zu")
