//! The simulator's REST API: the terms, `/v1/me` and `/v1/oauth/logout`.
//!
//! `lib.rs` passes it every request that is not for the gateway or for a web page. The API accepts
//! only the tokens that this run of the simulator issued.

use serde_json::json;

use crate::http::{Request, Response};
use crate::server_state::ServerState;
use crate::{ApiFault, terms};

/// Returns the response to `request`, or `None` if the simulator is to stall without answering.
pub fn serve(request: &Request, server: &ServerState) -> Option<Response> {
    Some(match request.query_option("api-fault").map(|fault| fault.or(server.options.api_fault)) {
        Ok(Some(ApiFault::BadKey)) if request.path == terms::PATH => {
            Response::error(401, 11002, "The simulator rejects every API key.")
        }
        Ok(Some(ApiFault::NoConsent)) if request.path == "/v1/me" => {
            Response::error(403, 11074, "The simulator requires agreement to new terms.")
        }
        Ok(None | Some(ApiFault::BadKey | ApiFault::NoConsent)) => answer(request, server),
        Ok(Some(ApiFault::Outage)) => Response::outage(),
        Ok(Some(ApiFault::RateLimit)) => Response::rate_limit(0),
        Ok(Some(ApiFault::NoUser)) => Response::json(200, json!({})),
        Ok(Some(ApiFault::Stall)) => return None,
        Err(refusal) => refusal,
    })
}

/// Returns the response that `request` gets when no failure is being simulated.
fn answer(request: &Request, server: &ServerState) -> Response {
    let token = request.header("authorization").strip_prefix("Bearer ").unwrap_or_default();
    let avatar = format!("http://127.0.0.1:{}/avatar.png", server.port);
    match (request.method.as_str(), request.path.as_str()) {
        (_, "/v1/me" | "/v1/oauth/logout") if !server.is_valid_token(token) => {
            Response::error(401, 11005, "The token is expired or revoked.")
        }
        ("GET", terms::PATH) => terms::serve(request, server),
        ("GET", "/v1/me") => Response::json(
            200,
            json!({
                "id": 1001,
                "username": "Simulated Pläyer",
                "display_name_portal": null,
                "avatar": {
                    "filename": "avatar.png",
                    "original": avatar,
                    "thumb_50x50": avatar,
                    "thumb_100x100": avatar,
                },
            }),
        ),
        ("POST", "/v1/oauth/logout") => {
            if request.header("content-type") != "application/x-www-form-urlencoded" {
                return Response::error(415, 0, "A POST must be form-encoded.");
            }
            server.revoke_token(token);
            Response::json(200, json!({"code": 200, "success": true, "message": "Signed out."}))
        }
        _ => Response::error(404, 0, "The simulator has no such endpoint."),
    }
}
