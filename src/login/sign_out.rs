//! Signing out: forget the token, then revoke it.

use super::order::{self, Earlier};
use super::rest_client::RestClient;
use super::worker::{Context, Task};
use super::worker_registry;
use crate::config::ValidatedConfig;
use crate::error::{Error, Result};
use crate::status::{State, Status, TokenState};
use crate::string_utils::Secret;
use crate::token_store::TokenStore;

/// On the game's thread, so that a bad config fails at once.
pub fn prepare(config: &ValidatedConfig) -> Result<Task> {
    if config.saved_token.is_none() && config.store.is_none() {
        return Err(Error::config("saved_token", "or store_dir is required to sign out"));
    }
    Ok(Box::new(run))
}

fn run(context: &Context) -> Result<()> {
    let Context { config, shared_status, claim, earlier, .. } = context;
    let store = config.store.as_ref();
    let loaded = store.map_or(Ok(None), TokenStore::load);
    // First, so that a shared device forgets the player even offline.
    let cleared = store.map_or(Ok(()), TokenStore::clear);
    if cleared.is_ok() {
        shared_status.set_token_state(TokenState::Cleared);
    }

    let mut tokens: Vec<_> = loaded.iter().flatten().map(|token| token.secret.clone()).collect();
    for token in claim.tokens.iter().cloned().chain(orphans(earlier.clone())) {
        if !tokens.contains(&token) {
            tokens.push(token);
        }
    }
    let mut failure = cleared.and(loaded).err();
    tokens.retain(|token| {
        let revoked = RestClient::new(context).revoke(token);
        revoked.map_err(|error| _ = failure.get_or_insert(error)).is_err()
    });
    let state = failure.map_or(State::SignedOut, State::Failed);
    shared_status.publish_status(Status { unrevoked: tokens, ..Status::new(state) });
    Ok(())
}

/// The tokens that reached freed logins too late for the store. Nobody else could revoke them.
fn orphans(mut earlier: Earlier) -> Vec<Secret> {
    earlier.retain(|worker| worker.canceller.is_cancelled());
    order::have_ended(&earlier, worker_registry::TIME_TO_STOP);
    earlier.iter().filter_map(|freed| freed.claim.settle()).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::login::{claim::Claim, worker_registry::Worker};

    #[test]
    fn a_token_that_was_turned_away_is_revoked_only_if_its_login_was_freed() {
        let workers = ["freed", "live"].map(|token| {
            let claim = Claim::new(Some("a".into()), Vec::new());
            claim.note_sign_out(&claim);
            claim.exercise(&token.into(), || ());
            Arc::new(Worker { canceller: Arc::default(), is_sign_out: false, claim })
        });
        workers[0].canceller.cancel();
        assert_eq!(orphans(workers.into()), ["freed".into()]);
    }
}
