extends Node
## Gets the fonts of its parent's controls ready, a short step in each frame.
##
## Godot loads a font anew for each size, and asks the system anew for each run of text that it
## lacks. Here the system is asked once. Godot's own search stays on, for whatever is still missing.

## Android finds a font by these.
const SCRIPTS: Dictionary = {
	"ar": "Arab", "ja": "Jpan", "ko": "Kore", "th": "Thai", "zh-CN": "Hans", "zh-TW": "Hant"
}
const STEP_USEC: int = 1000
## Leaves a frame to the opening, or to the first page.
const REST: Callable = Callable()

# By the missing letters, for every panel. Null where the system has no font.
static var _found: Dictionary = {}

var is_applied: bool = false
## The page's.
var language: String:
	set(value):
		if value != language:
			language = value
			_begin()
## Gives the size in pixels of the label with a name.
var size_of: Callable

var _steps: Array[Callable] = []
var _next: Theme = Theme.new()

@onready var _frame: Control = get_parent()
@onready var _panel: Control = owner


# Each label loads its font as it enters the tree, hidden or not. A blank one costs nothing.
func _enter_tree() -> void:
	if not is_applied:
		var font: FontFile = FontFile.new()
		font.allow_system_fallback = false
		_next.default_font = font
		(get_parent() as Control).theme = _next


func _ready() -> void:
	_panel.theme_changed.connect(_begin)
	_begin()


func _process(_delta: float) -> void:
	var began: int = Time.get_ticks_usec()
	while _steps and _frame.size.x > 0 and Time.get_ticks_usec() < began + STEP_USEC:
		var step: Callable = _steps.pop_front()
		if step == REST:
			return
		step.call()


func _begin() -> void:
	_next = Theme.new()
	_steps = [REST, _cover.bind(&"Label"), _cover.bind(&"Button")]
	for first: Array in [["Detail", "cancel"], ["Title", "title"], ["Headline", "connecting"]]:
		_steps.append(_load.bind(first[0], _words([first[1]])))
	_steps.append_array([_apply, REST, REST])
	var later: Dictionary = {
		"Detail": _words(["go_to", "enter_code", "expires_in", "open_browser", "tls"]),
		"Url": "0123456789:/.mod.io/connect",
		"Code": "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ",
	}
	for label: String in later:
		var words: String = later[label]
		for at: int in range(0, words.length(), 3):
			_steps.append(_load.bind(label, words.substr(at, 3)))


func _words(keys: Array) -> String:
	return " ".join(keys.map(ModioLogin.text.bind(language, "0123456789")))


func _cover(type: StringName) -> void:
	var font: Font = _panel.get_theme_font(&"font", type)
	var missing: String = ""
	for letter: String in ModioLogin.text("tls", language):
		missing += "" if font.has_char(letter.unicode_at(0)) else letter
	if missing and missing not in _found:
		var script: String = SCRIPTS.get(language, "")
		var paths: PackedStringArray = OS.get_system_font_path_for_text(
			font.get_font_name(), missing, language, script, font.get_font_weight()
		)
		var file: FontFile = FontFile.new()
		_found[missing] = file if paths and file.load_dynamic_font(paths[0]) == OK else null
	if _found.get(missing):
		font = _variation_of(font)
		font.fallbacks = font.fallbacks + [_found[missing]]
	_next.set_font(&"font", type, font)


# Only drawing puts the letters into a texture.
func _load(label: String, words: String) -> void:
	var font_size: int = size_of.call(label)
	var nowhere: RID = RenderingServer.canvas_item_create()
	var font: Font = _next.get_font(&"font", &"Label")
	font.draw_multiline_string(
		nowhere, Vector2.ZERO, words, HORIZONTAL_ALIGNMENT_LEFT, 99, font_size
	)
	RenderingServer.free_rid(nowhere)


func _apply() -> void:
	# For what the player types: a zero must not be taken for an O.
	var slashed: FontVariation = _variation_of(_panel.get_theme_font(&"font", &"Label"))
	var zero: int = TextServerManager.get_primary_interface().name_to_tag("zero")
	slashed.opentype_features = slashed.opentype_features.merged({zero: 1})
	_next.set_type_variation(&"ModioTyped", &"Label")
	_next.set_font(&"font", &"ModioTyped", slashed)
	_next.default_font_size = size_of.call("Detail")
	_frame.theme = _next
	is_applied = true


func _variation_of(font: Font) -> FontVariation:
	if font is FontVariation:
		return font.duplicate()
	var variation: FontVariation = FontVariation.new()
	variation.base_font = font
	variation.fallbacks = font.fallbacks
	return variation
