extends "panel_support.gd"
## Lays out every state at several sizes and in every language, and saves pictures of some into
## pictures/. The states are played by hand from one real login, so that none has to be waited for.

const SIZES: Array[Vector2i] = [
	Vector2i(320, 180),
	Vector2i(640, 360),
	Vector2i(720, 1280),
	Vector2i(3840, 2160),
]
const PICTURED: Array[String] = ["en", "de", "ja", "ar"]
const OTHERS: String = "bg zh-CN zh-TW cs fr el id it pl pt hu ko ru es es-419 th tr uk"

var screen: SubViewport = SubViewport.new()
var terms: ModioLoginTerms
var code: ModioLoginCode
var result: ModioLoginResult


func test_a_real_login_gives_the_content() -> void:
	Engine.max_fps = 0
	root.size = Vector2i(64, 64)
	var login: ModioLogin = ModioLogin.new()
	login.config = asking("approve:500")
	login.config.fetch_user = true
	root.add_child(login)
	login.start()
	terms = await login.terms_ready
	login.agree()
	code = await login.code_ready
	result = await login.succeeded
	print("direct_url ", code.direct_url)
	DirAccess.make_dir_absolute("res://pictures")
	screen.render_target_update_mode = SubViewport.UPDATE_DISABLED
	root.add_child(screen)


func test_every_state_fits() -> void:
	for locale: String in PICTURED:
		for size: Vector2i in SIZES:
			await show_every_state(locale, size)
	for locale: String in OTHERS.split(" "):
		await show_every_state(locale, Vector2i(320, 180))
		await show_every_state(locale, Vector2i(180, 320))


func test_a_stretched_window_keeps_whole_modules() -> void:
	screen.size_2d_override = Vector2i(1152, 648)
	screen.size_2d_override_stretch = true
	for size: Vector2i in [Vector2i(320, 180), Vector2i(1600, 900)]:
		open_at("en", size).code_ready.emit(code)
		await inspect("code-stretched-%dx%d" % [size.x, size.y], true)
		var module: float = part("Qr").size.x * size.x / 1152.0 / code.qr_texture.get_width()
		check(is_equal_approx(module, roundf(module)), true)
	screen.size_2d_override = Vector2i.ZERO


func test_the_longest_content_fits() -> void:
	var login: ModioLogin = open_at("en", Vector2i(640, 360))
	var links: Array = range(16).map(func(n: int) -> String: return "Link ".repeat(n * 4 + 1))
	login.terms_ready.emit(terms_with("W".repeat(300) + " word".repeat(3000), links))
	await inspect("terms-longest", true)
	code.code = "W".repeat(32)
	code.display_url = "example.com/" + "w".repeat(300)
	login.code_ready.emit(code)
	await inspect("code-longest", true)
	result.username = "W".repeat(300)
	login.succeeded.emit(result)
	await inspect("signed_in-longest", true)


func test_a_container_that_gives_no_room_is_asked_for_some() -> void:
	var center: CenterContainer = CenterContainer.new()
	center.size = screen.size
	screen.add_child(center)
	open(playing("stall"), center)
	await inspect("centered", false)
	check(panel.size.x > 400, true)


func open_at(locale: String, size: Vector2i) -> ModioLogin:
	TranslationServer.set_locale(locale)
	screen.size = size
	var config: ModioLoginConfig = playing("stall")
	config.store_dir = "user://looks"
	config.connect_timeout_ms = 600_000
	open(config, screen)
	return panel.get_node("%Login")


func show_every_state(locale: String, size: Vector2i) -> void:
	var login: ModioLogin = open_at(locale, size)
	var states: Dictionary = {
		"connecting": func() -> void: pass,
		"terms": login.terms_ready.emit.bind(terms),
		"code": login.code_ready.emit.bind(code),
		"reconnecting": login.reconnecting.emit.bind(error_of("tls", 0)),
		"signed_in": login.succeeded.emit.bind(result),
		"signed_out": login.signed_out.emit,
		"error": login.failed.emit.bind(error_of("rate_limited", 60)),
	}
	for state: String in states:
		var enter: Callable = states[state]
		enter.call()
		var is_slow: bool = size.x > 2000 and state != "code" and locale != "en"
		var name: String = "%s-%s-%dx%d" % [state, locale, size.x, size.y]
		await inspect(name, not is_slow and (locale in PICTURED or state == "code"))


func error_of(kind: String, retry_after_s: int) -> ModioLoginError:
	var status: Dictionary = {"error_name": kind, "retry_after_s": retry_after_s}
	status.merge({"message": "played", "http_status": 0, "error_ref": 0})
	return ModioLoginError.new(status)


func inspect(name: String, pictured: bool) -> void:
	await settle()
	var room: Rect2 = screen.get_visible_rect().grow(0.5)
	for control: Control in panel.find_children("*", "Control", true, false) + [panel]:
		var scrolls: bool = part("LinkScroll").is_ancestor_of(control)
		if not control.is_visible_in_tree() or scrolls or control == part("TermsText"):
			continue
		if not room.encloses(control.get_global_rect()):
			push_error("%s: %s is at %s" % [name, control.name, control.get_global_rect()])
		var label: Label = control as Label
		if (
			label
			and "longest" not in name
			and label.get_visible_line_count() < label.get_line_count()
		):
			push_error("%s: %s is cut" % [name, label.name])
	if pictured:
		screen.render_target_update_mode = SubViewport.UPDATE_ONCE
		await RenderingServer.frame_post_draw
		check(screen.get_texture().get_image().save_png("res://pictures/%s.png" % name), OK)
