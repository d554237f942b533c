extends SceneTree
## Measures the panel's longest frame, from opening to sign-in, for `cargo xtask bench`.
##
## The arguments are a language and either "panel" or "labels". The "panel" run records the texts
## and font sizes of its pages. The "labels" run is the baseline: in another process, it shows the
## same texts as plain labels.

const PANEL: PackedScene = preload("res://addons/modio_dl/modio_login_panel.tscn")
const NOTES: String = "user://pages.var"
## Enough frames for a layout to stop changing.
const FRAMES_PER_PAGE: int = 10

var _frames: Array[int] = []
var _frame_began: int = 0


func _initialize() -> void:
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	TranslationServer.set_locale(arguments[0])
	OS.low_processor_usage_mode_sleep_usec = 0
	root.size = Vector2i(1152, 648)
	await _pass_frames(FRAMES_PER_PAGE)
	_frames.clear()
	await call("_show_" + arguments[1])
	print("%s_%s %d" % [arguments[1], arguments[0], _frames.max() * 1000])
	quit()


func _pass_frames(count: int) -> void:
	for frame: int in count:
		await process_frame
		_frames.append(Time.get_ticks_usec() - _frame_began)
		# This pause is not timed. It leaves the processor to the worker and the simulator.
		OS.delay_msec(1)
		_frame_began = Time.get_ticks_usec()


func _show_panel() -> void:
	var panel: ModioLoginPanel = PANEL.instantiate()
	panel.config.game_id = 3
	panel.config.gateway_url = "ws://localhost:%s/?play=approve:300" % OS.get_environment("PORT")
	panel.config.api_url = "http://localhost:%s/v1" % OS.get_environment("PORT")
	panel.config.api_key = "key"
	panel.config.ask_consent = true
	root.add_child(panel)
	var pages: Array = []
	while pages.is_empty() or not _shows(panel, "Continue"):
		await _pass_frames(1)
		var words: Array = _words_of(panel)
		if words and (pages.is_empty() or words != pages[-1]):
			pages.append(words)
		_frame_began = Time.get_ticks_usec()
		if _shows(panel, "Agree"):
			# The press is repeated, because the library ignores it for the terms' first 0.4 s.
			(panel.get_node("%Agree") as Button).pressed.emit()
	await _pass_frames(FRAMES_PER_PAGE)
	FileAccess.open(NOTES, FileAccess.WRITE).store_var(pages)


func _shows(panel: Control, unique_name: String) -> bool:
	return (panel.get_node("%" + unique_name) as Control).is_visible_in_tree()


func _words_of(panel: Control) -> Array:
	var words: Array = []
	for control: Control in panel.find_children("*", "Control", true, false):
		if (control is Label or control is Button) and control.is_visible_in_tree():
			words.append([control.get("text"), control.get_theme_font_size("font_size")])
	return words


func _show_labels() -> void:
	var pages: Array = FileAccess.open(NOTES, FileAccess.READ).get_var()
	_frame_began = Time.get_ticks_usec()
	for page: Array in pages:
		var rows: VBoxContainer = VBoxContainer.new()
		rows.size = root.size
		root.add_child(rows)
		for words: Array in page:
			var label: Label = Label.new()
			var font_size: int = words[1]
			label.add_theme_font_size_override("font_size", font_size)
			rows.add_child(label)
			# The text is set last, or the label could shape it at the default font size first.
			label.text = words[0]
		await _pass_frames(FRAMES_PER_PAGE)
		rows.free()
