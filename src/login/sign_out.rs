//! The sign-out operation, which `Login::sign_out` runs on a worker. It deletes the stored token,
//! and then asks mod.io to revoke that token and any tokens that the game supplied.

use super::rest_client::RestClient;
use super::worker::{Context, Task};
use crate::config::ValidatedConfig;
use crate::error::{Error, Result};
use crate::status::{State, Status, TokenState};
use crate::token_store::TokenStore;

/// Checks that the config has a `saved_token` or a token store, and returns the worker's task. This
/// runs on the game's thread, so that an invalid config fails at once.
pub fn prepare(config: &ValidatedConfig) -> Result<Task> {
    if config.saved_token.is_none() && config.store.is_none() {
        return Err(Error::config("saved_token", "or store_dir is required to sign out"));
    }
    Ok(Box::new(run))
}

fn run(context: &Context) -> Result<()> {
    let Context { config, shared_status, waiter, queue_position } = context;
    let store = config.store.as_ref();
    let loaded = store.map_or(Ok(None), TokenStore::load);
    // Delete the token file before sending any request, so that a shared device forgets the player
    // even when it is offline.
    let cleared = store.map_or(Ok(()), TokenStore::clear);
    if cleared.is_ok() {
        shared_status.set_token_state(TokenState::Cleared);
    }
    queue_position.release_token_file();
    // The wait fails only if the sign-out is cancelled. That error can be ignored, because the
    // requests below then fail at once with the same error.
    let _ = queue_position.wait_for_earlier_sign_outs(waiter);

    let mut tokens: Vec<_> = loaded.iter().flatten().map(|token| token.secret.clone()).collect();
    for token in &queue_position.record.player.tokens {
        if !tokens.contains(token) {
            tokens.push(token.clone());
        }
    }
    let mut first_error = cleared.and(loaded).err();
    let mut client = RestClient::with_timeout(context, config.sign_out_timeout);
    let mut unrevoked = Vec::new();
    for token in &tokens {
        if let Err(error) = client.revoke(token) {
            first_error.get_or_insert(error);
            unrevoked.push(token.clone());
        }
    }
    // Mark the player's logins as signed out before publishing the result. By the time the game
    // sees the result, no screen offers the old token any more.
    queue_position.mark_logins_signed_out(&tokens);
    let state = first_error.map_or(State::SignedOut, State::Failed);
    shared_status.publish_status(Status { unrevoked, ..Status::new(state) });
    Ok(())
}
