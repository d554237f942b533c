extends VBoxContainer
## The text of the terms, which a drag, up and down scroll, and a button for each of their links.

signal link_pressed(url: String)

const LINK_COLOR: Color = Color(0.35, 0.82, 0.9)
## In heights of the view.
const STEP: float = 0.25
const HELD_PER_SECOND: float = 0.4

var _held: StringName = &""

@onready var _scroll: ScrollContainer = %TermsScroll
@onready var _links: Container = %Links


func _ready() -> void:
	_scroll.gui_input.connect(_drag)


# Before the focus moves, which it then does only at either end of the text.
func _input(event: InputEvent) -> void:
	for action: StringName in [&"ui_up", &"ui_down"]:
		if _has_focus() and event.is_action_pressed(action, true) and _can_scroll(action):
			accept_event()
			if _held != action:
				_scroll_by(action, STEP)
			_held = action


func _process(delta: float) -> void:
	if _held and Input.is_action_pressed(_held):
		_scroll_by(_held, HELD_PER_SECOND * delta * Input.get_action_strength(_held))
	else:
		_held = &""


func display(links: Array[Dictionary]) -> void:
	_scroll.scroll_vertical = 0
	for old: Node in _links.get_children():
		_links.remove_child(old)
		old.queue_free()
	for link: Dictionary in links:
		var button: Button = Button.new()
		button.text = link.text
		button.flat = true
		for state: String in ["font_color", "font_focus_color", "font_hover_color"]:
			button.add_theme_color_override(state, LINK_COLOR)
		button.pressed.connect(link_pressed.emit.bind(link.url))
		_links.add_child(button)


# A ray is a mouse, whose drag Godot takes only where there is a touchscreen. This replaces that.
func _drag(event: InputEvent) -> void:
	var motion: InputEventMouseMotion = event as InputEventMouseMotion
	if motion and motion.button_mask & MOUSE_BUTTON_MASK_LEFT:
		_scroll.get_v_scroll_bar().value -= motion.relative.y
		accept_event()


func _has_focus() -> bool:
	var holder: Control = get_viewport().gui_get_focus_owner()
	return is_visible_in_tree() and holder and owner.is_ancestor_of(holder)


func _can_scroll(action: StringName) -> bool:
	var bar: VScrollBar = _scroll.get_v_scroll_bar()
	return bar.value > 0 if action == &"ui_up" else bar.value < bar.max_value - bar.page - 1


func _scroll_by(action: StringName, heights: float) -> void:
	var pixels: float = heights * _scroll.size.y
	_scroll.get_v_scroll_bar().value += -pixels if action == &"ui_up" else pixels
