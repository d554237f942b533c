//! The two jobs of a worker. Signing in runs: known token, terms, code, token, store, user.

use super::api::Api;
use super::device;
use super::renewal::Renewal;
use super::worker::{Context, contain_panic};
use crate::clock;
use crate::config::Settings;
use crate::error::{Error, ErrorKind, Result};
use crate::status::{State, Status, Token, User};
use crate::store::Store;

/// `None` without a store.
type Stored = Option<Result<()>>;

pub fn sign_in(context: &Context) -> Result<()> {
    let Context { settings, board, waiter } = context;
    let begin = || Renewal::new(settings.rules, clock::now(), fastrand::Rng::new());
    let mut renewal = begin();
    let mut api = match settings.consent_key {
        // The login's own time starts at the agreement.
        Some(_) => Api::new(context),
        None => Api::new(context).until(renewal.code_deadline()),
    };

    let loaded = load(settings);
    let in_store = loaded.as_ref().ok().and_then(Option::as_ref);
    let known = known_token(settings, in_store);
    if let Some(token) = &known {
        if let Some(user) = api.user(&token.secret)? {
            let stored = if in_store == Some(token) { Some(Ok(())) } else { save(settings, token) };
            board.post_status(signed_in(token.clone(), Some(user), stored));
            return Ok(());
        }
        settings.store.iter().for_each(|store| store.discard(&token.secret));
    }
    if settings.no_code {
        return Err(not_signed_in(known.is_some(), loaded.err()));
    }

    if let Some(key) = &settings.consent_key {
        let terms = Some(api.terms(key)?);
        board.post_status(Status { terms, ..Status::new(State::Connecting(None)) });
        waiter.sleep_while(|| board.latest().terms.is_some())?;
        renewal = begin();
    }

    let (token, gateway) = device::obtain_token(context, renewal)?;
    if settings.store.is_some() || settings.fetch_user {
        // The code is spent, and what follows takes time.
        board.post(State::Connecting(None));
    }
    let stored = save(settings, &token);
    let mut user = None;
    if settings.fetch_user {
        drop(gateway);
        // Best effort: nothing that goes wrong here may cost the token.
        user = contain_panic(|| Api::new(context).user(&token.secret)).unwrap_or(None);
    }
    board.post_status(signed_in(token, user, stored));
    Ok(())
}

pub fn sign_out(context: &Context) -> Result<()> {
    let Context { settings, board, .. } = context;
    let loaded = load(settings);
    // First, so that a shared device forgets the player even offline.
    let cleared = settings.store.as_ref().map_or(Ok(()), Store::clear);

    let in_store = loaded.iter().flatten().map(|token| &token.secret);
    let mut tokens: Vec<_> = in_store.chain(&settings.saved_token).collect();
    tokens.dedup();
    let revoked: Vec<_> = tokens.iter().map(|token| Api::new(context).revoke(token)).collect();

    cleared.and(loaded).and(revoked.into_iter().collect::<Result<()>>())?;
    board.post(State::SignedOut);
    Ok(())
}

/// The game's own token outranks the stored one. If they are the same, the store knows its expiry.
fn known_token(settings: &Settings, in_store: Option<&Token>) -> Option<Token> {
    match &settings.saved_token {
        Some(secret) if in_store.is_none_or(|stored| stored.secret != *secret) => {
            Some(Token { secret: secret.clone(), expires_at: None })
        }
        _ => in_store.cloned(),
    }
}

fn load(settings: &Settings) -> Result<Option<Token>> {
    settings.store.as_ref().map_or(Ok(None), |store| contain_panic(|| store.load()))
}

fn save(settings: &Settings, token: &Token) -> Stored {
    settings.store.as_ref().map(|store| contain_panic(|| store.save(token)))
}

fn signed_in(token: Token, user: Option<User>, stored: Stored) -> Status {
    Status {
        remembered: stored == Some(Ok(())),
        store_error: stored.and_then(Result::err),
        ..Status::new(State::SignedIn(token, user))
    }
}

fn not_signed_in(had_a_token: bool, unreadable: Option<Error>) -> Error {
    let cause = match &unreadable {
        _ if had_a_token => "mod.io no longer accepts the token",
        Some(error) => error.cause(),
        None => "There is no token",
    };
    Error::advised(ErrorKind::NotSignedIn, cause, "Start a login without NO_CODE.")
}
