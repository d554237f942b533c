extends RefCounted
## The panel's words: the game's game_text translation where it has one, and else the library's.

## The English texts by which a game's translations know these keys. They must not change.
const MESSAGE_IDS: Dictionary = {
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
func text_for(item: Dictionary) -> String:
	var key: String = item.key
	var value: String = item.value
	if not item.enabled:
		return item.text
	var message_id: String = MESSAGE_IDS.get(key, "")
	var game_text: String = tr(message_id) if message_id else ""
	var library_text: String = ModioLogin.text(key, language, value)
	if game_text == message_id and (library_text or not message_id):
		return library_text if library_text else item.text
	if "%" not in message_id or "%" not in game_text:
		return game_text
	return game_text % (Array(value.split_floats(":")) if "%d" in message_id else [value])
