class_name ModioLoginError
extends RefCounted
## Why an operation failed or a code stopped working. Signals of [ModioLogin] pass it.

## The name of the error, such as "network" or "rate_limited".
var kind: String
## The cause and how to fix it, in English. It is meant for your log, not for the player.
var message: String
## A sentence to show to the player, in their language.
var player_text: String
## The HTTP status that the server gave for the error, or 0 if there is none.
var http_status: int
## mod.io's own number for the error, or 0 if there is none.
var error_ref: int
## How many seconds the server asked the game to wait before trying again, or 0 if it did not ask.
var retry_after_s: int


func _init(status: Dictionary) -> void:
	kind = status.error_name
	message = status.message
	http_status = status.http_status
	error_ref = status.error_ref
	retry_after_s = status.retry_after_s
