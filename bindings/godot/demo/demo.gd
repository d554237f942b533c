extends Node
## The demo: a login panel that signs in against the simulator. Start that with --port 8765.

const PANEL: PackedScene = preload("res://addons/modio_dl/modio_login_panel.tscn")


func _ready() -> void:
	var panel: ModioLoginPanel = PANEL.instantiate()
	panel.config.game_id = 3
	panel.config.api_key = "simulated"
	panel.config.ask_consent = true
	panel.config.remember = true
	# Without these two lines the panel uses the real mod.io.
	panel.config.gateway_url = "ws://localhost:8765/"
	panel.config.api_url = "http://localhost:8765/v1"
	panel.succeeded.connect(_on_succeeded)
	panel.cancelled.connect(get_tree().quit)
	panel.continued.connect(get_tree().quit)
	var layer: CanvasLayer = CanvasLayer.new()
	layer.add_child(panel)
	add_child(layer)


func _on_succeeded(result: ModioLoginResult) -> void:
	print("Signed in as ", result.username)
