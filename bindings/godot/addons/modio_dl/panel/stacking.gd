extends RefCounted
## Tells focus.gd where the game's controls are in relation to the panel, across CanvasLayers and
## SubViewports.

enum Place {
	## The panel covers the control, at least in part.
	BEHIND,
	## The two do not overlap.
	BESIDE,
	## The control covers a part of the panel.
	ABOVE,
	## The control is on another 3D screen, or on a higher CanvasLayer without overlapping the panel.
	SEPARATE,
}

## The classes that a game uses for the background of a dialog.
const BACKGROUNDS: Array[String] = [
	"Panel", "PanelContainer", "ColorRect", "NinePatchRect", "TextureRect"
]


## Like is_visible_in_tree, but also false if the control is in a SubViewport whose parent is
## hidden, such as a hidden 3D screen.
static func is_shown(control: Control) -> bool:
	if not control.is_inside_tree():
		return false
	for node: Node in _hosts_of(control):
		if node.has_method(&"is_visible_in_tree") and not node.call(&"is_visible_in_tree"):
			return false
	return true


## Returns the visible control that has the focus in [param window], or null. A window and all of
## its SubViewports share one focus, but each viewport reports only its own controls.
static func focus_owner(window: Window) -> Control:
	for viewport: Viewport in window.get_tree().get_nodes_in_group(&"_viewports"):
		var focused: Control = viewport.gui_get_focus_owner()
		if focused and focused.get_window() == window and is_shown(focused):
			return focused
	return null


## Returns where [param control] is in relation to [param panel]. The two are compared in the
## innermost viewport that shows them both.
static func place_of(control: Control, panel: Control) -> Place:
	for panel_host: Node in _hosts_of(panel):
		for host: Node in _hosts_of(control):
			if host.get_viewport() != panel_host.get_viewport():
				continue
			if not panel_host is Control:
				return Place.SEPARATE
			if not host is Control:
				return Place.BEHIND
			return _place_in_viewport(host as Control, panel_host as Control)
	return Place.SEPARATE


## Returns a dialog that covers the middle of [param panel], or null. A dialog is a background that
## blocks the mouse and has a button in it, so a shader overlay or a HUD does not count. This
## searches the whole viewport, so do not call it on every frame.
static func find_dialog_over(panel: Control) -> Control:
	for button: Control in panel.get_viewport().find_children("*", "BaseButton", true, false):
		if not button.is_visible_in_tree() or panel.is_ancestor_of(button):
			continue
		var ancestor: Control = button.get_parent_control()
		while ancestor and not ancestor.is_ancestor_of(panel):
			var blocks_mouse: bool = ancestor.mouse_filter != Control.MOUSE_FILTER_IGNORE
			if (
				blocks_mouse
				and BACKGROUNDS.any(ancestor.is_class)
				and covers_middle(ancestor, panel)
			):
				return ancestor
			ancestor = ancestor.get_parent_control()
	return null


## Returns whether [param control] is drawn over the middle of [param panel].
static func covers_middle(control: Control, panel: Control) -> bool:
	if not is_shown(control) or control.get_viewport() != panel.get_viewport():
		return false
	var middle: Vector2 = _rect_of(panel).get_center()
	return _rect_of(control).has_point(middle) and place_of(control, panel) == Place.ABOVE


static func _place_in_viewport(control: Control, panel: Control) -> Place:
	var control_depth: Vector2i = _depth_of(control)
	var panel_depth: Vector2i = _depth_of(panel)
	if not _rect_of(control).intersects(_rect_of(panel)):
		return Place.SEPARATE if control_depth.x > panel_depth.x else Place.BESIDE
	if control_depth == panel_depth:
		return Place.ABOVE if control.is_greater_than(panel) else Place.BEHIND
	return Place.ABOVE if control_depth > panel_depth else Place.BEHIND


# Returns the control, then the parent of its SubViewport, and so on outwards to the window.
static func _hosts_of(control: Control) -> Array[Node]:
	var hosts: Array[Node] = [control]
	while hosts[-1].get_viewport() is SubViewport:
		hosts.append(hosts[-1].get_viewport().get_parent())
	return hosts


# Returns the control's CanvasLayer number as x, and its absolute z_index as y.
static func _depth_of(control: Control) -> Vector2i:
	var z_index: int = 0
	var item: CanvasItem = control
	while item:
		z_index += item.z_index
		item = item.get_parent() as CanvasItem if item.z_as_relative else null
	var node: Node = control
	while not (node is CanvasLayer or node is Viewport):
		node = node.get_parent()
	return Vector2i((node as CanvasLayer).layer if node is CanvasLayer else 0, z_index)


static func _rect_of(control: Control) -> Rect2:
	return control.get_global_transform_with_canvas() * Rect2(Vector2.ZERO, control.size)
