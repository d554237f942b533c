extends "support.gd"
## Signs out and quits at once. xtask runs this script twice, and the second run checks that the
## token was revoked.

const KEPT: String = "user://token.txt"


func test_a_sign_out_outlasts_the_quit() -> void:
	var login: ModioLogin = ModioLogin.new()
	root.add_child(login)
	login.config = config_playing("approve:0")
	if FileAccess.file_exists(KEPT):
		login.config.saved_token = FileAccess.get_file_as_string(KEPT)
		login.config.no_code = true
		login.succeeded.connect(func(_result: ModioLoginResult) -> void: check("good", "revoked"))
		login.start()
		await until(func() -> bool: return not login.is_running())
		return
	login.config.store_dir = "user://quit"
	login.start()
	var result: ModioLoginResult = await login.succeeded
	FileAccess.open(KEPT, FileAccess.WRITE).store_string(result.access_token)
	login.sign_out()
