extends VBoxContainer
## Shows the text of the terms and a button for each of their links, for page_view.gd.
##
## Dragging the text scrolls it. So do Up and Down while the text has the focus.

signal link_pressed(url: String)

## How far one press of Up or Down scrolls, as a share of the view's height.
const STEP: float = 0.25
## How far holding Up or Down scrolls in a second, as a share of the view's height.
const HELD_PER_SECOND: float = 0.4

# The action that is being held to scroll: ui_up, ui_down, or empty.
var _held: StringName = &""
var _last_frame_usec: int = 0

@onready var _scroll: ScrollContainer = %TermsScroll
@onready var _links: Container = %Links


func _ready() -> void:
	_scroll.gui_input.connect(_drag)


# This runs before Godot moves the focus. Only a new press at the end of the text is left to Godot,
# so holding Down stops at the last line instead of running on to the buttons.
func _input(event: InputEvent) -> void:
	if not _scroll.has_focus():
		return
	for action: StringName in [&"ui_up", &"ui_down"]:
		if _held == action and event.is_action_released(action):
			_held = &""
		elif event.is_action_pressed(action, true):
			if _held == action or event.is_echo():
				accept_event()
			elif _can_scroll(action):
				accept_event()
				_scroll_by(action, STEP)
				_held = action


# The frame's delta is not used, because it is 0 in a game that pauses with Engine.time_scale.
func _process(_delta: float) -> void:
	var seconds: float = (Time.get_ticks_usec() - _last_frame_usec) / 1e6
	_last_frame_usec = Time.get_ticks_usec()
	if _held and _scroll.has_focus() and Input.is_action_pressed(_held):
		_scroll_by(_held, HELD_PER_SECOND * seconds * Input.get_action_strength(_held))
	else:
		_held = &""


## Scrolls to the top and replaces the link buttons. [param links] holds the page's LINK items.
func display(links: Array[Dictionary]) -> void:
	_scroll.scroll_vertical = 0
	for old: Node in _links.get_children():
		_links.remove_child(old)
		old.queue_free()
	for link: Dictionary in links:
		var button: Button = Button.new()
		button.text = link.text
		button.flat = true
		button.theme_type_variation = &"ModioLink"
		button.pressed.connect(link_pressed.emit.bind(link.url))
		_links.add_child(button)


# Godot scrolls by dragging only on a touchscreen, but a VR controller's ray arrives as a mouse.
func _drag(event: InputEvent) -> void:
	var motion: InputEventMouseMotion = event as InputEventMouseMotion
	if motion and motion.button_mask & MOUSE_BUTTON_MASK_LEFT:
		_scroll.get_v_scroll_bar().value -= motion.relative.y
		accept_event()


func _can_scroll(action: StringName) -> bool:
	var bar: VScrollBar = _scroll.get_v_scroll_bar()
	return bar.value > 0 if action == &"ui_up" else bar.value < bar.max_value - bar.page - 1


func _scroll_by(action: StringName, heights: float) -> void:
	var pixels: float = heights * _scroll.size.y
	_scroll.get_v_scroll_bar().value += -pixels if action == &"ui_up" else pixels
