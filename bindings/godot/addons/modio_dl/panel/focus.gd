extends Node
## Gives the panel the focus. For a modal panel it keeps it there, and gives it back afterwards.
##
## Godot moves the focus by geometry, to controls that the panel covers too.

const DIRECTIONS: Dictionary = {
	SIDE_LEFT: Vector2.LEFT,
	SIDE_TOP: Vector2.UP,
	SIDE_RIGHT: Vector2.RIGHT,
	SIDE_BOTTOM: Vector2.DOWN,
}

var _wanted: Button
var _taken_from: Control

@onready var _panel: Control = get_parent()
@onready var _rows: Control = %Rows


func _ready() -> void:
	_rows.visibility_changed.connect(_on_visibility_changed)


func _exit_tree() -> void:
	_give_back()


# A game's menu may take the focus after the panel has opened.
func _process(_delta: float) -> void:
	if not _is_modal() or not _rows.is_visible_in_tree() or _holder_inside():
		return
	var holder: Control = get_viewport().gui_get_focus_owner()
	if holder == null or _panel.get_global_rect().has_point(_center(holder)):
		_take()


# Just before Godot moves the focus, when the layout is known.
func _input(event: InputEvent) -> void:
	var holder: Control = null if event is InputEventMouse else _holder_inside()
	if holder == null:
		return
	var ring: Array[Control] = [holder]
	if holder != _rows:
		ring.assign(_rows.find_children("*", "Button", true, false).filter(_is_showing))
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


func _take() -> void:
	# With no button the rows hold the focus, so that it cannot fall to a control behind them.
	var rows_hold_it: bool = _wanted == null and _is_modal()
	_rows.focus_mode = Control.FOCUS_ALL if rows_hold_it else Control.FOCUS_NONE
	if not _rows.is_visible_in_tree() or not (_wanted or rows_hold_it):
		return
	var holder: Control = get_viewport().gui_get_focus_owner()
	if holder and not _panel.is_ancestor_of(holder):
		_taken_from = holder
	(_rows if rows_hold_it else _wanted).grab_focus()


func _give_back() -> void:
	var is_free: bool = get_viewport().gui_get_focus_owner() == null or _holder_inside() != null
	if _is_modal() and is_free and is_instance_valid(_taken_from) and _is_showing(_taken_from):
		_taken_from.grab_focus()
	_taken_from = null


func _on_visibility_changed() -> void:
	if _rows.is_visible_in_tree():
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
