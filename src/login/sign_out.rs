//! Signing out: bar the earlier logins, forget the token, revoke it.

use std::sync::Arc;

use super::api::Api;
use super::census::{self, Worker};
use super::claim::Claim;
use super::worker::{Context, Job};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::status::{Custody, State, Status};
use crate::store::Store;
use crate::strings::Secret;

/// On the game's thread, so that the sign-out counts from the call itself. It revokes `more` too.
pub fn begin(settings: &Settings, more: Vec<Secret>) -> Result<Job> {
    if settings.saved_token.is_none() && settings.store.is_none() {
        return Err(Error::config("saved_token", "or store_dir is required to sign out"));
    }
    let earlier = census::workers();
    if let Some(file) = settings.store.as_ref().map(Store::path) {
        claims(&earlier).for_each(|claim| claim.note_sign_out(&file));
    }
    Ok(Box::new(|context| run(context, earlier, more)))
}

fn run(context: &Context, mut earlier: Vec<Arc<Worker>>, more: Vec<Secret>) -> Result<()> {
    let Context { settings, board, .. } = context;
    let (store, file) = (settings.store.as_ref(), settings.store.as_ref().map(Store::path));
    earlier
        .retain(|it| it.claim.as_ref().zip(file.as_ref()).is_some_and(|(it, file)| it.is_on(file)));
    claims(&earlier).for_each(Claim::settle);

    let loaded = store.map_or(Ok(None), Store::load);
    // First, so that a shared device forgets the player even offline.
    let cleared = store.map_or(Ok(()), Store::clear);
    if cleared.is_ok() {
        board.note(Custody::Forgotten);
    }

    let mut tokens: Vec<_> = loaded.iter().flatten().map(|token| token.secret.clone()).collect();
    for token in settings.saved_token.clone().into_iter().chain(more).chain(orphans(earlier)) {
        if !tokens.contains(&token) {
            tokens.push(token);
        }
    }
    let mut failure = cleared.and(loaded).err();
    tokens.retain(|token| {
        let revoked = Api::new(context).revoke(token);
        revoked.map_err(|error| _ = failure.get_or_insert(error)).is_err()
    });
    let state = failure.map_or(State::SignedOut, State::Failed);
    board.post_status(Status { unrevoked: tokens, ..Status::new(state) });
    Ok(())
}

/// The tokens that reached freed logins too late for the store. Nobody else could revoke them.
fn orphans(mut earlier: Vec<Arc<Worker>>) -> Vec<Secret> {
    earlier.retain(|worker| worker.canceller.is_cancelled());
    census::wait_for(census::TIME_TO_STOP, |it| earlier.iter().any(|freed| Arc::ptr_eq(freed, it)));
    claims(&earlier).filter_map(Claim::turned_away).collect()
}

fn claims(workers: &[Arc<Worker>]) -> impl Iterator<Item = &Claim> {
    workers.iter().filter_map(|worker| worker.claim.as_ref())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_that_was_turned_away_is_revoked_only_if_its_login_was_freed() {
        let workers = ["freed", "live"].map(|token| {
            let claim = Claim::new("a".into());
            claim.note_sign_out("a".as_ref());
            claim.exercise(&token.into(), || Ok(())).unwrap_err();
            Arc::new(Worker { canceller: Arc::default(), is_sign_out: false, claim: Some(claim) })
        });
        workers[0].canceller.cancel();
        assert_eq!(orphans(workers.into()), ["freed".into()]);
    }
}
