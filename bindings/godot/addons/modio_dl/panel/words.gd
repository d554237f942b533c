extends RefCounted
## The panel's words: the game's own translation where it has one, and else the library's.

## The English texts by which a game's translations know these keys. They must not change.
const SOURCES: Dictionary = {
	"title": "Sign in to mod.io",
	"connecting": "Connecting…",
	"reconnecting": "Reconnecting…",
	"new_code": "A new code is on its way.",
	"go_to": "On your phone, go to",
	"enter_code": "and enter this code",
	"expires_in": "Expires in %d:%02d",
	"signing_in": "Signing in…",
	"signed_in": "Signed in",
	"signed_in_as": "Signed in as %s",
	"sign_in_failed": "Could not sign in",
	"cancelled": "Cancelled",
	"retry": "Retry",
	"cancel": "Cancel",
}

var language: String


func text(key: String, value: String = "") -> String:
	return _choose(key, value, [value])


func timed(key: String, seconds: int) -> String:
	var clock: Array = [floori(seconds / 60.0), seconds % 60]
	return _choose(key, "%d:%02d" % clock, clock)


func _choose(key: String, value: String, arguments: Array) -> String:
	var source: String = SOURCES.get(key, "")
	var own: String = tr(source) if source else ""
	var ours: String = ModioLogin.text(key, language, value)
	if own == source and ours:
		return ours
	return own % arguments if "%" in source and "%" in own else own
