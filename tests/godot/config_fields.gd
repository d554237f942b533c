extends "support.gd"
## Checks that each property of ModioLoginConfig reaches the native library, by its effect there.

var result: ModioLoginResult


func test_every_property_has_a_test() -> void:
	var tests: String = " ".join(
		get_method_list().map(func(method: Dictionary) -> String: return method.name + "_")
	)
	var count: int = 0
	for property: Dictionary in ModioLoginConfig.new().get_property_list():
		if property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE:
			check([property.name, "_%s_" % property.name in tests], [property.name, true])
			count += 1
	check(count >= 21, true)


func test_game_id_environment_and_proxy_url_choose_the_connection() -> void:
	for case: Array in [
		[ModioLoginConfig.Service.LIVE, "g-77.ws.modapi.io:443"],
		[ModioLoginConfig.Service.TEST, "g-77.ws.test.mod.io:443"],
	]:
		var proxy: TCPServer = listen()
		# This proves that proxy_url is used, before any config names one of mod.io's hosts.
		var config: ModioLoginConfig = config_playing("wait")
		config.proxy_url = "http://127.0.0.1:%d" % proxy.get_local_port()
		if not (await first_request(config, proxy)).begins_with("CONNECT localhost:"):
			push_error("proxy_url was not used")
			return
		config.gateway_url = ""
		config.game_id = 77
		config.environment = case[0]
		check((await first_request(config, proxy)).get_slice(" ", 1), case[1])


func test_gateway_url_language_platform_and_portal_shape_the_request() -> void:
	var gateway: TCPServer = listen()
	var config: ModioLoginConfig = config_playing("wait")
	config.gateway_url = "ws://127.0.0.1:%d/own-path" % gateway.get_local_port()
	config.language = "de"
	config.platform = "oculus"
	config.portal = "steam"
	var request: String = (await first_request(config, gateway)).to_lower()
	for line: String in [
		"get /own-path ", "accept-language: de", "x-modio-platform: oculus", "x-modio-portal: steam"
	]:
		check([line, line in request], [line, true])


func test_api_url_api_key_ask_consent_and_saved_token_shape_the_rest_request() -> void:
	var api: TCPServer = listen()
	var config: ModioLoginConfig = consent_config("wait")
	config.api_url = "http://127.0.0.1:%d/own-path" % api.get_local_port()
	config.api_key = "ownkey"
	var request: String = await first_request(config, api)
	check(["/own-path/authenticate/terms" in request, "ownkey" in request], [true, true])
	config.saved_token = "owntoken"
	check("Bearer owntoken" in await first_request(config, api), true)


func test_ca_pem_is_trusted_even_from_a_one_line_field() -> void:
	var config: ModioLoginConfig = config_playing("approve:0")
	var pem: String = config.ca_pem
	for line_break: String in ["\n", " ", ""]:
		config.ca_pem = pem.replace("\n", line_break)
		check([line_break, await outcome_of(config)], [line_break, "succeeded"])
	config.ca_pem = ""
	check((await outcome_of(config)).get_slice(":", 0), "tls")


func test_connect_timeout_ms_login_timeout_ms_and_heartbeat_ms() -> void:
	var config: ModioLoginConfig = config_playing("stall")
	config.connect_timeout_ms = 200
	# If connect_timeout_ms were lost, this later limit would end the login with another error.
	config.login_timeout_ms = 20_000
	check((await outcome_of(config)).get_slice(":", 0), "timeout")
	config = config_playing("wait")
	config.login_timeout_ms = 2000
	check((await outcome_of(config)).get_slice(":", 0), "expired")
	config = config_playing("approve:0")
	config.heartbeat_ms = 14_999
	check((await outcome_of(config)).begins_with("invalid_config: heartbeat_ms"), true)
	config.heartbeat_ms = 15_000
	check(await outcome_of(config), "succeeded")


func test_fetch_user_and_no_renew() -> void:
	for is_on: bool in [false, true]:
		var config: ModioLoginConfig = config_playing("close:0,approve:0")
		config.no_renew = is_on
		check(await outcome_of(config) == "succeeded", not is_on)
		config.fetch_user = is_on
		check([await outcome_of(config), result.user_id], ["succeeded", 1001 if is_on else 0])


func test_remember_store_dir_no_code_and_local_player_choose_the_token() -> void:
	var config: ModioLoginConfig = config_playing("approve:0")
	config.store_dir = "user://config fields"
	config.local_player = "Ana"
	check(await outcome_of(config), "succeeded")
	check(DirAccess.get_files_at(config.store_dir).size(), 1)
	config.no_code = true
	check(await outcome_of(config), "succeeded")
	config.local_player = "Ben"
	check((await outcome_of(config)).get_slice(":", 0), "not_signed_in")
	config.local_player = "x".repeat(101)
	check((await outcome_of(config)).begins_with("invalid_config: local_player"), true)
	config = config_playing("approve:0")
	config.remember = true
	check([await outcome_of(config), result.remembered], ["succeeded", true])
	var login: ModioLogin = add_login(config)
	login.sign_out()
	await login.signed_out


func listen() -> TCPServer:
	var server: TCPServer = TCPServer.new()
	check(server.listen(0, "127.0.0.1"), OK)
	return server


## Starts a login, and returns the head of the first HTTP request that it sends to [param server].
func first_request(config: ModioLoginConfig, server: TCPServer) -> String:
	var login: ModioLogin = add_login(config)
	login.start()
	await until(server.is_connection_available, "a connection")
	var peer: StreamPeerTCP = server.take_connection()
	var request: String = ""
	while peer and "\r\n\r\n" not in request and peer.poll() == OK and login.is_running():
		request += peer.get_string(peer.get_available_bytes())
		await process_frame
	login.free()
	return request


## Runs a login. Returns "succeeded" and sets [member result], or returns "kind: message".
func outcome_of(config: ModioLoginConfig) -> String:
	var outcomes: Array[String] = []
	var login: ModioLogin = add_login(config)
	login.succeeded.connect(func(got: ModioLoginResult) -> void: result = got)
	login.succeeded.connect(outcomes.append.bind("succeeded").unbind(1))
	login.failed.connect(
		func(error: ModioLoginError) -> void: outcomes.append(error.kind + ": " + error.message)
	)
	login.start()
	await until(func() -> bool: return not login.is_running())
	login.queue_free()
	return "".join(outcomes)
