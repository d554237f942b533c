//! The two jobs of a worker: signing in, from the saved token to the user, and signing out.

use ureq_proto::http::request;

use super::device;
use super::renewal::Renewal;
use super::worker::{Context, contain_panic};
use crate::clock;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::net;
use crate::protocol::http::Reply;
use crate::protocol::rest;
use crate::status::{State, Token, User};
use crate::text::Secret;

pub fn sign_in(context: &Context) -> Result<()> {
    let Context { settings, waiter, board } = context;
    let renewal = Renewal::new(settings.rules, clock::now(), fastrand::Rng::new());

    if let Some(secret) = &settings.saved_token {
        waiter.set_deadline(renewal.code_deadline());
        if let Some(user) = fetch_user(context, secret)? {
            let token = Token { secret: secret.clone(), expires_at: None };
            board.post(State::SignedIn(token, Some(user)));
            return Ok(());
        }
    }

    let (token, gateway) = device::obtain_token(context, renewal)?;
    if !settings.fetch_user {
        board.post(State::SignedIn(token, None));
        return Ok(());
    }
    board.post(State::Connecting(None));
    drop(gateway);
    waiter.set_deadline(clock::now() + settings.rules.connect_timeout);
    // Best effort: nothing that goes wrong here may cost the token.
    let user = contain_panic(|| fetch_user(context, &token.secret)).unwrap_or(None);
    board.post(State::SignedIn(token, user));
    Ok(())
}

pub fn token_to_revoke(settings: &Settings) -> Result<&Secret> {
    settings
        .saved_token
        .as_ref()
        .ok_or_else(|| Error::config("saved_token", "is required to sign out"))
}

pub fn sign_out(context: &Context) -> Result<()> {
    let Context { settings, waiter, board } = context;
    let token = token_to_revoke(settings)?;
    waiter.set_deadline(clock::now() + settings.rules.connect_timeout);
    let request = rest::logout_request(&settings.api.url, &settings.headers, token)?;
    rest::signed_out(&call(context, request)?, token)?;
    board.post(State::SignedOut);
    Ok(())
}

fn fetch_user(context: &Context, token: &Secret) -> Result<Option<User>> {
    let request = rest::me_request(&context.settings.api.url, &context.settings.headers, token)?;
    rest::user(&call(context, request)?, token)
}

fn call(Context { settings, waiter, .. }: &Context, request: request::Builder) -> Result<Reply> {
    let mut stream = net::connect(&settings.api, &settings.roots, waiter)?;
    net::exchange(&mut stream, request, &settings.api.url.address, waiter)
}
