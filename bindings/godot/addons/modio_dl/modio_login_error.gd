class_name ModioLoginError
extends RefCounted
## Why a login failed or a code died.

## The class of the failure, such as "network" or "rate_limited".
var kind: String
## For the log: the cause and what to do.
var message: String
## What the player should do, in their language.
var player_text: String
## From mod.io's Error Object or from the HTTP reply, else 0.
var http_status: int
## mod.io's own number for the error, else 0.
var error_ref: int
## How many seconds the server asked us to wait, else 0.
var retry_after_s: int


func _init(status: Dictionary) -> void:
	kind = status.error_name
	message = status.message
	http_status = status.http_status
	error_ref = status.error_ref
	retry_after_s = status.retry_after_s
