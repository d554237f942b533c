extends "panel_support.gd"
## Lays out every page at several sizes and in every language, and saves screenshots of some into
## pictures/. The pages are built from the items of one real login, so that no test waits for a
## server.

const SIZES: Array[Vector2i] = [
	Vector2i(320, 180),
	Vector2i(640, 360),
	Vector2i(720, 1280),
	Vector2i(3840, 2160),
]
const PICTURED: Array[String] = ["en", "de", "ja", "ar"]
const OTHERS: String = "bg zh-CN zh-TW cs fr el id it pl pt hu ko ru es es-419 th tr uk"

var screen: SubViewport = SubViewport.new()
var terms: Array
var code: Dictionary


func test_a_real_login_supplies_the_pages_for_the_later_tests() -> void:
	Engine.max_fps = 0
	root.size = Vector2i(64, 64)
	open(consent_config("wait"))
	await shows("Agree", "Agree")
	terms = panel._page.items
	terms.pop_front()
	await await_debounce()
	part("Agree").emit_signal("pressed")
	await shows("Countdown", "Expires in")
	code = panel._page.duplicate(true)
	print("direct_url ", code.status.direct_url)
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
		open_at("en", size)
		draw_code_page()
		await check_layout("code-stretched-%dx%d" % [size.x, size.y], true)
		var module: float = part("Qr").size.x * size.x / 1152.0 / code.status.qr_size
		check(is_equal_approx(module, roundf(module)), true)
	screen.size_2d_override = Vector2i.ZERO


func test_the_longest_content_fits() -> void:
	open_at("en", Vector2i(640, 360))
	var links: Array = range(16).map(func(n: int) -> String: return "Link ".repeat(n * 4 + 1))
	draw_page(terms_items("W".repeat(300) + " word".repeat(3000), links))
	await check_layout("terms-longest", true)
	code.items[2].text = "example.com/" + "w".repeat(300)
	code.items[4].text = "W".repeat(32)
	draw_code_page()
	await check_layout("code-longest", true)
	draw_message_page("signed_in_as", [], ["continue", "sign_out"], "W".repeat(300))
	await check_layout("signed_in-longest", true)


func test_it_fits_any_parent_and_asks_for_room_only_where_it_gets_none() -> void:
	var parents: Array[Node] = [
		CenterContainer.new(),
		VBoxContainer.new(),
		MarginContainer.new(),
		Control.new(),
		Node2D.new()
	]
	for parent: Node in parents:
		var room: Vector2 = Vector2(320, 200) if parent is Container else Vector2(screen.size) * 0.7
		if parent is Container:
			parent.set("size", room)
		screen.add_child(parent)
		open(null, parent)
		await check_layout(parent.get_class(), false)
		check(panel.size.distance_to(room) < 1, true)
		parent.free()


func test_the_zero_is_slashed_and_the_games_font_is_used() -> void:
	open_at("ja", Vector2i(640, 360))
	await settle()
	check(glyph_of("0", part("Code")) != glyph_of("0", part("Title")), true)
	check(part("Title").get_theme_font("font").has_char("語".unicode_at(0)), true)
	var own: SystemFont = SystemFont.new()
	own.font_names = ["Noto Serif"]
	panel.theme = Theme.new()
	panel.theme.default_font = own
	for name: String in ["Title", "Code", "Cancel"]:
		var control: Control = part(name)
		await until(
			func() -> bool: return "Serif" in control.get_theme_font("font").get_font_name()
		)
	# A name may be in any script, so Godot's own search must stay on.
	check(RID() in glyph_of("ก", part("Headline")), false)


## Returns the font and the glyph index that [param label] would use for [param letter].
func glyph_of(letter: String, label: Control) -> Array:
	var line: TextLine = TextLine.new()
	line.add_string(letter, label.get_theme_font("font"), 16)
	var server: TextServer = TextServerManager.get_primary_interface()
	var glyph: Dictionary = server.shaped_text_get_glyphs(line.get_rid())[0]
	return [glyph.font_rid, glyph.index]


func open_at(locale: String, size: Vector2i) -> void:
	TranslationServer.set_locale(locale)
	screen.size = size
	open(null, screen)


func draw_code_page() -> void:
	var items: Array = code.items
	var status: Dictionary = code.status
	draw_page(items.slice(1), status)


## Draws a page with a headline. The first of [param sentences] is the name of an error. A button
## key that ends in "!" is drawn disabled, with a countdown.
func draw_message_page(
	headline: String, sentences: Array, buttons: Array, value: String = ""
) -> void:
	var items: Array = [item(KIND.HEADLINE, headline, value)]
	for key: String in sentences:
		items.append(item(KIND.TEXT, key))
	if sentences:
		items.append(item(KIND.NOTE, "error_name", str(sentences[0])))
	for key: String in buttons:
		var waits: bool = key.ends_with("!")
		var text: String = ModioLogin.text(key.trim_suffix("!")) + " (1:00)"
		text = ModioLogin.text("retry_in", "", "1:00") if key == "retry!" else text
		items.append(item(KIND.BUTTON, key.trim_suffix("!"), text))
		items[-1].enabled = not waits
	draw_page(items)


func show_every_state(locale: String, size: Vector2i) -> void:
	open_at(locale, size)
	var states: Dictionary = {
		"connecting": draw_message_page.bind("connecting", [], ["cancel"]),
		"terms": draw_page.bind(terms),
		"code": draw_code_page,
		"reconnecting": draw_message_page.bind("reconnecting", ["tls", "new_code"], ["cancel"]),
		"signed_in":
		draw_message_page.bind("signed_in_as", [], ["continue", "sign_out"], "Simulated Pläyer"),
		"signed_out": draw_message_page.bind("signed_out", [], ["sign_in", "cancel"]),
		"error":
		draw_message_page.bind(
			"sign_in_failed", ["rate_limited"], ["retry!", "sign_out", "cancel"]
		),
		"sign_out_failed":
		draw_message_page.bind("sign_out_failed", ["internal"], ["retry!", "sign_in!", "cancel"]),
	}
	for state: String in states:
		var enter: Callable = states[state]
		enter.call()
		var is_slow: bool = size.x > 2000 and state != "code" and locale != "en"
		var name: String = "%s-%s-%dx%d" % [state, locale, size.x, size.y]
		await check_layout(name, not is_slow and (locale in PICTURED or state == "code"))


func check_layout(name: String, pictured: bool) -> void:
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
