//! The screen's state machine: which page is shown, which buttons it has, and what each press does.
//!
//! The state machine does no I/O and reads no clock. `Screen` passes in statuses, presses and the
//! time, and carries out each [`Command`] that comes back.

use std::sync::Arc;
use std::time::Duration;

use super::ids::{Button, PageId};
use super::page_builder::{ScreenOptions, build_items};
use super::page_types::{Changes, ItemKind, Outcome, Page, to_str};
use crate::clock::Time;
use crate::error::{Error, ErrorKind};
use crate::login::OperationKind;
use crate::protocol::error_response::error_refs;
use crate::status::{State, Status, TokenState};
use crate::string_utils::{Secret, trim};

/// Presses are ignored for this long after the previous accepted press, after the screen opens, and
/// after the terms appear. Such an early press was probably meant for whatever the player saw
/// before.
const DEBOUNCE: Duration = Duration::from_millis(400);

/// What `Screen` must do after a press. Every command except `Agree` makes `Screen` drop the handle
/// of its current operation.
#[derive(Debug, PartialEq)]
pub enum Command {
    /// Start a login. If `has_agreed` is true, the login does not show the terms again.
    SignIn { has_agreed: bool, saved_token: Secret },
    /// Start a sign-out that revokes these tokens as well as the stored one.
    SignOut(Vec<Secret>),
    /// Tell the running login that the player has agreed to the terms.
    Agree,
    /// Cancel the running operation.
    Stop,
}

pub struct Flow {
    options: ScreenOptions,
    /// The kind of the current operation, or `None` after the player has cancelled.
    operation: Option<OperationKind>,
    /// The operation's latest status. The flow replaces the worker's revision with its own count,
    /// so that the revision keeps growing when one operation replaces another.
    status: Arc<Status>,
    outcome: Outcome,
    /// Whether the player has agreed to the terms, so that Retry need not ask again.
    has_agreed: bool,
    /// The config's `saved_token`. A sign-out empties this field, so that the next login does not
    /// use the old token.
    saved_token: Secret,
    /// The tokens that a sign-out was asked to revoke, and that are not yet known to be revoked.
    unrevoked: Vec<Secret>,
    /// Whether the token store may still hold a working token of the player who pressed Sign out. A
    /// login would sign that player in again. So while this field is true, the page `sign_out_failed`
    /// has no Sign in button, and Retry repeats the sign-out even after a press of Cancel.
    ///
    /// The field becomes true when a sign-out starts, and false once the token file is deleted. If
    /// deleting fails, the field still becomes false when every known token is revoked, because the
    /// token left in the file then no longer works.
    store_may_hold_old_token: bool,
    /// The end of a rate limit that disables both the Retry button and the Sign in button.
    rate_limited_until: Time,
    /// The end of a rate limit that applies only to mod.io's logout endpoint. This limit disables
    /// Retry only when Retry would repeat a sign-out.
    logout_limited_until: Time,
    opened_at: Time,
    debounce_until: Time,
    /// The page that the last poll returned.
    page: Arc<Page>,
    /// The time at which `page` must be rebuilt. This is zero after a change, so that the next poll
    /// rebuilds. Otherwise it is the next tick of a countdown, the code's deadline, or never.
    rebuild_at: Time,
    /// The changes that no poll has reported yet.
    pending_changes: Changes,
}

impl Flow {
    /// Creates a flow with no operation. The caller must call
    /// [`start_sign_in`](Self::start_sign_in) next.
    pub fn new(options: ScreenOptions, saved_token: &Secret, now: Time) -> Self {
        let status = Arc::new(Status::new(State::Connecting(None)));
        Self {
            page: Page::blank(status.clone(), options.language).into(),
            options,
            operation: None,
            status,
            outcome: Outcome::Open,
            has_agreed: false,
            saved_token: trim(saved_token.expose()).into(),
            unrevoked: Vec::new(),
            store_may_hold_old_token: false,
            rate_limited_until: Time::ZERO,
            logout_limited_until: Time::ZERO,
            opened_at: now,
            debounce_until: Time::ZERO,
            rebuild_at: Time::ZERO,
            pending_changes: Changes::default(),
        }
    }

    /// Updates the flow with a new status of the current operation. Call this method once for each
    /// status.
    pub fn observe(&mut self, status: &Status, now: Time) {
        let mut status = status.clone();
        let is_sign_out = self.operation == Some(OperationKind::SignOut);
        if let State::Connecting(Some(error)) | State::Failed(error) = &status.state {
            let until = now + Duration::from_secs(error.retry_after_s.into());
            if is_sign_out && error.error_ref != error_refs::GLOBAL_RATE_LIMIT {
                self.logout_limited_until = self.logout_limited_until.max(until);
            } else {
                self.rate_limited_until = self.rate_limited_until.max(until);
            }
            if error.error_ref == error_refs::TERMS_NOT_AGREED {
                self.has_agreed = false;
            }
        }
        if is_sign_out && status.state.is_final() {
            let store_is_cleared = status.token_state == TokenState::Cleared;
            let is_storage_error =
                matches!(&status.state, State::Failed(it) if it.kind == ErrorKind::Storage);
            // Take the worker's list of unrevoked tokens only if the sign-out got as far as the
            // token store. A sign-out can fail before that, for example on an invalid config. Its
            // list is then empty, and must not replace `self.unrevoked`.
            if store_is_cleared || is_storage_error {
                self.unrevoked = std::mem::take(&mut status.unrevoked);
                self.store_may_hold_old_token = !store_is_cleared && !self.unrevoked.is_empty();
            }
        }
        self.set_status(status);
    }

    /// Forgets the token and shows the page `signed_out`. Call this method when something other
    /// than this screen has signed the player out.
    pub fn observe_external_sign_out(&mut self) {
        (self.saved_token, self.has_agreed) = (Secret::default(), false);
        self.pending_changes.signed_out = true;
        // The outcome must not stay `Continued`, which tells the game that it has a token. If the
        // player pressed Continue and no poll has reported `closed` yet, the screen still closes,
        // but with the outcome `Cancelled`. Otherwise the outcome becomes `Open`.
        self.outcome = if self.pending_changes.closed { Outcome::Cancelled } else { Outcome::Open };
        self.operation = Some(OperationKind::SignOut);
        self.set_status(Status::new(State::SignedOut));
    }

    /// Returns the current page. This method allocates only if the page has changed. If
    /// `report_changes` is false, the changes stay pending for a later poll.
    pub fn poll(&mut self, now: Time, report_changes: bool) -> &Page {
        if now >= self.rebuild_at {
            self.rebuild_page(now);
        }
        let changes = if report_changes { self.pending_changes.take() } else { Changes::default() };
        if self.page.changes != changes {
            Arc::make_mut(&mut self.page).changes = changes;
        }
        &self.page
    }

    pub fn page(&self) -> Arc<Page> {
        self.page.clone()
    }

    /// Handles a press of the button with item key `key`, and returns the resulting command.
    /// Returns `None` for an ignored press and for Continue.
    ///
    /// For Cancel and Decline, this method first calls `cancel` to stop the login from accepting a
    /// token. If `cancel` returns false, the token has already arrived and the press is ignored.
    pub fn press(&mut self, key: &str, now: Time, cancel: impl Fn() -> bool) -> Option<Command> {
        let button = self.resolve_button(key, now)?;
        if matches!(button, Button::Cancel | Button::Decline) && !cancel() {
            return None;
        }
        (self.debounce_until, self.rebuild_at) = (now + DEBOUNCE, Time::ZERO);
        self.outcome = Outcome::Open;
        self.pending_changes.closed |= button.closes_screen();
        self.pending_changes.signed_out |= button == Button::SignOut;
        Some(match button {
            Button::Continue => {
                self.outcome = Outcome::Continued;
                return None;
            }
            Button::Agree => {
                self.has_agreed = true;
                self.reset_status_for(Some(OperationKind::SignIn));
                Command::Agree
            }
            Button::Cancel | Button::Decline => {
                self.outcome = Outcome::Cancelled;
                self.reset_status_for(None);
                Command::Stop
            }
            Button::Retry if self.retry_repeats_sign_out() => self.start_sign_out(),
            Button::Retry | Button::SignIn => self.start_sign_in(),
            Button::SignOut => self.start_sign_out(),
        })
    }

    pub fn start_sign_in(&mut self) -> Command {
        self.reset_status_for(Some(OperationKind::SignIn));
        Command::SignIn { has_agreed: self.has_agreed, saved_token: self.saved_token.clone() }
    }

    fn start_sign_out(&mut self) -> Command {
        // Pass the player's token to the sign-out explicitly. If storing the token failed, the
        // sign-out would not find it in the token store.
        if let State::SignedIn(token, _) = &self.status.state {
            self.queue_for_revocation(token.secret.clone());
        }
        let saved_token = std::mem::take(&mut self.saved_token);
        self.queue_for_revocation(saved_token);
        (self.has_agreed, self.store_may_hold_old_token) = (false, true);
        self.reset_status_for(Some(OperationKind::SignOut));
        Command::SignOut(self.unrevoked.clone())
    }

    fn retry_repeats_sign_out(&self) -> bool {
        self.operation == Some(OperationKind::SignOut) || self.store_may_hold_old_token
    }

    fn queue_for_revocation(&mut self, token: Secret) {
        if !token.expose().is_empty() && !self.unrevoked.contains(&token) {
            self.unrevoked.push(token);
        }
    }

    /// Makes `operation` the current one, and sets the status to `Connecting` until the worker
    /// publishes a new status.
    fn reset_status_for(&mut self, operation: Option<OperationKind>) {
        self.operation = operation;
        self.set_status(Status::new(State::Connecting(None)));
    }

    fn set_status(&mut self, status: Status) {
        self.status = Arc::new(Status { revision: self.status.revision + 1, ..status });
        self.rebuild_at = Time::ZERO;
    }

    /// Returns the button for a press of `key`, or `None` if the press must be ignored. The button
    /// must be on the page that the player last saw, and also on the page for the current status.
    fn resolve_button(&self, key: &str, now: Time) -> Option<Button> {
        let mut shown = self.page.items.iter().filter(|it| it.kind == ItemKind::Button);
        let key =
            shown.find(|it| it.enabled && to_str(it.key).eq_ignore_ascii_case(trim(key)))?.key;
        // Treat Cancel and Decline as the same button. The terms may arrive, and replace Cancel
        // with Decline, just before the player presses Cancel.
        let is_cancel = |key| [Button::Cancel.key(), Button::Decline.key()].contains(&key);
        let matches_key = |it: &Button| it.key() == key || (is_cancel(it.key()) && is_cancel(key));
        let button = self.buttons().into_iter().find(matches_key)?;
        let is_rate_limited = now < self.disabled_until(button);
        // Ignore presses just after the screen opens, because the player may still be pressing
        // whatever opened it. Continue is exempt, so that a game's code can press Continue at once
        // for a player who is already signed in.
        let has_just_opened = button != Button::Continue && now < self.opened_at + DEBOUNCE;
        (now >= self.debounce_until && !is_rate_limited && !has_just_opened).then_some(button)
    }

    /// Returns the end of the rate limit that disables `button`. The Sign out button is never
    /// disabled, because deleting the stored token needs no request.
    fn disabled_until(&self, button: Button) -> Time {
        match button {
            Button::Retry if self.retry_repeats_sign_out() => {
                self.rate_limited_until.max(self.logout_limited_until)
            }
            Button::Retry | Button::SignIn => self.rate_limited_until,
            _ => Time::ZERO,
        }
    }

    fn page_id(&self) -> PageId {
        match (self.operation, &self.status.state) {
            (None, _) => PageId::Cancelled,
            (_, State::SignedOut) => PageId::SignedOut,
            (Some(OperationKind::SignOut), State::Failed(_)) => PageId::SignOutFailed,
            (Some(OperationKind::SignOut), _) => PageId::SigningOut,
            (_, State::Failed(_)) => PageId::SignInFailed,
            (_, State::SignedIn(..)) => PageId::SignedIn,
            (_, State::WaitingForPlayer(_)) => PageId::Code,
            (_, State::Connecting(Some(_))) => PageId::Reconnecting,
            _ if self.status.terms.is_some() => PageId::Terms,
            _ if self.status.token_state == TokenState::Received => PageId::SigningIn,
            _ => PageId::Connecting,
        }
    }

    /// Returns the buttons of the current page. The first is the default button.
    fn buttons(&self) -> Vec<Button> {
        use Button::*;
        let has_store = self.options.has_store;
        let knows_of_a_token = self.status.token_state != TokenState::None;
        match self.page_id() {
            PageId::Connecting | PageId::Code | PageId::Reconnecting => vec![Cancel],
            PageId::Terms => vec![Agree, Decline],
            PageId::SigningIn | PageId::SigningOut => vec![],
            PageId::SignedIn if has_store => vec![Continue, SignOut],
            PageId::SignedIn => vec![Continue],
            PageId::SignInFailed if has_store && knows_of_a_token => vec![Retry, SignOut, Cancel],
            PageId::SignedOut => vec![SignIn, Cancel],
            PageId::SignOutFailed if !self.store_may_hold_old_token => vec![Retry, SignIn, Cancel],
            PageId::SignInFailed | PageId::SignOutFailed | PageId::Cancelled => vec![Retry, Cancel],
        }
    }

    /// Returns the seconds until `end`, rounded up, and schedules a rebuild of the page for the
    /// moment when that number changes.
    fn countdown(&mut self, end: Time, now: Time) -> u64 {
        let time_left = end.saturating_sub(now);
        let seconds = time_left.as_secs().saturating_add((time_left.subsec_nanos() > 0).into());
        if seconds > 0 {
            self.rebuild_at = self.rebuild_at.min(end - Duration::from_secs(seconds - 1));
        }
        seconds
    }

    /// Builds the page for the current status and time, and records what has changed.
    fn rebuild_page(&mut self, now: Time) {
        // After a suspend, the game's thread can run before the worker notices that the code has
        // expired. An expired code must never be shown, so check the code's deadline here too.
        if matches!(&self.status.state, State::WaitingForPlayer(code) if now >= code.deadline) {
            self.set_status(Status::new(State::Connecting(Some(Error::code_expired()))));
        }
        let (page_id, buttons) = (self.page_id(), self.buttons());
        self.rebuild_at = Time::MAX;
        let mut code_seconds = 0;
        if let State::WaitingForPlayer(code) = &self.status.state {
            self.rebuild_at = code.deadline;
            if code.expires_at.is_some() {
                code_seconds = self.countdown(code.deadline, now);
            }
        }
        let with_wait =
            |&button: &Button| (button, self.countdown(self.disabled_until(button), now));
        let button_waits: Vec<_> = buttons.iter().map(with_wait).collect();
        let items = build_items(&self.options, page_id, &self.status, &button_waits, code_seconds);
        let is_new_status = self.status.revision != self.page.status.revision;
        self.pending_changes.page |= is_new_status;
        self.pending_changes.texts |= is_new_status || items != self.page.items;
        if is_new_status {
            self.pending_changes.signed_in = page_id == PageId::SignedIn;
        }
        if is_new_status && page_id == PageId::Terms {
            // Ignore presses for a moment, so that the player cannot agree before seeing the terms.
            self.debounce_until = now + DEBOUNCE;
        }
        let key_of = |button: Option<&Button>| button.map_or(c"", |it| it.key());
        self.page = Arc::new(Page {
            revision: self.page.revision + 1,
            outcome: self.outcome,
            items,
            name: page_id.name(),
            focus: key_of(buttons.first()),
            back: key_of(buttons.iter().find(|it| it.closes_screen())),
            ..Page::blank(self.status.clone(), self.options.language)
        });
    }
}

#[cfg(test)]
mod tests;
