extends SceneTree
## A baseline for `cargo xtask bench`: the time to the first code with Godot's WebSocketPeer. It
## polls in a tight loop rather than once a frame.

const REQUEST: String = '{"messages":[{"operation":"device_login","context":{"game_id":3}}]}'


func _initialize() -> void:
	var began: int = Time.get_ticks_usec()
	var roots: X509Certificate = X509Certificate.new()
	roots.load("all-roots.pem")
	var socket: WebSocketPeer = WebSocketPeer.new()
	socket.connect_to_url(
		"wss://localhost:%s/" % OS.get_environment("PORT"), TLSOptions.client(roots)
	)
	while socket.get_ready_state() == WebSocketPeer.STATE_CONNECTING:
		socket.poll()
	socket.send_text(REQUEST)
	while socket.get_ready_state() == WebSocketPeer.STATE_OPEN:
		socket.poll()
		if socket.get_available_packet_count() > 0:
			break
	if "login_url" in socket.get_packet().get_string_from_utf8():
		print("godot %d" % ((Time.get_ticks_usec() - began) * 1000))
	quit()
