extends RefCounted
## Chooses the text of each item for page_view.gd. The game's own translation is used if it has one,
## and the library's UI string otherwise.

## The message id that a game's Translation uses for each string key. Existing games depend on these
## ids, so they must not change, even where the English text on screen has changed.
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


## Returns the text of [param item]. It is looked up by the item key on each call, so that it
## follows a change of the game's locale.
func text_for(item: Dictionary) -> String:
	var key: String = item.key
	var value: String = item.value
	# Only the library's text for a disabled button includes its countdown.
	if not item.enabled:
		return item.text
	var message_id: String = MESSAGE_IDS.get(key, "")
	var game_text: String = tr(message_id) if message_id else ""
	var library_text: String = ModioLogin.text(key, language, value)
	# The game has no translation. The library has no UI string for text from a server, such as the
	# code. Without a native library it has none at all, and the English message id is used below.
	if game_text == message_id and (library_text or not message_id):
		return library_text if library_text else item.text
	if "%" not in message_id or "%" not in game_text:
		return game_text
	# The translation has placeholders: minutes and seconds for %d, or the user's name for %s.
	return game_text % (Array(value.split_floats(":")) if "%d" in message_id else [value])
