extends Node3D
## A mock of a 3D screen in a VR game, such as godot-xr-tools' Viewport2Din3D. It forwards every key
## to its viewport even while it is hidden, and it sends a controller's ray as mouse events.

var viewport: SubViewport = SubViewport.new()
var ray_at: Vector2


func _init() -> void:
	viewport.size = Vector2i(1152, 648)
	add_child(viewport)


func _input(event: InputEvent) -> void:
	if not event is InputEventMouse:
		viewport.push_input(event)


func point(at: Vector2, held: int = 0) -> void:
	var motion: InputEventMouseMotion = InputEventMouseMotion.new()
	motion.position = at
	motion.relative = at - ray_at
	motion.button_mask = held
	ray_at = at
	viewport.push_input(motion)


func click_button(pressed: bool, button: MouseButton = MOUSE_BUTTON_LEFT) -> void:
	var event: InputEventMouseButton = InputEventMouseButton.new()
	event.position = ray_at
	event.button_index = button
	event.pressed = pressed
	viewport.push_input(event)
