extends RefCounted
## Tells Godot where the arrow keys, the gamepad and Tab move the focus within the panel. focus.gd
## calls it just before Godot handles such an event, when the layout is known.
##
## Up, Down and Tab go through all the controls in order, so that one axis reaches everything. Left
## and Right stay in their row. Godot's own search is not used inside the panel, because it also
## finds the controls that the panel covers.


## Sets the focus neighbours of [param from]. [param controls] is everything on the page that can
## take the focus, in order. [param default_button] is where Left and Right lead from the text.
## Unless the panel [param is_modal], a move past the last control may leave the panel.
static func set_neighbors(
	from: Control, controls: Array[Control], default_button: Control, is_modal: bool
) -> void:
	var index: int = controls.find(from)
	var previous: Control = controls[index - 1] if index > 0 else null
	var next: Control = controls[index + 1] if index + 1 < controls.size() else null
	var left: Control = _next_in_row(from, -1, controls) if from is Button else default_button
	var right: Control = _next_in_row(from, 1, controls) if from is Button else default_button
	var stay: Control = from if is_modal else null
	var first: Control = controls[0] if is_modal and controls else stay
	var last: Control = controls[-1] if is_modal and controls else stay
	from.focus_neighbor_top = _path(from, previous, stay)
	from.focus_neighbor_bottom = _path(from, next, stay)
	from.focus_neighbor_left = _path(from, left, stay)
	from.focus_neighbor_right = _path(from, right, stay)
	from.focus_previous = _path(from, previous, last)
	from.focus_next = _path(from, next, first)


# If both controls are null, the path is empty, which lets Godot search the game's controls.
static func _path(from: Control, to: Control, fallback: Control) -> NodePath:
	return from.get_path_to(to if to else fallback) if to or fallback else NodePath()


# Returns the nearest control in the same row, or null. direction is -1 for left and 1 for right.
static func _next_in_row(from: Control, direction: int, controls: Array[Control]) -> Control:
	var rect: Rect2 = from.get_global_rect()
	var nearest: Control = null
	var nearest_distance: float = INF
	for other: Control in controls:
		var offset: Vector2 = other.get_global_rect().get_center() - rect.get_center()
		var distance: float = offset.x * direction
		if absf(offset.y) < rect.size.y / 2 and distance > 0 and distance < nearest_distance:
			nearest = other
			nearest_distance = distance
	return nearest
