extends "support.gd"
## Tests the ModioLogin node against the simulator.

var events: String
var result: ModioLoginResult
var error: ModioLoginError


func started(config: ModioLoginConfig) -> ModioLogin:
	var login: ModioLogin = ModioLogin.new()
	login.config = config
	login.start()
	root.add_child(login)
	return login


func record(login: ModioLogin) -> ModioLogin:
	events = ""
	login.terms_ready.connect(func(_terms: ModioLoginTerms) -> void: events += "terms ")
	login.code_ready.connect(func(_code: ModioLoginCode) -> void: events += "code ")
	login.code_withdrawn.connect(
		func(why: ModioLoginError) -> void: events += "withdrawn:%s " % (why.kind if why else "")
	)
	login.succeeded.connect(
		func(got: ModioLoginResult) -> void:
			result = got
			events += "success "
	)
	login.failed.connect(
		func(got: ModioLoginError) -> void:
			error = got
			events += "failure:%s " % got.kind
	)
	login.signed_out.connect(func() -> void: events += "signed_out ")
	login.cancelled.connect(func() -> void: events += "cancelled ")
	return login


func expect(login: ModioLogin, expected: String) -> void:
	await until(func() -> bool: return not login.is_running())
	await process_frame
	login.cancel()
	check(events, expected)
	events = ""


func workers() -> int:
	var count: int = 0
	for task: String in DirAccess.get_directories_at("/proc/self/task"):
		var comm: FileAccess = FileAccess.open("/proc/self/task/%s/comm" % task, FileAccess.READ)
		count += int(comm != null and comm.get_line() == "modio-dl")
	return count


func test_renewal_saved_token_and_sign_out() -> void:
	var config: ModioLoginConfig = config_playing("reset:500,approve:500")
	config.fetch_user = true
	var login: ModioLogin = record(started(config))
	await expect(login, "code withdrawn:connection_lost code withdrawn: success ")
	check([result.user_id, result.username], [1001, "Simulated Pläyer"])
	config.saved_token = result.access_token
	login.start()
	await expect(login, "success ")
	login.sign_out()
	await expect(login, "signed_out ")


func test_a_player_agrees_once_and_is_remembered() -> void:
	var config: ModioLoginConfig = consent_config("approve:500")
	config.remember = true
	var login: ModioLogin = record(started(config))
	await login.terms_ready
	login.cancel()
	await expect(login, "terms cancelled ")
	login.start()
	var terms: ModioLoginTerms = await login.terms_ready
	check(
		[terms.agree_label, terms.decline_label, "simulated" in terms.text],
		["Agree", "Decline", true]
	)
	check([terms.links.size(), terms.links[0].text], [2, "Simulated terms"])
	login.agree()
	await expect(login, "terms code withdrawn: success ")
	check([result.remembered, DirAccess.get_files_at("user://modio-dl").size()], [true, 1])

	config.no_code = true
	login.start()
	await expect(login, "success ")
	config.store_dir = "user://second player"
	login.start()
	await expect(login, "failure:not_signed_in ")
	config.store_dir = "user://modio-dl"
	login.sign_out()
	await expect(login, "signed_out ")
	check(DirAccess.get_files_at("user://modio-dl").size(), 0)


func test_ui_strings_follow_the_locale() -> void:
	TranslationServer.set_locale("de_AT")
	check(ModioLogin.text("signed_in_as", "", "%s"), "Angemeldet als %s")
	var config: ModioLoginConfig = consent_config("wait")
	check(config.resolved().language, "de_AT")
	config.game_id = 0
	config.language = "ja"
	await expect(record(started(config)), "failure:invalid_config ")
	check([error.player_text.left(4), "game_id" in error.message], ["ログイン", true])
	TranslationServer.set_locale("en")


func test_the_gdscript_enums_match_the_c_header() -> void:
	var enums: Dictionary = {
		"STATE_": ModioLogin.Library.State,
		"SCREEN_": ModioLogin.Library.Screen,
		"CHANGE_": ModioLogin.Library.Change,
		"ITEM_": ModioLogin.Library.Item,
	}
	for prefix: String in enums:
		for name: String in enums[prefix]:
			check(
				enums[prefix][name],
				ClassDB.class_get_integer_constant("ModioDlNative", prefix + name)
			)
	check(ModioLoginConfig.Service.values(), [ModioDlNative.ENV_LIVE, ModioDlNative.ENV_TEST])


func test_errors() -> void:
	await expect(record(started(null)), "failure:invalid_config ")
	await expect(record(started(config_playing("rate-limit:7"))), "failure:rate_limited ")
	check([error.http_status, error.error_ref, error.retry_after_s], [429, 11008, 7])
	var config: ModioLoginConfig = config_playing("close:500")
	config.no_renew = true
	await expect(record(started(config)), "code withdrawn:connection_lost failure:connection_lost ")


func test_later_listeners_see_a_cancel_in_order() -> void:
	var login: ModioLogin = started(config_playing("wait"))
	login.code_ready.connect(login.cancel.unbind(1))
	await expect(record(login), "code withdrawn: cancelled ")


func test_a_listener_restarts() -> void:
	var login: ModioLogin = record(started(config_playing("refuse,approve:500")))
	login.failed.connect(login.start.unbind(1))
	await expect(login, "failure:refused code withdrawn: success ")


func test_a_cancel_cannot_drop_a_token_that_has_come() -> void:
	var login: ModioLogin = record(started(config_playing("approve:500")))
	login.code_withdrawn.connect(login.cancel.unbind(1))
	await expect(login, "code withdrawn: success ")


func test_a_paused_tree_still_gets_signals() -> void:
	paused = true
	await expect(record(started(config_playing("approve:500"))), "code withdrawn: success ")
	paused = false


func test_freeing_the_node_ends_its_worker_without_a_signal() -> void:
	var login: ModioLogin = record(started(config_playing("wait")))
	await login.code_ready
	check(workers(), 1)
	login.queue_free()
	await until(func() -> bool: return workers() == 0)
	check(events, "code ")


# This test must stay last, so that Godot quits while its login is still waiting.
func test_quitting_mid_login() -> void:
	var code: ModioLoginCode = await started(config_playing("wait")).code_ready
	check(code.direct_url, code.login_url + "?code=" + code.code)
