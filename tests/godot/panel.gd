extends "panel_support.gd"
## Drives the panel with a gamepad.

var events: String
var opened: Array[String] = []


func open_recorded(config: ModioLoginConfig) -> void:
	open(config)
	events = ""
	panel.open_url = func(url: String) -> void: opened.append(url)
	panel.succeeded.connect(func(_result: ModioLoginResult) -> void: events += "succeeded ")
	for ending: Signal in [panel.cancelled, panel.signed_out, panel.continued]:
		ending.connect(func() -> void: events += ending.get_name() + " ")


func test_the_whole_flow() -> void:
	var config: ModioLoginConfig = asking("reset:3000,outage,outage,refuse,approve:0")
	config.remember = true
	open_recorded(config)
	await shows("TermsText", "simulated")
	await press(JOY_BUTTON_B)
	await shows("Headline", "Cancelled")
	await press(JOY_BUTTON_A)
	await shows("Cancel", "Decline")
	await press(JOY_BUTTON_DPAD_UP)
	await press(JOY_BUTTON_A)
	check(str(opened.pop_back()).get_file(), "terms")
	await press(JOY_BUTTON_DPAD_DOWN)
	await press(JOY_BUTTON_A)

	await shows("Countdown", "Expires in")
	await press(JOY_BUTTON_DPAD_LEFT)
	await press(JOY_BUTTON_A)
	check(opened, ["http://%s?code=%s" % [text_of("Url"), text_of("Code")]])
	await until(func() -> bool: return "The connection was lost" in text_of("Detail"))
	check([text_of("Headline"), text_of("Code")], ["Reconnecting…", ""])
	await until(func() -> bool: return text_of("ErrorName") == "refused")
	check(text_of("Headline"), "Reconnecting…")
	await shows("Headline", "Could not sign in")
	check(text_of("Detail"), ModioLogin.text("refused"))

	# Retry does not ask again, but the next player is asked.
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


func test_a_failed_sign_out_can_be_retried() -> void:
	var config: ModioLoginConfig = playing("approve:0")
	config.remember = true
	open_recorded(config)
	await shows("SignOut", "Sign out")
	config.proxy_url = OS.get_environment("CLOSED_URL").trim_prefix("wss://")
	part("SignOut").grab_focus()
	await press(JOY_BUTTON_A)
	await shows("Headline", "Sign-out did not finish")
	check(events, "succeeded signed_out ")
	# The store is empty by now, so only the panel's own copy of the token can fail again.
	await press(JOY_BUTTON_A)
	await until(func() -> bool: return events == "succeeded signed_out signed_out ")
	check(text_of("ErrorName"), "proxy")
	config.proxy_url = ""
	await press(JOY_BUTTON_A)
	await shows("Headline", "Signed out")


func test_without_a_store_the_success_has_no_buttons() -> void:
	open_recorded(playing("approve:0"))
	await shows("Headline", "Signed in")
	await press(JOY_BUTTON_B)
	await press(JOY_BUTTON_A)
	check([events, text_of("SignOut"), text_of("Cancel")], ["succeeded ", "", ""])


func test_retry_waits_out_a_rate_limit_even_after_a_cancel() -> void:
	open(playing("rate-limit:5,wait"))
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
	open(playing("stall"))
	var login: ModioLogin = panel.get_node("%Login")
	login.terms_ready.emit(terms_with("A line.\n".repeat(30), ["Terms"]))
	await settle()
	var bar: VScrollBar = (part("TermsScroll") as ScrollContainer).get_v_scroll_bar()
	for presses: int in 16:
		await press(JOY_BUTTON_DPAD_DOWN)
	check([bar.value > 0, bar.value + bar.page >= bar.max_value - 1], [true, true])
	await press(JOY_BUTTON_DPAD_UP)
	check([bar.value + bar.page < bar.max_value - 1, part("Agree").has_focus()], [true, true])


func test_start_may_come_before_add_child() -> void:
	panel.free()
	panel = PANEL.instantiate()
	panel.autostart = false
	panel.config = playing("wait,refuse")
	panel.start()
	root.add_child(panel)
	await shows("Countdown", "Expires in")


func test_the_games_locale_and_its_own_translations() -> void:
	open(playing("wait"))
	await shows("Countdown", "Expires in")
	TranslationServer.set_locale("de")
	await shows("Title", "Bei mod.io anmelden")

	var own: Translation = Translation.new()
	own.locale = "de"
	own.add_message("Cancel", "Zurück")
	own.add_message("Expires in %d:%02d", "Noch %d min %d s")
	TranslationServer.add_translation(own)
	var config: ModioLoginConfig = playing("wait")
	config.language = "ja"
	open(config)
	await shows("Countdown", "Noch 4 min")
	check([text_of("Cancel"), text_of("Title")], ["Zurück", "mod.io にログイン"])
