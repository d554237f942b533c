class_name ModioLoginConfig
extends Resource
## The options of a [ModioLogin]. Zero and "" mean the default.

enum Service { LIVE, TEST }

const _PRIVATE_FOLDER: String = "user://modio-dl"

## The game's number on mod.io. Required.
@export var game_id: int = 0
## mod.io or test.mod.io.
@export var environment: Service = Service.LIVE
## After a new token, try to fetch its user.
@export var fetch_user: bool = false
## Fail when a code dies, instead of fetching another.
@export var no_renew: bool = false

@export_group("Store")
## Keep the token in user://, so that the player signs in once.
@export var remember: bool = false
## Keep it in this folder instead, with or without [member remember]. It may begin with user://.
@export var store_dir: String = ""
## For the game's launch: with no token that works, fail as "not_signed_in" and show nothing.
@export var no_code: bool = false

@export_group("Consent")
## The game's key from mod.io, for [member ask_consent].
@export var api_key: String = ""
## Before the first code, report mod.io's terms and wait for [method ModioLogin.agree].
@export var ask_consent: bool = false

@export_group("Headers")
## Such as "de". The player reads the game's locale by default.
@export var language: String = ""
## Such as "oculus".
@export var platform: String = ""
## Such as "steam".
@export var portal: String = ""

@export_group("Network")
## Replaces the gateway, as for the simulator.
@export var gateway_url: String = ""
## Replaces the REST base. Set it along with [member gateway_url].
@export var api_url: String = ""
## PEM text of further trusted roots.
@export_multiline var ca_pem: String = ""
## An HTTP proxy. The default comes from HTTPS_PROXY.
@export var proxy_url: String = ""
## From the name lookup to the code; 10 s.
@export var connect_timeout_ms: int = 0
## The whole login; 15 min.
@export var login_timeout_ms: int = 0
## From 15000 to 25000; 20 s.
@export var heartbeat_ms: int = 0

## A token that the game kept itself. It is not exported, so it is never saved into a scene.
var saved_token: String = ""


## A copy with the engine's defaults filled in: a real path for the store, and the terms' language.
func resolved() -> ModioLoginConfig:
	var copy: ModioLoginConfig = duplicate()
	copy.saved_token = saved_token
	var folder: String = store_dir.strip_edges()
	copy.store_dir = ProjectSettings.globalize_path(
		_PRIVATE_FOLDER if remember and not folder else folder
	)
	if ask_consent and not language.strip_edges():
		copy.language = TranslationServer.get_locale()
	return copy
