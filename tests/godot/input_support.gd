extends "panel_support.gd"
## The base class of the tests that put the panel into a mock game, and send it keys and clicks.

const Menu: GDScript = preload("game_menu.gd")
const Screen3D: GDScript = preload("screen_3d.gd")

## The parent of everything that a test adds. new_game() replaces it.
var game: Node
var menu: Menu
var screen: Screen3D
var mouse_at: Vector2


## Starts an empty game, with a menu in the window and a 3D screen.
func new_game() -> void:
	if game:
		game.free()
	root.size = Vector2i(1152, 648)
	game = Node.new()
	menu = Menu.new()
	screen = Screen3D.new()
	root.add_child(game)
	game.add_child(menu)
	game.add_child(screen)


## Opens a panel with long terms in a new game, and waits until a press would count.
func open_the_terms(is_3d: bool = true) -> void:
	new_game()
	await open_the_terms_in(screen.viewport if is_3d else game)


func open_the_terms_in(parent: Node, is_modal: bool = true) -> void:
	var config: ModioLoginConfig = consent_config("wait")
	config.api_url += "?terms=long"
	open(config, parent)
	panel.modal = is_modal
	panel.open_url = func(_url: String) -> void: push_error("a link was opened")
	await shows("Agree", "Agree")
	await await_debounce()


## Fails if Agree or Decline was pressed. Either one takes the terms down at once.
func check_terms_are_unanswered() -> void:
	await settle()
	check(text_of("Agree"), "Agree")


## Returns the name of the panel's focused control, the text of a link, or "" for no focus.
func focused() -> String:
	var control: Control = panel.get_viewport().gui_get_focus_owner()
	if control == null or not panel.is_ancestor_of(control):
		return ""
	return control.get("text") if control.get_parent() == part("Links") else String(control.name)


func terms_bar() -> VScrollBar:
	return (part("TermsScroll") as ScrollContainer).get_v_scroll_bar()


func center_of(control: Control) -> Vector2:
	return control.get_global_rect().get_center()


func key(code: Key, pressed: bool, echo: bool = false, shift: bool = false) -> void:
	var event: InputEventKey = InputEventKey.new()
	event.keycode = code
	event.unicode = code if code == KEY_SPACE else 0
	event.pressed = pressed
	event.echo = echo
	event.shift_pressed = shift
	send(event)


func tap(code: Key, shift: bool = false) -> void:
	key(code, true, false, shift)
	key(code, false, false, shift)


func tilt_stick(down: float) -> void:
	var event: InputEventJoypadMotion = InputEventJoypadMotion.new()
	event.axis = JOY_AXIS_LEFT_Y
	event.axis_value = down
	send(event)


func move_mouse(to: Vector2) -> void:
	var event: InputEventMouseMotion = InputEventMouseMotion.new()
	event.position = to
	event.relative = to - mouse_at
	mouse_at = to
	send(event)


func click(control: Control) -> void:
	move_mouse(center_of(control))
	for pressed: bool in [true, false]:
		var event: InputEventMouseButton = InputEventMouseButton.new()
		event.position = mouse_at
		event.button_index = MOUSE_BUTTON_LEFT
		event.pressed = pressed
		send(event)


func send(event: InputEvent) -> void:
	Input.parse_input_event(event)
	Input.flush_buffered_events()
