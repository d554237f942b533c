extends SceneTree
## The base class of every test script. It runs each method whose name begins with test_. xtask
## fails the run if Godot prints any error.
##
## To run only some tests, set the environment variable ONLY to a part of their names.

const PANEL: PackedScene = preload("res://addons/modio_dl/modio_login_panel.tscn")

var runs: int = 0


func _initialize() -> void:
	await process_frame
	for method: Dictionary in get_method_list():
		var test: String = method.name
		if test.match("test_*%s*" % OS.get_environment("ONLY")):
			print(test)
			await call(test)
	print("finished")
	quit()


## Returns a config for which the simulator plays [param steps], from the first step.
func config_playing(steps: String) -> ModioLoginConfig:
	runs += 1
	var config: ModioLoginConfig = ModioLoginConfig.new()
	config.game_id = 3
	config.gateway_url = "%s?play=%s&run=%d" % [OS.get_environment("VALID_URL"), steps, runs]
	config.api_url = OS.get_environment("API_URL")
	config.ca_pem = OS.get_environment("VALID_CA")
	return config


## Like config_playing, but the login shows the terms first.
func consent_config(steps: String) -> ModioLoginConfig:
	var config: ModioLoginConfig = config_playing(steps)
	config.api_key = "key"
	config.ask_consent = true
	return config


func check(got: Variant, expected: Variant) -> void:
	if got != expected:
		push_error("got %s, expected %s" % [got, expected])


## Waits until [param done] returns true, and fails the test if that takes 30 s.
func until(done: Callable, what: String = "the wait to end") -> void:
	var give_up: int = Time.get_ticks_msec() + 30_000
	while not done.call() and Time.get_ticks_msec() < give_up:
		await process_frame
	check(what if done.call() else "a timeout", what)


## Adds a ModioLogin to the tree without starting it.
func add_login(config: ModioLoginConfig) -> ModioLogin:
	var login: ModioLogin = ModioLogin.new()
	login.config = config
	root.add_child(login)
	return login
