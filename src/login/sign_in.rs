//! Signing in: known token, terms, code, token, store, user.

use super::device_flow;
use super::reconnect::RetryPolicy;
use super::rest_client::RestClient;
use super::worker::Context;
use crate::clock;
use crate::config::ValidatedConfig;
use crate::error::{Error, ErrorKind, Result, catch_panic};
use crate::status::{State, Status, Token, TokenState, User};
use crate::token_store::TokenStore;

/// `None` without a store.
type StoreResult = Option<Result<()>>;

pub fn run(context: &Context) -> Result<()> {
    let Context { config, guard, .. } = context;
    let mut policy = new_retry_policy(config);
    let mut client = first_rest_client(context, &policy);
    match use_existing_token(context, &mut client, |_, _| Ok(())) {
        Err(error) if error.kind == ErrorKind::NotSignedIn && !config.no_code => {}
        result => return result,
    }
    if guard.is_superseded() {
        // The check counts for nothing, and so does the time that it took.
        policy = new_retry_policy(config);
        client = first_rest_client(context, &policy);
    }
    sign_in_with_code(context, policy, client)
}

fn new_retry_policy(config: &ValidatedConfig) -> RetryPolicy {
    RetryPolicy::new(config.connection_options, clock::now(), fastrand::Rng::new())
}

fn first_rest_client<'a>(context: &'a Context, policy: &RetryPolicy) -> RestClient<'a> {
    match context.config.terms_api_key {
        // The login's own time starts at the agreement.
        Some(_) => RestClient::new(context),
        None => RestClient::new(context).with_deadline(policy.code_deadline()),
    }
}

fn sign_in_with_code(
    context: &Context,
    mut policy: RetryPolicy,
    mut client: RestClient,
) -> Result<()> {
    let Context { config, shared_status, waiter, .. } = context;
    if let Some(key) = &config.terms_api_key {
        let terms = Some(client.fetch_terms(key)?);
        shared_status.publish_status(Status { terms, ..Status::new(State::Connecting(None)) });
        waiter.wait_while(|| shared_status.latest().terms.is_some())?;
        policy = new_retry_policy(config);
    }

    while !get_new_token(context, policy)? {
        policy = new_retry_policy(config);
    }
    Ok(())
}

/// False if a sign-out took the token from the store, and so revokes it, before it could be shown.
fn get_new_token(context: &Context, policy: RetryPolicy) -> Result<bool> {
    let Context { config, shared_status, guard, .. } = context;
    let (token, gateway) = device_flow::obtain_token(context, policy)?;
    shared_status.accept_token()?;
    if config.store.is_some() || config.fetch_user {
        // The code is spent, and what follows takes time.
        shared_status.publish(State::Connecting(None));
    }
    let store_result = store_token(context, &token, false);
    let mut user = None;
    if config.fetch_user {
        drop(gateway);
        // Best effort: nothing that goes wrong here may cost the token.
        user = catch_panic(|| RestClient::new(context).fetch_user(&token.secret)).ok();
    }
    if store_result == Some(Ok(())) && guard.is_superseded() {
        shared_status.set_token_state(TokenState::None);
        return Ok(false);
    }
    shared_status.publish_status(signed_in_status(token, user, store_result));
    Ok(true)
}

/// Ends the job with the stored or saved token, after `last_step`. It is `NotSignedIn` with no
/// token, with a dead one, and once a sign-out has overtaken the job.
pub fn use_existing_token(
    context: &Context,
    client: &mut RestClient,
    before_success: impl FnOnce(&Token, &User) -> Result<()>,
) -> Result<()> {
    let Context { shared_status, guard, .. } = context;
    let checked = (!guard.is_superseded()).then(|| check_existing_token(context, client));
    let result = match checked {
        Some(Ok((token, user, store_result))) => guard.run_unless_signed_out(|| {
            before_success(&token, &user)?;
            shared_status.publish_status(signed_in_status(token, Some(user), store_result));
            Ok(())
        }),
        Some(Err(error)) if !guard.is_superseded() => Some(Err(error)),
        _ => None,
    };
    result.unwrap_or_else(|| {
        shared_status.set_token_state(TokenState::None);
        Err(Error::not_signed_in("A sign-out began after this call"))
    })
}

/// Asks mod.io whose the known token is, and stores it.
fn check_existing_token(
    context: &Context,
    client: &mut RestClient,
) -> Result<(Token, User, StoreResult)> {
    let Context { config, shared_status, .. } = context;
    let loaded = config.store.as_ref().map_or(Ok(None), TokenStore::load);
    let in_store = loaded.as_ref().ok().and_then(Option::as_ref);
    let Some(token) = choose_existing_token(config, in_store) else {
        let unreadable = loaded.as_ref().err();
        return Err(Error::not_signed_in(unreadable.map_or("There is no token", Error::cause)));
    };
    shared_status.set_token_state(TokenState::Existing);
    let user = client.fetch_user(&token.secret).inspect_err(|error| {
        if error.kind == ErrorKind::NotSignedIn {
            config.store.iter().for_each(|store| store.delete_if_equal(&token.secret));
            if in_store.is_none_or(|stored| *stored == token) {
                shared_status.set_token_state(TokenState::None);
            }
        }
    })?;
    shared_status.accept_token()?;
    let store_result = store_token(context, &token, in_store == Some(&token));
    Ok((token, user, store_result))
}

/// The game's own token outranks the stored one. If they are the same, the store knows its expiry.
fn choose_existing_token(config: &ValidatedConfig, in_store: Option<&Token>) -> Option<Token> {
    match &config.saved_token {
        Some(secret) if in_store.is_none_or(|stored| stored.secret != *secret) => {
            Some(Token { secret: secret.clone(), expires_at: None })
        }
        _ => in_store.cloned(),
    }
}

/// `is_there` if the store was seen to hold this very token.
fn store_token(context: &Context, token: &Token, is_already_stored: bool) -> StoreResult {
    let store = context.config.store.as_ref()?;
    let write = || catch_panic(|| if is_already_stored { Ok(()) } else { store.save(token) });
    Some(context.guard.run_unless_signed_out(write).unwrap_or_else(|| {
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
