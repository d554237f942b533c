extends "support.gd"
## Two people share one token store. xtask runs this script three times, as three launches of a
## game. Their ids differ only in letter case.

## Holds each person's token between launches, so that the test can tell whose token is whose.
const NOTES: String = "user://local_players.cfg"

var notes: ConfigFile = ConfigFile.new()


func test_two_people_sign_in_restart_and_sign_out_independently() -> void:
	notes.load(NOTES)
	var launch: int = notes.get_value("game", "launches", 0) + 1
	notes.set_value("game", "launches", launch)
	match launch:
		1:
			for person: String in ["Ana", "ana"]:
				notes.set_value("tokens", person, await token_for(person, false))
			check(notes.get_value("tokens", "Ana") != notes.get_value("tokens", "ana"), true)
			await check_signed_in(["Ana", "ana"])
		2:
			await check_signed_in(["Ana", "ana"])
			await sign_out("Ana")
			await check_signed_in(["ana"])
		3:
			await check_signed_in(["ana"])
			await sign_out("ana")
			await check_signed_in([])
			print("everyone has signed out")
	notes.save(NOTES)


## Checks that exactly these people are signed in, each with the token from the first launch.
func check_signed_in(people: Array[String]) -> void:
	for person: String in ["Ana", "ana", ""]:
		var expected: String = notes.get_value("tokens", person) if person in people else ""
		check([person, await token_for(person, true) == expected], [person, true])


## Runs a login, and returns its token, or "" if the person is not signed in.
func token_for(person: String, no_code: bool) -> String:
	var login: ModioLogin = login_for(person)
	var tokens: Array[String] = []
	login.config.no_code = no_code
	login.succeeded.connect(
		func(result: ModioLoginResult) -> void: tokens.append(result.access_token)
	)
	login.failed.connect(func(error: ModioLoginError) -> void: check(error.kind, "not_signed_in"))
	login.start()
	await until(func() -> bool: return not login.is_running())
	return "".join(tokens)


func sign_out(person: String) -> void:
	var login: ModioLogin = login_for(person)
	login.sign_out()
	await login.signed_out


func login_for(person: String) -> ModioLogin:
	var config: ModioLoginConfig = config_playing("approve:0")
	config.store_dir = "user://shared device"
	config.local_player = person
	return add_login(config)
