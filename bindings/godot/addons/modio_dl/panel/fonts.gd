extends Node
## Loads the panel's fonts in small steps over several frames, so that no frame is long. It sets
## them as the theme of its parent, and layout.gd shows nothing until then.
##
## Godot loads a font again for each size. It also asks the system for a fallback font for each run
## of text that the font cannot draw, and does not cache the answer. This script asks once. Godot's
## own search stays on for any other character, such as those of a player's name.

## The ISO 15924 code for each language that needs one. Android selects a font by this code.
const WRITING_SYSTEMS: Dictionary = {
	"ar": "Arab", "ja": "Jpan", "ko": "Kore", "th": "Thai", "zh-CN": "Hans", "zh-TW": "Hant"
}
## System fonts whose zero has a slash or a dot, in order of preference.
const MONOSPACE_FONTS: PackedStringArray = [
	"Consolas", "Menlo", "DejaVu Sans Mono", "Noto Sans Mono", "Liberation Mono", "monospace"
]
const FRAME_BUDGET_USEC: int = 1000
## A step that ends this frame's work. It leaves the frame to other slow work, such as opening the
## panel or drawing the first page.
const SKIP_FRAME: Callable = Callable()

# Maps a string of missing characters to the system font that has them, or to null if the system has
# no such font. All panels share this cache.
static var _system_fonts: Dictionary = {}

## Whether the fonts are ready and have been set on the parent.
var is_applied: bool = false
## The language of the page. Changing it loads the fonts again.
var language: String:
	set(value):
		if value != language:
			language = value
			_restart()
## A function that takes a label's node name and returns its font size in pixels.
var font_size_of: Callable

var _steps: Array[Callable] = []
# The result of _theme_fonts() when loading last started.
var _source_fonts: Array[Font] = []
var _next_theme: Theme = Theme.new()

@onready var _frame: Control = get_parent()
@onready var _panel: Control = owner


# Each label loads its font when it enters the tree, even if it is hidden. So the labels start with
# an empty font, which costs nothing to load.
func _enter_tree() -> void:
	if not is_applied:
		var font: FontFile = FontFile.new()
		font.allow_system_fallback = false
		_next_theme.default_font = font
		(get_parent() as Control).theme = _next_theme


func _ready() -> void:
	_panel.theme_changed.connect(_on_theme_changed)
	_restart()


func _process(_delta: float) -> void:
	var began: int = Time.get_ticks_usec()
	while _steps and _frame.size.x > 0 and Time.get_ticks_usec() < began + FRAME_BUDGET_USEC:
		var step: Callable = _steps.pop_front()
		if step == SKIP_FRAME:
			return
		step.call()


# A theme can change on every frame, as when the game tweens a StyleBox. Restarting each time would
# keep the panel blank, so only a change of font restarts the loading.
func _on_theme_changed() -> void:
	if _theme_fonts() != _source_fonts:
		_restart()


# Returns the theme's fonts for labels, for buttons, and for the code and the URLs. The third is
# null if the panel's theme names no font, as the addon's own theme does, and _apply() then uses
# _legible_font(). That keeps the code out of an inherited pixel font, in which Z may look like 2.
func _theme_fonts() -> Array[Font]:
	var label: Font = _panel.get_theme_font(&"font", &"Label")
	var inherits_font: bool = _panel.theme and not _panel.theme.has_font(&"font", &"Label")
	return [label, _panel.get_theme_font(&"font", &"Button"), null if inherits_font else label]


# Returns Godot's built-in font, or the system's monospace font if the project's custom font has
# replaced the built-in one.
func _legible_font() -> Font:
	if ThemeDB.fallback_font.get_font_name().begins_with("Open Sans"):
		return ThemeDB.fallback_font
	var monospace: SystemFont = SystemFont.new()
	monospace.font_names = MONOSPACE_FONTS
	return monospace


func _restart() -> void:
	_source_fonts = _theme_fonts()
	_next_theme = Theme.new()
	_steps = [SKIP_FRAME, _add_fallback_font.bind(&"Label"), _add_fallback_font.bind(&"Button")]
	for first: Array in [["Detail", "cancel"], ["Title", "title"], ["Headline", "connecting"]]:
		_steps.append(_cache_glyphs.bind(first[0], _ui_strings([first[1]])))
	_steps.append_array([_apply, SKIP_FRAME, SKIP_FRAME])
	var later: Dictionary = {
		"Detail": _ui_strings(["go_to", "enter_code", "expires_in", "open_browser", "tls"]),
		"Url": "0123456789:/.mod.io/connect",
		"Code": "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ",
	}
	for label: String in later:
		var text: String = later[label]
		for at: int in range(0, text.length(), 3):
			_steps.append(_cache_glyphs.bind(label, text.substr(at, 3)))


func _ui_strings(keys: Array) -> String:
	return " ".join(keys.map(ModioLogin.text.bind(language, "0123456789")))


# Chooses the font for a control type: the theme's font, with a system font as its fallback if the
# language needs one. The UI string "tls" is a long sentence, and serves as a sample of the
# language.
func _add_fallback_font(type: StringName) -> void:
	var font: Font = _panel.get_theme_font(&"font", type)
	var missing: String = ""
	for letter: String in ModioLogin.text("tls", language):
		missing += "" if font.has_char(letter.unicode_at(0)) else letter
	if missing and missing not in _system_fonts:
		var script: String = WRITING_SYSTEMS.get(language, "")
		var paths: PackedStringArray = OS.get_system_font_path_for_text(
			font.get_font_name(), missing, language, script, font.get_font_weight()
		)
		var file: FontFile = FontFile.new()
		_system_fonts[missing] = file if paths and file.load_dynamic_font(paths[0]) == OK else null
	if _system_fonts.get(missing):
		font = _variation_of(font)
		font.fallbacks = font.fallbacks + [_system_fonts[missing]]
	_next_theme.set_font(&"font", type, font)


# Draws text off screen, because only drawing puts glyphs into the font's texture cache.
func _cache_glyphs(label: String, text: String) -> void:
	var font_size: int = font_size_of.call(label)
	var hidden_canvas: RID = RenderingServer.canvas_item_create()
	var type: StringName = &"ModioTyped" if label in ["Url", "Code"] else &"Label"
	var font: Font = _next_theme.get_font(&"font", type)
	font.draw_multiline_string(
		hidden_canvas, Vector2.ZERO, text, HORIZONTAL_ALIGNMENT_LEFT, 99, font_size
	)
	RenderingServer.free_rid(hidden_canvas)


func _apply() -> void:
	# The theme type ModioTyped is for the code and the URLs, which the player copies into a
	# browser. Its zero is slashed, so that 0 is not mistaken for O.
	var typed: Font = _source_fonts[-1] if _source_fonts[-1] else _legible_font()
	var slashed: FontVariation = _variation_of(typed)
	var zero: int = TextServerManager.get_primary_interface().name_to_tag("zero")
	slashed.opentype_features = slashed.opentype_features.merged({zero: 1})
	_next_theme.set_type_variation(&"ModioTyped", &"Label")
	_next_theme.set_font(&"font", &"ModioTyped", slashed)
	_next_theme.default_font_size = font_size_of.call("Detail")
	_frame.theme = _next_theme
	is_applied = true


func _variation_of(font: Font) -> FontVariation:
	if font is FontVariation:
		return font.duplicate()
	var variation: FontVariation = FontVariation.new()
	variation.base_font = font
	variation.fallbacks = font.fallbacks
	return variation
