extends "support.gd"
## Tests the addon on a platform for which it has no native library.


func test_a_login_and_a_sign_out_fail_as_internal() -> void:
	check(ClassDB.class_exists("ModioDlNative"), false)
	var login: ModioLogin = ModioLogin.new()
	root.add_child(login)
	for begin: Callable in [login.start, login.sign_out]:
		begin.call()
		login.agree()
		var error: ModioLoginError = await login.failed
		check([error.kind, "has no modio-dl library" in error.message], ["internal", true])
		check(["this platform" in error.player_text, login.is_running()], [true, false])


func test_the_panel_says_so_and_can_be_left() -> void:
	var panel: ModioLoginPanel = PANEL.instantiate()
	root.add_child(panel)
	var detail: Label = panel.get_node("%Detail")
	await until(func() -> bool: return "this platform" in detail.text)
	var cancel: Button = panel.get_node("%Cancel")
	check([cancel.visible, cancel.text], [true, "Cancel"])
	panel.cancelled.connect(panel.hide)
	cancel.pressed.emit()
	check(panel.visible, false)
