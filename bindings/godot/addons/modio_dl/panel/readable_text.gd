extends RefCounted
## Lets the terms and the code take the focus, outlines them while they have it, and describes the
## page to screen readers. page_view.gd calls it for each page that it draws.
##
## The accessibility properties are set by name, because Godot has them only from 4.5 on.

const Layout := preload("layout.gd")

## The value of DisplayServer.LIVE_POLITE: announce a change once the screen reader falls silent.
const LIVE_POLITE: int = 1

var _rows: Control
var _terms: Control
# An invisible control over the code's label. A screen reader reads a Label's own text and ignores
# its accessible name, so the label itself cannot offer the code spelled out.
var _code: Panel = Panel.new()


func _init(rows: Control) -> void:
	_rows = rows
	_terms = _part("TermsScroll")
	_code.name = &"CodeFocus"
	_code.self_modulate = Color.TRANSPARENT
	_code.set_anchors_preset(Control.PRESET_FULL_RECT)
	_part("Code").add_child(_code)
	_make_focusable(_terms, Layout.GAP * 0.75)
	_make_focusable(_code, -Layout.GAP / 2)
	# The countdown is left out, or a screen reader would announce every second.
	for announced: Control in [_code, _part("Headline"), _part("Detail")]:
		announced.set(&"accessibility_live", LIVE_POLITE)


## Returns the control that takes the focus for the page's terms or code, or null if it has neither.
func focus_target() -> Control:
	if _part("TermsText").visible:
		return _terms
	return _code if _part("Code").visible else null


## Updates the accessible names from the texts on screen.
func describe() -> void:
	var code: String = _text_of("Code")
	var steps: Array[String] = [
		_text_of("GoTo"), _text_of("Url"), _text_of("Enter"), ", ".join(code.split(""))
	]
	_code.set(&"accessibility_name", " ".join(steps) if code else "")
	_terms.set(&"accessibility_name", _text_of("TermsText"))


# margin is how far the outline lies outside the control. The parent draws the outline, because
# a ScrollContainer would clip it.
func _make_focusable(text: Control, margin: float) -> void:
	var parent: Control = text.get_parent()
	text.focus_mode = Control.FOCUS_ALL
	parent.draw.connect(_draw_outline.bind(text, margin))
	for changed: Signal in [text.focus_entered, text.focus_exited, text.item_rect_changed]:
		changed.connect(parent.queue_redraw)


func _draw_outline(text: Control, margin: float) -> void:
	if not text.has_focus():
		return
	var layout: Layout = _part("Frame")
	var width: float = ceilf(layout.scaled(Layout.FOCUS_WIDTH))
	var rect: Rect2 = text.get_rect().grow(layout.scaled(margin) - width / 2)
	var color: Color = _part("Code").get_theme_color(&"font_color")
	text.get_parent_control().draw_rect(rect, color, false, width)


func _part(unique_name: String) -> Control:
	return _rows.get_node("%" + unique_name)


func _text_of(unique_name: String) -> String:
	return (_part(unique_name) as Label).text
