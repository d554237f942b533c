extends "panel_support.gd"
## Renders the panel with light, dark, translucent and textured themes, and measures the contrast
## and the focus outline in the pixels. Also checks the font of the code.

const DARK_TEXT: Color = Color(0.1, 0.1, 0.1)

var screen: SubViewport = SubViewport.new()
# The game behind the panel. The panel inherits its theme.
var game: ColorRect = ColorRect.new()


func test_all_text_has_enough_contrast_with_any_theme() -> void:
	root.size = Vector2i(64, 64)
	screen.size = Vector2i(1152, 648)
	game.size = screen.size
	root.add_child(screen)
	screen.add_child(game)
	var parchment: StyleBoxTexture = StyleBoxTexture.new()
	var image: Image = Image.create(8, 8, false, Image.FORMAT_RGB8)
	image.fill(Color.WHEAT)
	parchment.texture = ImageTexture.create_from_image(image)
	var themes: Dictionary = {
		"default": null,
		"light": theme_with(DARK_TEXT, flat(Color.WHITE_SMOKE)),
		"dark": theme_with(Color.WHITE, flat(Color.MIDNIGHT_BLUE)),
		"grey on grey": theme_with(Color.DIM_GRAY, flat(Color.WEB_GRAY)),
		"textured": theme_with(DARK_TEXT, parchment),
		"transparent": theme_with(DARK_TEXT, StyleBoxEmpty.new()),
	}
	for name: String in themes:
		game.theme = themes[name]
		open(null, game)
		await check_contrast("our theme over " + name)
		panel.theme = null
		for behind: Color in [Color.BLACK, Color.WHITE]:
			game.color = behind
			await check_contrast("%s on %s" % [name, behind.to_html(false)])


func test_the_focused_text_has_an_outline() -> void:
	game.theme = null
	open(null, game)
	for page: Array in [terms_items("The terms.", ["Link"]), code_items()]:
		draw_page(page, code_status())
		await settle()
		var text: Control = screen.gui_get_focus_owner()
		var around: Rect2i = text.get_global_rect().grow(14)
		var with_focus: Dictionary = count_colors(await picture(), around, 1)
		part("Cancel").grab_focus()
		var without: Dictionary = count_colors(await picture(), around, 1)
		var accent: Color = (await picture()).get_pixelv(part("Cancel").global_position)
		check(with_focus.get(accent, 0) - without.get(accent, 0) > around.size.x * 4, true)


func test_with_our_theme_the_code_never_uses_the_games_font() -> void:
	var pixel_font: SystemFont = SystemFont.new()
	pixel_font.font_names = ["Noto Serif"]
	game.theme = Theme.new()
	game.theme.default_font = pixel_font
	var built_in: Font = ThemeDB.fallback_font
	# The project setting gui/theme/custom_font replaces the fallback font.
	for case: Array in [[built_in, "Open Sans"], [pixel_font, "Mono"]]:
		ThemeDB.fallback_font = case[0]
		open(null, game)
		draw_page(code_items(), code_status())
		await settle()
		check("Serif" in part("Title").get_theme_font("font").get_font_name(), true)
		for name: String in ["Code", "Url", "Addresses"]:
			check(case[1] in part(name).get_theme_font("font").get_font_name(), true)
		await save_picture("font " + str(case[1]))
	ThemeDB.fallback_font = built_in


func check_contrast(name: String) -> void:
	var error: Array = [
		item(KIND.HEADLINE, "sign_in_failed"),
		item(KIND.TEXT, "rate_limited"),
		item(KIND.NOTE, "error_name", "rate_limited"),
		item(KIND.BUTTON, "retry", "Retry in 1:00"),
		item(KIND.BUTTON, "sign_out"),
		item(KIND.BUTTON, "cancel"),
	]
	error[3].enabled = 0
	var terms: Array = terms_items("The terms.", ["First link", "Second link"])
	for page: Array in [error, code_items(), terms]:
		draw_page(page, code_status())
		await settle()
		if page == terms:
			part("Agree").grab_focus()
		var image: Image = await picture()
		for control: Control in panel.find_children("*", "Control", true, false):
			if (control is Label or control is Button) and control.is_visible_in_tree():
				var ratio: float = contrast_in(image, control.get_global_rect().grow(-7))
				if ratio < 4.5:
					push_error("%s: %s has a contrast of %.2f" % [name, control.get("text"), ratio])
	await save_picture(name)


## Returns the WCAG contrast between the two most common colours, which are the background and the
## inside of the glyphs.
func contrast_in(image: Image, area: Rect2i) -> float:
	var counts: Dictionary = count_colors(image, area, 4)
	var colors: Array = counts.keys()
	colors.sort_custom(func(a: Color, b: Color) -> bool: return counts[a] > counts[b])
	var luminances: Array = colors.slice(0, 2).map(
		func(color: Color) -> float: return color.srgb_to_linear().get_luminance() + 0.05
	)
	return luminances.max() / luminances.min()


func count_colors(image: Image, area: Rect2i, row_step: int) -> Dictionary:
	var counts: Dictionary = {}
	for y: int in range(area.position.y, area.end.y, row_step):
		for x: int in range(area.position.x, area.end.x):
			var color: Color = image.get_pixel(x, y)
			counts[color] = counts.get(color, 0) + 1
	return counts


func picture() -> Image:
	await process_frame
	screen.render_target_update_mode = SubViewport.UPDATE_ONCE
	await RenderingServer.frame_post_draw
	return screen.get_texture().get_image()


func save_picture(name: String) -> void:
	DirAccess.make_dir_absolute("res://pictures")
	check((await picture()).save_png("res://pictures/theme-%s.png" % name.to_snake_case()), OK)


func code_items() -> Array:
	return [
		item(KIND.TEXT, "go_to"),
		item(KIND.URL, "url", "example.com/connect"),
		item(KIND.CODE, "code", "0O2Z7"),
		item(KIND.NOTE, "expires_in", "5:00"),
		item(KIND.BUTTON, "cancel"),
	]


func code_status() -> Dictionary:
	var status: Dictionary = {"code_expires_at": 0, "qr_size": 1, "qr_pixels": PackedByteArray([9])}
	for field: String in ["code", "login_url", "display_url", "direct_url"]:
		status[field] = ""
	return status


func flat(color: Color) -> StyleBoxFlat:
	var style: StyleBoxFlat = StyleBoxFlat.new()
	style.bg_color = color
	return style


func theme_with(text: Color, background: StyleBox) -> Theme:
	var theme: Theme = Theme.new()
	theme.set_stylebox(&"panel", &"PanelContainer", background)
	theme.set_color(&"font_color", &"Label", text)
	for color: StringName in [&"font_color", &"font_focus_color", &"font_disabled_color"]:
		theme.set_color(color, &"Button", text)
	for style: StringName in [&"normal", &"disabled"]:
		theme.set_stylebox(style, &"Button", background)
	return theme
