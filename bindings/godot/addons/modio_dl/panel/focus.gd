extends Node
## Decides which control of [ModioLoginPanel] has the focus.
##
## A page with terms or a code opens with the focus on that text. Confirm (ui_accept, or the
## gamepad's A) does nothing there, so a stray press cannot agree to the terms. Any other page opens
## with the focus on its default button. A pointer (the mouse, or a VR controller's ray) moves the
## focus only by moving onto a control.
##
## A modal panel takes the focus from the controls behind it, and gives it back when it is hidden or
## freed. It leaves the focus with a dialog above it, or with a menu on another 3D screen (a
## SubViewport that is shown on a surface in the 3D world).

## Emitted when the panel becomes visible to the player: at first, after being hidden, and after a
## dialog above it has closed.
signal shown

const Navigation := preload("navigation.gd")
const Stacking := preload("stacking.gd")

# The terms or the code, or null on a page that has neither.
var _text: Control
# The button that the page names as its focus, or null on a page that has no button.
var _default_button: Button
# The game's control that gets the focus back.
var _previously_focused: Control
# The dialog that covered the panel at the last search, or null. It may have been freed since.
var _dialog: Control
var _is_under_dialog: bool = false
# Whether the focus was in the panel on the previous frame.
var _had_focus: bool = false
# The last result of update_shown().
var _was_shown: bool = false
# True from when the panel is shown or started until it first takes the focus.
var _is_opening: bool = true
# True from leaving the tree until the next frame in it. During reparent(), the panel's controls
# enter the tree one at a time, and those that are still outside cannot take the focus.
var _is_detached: bool = false
var _frames_without_focus: int = 0
# The last position of the mouse or the ray, in the viewport's coordinates.
var _pointer: Vector2 = Vector2.INF

@onready var _panel: Control = get_parent()
@onready var _frame: Control = %Frame
@onready var _rows: Control = %Rows


func _ready() -> void:
	_frame.visibility_changed.connect(update_shown)
	_rows.visibility_changed.connect(_focus_page)


func _exit_tree() -> void:
	_is_detached = true
	_was_shown = false
	_give_back()


# A modal panel takes the focus back if a control behind it grabs the focus, or if nothing has it.
# In the second case it waits a frame, because a dialog may clear the focus before taking it.
func _process(_delta: float) -> void:
	_is_detached = false
	if update_shown():
		_watch_for_dialog()
	if not _was_shown or not _is_modal() or _is_under_dialog or focused_control():
		_frames_without_focus = 0
		return
	var focused: Control = Stacking.focus_owner(get_window())
	_frames_without_focus = 0 if focused else _frames_without_focus + 1
	if _frames_without_focus > 1 or _is_focus_at([Stacking.Place.BEHIND]):
		_focus_page()


func _input(event: InputEvent) -> void:
	if not update_shown():
		return
	if event is InputEventMouseMotion:
		_follow_pointer(event as InputEventMouseMotion)
	elif focused_control():
		Navigation.set_neighbors(focused_control(), _controls(), _default_button, _is_modal())


## Lets the next page take the focus as the panel's first page does. start() calls it.
func reopen() -> void:
	_is_opening = true


## Moves the focus for a new page. Either argument is null if the page has no such control.
func set_page(text: Control, default_button: Button) -> void:
	_text = text
	_default_button = default_button
	_focus_page()


## Returns whether the player can see the panel, and takes the focus or gives it back if that has
## changed. Callers poll it, because no signal tells a SubViewport that its 3D screen was hidden.
func update_shown() -> bool:
	if _was_shown != (not _is_detached and Stacking.is_shown(_frame)):
		_was_shown = not _was_shown
		if _was_shown:
			_start_over()
		else:
			_give_back()
	return _was_shown


## Returns whether Back is meant for the panel, rather than for a dialog or a menu of the game.
func accepts_back() -> bool:
	if not update_shown() or _is_focus_at([Stacking.Place.ABOVE]) or yield_to_dialog():
		return false
	return not (_is_modal() and _is_focus_at([Stacking.Place.SEPARATE]))


## Returns whether a dialog covers the panel, and gives up the focus if one does. Not every dialog
## takes the focus, so the panel calls this before it acts on confirm or Back.
func yield_to_dialog() -> bool:
	var dialog: Control = Stacking.find_dialog_over(_panel)
	if dialog:
		_dialog = dialog
		_is_under_dialog = true
		if focused_control():
			get_viewport().gui_release_focus()
	return dialog != null


## Returns the panel's control that has the focus, or null if the focus is not in the panel.
func focused_control() -> Control:
	var focused: Control = get_viewport().gui_get_focus_owner()
	return focused if focused and _panel.is_ancestor_of(focused) else null


## Returns the button, link or text at a position in the viewport, or null. It is also null while
## the pointer is over a control of the game that covers the panel.
func control_at(position: Vector2) -> Control:
	var hovered: Control = get_viewport().gui_get_hovered_control()
	if hovered and hovered != _panel and not _panel.is_ancestor_of(hovered):
		return null
	var point: Vector2 = _panel.get_canvas_transform().affine_inverse() * position
	for control: Control in _controls():
		# A link may be scrolled out of its ScrollContainer, which is its grandparent.
		var bounds: Rect2 = control.get_parent_control().get_parent_control().get_global_rect()
		if control.get_global_rect().intersection(bounds).has_point(point):
			return control
	return null


func _start_over() -> void:
	_is_under_dialog = false
	_is_opening = true
	_focus_page()
	shown.emit()


# Looks for a dialog when the panel has just lost the focus. When the dialog closes, it may hand the
# focus back to Agree, so the panel starts over to keep a double press from agreeing.
func _watch_for_dialog() -> void:
	if _is_under_dialog:
		if not (is_instance_valid(_dialog) and Stacking.covers_middle(_dialog, _panel)):
			_start_over()
	elif _had_focus and not focused_control():
		yield_to_dialog()
	_had_focus = focused_control() != null


# Gives the focus to the control that the page opens with, if the panel may take the focus.
func _focus_page() -> void:
	if not _was_shown or not _may_take_focus():
		return
	var target: Control = _text if _text else _default_button
	if not _rows.visible:
		target = null
	# On a page with no button the frame holds the focus, so that no control behind it can get it.
	var uses_frame: bool = target == null and _is_modal()
	_frame.focus_mode = Control.FOCUS_ALL if uses_frame else Control.FOCUS_NONE
	if target or uses_frame:
		_grab(_frame if uses_frame else target)


func _may_take_focus() -> bool:
	if _is_under_dialog or _is_focus_at([Stacking.Place.ABOVE]):
		return false
	if _is_opening:
		return true
	if _is_modal():
		return not _is_focus_at([Stacking.Place.SEPARATE])
	return not _is_focus_at(Stacking.Place.values())


# Both positions are tested against the current layout. So a button that a new page puts under a
# resting mouse, or under a trembling ray, does not get the focus.
func _follow_pointer(motion: InputEventMouseMotion) -> void:
	var before: Vector2 = _pointer if _pointer.is_finite() else motion.position - motion.relative
	_pointer = motion.position
	var target: Control = control_at(_pointer)
	if target == null or target == control_at(before):
		return
	var is_covered: bool = _is_under_dialog or _is_focus_at([Stacking.Place.ABOVE])
	if focused_control() or (_is_modal() and not is_covered):
		_grab(target)


func _grab(control: Control) -> void:
	if not _can_have_focus(control):
		return
	var focused: Control = Stacking.focus_owner(get_window())
	if focused and not _panel.is_ancestor_of(focused):
		_previously_focused = focused
	_is_opening = false
	control.grab_focus()


func _give_back() -> void:
	if focused_control():
		get_viewport().gui_release_focus()
	var can_return: bool = (
		is_instance_valid(_previously_focused)
		and Stacking.is_shown(_previously_focused)
		and _can_have_focus(_previously_focused)
	)
	if _is_modal() and can_return and Stacking.focus_owner(get_window()) == null:
		_previously_focused.grab_focus()
	_previously_focused = null


# Some pause menus turn off the focus of every other control while they are open.
func _can_have_focus(control: Control) -> bool:
	return control.focus_mode != Control.FOCUS_NONE


# Returns whether a control of the game has the focus, and is at one of these Stacking.Place values.
func _is_focus_at(places: Array) -> bool:
	var focused: Control = Stacking.focus_owner(get_window())
	if focused == null or _panel.is_ancestor_of(focused):
		return false
	return Stacking.place_of(focused, _panel) in places


# Returns the page's text, links and buttons, in reading order.
func _controls() -> Array[Control]:
	var controls: Array[Control] = []
	if _text and _text.is_visible_in_tree():
		controls.append(_text)
	for button: Button in _rows.find_children("*", "Button", true, false):
		if button.is_visible_in_tree():
			controls.append(button)
	return controls


func _is_modal() -> bool:
	return _panel.get("modal")
