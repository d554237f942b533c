//! The login operation, which `Login::start` runs on a worker. Its steps are:
//!
//! 1. If there is an *existing token* (one in the token store, or the config's `saved_token`), ask
//!    mod.io whether it is still valid. A valid token finishes the login. A hand-over uses this
//!    step too.
//! 2. If the game asks for consent, fetch the terms and wait until the player agrees.
//! 3. Show a code, and wait for the new token (`device_flow.rs`).
//! 4. Store the token, and fetch the user's profile if the config has `fetch_user`.

use super::device_flow;
use super::reconnect::RetryPolicy;
use super::rest_client::RestClient;
use super::worker::Context;
use crate::clock;
use crate::config::ValidatedConfig;
use crate::error::{Error, ErrorKind, Result, catch_panic};
use crate::status::{State, Status, Token, TokenState, User};
use crate::token_store::TokenStore;

/// The result of storing a token, or `None` if the game uses no token store.
type StoreResult = Option<Result<()>>;
/// A token that mod.io has accepted, the token's owner, and the result of storing the token.
type CheckedToken = (Token, User, StoreResult);

/// What became of a token that the player got by entering a code.
#[derive(PartialEq)]
enum CodeOutcome {
    SignedIn,
    /// A sign-out started after the token was stored but before the game was given the token. That
    /// sign-out revokes the token, so the player needs another code.
    TokenRevoked,
}

/// Runs the whole login. This function publishes a success itself, and returns an error for the
/// worker to publish.
pub fn run(context: &Context) -> Result<()> {
    let Context { config, shared_status, waiter, queue_position } = context;
    let mut policy = new_retry_policy(config);
    let mut client = token_and_terms_client(context, &policy);
    match use_existing_token(context, &mut client, |_, _| Ok(())) {
        // There is no valid token, so go on to get a new one.
        Err(error) if error.kind == ErrorKind::NotSignedIn && !config.no_code => {}
        result => return result,
    }
    if queue_position.record.is_superseded() {
        // A sign-out has begun since this login started, so the check of the existing token was
        // discarded and the player needs a code. Restart the deadlines, so that the time spent on
        // that check does not count.
        policy = new_retry_policy(config);
        client = token_and_terms_client(context, &policy);
    }
    if let Some(api_key) = &config.terms_api_key {
        let terms = Some(client.fetch_terms(api_key)?);
        shared_status.publish_status(Status { terms, ..Status::new(State::Connecting(None)) });
        waiter.wait_while(|| shared_status.latest().terms.is_some())?;
        policy = new_retry_policy(config);
    }

    while sign_in_with_code(context, policy)? == CodeOutcome::TokenRevoked {
        policy = new_retry_policy(config);
    }
    Ok(())
}

/// Returns a retry policy whose deadlines start now.
fn new_retry_policy(config: &ValidatedConfig) -> RetryPolicy {
    RetryPolicy::new(config.connection_options, clock::now(), fastrand::Rng::new())
}

/// Returns the client for the requests that come before the first code: checking an existing token,
/// and fetching the terms.
fn token_and_terms_client<'a>(context: &'a Context, policy: &RetryPolicy) -> RestClient<'a> {
    match context.config.terms_api_key {
        // The game asks for consent, so the deadline for the code starts only when the player
        // agrees. The earlier requests therefore get a deadline of their own.
        Some(_) => RestClient::new(context),
        None => RestClient::new(context).with_deadline(policy.code_arrival_deadline()),
    }
}

/// Shows a code and waits for the new token. Then stores the token, and publishes the success.
fn sign_in_with_code(context: &Context, policy: RetryPolicy) -> Result<CodeOutcome> {
    let Context { config, shared_status, queue_position, .. } = context;
    let (token, gateway) = device_flow::obtain_token(context, policy)?;
    shared_status.accept_token()?;
    if config.store.is_some() || config.fetch_user {
        // The code has been used, so hide it before the slower steps that follow.
        shared_status.publish(State::Connecting(None));
    }
    let store_result = store_token(context, &token, false);
    let mut user = None;
    if config.fetch_user {
        drop(gateway);
        // The user's profile is optional. Ignore an error or a panic here, so that the player still
        // gets the token.
        user = catch_panic(|| RestClient::new(context).fetch_user(&token.secret)).ok();
    }
    let is_in_store = store_result == Some(Ok(()));
    let publish = || shared_status.publish_status(signed_in_status(token, user, store_result));
    // If the new token reached the store, a later sign-out will find and revoke it, so publish it
    // only if no sign-out has begun. A token that was not stored is out of that sign-out's reach,
    // and is always published.
    if !is_in_store {
        publish();
    } else if queue_position.record.run_unless_superseded(publish).is_none() {
        shared_status.set_token_state(TokenState::None);
        return Ok(CodeOutcome::TokenRevoked);
    }
    Ok(CodeOutcome::SignedIn)
}

/// Checks the existing token with mod.io. If the token is valid, this function calls
/// `before_success` and then publishes `SignedIn`.
///
/// The error is `NotSignedIn` if there is no token, if mod.io rejects the token, or if this
/// operation is superseded, which means that the game has since started a sign-out of the same
/// player.
pub fn use_existing_token(
    context: &Context,
    client: &mut RestClient,
    before_success: impl FnOnce(&Token, &User) -> Result<()>,
) -> Result<()> {
    let (shared_status, record) = (context.shared_status, &context.queue_position.record);
    let checked = (!record.is_superseded()).then(|| check_existing_token(context, client));
    // `result` is `None` if a sign-out began before, during or just after the check.
    let result = match checked {
        Some(Ok((token, user, store_result))) => record.run_unless_superseded(|| {
            before_success(&token, &user)?;
            shared_status.publish_status(signed_in_status(token, Some(user), store_result));
            Ok(())
        }),
        Some(Err(error)) if !record.is_superseded() => Some(Err(error)),
        _ => None,
    };
    result.unwrap_or_else(|| {
        shared_status.set_token_state(TokenState::None);
        Err(Error::not_signed_in("A sign-out began after this call"))
    })
}

/// Checks the existing token by asking mod.io who owns it. A valid token is passed to
/// [`store_token`]. A rejected token is deleted from the token store, if it is there.
fn check_existing_token(context: &Context, client: &mut RestClient) -> Result<CheckedToken> {
    let Context { config, shared_status, .. } = context;
    let loaded = config.store.as_ref().map_or(Ok(None), TokenStore::load);
    let stored_token = loaded.as_ref().ok().and_then(Option::as_ref);
    let Some(token) = choose_existing_token(config, stored_token) else {
        let load_error = loaded.as_ref().err();
        return Err(Error::not_signed_in(load_error.map_or("There is no token", Error::cause)));
    };
    shared_status.set_token_state(TokenState::Existing);
    let user = client.fetch_user(&token.secret).inspect_err(|error| {
        if error.kind == ErrorKind::NotSignedIn {
            config.store.iter().for_each(|store| store.delete_if_equal(&token.secret));
            // Keep `TokenState::Existing` if the store holds a different, unchecked token.
            if stored_token.is_none_or(|stored| *stored == token) {
                shared_status.set_token_state(TokenState::None);
            }
        }
    })?;
    shared_status.accept_token()?;
    let store_result = store_token(context, &token, stored_token == Some(&token));
    Ok((token, user, store_result))
}

/// Returns the config's `saved_token` if there is one, and otherwise the stored token. If the two
/// are equal, the stored token is returned, because only the store records the expiry.
fn choose_existing_token(config: &ValidatedConfig, stored_token: Option<&Token>) -> Option<Token> {
    match &config.saved_token {
        Some(secret) if stored_token.is_none_or(|stored| stored.secret != *secret) => {
            Some(Token { secret: secret.clone(), expires_at: None })
        }
        _ => stored_token.cloned(),
    }
}

/// Writes `token` to the token store, unless the token is already there. If a sign-out has
/// superseded this operation, nothing is written and the result is a `Storage` error.
fn store_token(context: &Context, token: &Token, is_already_stored: bool) -> StoreResult {
    let store = context.config.store.as_ref()?;
    let write = || catch_panic(|| if is_already_stored { Ok(()) } else { store.save(token) });
    Some(context.queue_position.record.run_unless_superseded(write).unwrap_or_else(|| {
        let cause = "The token is not stored, because a sign-out began after this login";
        Err(Error::with_advice(ErrorKind::Storage, cause, "Start another login."))
    }))
}

fn signed_in_status(token: Token, user: Option<User>, store_result: StoreResult) -> Status {
    Status {
        remembered: store_result == Some(Ok(())),
        store_error: store_result.and_then(Result::err),
        ..Status::new(State::SignedIn(token, user))
    }
}
