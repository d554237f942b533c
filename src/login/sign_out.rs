//! The sign-out operation, which `Login::sign_out` runs on a worker. It deletes the stored token,
//! and then asks mod.io to revoke it.

use super::rest_client::RestClient;
use super::worker::{Context, Task};
use crate::config::ValidatedConfig;
use crate::error::{Error, Result};
use crate::status::{State, Status, TokenState};
use crate::token_store::TokenStore;

/// Checks that there is something to sign out of, and returns the worker's task. This runs on the
/// game's thread, so that an invalid config fails at once.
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
    // The file is deleted before any request, so that a shared device forgets the player even
    // offline.
    let cleared = store.map_or(Ok(()), TokenStore::clear);
    if cleared.is_ok() {
        shared_status.set_token_state(TokenState::Cleared);
    }
    queue_position.release_token_file();
    // If this is cancelled, the requests below fail at once and say so.
    let _ = queue_position.wait_for_earlier_sign_outs(waiter);

    let mut tokens: Vec<_> = loaded.iter().flatten().map(|token| token.secret.clone()).collect();
    for token in &queue_position.entry.player.tokens {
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
    // Mark the logins before publishing the result, so that no screen still offers the token once
    // the game sees that result.
    queue_position.mark_logins_signed_out(&tokens);
    let state = first_error.map_or(State::SignedOut, State::Failed);
    shared_status.publish_status(Status { unrevoked, ..Status::new(state) });
    Ok(())
}
