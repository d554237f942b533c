//! The two jobs of a worker: signing in, from the saved token to the user, and signing out.

use super::api::Api;
use super::device;
use super::renewal::Renewal;
use super::worker::{Context, contain_panic};
use crate::clock;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::status::{State, Token};
use crate::text::Secret;

pub fn sign_in(context: &Context) -> Result<()> {
    let Context { settings, board, .. } = context;
    let renewal = Renewal::new(settings.rules, clock::now(), fastrand::Rng::new());

    if let Some(secret) = &settings.saved_token {
        let mut api = Api::new(context).until(renewal.code_deadline());
        if let Some(user) = api.user(secret)? {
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
    // Best effort: nothing that goes wrong here may cost the token.
    let user = contain_panic(|| Api::new(context).user(&token.secret)).unwrap_or(None);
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
    Api::new(context).revoke(token_to_revoke(context.settings)?)?;
    context.board.post(State::SignedOut);
    Ok(())
}
