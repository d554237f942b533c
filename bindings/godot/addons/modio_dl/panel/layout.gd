extends Control
## Fits the panel's content to whatever room it has. It sets sizes and never a scale, so that text
## and the QR code stay sharp. Being no container, it keeps the content from enlarging the panel.

## The two shapes in which the sizes below are given.
const LANDSCAPE: Vector2 = Vector2(1152, 648)
const PORTRAIT: Vector2 = Vector2(648, 1152)
const MARGIN: float = 24
const GAP: float = 16
const QR_SIDE: float = 420
const BUTTON: Vector2 = Vector2(200, 64)
const BUTTON_PADDING: float = 48
const FOCUS_WIDTH: float = 5
const FONT_SIZE: float = 32
const FONT_SIZES: Dictionary = {"Title": 42, "Headline": 56, "Url": 48, "Code": 128}
const SMALLEST_FONT: int = 7
## Of the screen, in a container that gives the panel only what it asks for.
const ASKED_SHARE: float = 0.7

var _unit: float = 1.0
# Below 1 where a font or a language has turned out taller than the design.
var _squeeze: float = 1.0
var _frames_too_tall: int = 0

@onready var _rows: BoxContainer = %Rows
@onready var _code_view: BoxContainer = %CodeView
@onready var _qr: TextureRect = %Qr
@onready var _link_scroll: Control = %LinkScroll
@onready var _links: Control = %Links


func _ready() -> void:
	resized.connect(fit)


func _enter_tree() -> void:
	# A stretched window changes the pixels under the panel, but not its size.
	get_viewport().size_changed.connect(fit)


func _exit_tree() -> void:
	get_viewport().size_changed.disconnect(fit)


# Wrapped text knows its height only a frame after it knows its width.
func _process(_delta: float) -> void:
	if not is_visible_in_tree():
		return
	var room: Vector2 = _room()
	_link_scroll.custom_minimum_size.y = minf(_links.get_combined_minimum_size().y, room.y / 3)
	_place_rows()
	_frames_too_tall = _frames_too_tall + 1 if _rows.size.y > room.y + 1 else 0
	if _frames_too_tall > 1 and _squeeze > 0.5:
		_squeeze *= 0.94
		_apply()


## Call when the content has changed.
func fit() -> void:
	if not is_node_ready() or not is_inside_tree():
		return
	var panel: Control = get_parent()
	var asks: bool = panel.get_parent() is Container and panel.custom_minimum_size == Vector2.ZERO
	custom_minimum_size = get_viewport_rect().size * ASKED_SHARE if asks else Vector2.ZERO
	_squeeze = 1.0
	_apply()


## Call when only this button's text has changed.
func fit_button(button: Button) -> void:
	var width: float = _text_width(button, button.text) + BUTTON_PADDING * _unit
	button.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	button.custom_minimum_size.x = minf(maxf(width, BUTTON.x * _unit), _room().x * 0.9)
	button.custom_minimum_size.y = BUTTON.y * _unit


func _apply() -> void:
	var wide: Vector2 = size / LANDSCAPE
	var tall: Vector2 = size / PORTRAIT
	_code_view.vertical = minf(tall.x, tall.y) > minf(wide.x, wide.y)
	_unit = maxf(minf(wide.x, wide.y), minf(tall.x, tall.y)) * _squeeze
	_frames_too_tall = 0

	for node: Control in find_children("*", "Control", true, false):
		_fit_node(node)
	_qr.custom_minimum_size = Vector2.ONE * _qr_side()
	var beside: float = 0.0 if _code_view.vertical else _qr.custom_minimum_size.x + GAP * _unit
	_keep_on_one_line(%Code as Label, _room().x - beside, 0.25)
	_keep_on_one_line(%Url as Label, _room().x - beside, 0.6)
	_place_rows()


func _room() -> Vector2:
	return size - Vector2.ONE * 2 * roundf(MARGIN * _unit)


func _place_rows() -> void:
	_rows.size = _room()
	_rows.position = (size - _room()) / 2


func _fit_node(node: Control) -> void:
	if node is Label or node is Button:
		var design: float = FONT_SIZES.get(String(node.name), FONT_SIZE)
		_set_font_size(node, design * _unit)
		node.add_theme_constant_override("line_spacing", 0)
	if node is Button:
		fit_button(node as Button)
		var focus: StyleBoxFlat = get_theme_stylebox("focus", "Button").duplicate() as StyleBoxFlat
		if focus:
			focus.set_border_width_all(ceili(FOCUS_WIDTH * _unit))
			node.add_theme_stylebox_override("focus", focus)
	if node is ScrollContainer:
		(node as ScrollContainer).get_v_scroll_bar().custom_minimum_size.x = GAP * _unit / 2
	if node is Container and node.name != &"Steps":
		for gap: String in ["separation", "h_separation", "v_separation"]:
			node.add_theme_constant_override(gap, roundi(GAP * _unit))


# A whole number of the screen's own pixels to a module.
func _qr_side() -> float:
	if _qr.texture == null:
		return 0.0
	var to_screen: Transform2D = get_viewport().get_final_transform()
	var density: float = maxf((to_screen * get_global_transform_with_canvas()).get_scale().x, 0.1)
	var modules: int = _qr.texture.get_width()
	return maxi(1, floori(QR_SIDE * _unit * density / modules)) * modules / density


func _keep_on_one_line(label: Label, width: float, least_share: float) -> void:
	var share: float = 0.95 * width / maxf(_text_width(label, label.text), 1.0)
	_set_font_size(label, label.get_theme_font_size("font_size") * clampf(share, least_share, 1.0))


func _set_font_size(control: Control, pixels: float) -> void:
	control.add_theme_font_size_override("font_size", maxi(SMALLEST_FONT, roundi(pixels)))


func _text_width(control: Control, text: String) -> float:
	var font: Font = control.get_theme_font("font")
	var font_size: int = control.get_theme_font_size("font_size")
	return font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size).x
