class_name ModioLoginResult
extends RefCounted
## A token, and its owner where the user was fetched.

## The bearer token. Keep it out of logs.
var access_token: String
## Unix seconds as mod.io sent them, or 0 if unknown, as for a saved_token.
var token_expires_at: int
## 0 if the user was not fetched.
var user_id: int
## Chosen by the user: never show it as BBCode.
var username: String
## A picture of 100 by 100 pixels, or "".
var avatar_url: String
## Whether the token is in the store.
var remembered: bool
## For the log: why the token could not be stored, else "".
var message: String


func _init(status: Dictionary) -> void:
	access_token = status.access_token
	token_expires_at = status.token_expires_at
	user_id = status.user_id
	username = status.username
	avatar_url = status.avatar_url
	remembered = status.get("remembered", 0) != 0
	message = status.get("message", "")
