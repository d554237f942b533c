extends Node
## Gives the focus to what is pointed at, or else to the page's button. For a modal panel it keeps
## it inside, and gives it back afterwards. A panel that nobody can see has none.
##
## Godot moves the focus by geometry, to controls that the panel covers too.

const MOVES: Array[StringName] = [&"ui_left", &"ui_up", &"ui_right", &"ui_down", &"ui_focus_next"]
const DIRECTIONS: Dictionary = {
	SIDE_LEFT: Vector2.LEFT,
	SIDE_TOP: Vector2.UP,
	SIDE_RIGHT: Vector2.RIGHT,
	SIDE_BOTTOM: Vector2.DOWN,
}

var _wanted: Button
var _taken_from: Control
var _was_seen: bool = false
# Where a mouse or a ray last was, until the player moves the focus in another way.
var _pointer: Vector2 = Vector2.INF

@onready var _panel: Control = get_parent()
@onready var _frame: Control = %Frame
@onready var _rows: Control = %Rows


func _ready() -> void:
	_frame.visibility_changed.connect(_follow_visibility)
	_rows.visibility_changed.connect(_take)


func _exit_tree() -> void:
	_was_seen = false
	_give_back()


# A game's menu may take the focus after the panel has opened.
func _process(_delta: float) -> void:
	_follow_visibility()
	_follow_pointer()
	if not _is_modal() or not _was_seen or _holder_inside():
		return
	var holder: Control = get_viewport().gui_get_focus_owner()
	if holder == null or _panel.get_global_rect().has_point(_center(holder)):
		_take()


# Just before Godot presses or moves the focus, when the layout is known.
func _input(event: InputEvent) -> void:
	_follow_visibility()
	if event is InputEventMouse:
		_pointer = (event as InputEventMouse).position
		if _frame.is_visible_in_tree() and not _was_seen:
			get_viewport().set_input_as_handled()
	elif MOVES.any(event.is_action_pressed):
		_pointer = Vector2.INF
	_follow_pointer()
	var holder: Control = null if event is InputEventMouse else _holder_inside()
	if holder == null:
		return
	var ring: Array[Control] = _buttons()
	if holder not in ring:
		ring = [holder]
	var at: int = ring.find(holder)
	holder.focus_next = _path(holder, ring[(at + 1) % ring.size()])
	holder.focus_previous = _path(holder, ring[at - 1])
	for side: Side in DIRECTIONS:
		var direction: Vector2 = DIRECTIONS[side]
		holder.set_focus_neighbor(side, _path(holder, _nearest(holder, direction, ring)))


## Null for a page with no button.
func move_to(button: Button) -> void:
	_wanted = button
	_take()


## Unlike is_visible_in_tree, it looks beyond a SubViewport, as to a hidden 3D screen.
func is_seen() -> bool:
	var node: Node = _frame
	while node and not node is Window:
		if node.has_method(&"is_visible_in_tree"):
			if not node.call(&"is_visible_in_tree"):
				return false
			node = node.get_viewport()
		node = null if node is Window else node.get_parent()
	return true


func _take() -> void:
	var button: Button = _wanted if _rows.visible else null
	# With no button the frame holds the focus, so that it cannot fall to a control behind it.
	var frame_holds_it: bool = button == null and _is_modal()
	_frame.focus_mode = Control.FOCUS_ALL if frame_holds_it else Control.FOCUS_NONE
	if (button or frame_holds_it) and is_seen():
		_grab(_frame if frame_holds_it else button)


func _grab(control: Control) -> void:
	for viewport: Viewport in [get_window(), get_viewport()]:
		var holder: Control = viewport.gui_get_focus_owner()
		if holder and not _panel.is_ancestor_of(holder):
			_taken_from = holder
	control.grab_focus()


# By position, since a new page can put another button under a pointer that rests.
func _follow_pointer() -> void:
	var hovered: Control = get_viewport().gui_get_hovered_control()
	var is_covered: bool = hovered and hovered != _panel and not _panel.is_ancestor_of(hovered)
	if not _was_seen or not _pointer.is_finite() or is_covered:
		return
	var at: Vector2 = _panel.get_canvas_transform().affine_inverse() * _pointer
	for button: Control in _buttons():
		# A link may be scrolled out of its view.
		var view: Control = button.get_parent_control().get_parent_control()
		if button.get_global_rect().intersection(view.get_global_rect()).has_point(at):
			_grab(button)


func _buttons() -> Array[Control]:
	var buttons: Array[Control] = []
	buttons.assign(_rows.find_children("*", "Button", true, false).filter(_is_showing))
	return buttons


func _give_back() -> void:
	var is_free: bool = get_viewport().gui_get_focus_owner() == null or _holder_inside() != null
	if _is_modal() and is_free and is_instance_valid(_taken_from) and _is_showing(_taken_from):
		_taken_from.grab_focus()
	elif _holder_inside():
		get_viewport().gui_release_focus()
	_taken_from = null


func _follow_visibility() -> void:
	if is_seen() == _was_seen:
		return
	_was_seen = not _was_seen
	_pointer = Vector2.INF
	if _was_seen:
		_take()
	else:
		_give_back()


func _is_modal() -> bool:
	return _panel.get("modal")


func _is_showing(control: Control) -> bool:
	return control.is_inside_tree() and control.is_visible_in_tree()


func _holder_inside() -> Control:
	var holder: Control = get_viewport().gui_get_focus_owner()
	return holder if holder and _panel.is_ancestor_of(holder) else null


# An empty path leaves the choice to Godot.
func _path(from: Control, to: Control) -> NodePath:
	return from.get_path_to(to) if _is_modal() else NodePath()


func _center(control: Control) -> Vector2:
	return control.get_global_rect().get_center()


# Left and right stay in the row, and up and down leave it.
func _nearest(from: Control, direction: Vector2, among: Array[Control]) -> Control:
	var nearest: Control = from
	var least: float = INF
	for other: Control in among:
		var offset: Vector2 = _center(other) - _center(from)
		var is_in_row: bool = absf(offset.y) < from.get_global_rect().size.y / 2
		if (
			offset.dot(direction) > 0
			and is_in_row == (direction.y == 0)
			and offset.length() < least
		):
			nearest = other
			least = offset.length()
	return nearest
