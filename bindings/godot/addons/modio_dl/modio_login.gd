class_name ModioLogin
extends Node
## Signs a player in to mod.io with a short code, for a game that draws its own UI or needs none.
##
## The node runs one operation (a login or a sign-out) at a time. It emits signals while it is in
## the tree, even if the tree is paused. Each [signal code_ready] is followed by one [signal
## code_withdrawn]. Each operation ends with exactly one of [signal succeeded], [signal failed],
## [signal signed_out] and [signal cancelled].
##
## A signal handler may call [method cancel] or [method start]. Freeing the node cancels a running
## login and emits nothing. For a ready-made UI, use [ModioLoginPanel].

## Emitted when the player must accept mod.io's terms, if [member ModioLoginConfig.ask_consent] is
## on. Show the terms, then call [method agree] to accept or [method cancel] to decline.
signal terms_ready(terms: ModioLoginTerms)
## Emitted when there is a new code to show to the player.
signal code_ready(code: ModioLoginCode)
## Emitted when the code on screen stops working and must be hidden. [param why] is null if the code
## was used or replaced, or if the login was cancelled.
signal code_withdrawn(why: ModioLoginError)
## Emitted when an error makes the login fetch a new code, and again whenever the error changes.
signal reconnecting(why: ModioLoginError)
## Emitted when the player is signed in. [param result] holds the access token.
signal succeeded(result: ModioLoginResult)
## Emitted when a login or a sign-out has failed and will not be retried.
signal failed(error: ModioLoginError)
## Emitted when [method sign_out] has succeeded.
signal signed_out
## Emitted when [method cancel] has ended an operation.
signal cancelled

const Library: GDScript = preload("modio_library.gd")

## The options. [method start] and [method sign_out] read them each time they are called.
@export var config: ModioLoginConfig = ModioLoginConfig.new()

var _library: Library = Library.new()
var _handle: int = 0
var _revision: int = 0
var _signing_out: bool = false
var _language: String = ""
var _code_shown: bool = false
# Signals are queued, so that every handler sees them in order even if one handler calls cancel().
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


## Returns the translated UI string for a string key such as "title", or "" if the key is unknown.
## An empty [param language] means the game's locale. [param value] replaces {0} in the string.
static func text(key: String, language: String = "", value: String = "{0}") -> String:
	var locale: String = language if language.strip_edges() else TranslationServer.get_locale()
	var library: Library = Library.new()
	return library.text(key, locale).replace("{0}", value)


## Starts a login. It replaces any running operation, which then emits no result. The new login
## emits nothing until the node is next processed, so you can connect signals after this call.
func start() -> void:
	_start_operation(false)


## Starts a sign-out, which deletes and revokes the stored token and also revokes [member
## ModioLoginConfig.saved_token]. It replaces any running operation, as [method start] does.
func sign_out() -> void:
	_start_operation(true)


## Tells the login that the player accepted the terms. Does nothing unless the login is waiting for
## that answer.
func agree() -> void:
	_library.agree(_handle)


## Cancels the running login and emits [signal cancelled]. During a sign-out it emits the same
## signal, but the sign-out still finishes in the background. Does nothing if no operation is
## running.
func cancel() -> void:
	if _handle != 0:
		_finish(null, cancelled.emit)


## Returns whether an operation has started and has not ended yet.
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
	# A handler of code_withdrawn may have cancelled or replaced the login that queued this signal.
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
