extends RefCounted
## Calls the native extension for [ModioLogin] and [ModioLoginPanel]. Games do not use this script.
##
## On a platform that has no native library, every operation fails with a clear error. For that to
## work, no script may use the extension's class as a type: such a script would not parse where the
## class is missing.

## These enums repeat constants of modio_dl.h. A test compares the two.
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
	"message": "This platform has no modio-dl library. Add its binaries to addons/modio_dl/bin.",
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


## Starts a login or a sign-out and returns its handle, which is never 0.
func begin(config: Resource, signing_out: bool) -> int:
	_wait_for_sign_outs_on_quit()
	return _native.call(&"begin", config, signing_out) if _native else 1


## Returns the operation's status as a Dictionary, or null if its revision is still [param
## known_revision].
func poll(handle: int, known_revision: int) -> Variant:
	return _native.call(&"poll", handle, known_revision) if _native else MISSING_LIBRARY_STATUS


func agree(handle: int) -> void:
	if _native:
		_native.call(&"agree", handle)


## Opens a screen and returns its handle. Returns 0 if this platform has no native library.
func screen_open(config: Resource) -> int:
	_wait_for_sign_outs_on_quit()
	return _native.call(&"screen_open", config) if _native else 0


## Returns the screen's page as a Dictionary, or null if nothing has changed since the last poll.
func screen_poll(handle: int) -> Variant:
	return _native.call(&"screen_poll", handle)


func screen_press(handle: int, key: String) -> void:
	_native.call(&"screen_press", handle, key)


## Frees the handle of an operation or a screen. Handle 0 is ignored.
func release(handle: int) -> void:
	if _native:
		_native.call(&"release", handle)


func text(key: String, language: String) -> String:
	if _native:
		return _native.call(&"text", key, language)
	return MISSING_LIBRARY_PLAYER_TEXT if key == MISSING_LIBRARY_STATUS.error_name else ""


# Gives running sign-outs up to a second to finish when the game quits. The root leaves the tree
# only when the game quits. It does so before any node is freed, so this script and the extension
# are still loaded for the wait.
func _wait_for_sign_outs_on_quit() -> void:
	var tree: SceneTree = Engine.get_main_loop() as SceneTree
	if _native and tree and not tree.root.tree_exiting.is_connected(_wait_for_sign_outs):
		tree.root.tree_exiting.connect(_wait_for_sign_outs)
