extends "input_support.gd"
## Tests the panel among the things that real games have: text fields, dialogs, wrist menus, tweens,
## a stopped clock and screen readers.


## A pause menu that takes the focus, blocks the mouse, and reads Back after everything else.
class Dialog:
	extends ColorRect

	var ok: Button = Button.new()
	var heard: String = ""
	var takes_focus: bool = true

	func _ready() -> void:
		size = get_viewport_rect().size
		ok.position = size / 2
		ok.pressed.connect(func() -> void: heard += "ok ")
		add_child(ok)
		if takes_focus:
			ok.grab_focus()

	func _unhandled_input(event: InputEvent) -> void:
		heard += "back " if event.is_action_pressed(&"ui_cancel") else ""


## Shows the panel from _input, so that the panel receives the rest of the same press.
class Opener:
	extends Node

	var target: Control

	func _input(event: InputEvent) -> void:
		if event.is_action_pressed(&"ui_accept"):
			target.show()


func test_the_press_that_shows_a_hidden_panel_presses_nothing_in_it() -> void:
	await open_the_terms(false)
	var opener: Opener = Opener.new()
	opener.target = panel
	menu.add_child(opener)
	for page: Array in [["Agree", "Agree"], ["Retry", "Retry"]]:
		part(str(page[0])).grab_focus()
		panel.hide()
		tap(KEY_ENTER)
		tap(KEY_ENTER)
		await settle()
		check([text_of(str(page[0])), part(str(page[0])).get("button_pressed")], [page[1], false])
		pressed_at = Time.get_ticks_msec()
		await press(JOY_BUTTON_B)


func test_a_panel_that_is_not_modal_leaves_a_text_field_alone() -> void:
	new_game()
	var row: HBoxContainer = HBoxContainer.new()
	var field: LineEdit = LineEdit.new()
	row.size = root.size
	game.add_child(row)
	row.add_child(field)
	await open_the_terms_in(row, false)
	move_mouse(center_of(part("Agree")))
	check(focused(), "Agree")
	field.grab_focus()
	await settle()
	for control: String in ["Cancel", "Agree"]:
		move_mouse(center_of(part(control)))
	tap(KEY_SPACE)
	check([field.has_focus(), field.text], [true, " "])
	await check_terms_are_unanswered()
	# A new page does not interrupt the typing either.
	part("Agree").emit_signal("pressed")
	await shows("Countdown", "Expires in")
	check(field.has_focus(), true)


func test_a_dialog_above_the_panel_keeps_the_focus_and_back() -> void:
	for placement: String in ["a higher layer", "a higher z_index", "later in the tree"]:
		await open_the_terms(false)
		tap(KEY_RIGHT)
		# The menu has a shortcut for Back, which would come before the dialog.
		menu.free()
		var parent: Node = CanvasLayer.new() if placement == "a higher layer" else Node.new()
		var dialog: Dialog = Dialog.new()
		dialog.z_index = int(placement == "a higher z_index")
		parent.add_child(dialog)
		game.add_child(parent)
		if placement != "later in the tree":
			game.move_child(parent, 0)
		await settle()
		move_mouse(center_of(part("Cancel")))
		tap(KEY_ENTER)
		tap(KEY_ESCAPE)
		check([placement, dialog.heard], [placement, "ok back "])
		# Godot sends clicks by tree order, and ignores z_index.
		if placement != "a higher z_index":
			click(dialog.ok)
			check(dialog.heard, "ok back ok ")
		await check_terms_are_unanswered()
		panel.start()
		await shows("Agree", "Agree")
		check(dialog.ok.has_focus(), true)
		dialog.hide()
		await settle()
		check(focused(), "TermsScroll")


func test_a_dialog_that_takes_no_focus_still_shields_the_panel() -> void:
	for clears_focus: bool in [false, true]:
		await open_the_terms(false)
		menu.free()
		tap(KEY_RIGHT)
		var dialog: Dialog = Dialog.new()
		dialog.takes_focus = false
		game.add_child(dialog)
		if clears_focus:
			root.gui_release_focus()
		await settle()
		tap(KEY_ENTER)
		tap(KEY_ESCAPE)
		await check_terms_are_unanswered()
		check([dialog.heard, focused()], ["back ", ""])
		# A closing dialog returns the focus to where it found it, and the player presses twice.
		dialog.free()
		part("Agree").grab_focus()
		await settle()
		tap(KEY_ENTER)
		await check_terms_are_unanswered()
		check(focused(), "TermsScroll")


func test_an_overlay_and_a_hud_are_not_dialogs() -> void:
	await open_the_terms(false)
	var layer: CanvasLayer = CanvasLayer.new()
	var hud: Control = Control.new()
	var click_through_hud: Panel = Panel.new()
	click_through_hud.mouse_filter = Control.MOUSE_FILTER_IGNORE
	hud.add_child(Button.new())
	click_through_hud.add_child(Button.new())
	for overlay: Control in [ColorRect.new(), hud, click_through_hud]:
		overlay.size = root.size
		layer.add_child(overlay)
	game.add_child(layer)
	tap(KEY_RIGHT)
	tap(KEY_ENTER)
	await shows("Countdown", "Expires in")


func test_a_modal_panel_takes_the_focus_back_from_a_menu_behind_it() -> void:
	new_game()
	var layer: CanvasLayer = CanvasLayer.new()
	game.add_child(layer)
	game.move_child(layer, 0)
	await open_the_terms_in(layer)
	menu.opener.grab_focus()
	await settle()
	check(focused(), "TermsScroll")


func test_a_wrist_menu_on_another_3d_screen_works() -> void:
	await open_the_terms()
	var wrist: Screen3D = Screen3D.new()
	var dialog: Dialog = Dialog.new()
	game.add_child(wrist)
	wrist.viewport.add_child(dialog)
	part("TermsScroll").grab_focus()
	wrist.point(center_of(dialog.ok))
	wrist.click_button(true)
	await settle()
	wrist.click_button(false)
	tap(KEY_ESCAPE)
	check(dialog.heard, "ok back ")
	await check_terms_are_unanswered()
	screen.point(center_of(part("Cancel")))
	check(focused(), "Cancel")
	dialog.ok.grab_focus()
	wrist.hide()
	await settle()
	check(focused(), "TermsScroll")


func test_the_panel_appears_while_the_game_tweens_a_style_box() -> void:
	new_game()
	var style: StyleBoxFlat = StyleBoxFlat.new()
	menu.size = root.size
	menu.theme = Theme.new()
	menu.theme.set_stylebox(&"panel", &"Panel", style)
	var tween: Tween = menu.create_tween().set_loops()
	tween.tween_property(style, "bg_color", Color.RED, 1).from(Color.BLUE)
	await open_the_terms_in(menu)
	check(tween.is_running(), true)


func test_holding_down_scrolls_while_the_games_clock_is_stopped() -> void:
	await open_the_terms()
	Engine.time_scale = 0
	key(KEY_DOWN, true)
	await until(func() -> bool: return terms_bar().value > terms_bar().page / 2)
	key(KEY_DOWN, false)
	Engine.time_scale = 1


func test_the_panel_can_be_reparented() -> void:
	await open_the_terms(false)
	for parent: Node in [screen.viewport, game]:
		panel.reparent(parent)
		await settle()
		check(focused(), "TermsScroll")
	await shows("Agree", "Agree")
	await press(JOY_BUTTON_B)
	check(text_of("Headline"), "Cancelled")


func test_a_screen_reader_gets_the_terms_the_spelled_code_and_errors() -> void:
	new_game()
	open(consent_config("wait"), game)
	await shows("Agree", "Agree")
	check(root.gui_get_focus_owner().accessibility_name, text_of("TermsText"))
	open(config_playing("reset:2000,wait"), game)
	var previous_code: String = ""
	for code_number: int in 2:
		await until(func() -> bool: return text_of("Code") not in ["", previous_code])
		previous_code = text_of("Code")
		var code: Control = root.gui_get_focus_owner()
		var name: String = code.accessibility_name
		check(text_of("Url") in name, true)
		check(name.ends_with(", ".join(previous_code.split(""))), true)
		check(code.accessibility_live, DisplayServer.LIVE_POLITE)
		var countdown: String = text_of("Countdown")
		await until(func() -> bool: return text_of("Countdown") != countdown)
		check(code.accessibility_name in [name, ""], true)
	check(part("Detail").accessibility_live, DisplayServer.LIVE_POLITE)
	check(part("Countdown").accessibility_live, DisplayServer.LIVE_OFF)
