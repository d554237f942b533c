extends Control
## Fits the content of [ModioLoginPanel] into the panel's size.
##
## It sets font and control sizes and never a scale, so that the text and the QR code stay sharp. It
## is a plain Control rather than a Container, so that the content cannot enlarge the panel.

const Fonts: GDScript = preload("fonts.gd")

## The reference sizes of the panel. The lengths below are in pixels at a reference size, and are
## scaled with the panel, except for the two that begin with MIN_.
const LANDSCAPE: Vector2 = Vector2(1152, 648)
const PORTRAIT: Vector2 = Vector2(648, 1152)
const MARGIN: float = 24
const GAP: float = 16
## The width of a scroll bar, which must be easy to hit with a VR controller's ray.
const SCROLL_BAR: float = 40
const QR_SIDE: float = 420
const BUTTON: Vector2 = Vector2(200, 64)
const BUTTON_PADDING: float = 48
const FOCUS_WIDTH: float = 5
const FONT_SIZE: float = 32
const FONT_SIZES: Dictionary = {"Title": 42, "Headline": 56, "Url": 48, "Code": 128}
## The line limit of each label. Setting it in the scene would load the font at its default size.
const MAX_LINES: Dictionary = {"Title": 2, "Headline": 3, "Detail": 6, "Url": 2, "Addresses": 3}
## The smallest font size, in actual pixels.
const MIN_FONT_SIZE: int = 7
## When the panel asks for a size, it stays within its parent's spare space only if that space is at
## least this many actual pixels.
const MIN_PARENT_SPACE: float = 180
## The share of the viewport that the panel asks for when its parent gives it no size.
const DEFAULT_VIEWPORT_SHARE: float = 0.7

# The number of actual pixels for each pixel at the reference size.
var _unit: float = 1.0
# This drops below 1 when a font or a language makes the content too tall to fit.
var _shrink_factor: float = 1.0
var _frames_too_tall: int = 0
var _frames_without_size: int = 0

@onready var _fonts: Fonts = %Fonts
@onready var _rows: BoxContainer = %Rows
@onready var _code_view: BoxContainer = %CodeView
@onready var _qr: TextureRect = %Qr
@onready var _link_scroll: Control = %LinkScroll
@onready var _links: Control = %Links


func _ready() -> void:
	resized.connect(fit)
	_fonts.font_size_of = func(label: String) -> int: return _font_size_for(label, _unit_in(size))


func _enter_tree() -> void:
	get_viewport().size_changed.connect(_on_viewport_resized)


func _exit_tree() -> void:
	get_viewport().size_changed.disconnect(_on_viewport_resized)


# The fit is checked on every frame, because wrapped text knows its height only one frame after it
# knows its width.
func _process(_delta: float) -> void:
	if not is_visible_in_tree() or not _ensure_size():
		return
	if not _rows.visible:
		fit()
		return
	var room: Vector2 = _content_size()
	_link_scroll.custom_minimum_size.y = minf(_links.get_combined_minimum_size().y, room.y / 3)
	_place_rows()
	_frames_too_tall = _frames_too_tall + 1 if _rows.size.y > room.y + 1 else 0
	if _frames_too_tall > 1 and _shrink_factor > 0.5:
		_shrink_factor *= clampf(room.y / _rows.size.y, 0.8, 0.94)
		_apply()


## Lays the content out again. Pass false if only a countdown has changed, so that content which was
## shrunk to fit keeps its size.
func fit(is_new_page: bool = true) -> void:
	if is_new_page:
		_shrink_factor = 1.0
	# Loading a font at a new size takes milliseconds. So nothing is shown or measured until the
	# panel has its final size and the fonts are ready.
	if is_node_ready() and is_inside_tree() and size.x > 0 and size.y > 0 and _fonts.is_applied:
		_apply()


## Converts a length at the reference size to the panel's actual size.
func scaled(length: float) -> float:
	return length * _unit


# Returns whether the panel has a size, and asks the parent for one if it has none. It waits for a
# frame before asking, because a Container sizes its children one frame late.
func _ensure_size() -> bool:
	_frames_without_size = 0 if size.x > 0 and size.y > 0 else _frames_without_size + 1
	if _frames_without_size > 1:
		var asked: Vector2 = get_viewport_rect().size * DEFAULT_VIEWPORT_SHARE
		var around: Control = get_parent_control().get_parent_control()
		var spare: Vector2 = around.size - around.get_minimum_size() if around else Vector2.ZERO
		for axis: int in 2:
			if size[axis] <= 0:
				var limit: float = spare[axis] if spare[axis] >= MIN_PARENT_SPACE else INF
				custom_minimum_size[axis] = minf(asked[axis], limit)
	return _frames_without_size == 0


# With a stretch mode, resizing the window changes the pixel density but not the panel's size.
func _on_viewport_resized() -> void:
	custom_minimum_size = Vector2.ZERO
	fit()


func _apply() -> void:
	_code_view.vertical = size.y > size.x
	_unit = _unit_in(size) * _shrink_factor
	_frames_too_tall = 0

	_fit_visible(
		_rows,
		[_unit, get_theme_stylebox("focus", "Button"), get_theme_stylebox("scroll", "VScrollBar")]
	)
	_qr.custom_minimum_size = Vector2.ONE * _qr_side()
	if _code_view.visible:
		var beside: float = 0.0 if _code_view.vertical else _qr.custom_minimum_size.x + GAP * _unit
		_keep_on_one_line(%Code as Label, _content_size().x - beside, 0.25)
		_keep_on_one_line(%Url as Label, _content_size().x - beside, 0.6)
	_rows.show()
	_place_rows()


func _unit_in(area: Vector2) -> float:
	var scales: Vector2 = area / (PORTRAIT if area.y > area.x else LANDSCAPE)
	return minf(scales.x, scales.y)


func _content_size() -> Vector2:
	return size - Vector2.ONE * 2 * roundf(MARGIN * _unit)


func _place_rows() -> void:
	_rows.size = _content_size()
	_rows.position = (size - _content_size()) / 2


# scaled_for holds the unit and the StyleBoxes that _scale copies. A control is scaled again only if
# one of them has changed.
func _fit_visible(node: Control, scaled_for: Array) -> void:
	if node.get_meta(&"scaled_for", []) != scaled_for:
		node.set_meta(&"scaled_for", scaled_for)
		node.begin_bulk_theme_override()
		_scale(node)
		node.end_bulk_theme_override()
	if node is Button:
		_fit_button(node as Button)
	for child: Node in node.get_children():
		if child is Control and (child as Control).visible:
			_fit_visible(child as Control, scaled_for)


func _scale(node: Control) -> void:
	if node is Label or node is Button:
		_set_font_size(node, _font_size_for(node.name, _unit))
		node.add_theme_constant_override("line_spacing", 0)
	if node is Label:
		(node as Label).max_lines_visible = MAX_LINES.get(String(node.name), -1)
	if node is Button:
		var focus: StyleBoxFlat = get_theme_stylebox("focus", "Button").duplicate() as StyleBoxFlat
		if focus:
			focus.set_border_width_all(ceili(FOCUS_WIDTH * _unit))
			node.add_theme_stylebox_override("focus", focus)
		else:
			node.remove_theme_stylebox_override("focus")
	if node is ScrollContainer:
		# A ScrollContainer reserves space for the bar's StyleBox, but ignores the bar's minimum
		# size.
		var track: StyleBox = get_theme_stylebox("scroll", "VScrollBar").duplicate()
		track.content_margin_left = SCROLL_BAR * _unit / 2
		track.content_margin_right = SCROLL_BAR * _unit / 2
		(node as ScrollContainer).get_v_scroll_bar().add_theme_stylebox_override("scroll", track)
	if node is Container and node.name != &"Steps":
		for gap: String in ["separation", "h_separation", "v_separation"]:
			node.add_theme_constant_override(gap, roundi(GAP * _unit))


func _fit_button(button: Button) -> void:
	var width: float = (
		_text_width(button, _font_size_for(button.name, _unit)) + BUTTON_PADDING * _unit
	)
	button.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	width = minf(maxf(width, BUTTON.x * _unit), _content_size().x * 0.9)
	button.custom_minimum_size = Vector2(width, BUTTON.y * _unit)


# Returns a side length at which each QR module covers a whole number of physical pixels.
func _qr_side() -> float:
	if _qr.texture == null:
		return 0.0
	var to_screen: Transform2D = get_viewport().get_final_transform()
	var density: float = maxf((to_screen * get_global_transform_with_canvas()).get_scale().x, 0.1)
	var modules: int = _qr.texture.get_width()
	return maxi(1, floori(QR_SIDE * _unit * density / modules)) * modules / density


func _keep_on_one_line(label: Label, width: float, min_scale: float) -> void:
	# The text is measured at the body font size, because that size is already loaded.
	var known: int = _pixels(FONT_SIZE * _unit)
	var fitting: float = 0.95 * width * known / maxf(_text_width(label, known), 1.0)
	var design: int = _font_size_for(label.name, _unit)
	_set_font_size(label, _pixels(clampf(fitting, design * min_scale, design)))


func _font_size_for(control_name: String, unit: float) -> int:
	var design: float = FONT_SIZES.get(control_name, FONT_SIZE)
	return _pixels(design * unit)


func _pixels(font_size: float) -> int:
	return maxi(MIN_FONT_SIZE, roundi(font_size))


func _set_font_size(control: Control, font_size: int) -> void:
	if control.get_meta(&"font_size", 0) != font_size:
		control.set_meta(&"font_size", font_size)
		control.add_theme_font_size_override("font_size", font_size)


func _text_width(control: Control, font_size: int) -> float:
	var text: String = control.get("text")
	var font: Font = control.get_theme_font("font")
	return font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size).x
