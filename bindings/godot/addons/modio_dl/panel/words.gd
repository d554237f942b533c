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


## By its key, so that the words follow a change of the game's locale.
func of(item: Dictionary) -> String:
	var key: String = item.key
	var value: String = item.value
	if not item.enabled:
		return item.text
	var source: String = SOURCES.get(key, "")
	var own: String = tr(source) if source else ""
	var ours: String = ModioLogin.text(key, language, value)
	if own == source and (ours or not source):
		return ours if ours else item.text
	if "%" not in source or "%" not in own:
		return own
	return own % (Array(value.split_floats(":")) if "%d" in source else [value])
