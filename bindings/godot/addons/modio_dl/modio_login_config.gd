class_name ModioLoginConfig
extends Resource
## The options of a [ModioLogin] or a [ModioLoginPanel]. A value of 0 or "" selects the default.

enum Service { LIVE, TEST }

const _PRIVATE_FOLDER: String = "user://modio-dl"

## Your game's id on mod.io. Required.
@export var game_id: int = 0
## Whether to use the live service (mod.io) or the test service (test.mod.io).
@export var environment: Service = Service.LIVE
## If true, a login also fetches the user's id, name and avatar after it receives a new token.
@export var fetch_user: bool = false
## If true, a login fails when its code stops working, instead of fetching a new code.
@export var no_renew: bool = false

@export_group("Store")
## If true, the token is stored in user://modio-dl, so that the player signs in only once.
@export var remember: bool = false
## A folder to store the token in, instead of user://modio-dl. It may begin with user://. Setting it
## turns the token store on, even if [member remember] is false.
@export var store_dir: String = ""
## If true, a login only checks an existing token, and fails with the error "not_signed_in" if there
## is no valid one. Use it at launch, to learn whether the player is still signed in.
@export var no_code: bool = false
## Your own id for the person who is playing, such as a Steam id or a profile name, of up to 100
## bytes. Each id has its own stored token. Set it if several people share the device.
@export var local_player: String = ""

@export_group("Consent")
## Your game's API key from mod.io. [member ask_consent] requires it.
@export var api_key: String = ""
## If true, the player must accept mod.io's terms before the first code. The panel shows the terms
## itself, and [ModioLogin] emits [signal ModioLogin.terms_ready].
@export var ask_consent: bool = false

@export_group("Headers")
## The player's language, such as "de". By default, the terms and the UI strings use the game's
## locale.
@export var language: String = ""
## The platform to report to mod.io, such as "oculus". Optional.
@export var platform: String = ""
## The storefront to report to mod.io, such as "steam". Optional.
@export var portal: String = ""

@export_group("Network")
## Replaces the URL of mod.io's WebSocket gateway, for example with the simulator's.
@export var gateway_url: String = ""
## Replaces the base URL of mod.io's REST API. Set it whenever you set [member gateway_url].
@export var api_url: String = ""
## Root certificates to trust in addition to the system's, as PEM text.
@export_multiline var ca_pem: String = ""
## The URL of an HTTP proxy. The default comes from the HTTPS_PROXY environment variable.
@export var proxy_url: String = ""
## The time limit for a login to get a code, from the DNS lookup on. The default is 30 s. It also
## limits the requests of a sign-out, where the default is 10 s.
@export var connect_timeout_ms: int = 0
## The time limit for the whole login. The default is 15 minutes.
@export var login_timeout_ms: int = 0
## The time between pings to the gateway, from 15000 to 25000. The default is 20 s.
@export var heartbeat_ms: int = 0

## A token that the game kept itself, to try instead of the stored token. This property is not
## exported, so that a token is never saved into a scene.
var saved_token: String = ""


## Returns a copy for the native library. In the copy, [member store_dir] is an operating-system
## path, and an empty [member language] is the game's locale if [member ask_consent] is on.
func resolved() -> ModioLoginConfig:
	var copy: ModioLoginConfig = duplicate()
	copy.saved_token = saved_token
	var folder: String = store_dir.strip_edges()
	copy.store_dir = ProjectSettings.globalize_path(
		_PRIVATE_FOLDER if remember and not folder else folder
	)
	# The terms are shown to the player, so they must match the game. Without them, an empty
	# language stays empty, and no Accept-Language header is sent.
	if ask_consent and not language.strip_edges():
		copy.language = TranslationServer.get_locale()
	return copy
