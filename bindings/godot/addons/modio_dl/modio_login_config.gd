class_name ModioLoginConfig
extends Resource
## The options of a [ModioLogin]. Zero and "" mean the default.

enum Service { LIVE = ModioDlNative.ENV_LIVE, TEST = ModioDlNative.ENV_TEST }

## The game's number on mod.io. Required.
@export var game_id: int = 0
## mod.io or test.mod.io.
@export var environment: Service = Service.LIVE
## After a new token, try to fetch its user.
@export var fetch_user: bool = false
## Fail when a code dies, instead of fetching another.
@export var no_renew: bool = false

@export_group("Headers")
## Such as "de".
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

## A token from an earlier run. It is not exported, so it is never saved into a scene.
var saved_token: String = ""
