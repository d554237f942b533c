//! The simulator's gateway, which is its WebSocket endpoint.
//!
//! `lib.rs` passes it each upgrade request. The gateway checks the request, and then acts out the
//! next [`Step`] of the [`Play`].

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tungstenite::handshake::derive_accept_key;
use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Error, Message, Result, WebSocket};

use crate::http::{Request, Response, error_object};
use crate::server_state::{ServerState, unix_time};
use crate::stream::Stream;
use crate::{Dialect, Play, Step};

const CODE_LIFETIME: Duration = Duration::from_secs(5 * 60);
const TOKEN_LIFETIME: Duration = Duration::from_secs(365 * 24 * 60 * 60);
/// How often a waiting connection checks whether its code has been entered.
const CODE_CHECK_INTERVAL: Duration = Duration::from_millis(200);

pub fn serve(mut stream: Stream, request: &Request, server: &ServerState) -> Result<()> {
    let (step, dialect) = match check_upgrade(request, server) {
        Ok((Step::StallUpgrade, _)) => return Ok(stream.discard_until_closed()?),
        Ok(accepted) => accepted,
        Err(refusal) => return Ok(refusal.send(&mut stream)?),
    };
    Response::empty(101)
        .header("Connection", "Upgrade")
        .header("Upgrade", "websocket")
        .header(
            "Sec-WebSocket-Accept",
            derive_accept_key(request.header("sec-websocket-key").as_bytes()),
        )
        .send(&mut stream)?;
    let config = WebSocketConfig::default().read_buffer_size(4096);
    let socket = WebSocket::from_raw_socket(stream, Role::Server, Some(config));
    let mut connection = Connection { socket, dialect, server };
    connection.wait_for_login_request()?;
    connection.play(step)
}

/// Returns the step and the dialect for this connection, or the response that refuses the upgrade.
fn check_upgrade(
    request: &Request,
    server: &ServerState,
) -> std::result::Result<(Step, Dialect), Response> {
    let well_formed = request.method == "GET"
        && request.header("connection").to_ascii_lowercase().contains("upgrade")
        && request.header("sec-websocket-version") == "13"
        && !request.header("sec-websocket-key").is_empty();
    if !well_formed {
        return Err(Response::error(400, 0, "This is not a valid WebSocket upgrade."));
    }
    let dialect = request.query_option("dialect")?.unwrap_or(server.options.dialect);
    let play: Option<Play> = request.query_option("play")?;
    match play
        .as_ref()
        .unwrap_or(&server.options.play)
        .step(server.count_connection(&request.query))
    {
        Step::Refuse => Err(Response::error(403, 11098, "The simulator refuses this connection.")),
        Step::NoConsent => {
            Err(Response::error(403, 11074, "The simulator requires agreement to new terms."))
        }
        Step::Outage => Err(Response::outage()),
        Step::RateLimit(seconds) => Err(Response::rate_limit(seconds)),
        step => Ok((step, dialect)),
    }
}

/// Returns mod.io's Error Object if the login request is not as mod.io documents it, or if it names
/// a game other than `only_game`.
fn validation_error(request: &[u8], only_game: Option<u64>) -> Option<Value> {
    let request: Value = serde_json::from_slice(request).unwrap_or_default();
    let message = &request["messages"][0];
    if message["operation"] != "device_login" {
        return Some(error_object(
            400,
            0,
            "Send {\"messages\":[…]} with the operation device_login.",
        ));
    }
    match message["context"]["game_id"].as_u64() {
        None | Some(0) => Some(error_object(422, 0, "The context needs game_id as an integer.")),
        Some(id) if only_game.is_some_and(|only| only != id) => {
            Some(error_object(404, 14001, "There is no such game."))
        }
        Some(_) => None,
    }
}

struct Connection<'s> {
    socket: WebSocket<Stream>,
    dialect: Dialect,
    server: &'s ServerState,
}

impl Connection<'_> {
    fn wait_for_login_request(&mut self) -> Result<()> {
        loop {
            let Message::Text(text) = self.socket.read()? else { continue };
            match validation_error(text.as_bytes(), self.server.options.game_id) {
                Some(error) => self.send_error(error)?,
                None => return Ok(()),
            }
        }
    }

    /// Issues a code. If a person enters the code before the step's delay is over, it sends a
    /// token. Otherwise it ends the connection as `step` says.
    fn play(mut self, step: Step) -> Result<()> {
        if step == Step::Stall {
            return self.wait_for_disconnect();
        }
        let lifetime = if let Step::Expire(lifetime) = step { lifetime } else { CODE_LIFETIME };
        let code = self.server.issue_code();
        self.send_code(&code.text, lifetime, step)?;
        if step == Step::Silence {
            drop(code);
            return Ok(self.socket.get_mut().discard_until_closed()?);
        }

        let delay = match step {
            Step::Approve(delay) | Step::Reset(delay) | Step::Close(delay) | Step::Deny(delay) => {
                delay
            }
            _ => lifetime,
        };
        let due = Instant::now() + delay;
        while !code.is_entered() && Instant::now() < due {
            self.answer_pings(
                due.saturating_duration_since(Instant::now()).min(CODE_CHECK_INTERVAL),
            )?;
        }
        let entered = code.is_entered();
        drop(code);

        match step {
            _ if entered => self.send_token()?,
            Step::Approve(_) => self.send_token()?,
            Step::Reset(_) => return Ok(self.socket.get_ref().reset_on_drop()?),
            Step::Deny(_) => self.send_error(error_object(403, 11098, "The player declined."))?,
            // The code has expired. `Dialect::Plugin` announced the expiry time along with the
            // code, so it sends nothing now. `Dialect::Page` takes the last arm, and closes the
            // connection.
            Step::Expire(_) if self.dialect == Dialect::Plugin => {}
            _ => self.socket.close(None)?,
        }
        self.wait_for_disconnect()
    }

    /// Answers pings until the client closes the connection.
    fn wait_for_disconnect(mut self) -> Result<()> {
        loop {
            self.answer_pings(CODE_LIFETIME)?;
        }
    }

    /// Reads for at most `wait`. tungstenite answers any ping as a part of reading.
    fn answer_pings(&mut self, wait: Duration) -> Result<()> {
        self.socket.get_ref().socket.set_read_timeout(Some(wait.max(Duration::from_micros(1))))?;
        match self.socket.read() {
            Err(Error::Io(e))
                if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
            {
                Ok(())
            }
            result => result.map(drop),
        }
    }

    fn send_code(&mut self, code: &str, lifetime: Duration, step: Step) -> Result<()> {
        let page = format!("127.0.0.1:{}/connect", self.server.port);
        let scheme = if step == Step::BadCode { "file" } else { "http" };
        let mut context = json!({"code": code, "login_url": format!("{scheme}://{page}")});
        if self.dialect == Dialect::Plugin {
            context["display_url"] = page.into();
            context["date_expires"] = (unix_time() + lifetime).as_secs().into();
        }
        self.send("device_login", context)
    }

    fn send_token(&mut self) -> Result<()> {
        let operation = match self.dialect {
            Dialect::Plugin => "login_success",
            Dialect::Page => "device_login",
        };
        let expires = (unix_time() + TOKEN_LIFETIME).as_secs();
        let token = self.server.issue_token();
        self.send(operation, json!({"code": 200, "access_token": token, "date_expires": expires}))
    }

    fn send_error(&mut self, error: Value) -> Result<()> {
        match self.dialect {
            Dialect::Plugin => {
                self.send("failed_operation", json!({"operation": "device_login", "error": error}))
            }
            Dialect::Page => self.send("device_login", json!({"error": error})),
        }
    }

    fn send(&mut self, operation: &str, context: Value) -> Result<()> {
        let envelope = json!({"messages": [{"operation": operation, "context": context}]});
        self.socket.send(Message::text(envelope.to_string()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_login_request_must_have_the_documented_form() {
        let with = |context: &str| {
            format!(r#"{{"messages":[{{"operation":"device_login","context":{context}}}]}}"#)
        };
        for (request, status) in [
            (with(r#"{"game_id":3}"#), None),
            (with(r#"{"game_id":4}"#), Some(404)),
            (with(r#"{"game_id":"3"}"#), Some(422)),
            (with("{}"), Some(422)),
            (r#"{"operation":"device_login","context":{"game_id":3}}"#.into(), Some(400)),
        ] {
            let error = validation_error(request.as_bytes(), Some(3));
            assert_eq!(error.and_then(|error| error["code"].as_u64()), status, "{request}");
        }
    }
}
