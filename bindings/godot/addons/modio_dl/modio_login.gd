class_name ModioLogin
extends Node
## Signs a player in to mod.io with a short code, one login or sign-out at a time.
##
## It reports while it is in the tree, paused or not. Each code is followed by one withdrawal, and
## then comes one emit_result: [signal succeeded], [signal failed], [signal signed_out] or
## [signal cancelled]. A listener may cancel or restart. Freeing the node cancels in silence.

## With ask_consent: show these, then call [method agree], or [method cancel] to decline.
signal terms_ready(terms: ModioLoginTerms)
## Show this code.
signal code_ready(code: ModioLoginCode)
## Hide the code. [param why] is null if the code was used, replaced or cancelled.
signal code_withdrawn(why: ModioLoginError)
## A new code is being fetched, for this reason. It comes again whenever the reason changes.
signal reconnecting(why: ModioLoginError)
signal succeeded(result: ModioLoginResult)
signal failed(error: ModioLoginError)
signal signed_out
signal cancelled

const Library: GDScript = preload("modio_library.gd")

@export var config: ModioLoginConfig = ModioLoginConfig.new()

var _library: Library = Library.new()
var _handle: int = 0
var _revision: int = 0
var _signing_out: bool = false
var _language: String = ""
var _code_shown: bool = false
# Signals wait here, so that every listener sees them in order even if one of them cancels.
var _pending_signals: Array[Callable] = []
var _is_emitting: bool = false


func _init() -> void:
	process_mode = Node.PROCESS_MODE_ALWAYS


func _process(_delta: float) -> void:
	if _handle == 0:
		return
	var changed: Variant = _library.poll(_handle, _revision)
	if changed != null:
		var status: Dictionary = changed
		_apply_status(status)


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_library.release(_handle)


## A word for players, such as that of the key "title", or "" for an unknown key. With no language
## it takes the game's locale. [param value] takes the place of {0}.
static func text(key: String, language: String = "", value: String = "{0}") -> String:
	var locale: String = language if language.strip_edges() else TranslationServer.get_locale()
	var library: Library = Library.new()
	return library.text(key, locale).replace("{0}", value)


## Takes the place of whatever is running, which then has no emit_result of its own. Nothing of the
## new login is reported before the node is next processed.
func start() -> void:
	_start_operation(false)


## Forgets and revokes the stored token, and [member ModioLoginConfig.saved_token]. Otherwise like
## [method start].
func sign_out() -> void:
	_start_operation(true)


## The player has agreed. Does nothing unless the terms are showing.
func agree() -> void:
	_library.agree(_handle)


func cancel() -> void:
	if _handle != 0:
		_finish(null, cancelled.emit)


## Whether an emit_result is still to come.
func is_running() -> bool:
	return _handle != 0


func _start_operation(signing_out: bool) -> void:
	_library.release(_handle)
	var resolved: ModioLoginConfig = config.resolved() if config else ModioLoginConfig.new()
	_handle = _library.begin(resolved, signing_out)
	_language = resolved.language
	_revision = 0
	_signing_out = signing_out
	_withdraw_code(null)
	_emit_pending_signals()


func _apply_status(status: Dictionary) -> void:
	_revision = status.revision
	var error: ModioLoginError = ModioLoginError.new(status) if status.error else null
	if error:
		error.player_text = text(error.kind, _language)
	match status.state:
		Library.State.NEEDS_CONSENT:
			_pending_signals.append(terms_ready.emit.bind(ModioLoginTerms.new(status)))
		Library.State.CONNECTING:
			_withdraw_code(error)
			if error:
				_pending_signals.append(
					_emit_if_current.bind(_handle, reconnecting.emit.bind(error))
				)
		Library.State.WAITING_FOR_PLAYER:
			_withdraw_code(null)
			_pending_signals.append(
				_emit_if_current.bind(_handle, _emit_code.bind(ModioLoginCode.new(status)))
			)
		Library.State.SUCCEEDED when _signing_out:
			_finish(null, signed_out.emit)
		Library.State.SUCCEEDED:
			_finish(null, succeeded.emit.bind(ModioLoginResult.new(status)))
		Library.State.FAILED:
			_finish(error, failed.emit.bind(error))
	_emit_pending_signals()


func _emit_if_current(handle: int, emit: Callable) -> void:
	# A listener to the withdrawal may have ended that login.
	if handle == _handle:
		emit.call()


func _emit_code(code: ModioLoginCode) -> void:
	_code_shown = true
	code_ready.emit(code)


func _withdraw_code(why: ModioLoginError) -> void:
	if _code_shown:
		_code_shown = false
		_pending_signals.append(code_withdrawn.emit.bind(why))


func _finish(why: ModioLoginError, emit_result: Callable) -> void:
	_library.release(_handle)
	_handle = 0
	_withdraw_code(why)
	_pending_signals.append(emit_result)
	_emit_pending_signals()


func _emit_pending_signals() -> void:
	if _is_emitting:
		return
	_is_emitting = true
	while not _pending_signals.is_empty():
		var next: Callable = _pending_signals.pop_front()
		next.call()
	_is_emitting = false
