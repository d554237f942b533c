extends Node
## Keeps the panel's text readable with any theme, by setting the text colours of its parent,
## page_view.gd.
##
## A colour is kept if it has a contrast of 4.5:1 against the StyleBoxes behind it, and is otherwise
## moved towards black or white until it has. If the panel's StyleBox is so transparent or so varied
## that no colour would do, a translucent backing is drawn behind the content.

const Contrast := preload("contrast.gd")

## The colour of secondary text, such as the countdown.
const HINT: Color = Color(0.7, 0.74, 0.81)
## The colour of the code, the links and the focus outline.
const ACCENT: Color = Color(0.35, 0.82, 0.9)
## The base type of each theme type variation that the scene uses. fonts.gd sets ModioTyped's font.
const VARIATIONS: Dictionary = {
	&"ModioHint": &"Label",
	&"ModioTerms": &"Label",
	&"ModioTyped": &"Label",
	&"ModioAddresses": &"ModioTyped",
	&"ModioCode": &"ModioTyped",
	&"ModioLink": &"Button",
}
## The StyleBox behind each text colour of a Button.
const BUTTON_STYLES: Dictionary = {
	&"font_color": &"normal",
	&"font_focus_color": &"normal",
	&"font_hover_color": &"hover",
	&"font_pressed_color": &"pressed",
	&"font_disabled_color": &"disabled",
}

var _contrast: Contrast = Contrast.new()
var _backing: Color = Color.TRANSPARENT
# Maps each theme type to its colours by name, as they were last applied.
var _applied: Dictionary = {}

@onready var _rows: Control = get_parent()
@onready var _frame: Control = _rows.get_parent()
@onready var _panel: Control = _rows.owner


func _ready() -> void:
	_frame.draw.connect(_draw_backing)
	_panel.theme_changed.connect(set_process.bind(true))


# This runs once at first, and once after each change of the theme.
func _process(_delta: float) -> void:
	set_process(false)
	var anything: Array[Color] = [Color.BLACK, Color.WHITE]
	var panel: Array[Color] = _contrast.behind_text(_panel.get_theme_stylebox(&"panel"), anything)
	_backing = Contrast.backing_for(_panel.get_theme_color(&"font_color", &"Label"), panel)
	_frame.queue_redraw()
	var colors: Dictionary = _readable_colors(Contrast.blend([_backing], panel))
	# Setting a theme makes every label shape its text again, so it is done only for a real change.
	if colors != _applied:
		_applied = colors
		_rows.theme = _theme_with(colors)


func _readable_colors(panel: Array[Color]) -> Dictionary:
	var text: Color = _panel.get_theme_color(&"font_color", &"Label")
	var label: Array[Color] = _over(panel, &"normal", &"Label")
	var scroll: Array[Color] = _over(panel, &"panel", &"ScrollContainer")
	var hint: Dictionary = {&"font_color": Contrast.readable(HINT, label)}
	var link: Color = Contrast.readable(ACCENT, scroll + _over(scroll, &"focus", &"Button"))
	var colors: Dictionary = {
		&"Label": {&"font_color": Contrast.readable(text, label)},
		&"ModioTerms": {&"font_color": Contrast.readable(text, _over(scroll, &"normal", &"Label"))},
		&"ModioHint": hint,
		&"ModioAddresses": hint,
		&"ModioCode": {&"font_color": Contrast.readable(ACCENT, label)},
		&"ModioLink": {},
		&"Button": {},
	}
	for color_name: StringName in BUTTON_STYLES:
		var style_name: StringName = BUTTON_STYLES[color_name]
		var button: Array[Color] = _over(panel, style_name, &"Button")
		var wanted: Color = _panel.get_theme_color(color_name, &"Button")
		# Godot draws the focus StyleBox over the state's own. font_focus_color always has it behind
		# the text, font_color never does, and the other colours must be readable both ways.
		if color_name == &"font_focus_color":
			button = _over(button, &"focus", &"Button")
		elif color_name != &"font_color":
			button += _over(button, &"focus", &"Button")
		colors[&"Button"][color_name] = Contrast.readable(wanted, button)
		colors[&"ModioLink"][color_name] = link
	return colors


func _over(backgrounds: Array[Color], style_name: StringName, type: StringName) -> Array[Color]:
	return _contrast.behind_text(_panel.get_theme_stylebox(style_name, type), backgrounds)


func _theme_with(colors: Dictionary) -> Theme:
	var theme: Theme = Theme.new()
	for variation: StringName in VARIATIONS:
		var base: StringName = VARIATIONS[variation]
		theme.set_type_variation(variation, base)
	for type: StringName in colors:
		for color_name: StringName in colors[type]:
			var color: Color = colors[type][color_name]
			theme.set_color(color_name, type, color)
	return theme


func _draw_backing() -> void:
	if _backing.a > 0:
		_frame.draw_rect(Rect2(Vector2.ZERO, _frame.size), _backing)
