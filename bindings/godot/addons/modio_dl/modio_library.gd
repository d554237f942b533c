extends RefCounted
## The native library, or where this platform has none, a failure that says so.
##
## No script may name the extension's class: without the library, that script would not parse.

enum State { CONNECTING, WAITING_FOR_PLAYER, SUCCEEDED, FAILED, NEEDS_CONSENT }
enum Screen { OPEN, CONTINUED, CANCELLED }
enum Change { PAGE = 1, TEXTS = 2, SIGNED_IN = 4, SIGNED_OUT = 8, CLOSED = 16 }
enum Item { TITLE, HEADLINE, TEXT, TERMS, URL, CODE, QR, NOTE, LINK, BUTTON }

const NATIVE_CLASS: StringName = &"ModioDlNative"
const MISSING_LIBRARY_STATUS: Dictionary = {
	"state": State.FAILED,
	"revision": 1,
	"error": 12,
	"error_name": "internal",
	"message": "This platform has no modio-dl library. Add it to addons/modio_dl/bin.",
	"http_status": 0,
	"error_ref": 0,
	"retry_after_s": 0,
}
const MISSING_LIBRARY_PLAYER_TEXT: String = "Sign-in is not available on this platform."

var _native: Object = (
	ClassDB.instantiate(NATIVE_CLASS) if ClassDB.class_exists(NATIVE_CLASS) else null
)


static func _wait_for_sign_outs() -> void:
	var native: Object = ClassDB.instantiate(NATIVE_CLASS)
	native.call(&"wait_for_sign_outs")


## A handle, which is never 0.
func begin(config: Resource, signing_out: bool) -> int:
	_wait_for_sign_outs_on_quit()
	return _native.call(&"begin", config, signing_out) if _native else 1


## The status as a Dictionary, or null if it is unchanged.
func poll(handle: int, known_revision: int) -> Variant:
	return _native.call(&"poll", handle, known_revision) if _native else MISSING_LIBRARY_STATUS


func agree(handle: int) -> void:
	if _native:
		_native.call(&"agree", handle)


## A handle, or 0 with no library.
func screen_open(config: Resource) -> int:
	_wait_for_sign_outs_on_quit()
	return _native.call(&"screen_open", config) if _native else 0


## The page as a Dictionary, or null if it is unchanged.
func screen_poll(handle: int) -> Variant:
	return _native.call(&"screen_poll", handle)


func screen_press(handle: int, key: String) -> void:
	_native.call(&"screen_press", handle, key)


func release(handle: int) -> void:
	if _native:
		_native.call(&"release", handle)


func text(key: String, language: String) -> String:
	if _native:
		return _native.call(&"text", key, language)
	return MISSING_LIBRARY_PLAYER_TEXT if key == MISSING_LIBRARY_STATUS.error_name else ""


# The root leaves the tree only as the game quits, and before any node is freed.
func _wait_for_sign_outs_on_quit() -> void:
	var tree: SceneTree = Engine.get_main_loop() as SceneTree
	if _native and tree and not tree.root.tree_exiting.is_connected(_wait_for_sign_outs):
		tree.root.tree_exiting.connect(_wait_for_sign_outs)
