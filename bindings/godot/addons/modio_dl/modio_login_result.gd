class_name ModioLoginResult
extends RefCounted
## The result of a successful login: the access token and, if it was fetched, the user.

## The bearer token for mod.io's REST API. Keep it out of logs.
var access_token: String
## When the token expires, in Unix seconds as mod.io sent them. It is 0 if unknown, as it is for a
## [member ModioLoginConfig.saved_token].
var token_expires_at: int
## The user's id on mod.io, or 0 if the user was not fetched.
var user_id: int
## The user's name. The user chose it, so show it as plain text and never as BBCode.
var username: String
## The URL of the user's avatar at 100 by 100 pixels, or "" if there is none.
var avatar_url: String
## Whether the token is in the token store, so that the player stays signed in.
var remembered: bool
## Why the token could not be stored, for your log. It is "" if nothing went wrong.
var message: String


func _init(status: Dictionary) -> void:
	access_token = status.access_token
	token_expires_at = status.token_expires_at
	user_id = status.user_id
	username = status.username
	avatar_url = status.avatar_url
	remembered = status.get("remembered", 0) != 0
	message = status.get("message", "")
