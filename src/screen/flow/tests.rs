//! Tests of the screen's state machine. The last test is a property test. It runs random presses
//! and failures against a model of the worker, the token store and mod.io.

use std::collections::BTreeSet;

use super::*;
use crate::protocol::gateway::{self, ServerMessage};
use crate::status::{Code, Token};
use crate::string_utils::NulString;
use crate::terms::{Link, Terms};

/// The keys that the property test presses. The last is a link's key, which must be ignored.
const KEYS: [&str; 8] =
    ["agree", "decline", "cancel", "continue", "retry", "sign_in", "sign_out", "open_browser"];
const SECOND: Duration = Duration::from_secs(1);

fn flow(has_store: bool, saved_token: &str) -> Flow {
    Flow::new(
        ScreenOptions { language: "en", has_store, renews: true, is_desktop: true },
        &saved_token.into(),
        Time::ZERO,
    )
}

fn code(deadline: Time) -> State {
    let message =
        br#"{"operation":"device_login","context":{"code":"347R7","login_url":"https://a/b"}}"#;
    let Ok(ServerMessage::Code(code)) = gateway::parse(message) else { panic!("no code") };
    State::WaitingForPlayer(Code { deadline, expires_at: Some(1), ..code })
}

fn terms() -> Status {
    let [text, agree, decline] = ["Text", "Yes", "No"].map(NulString::new);
    let link = |name| Link {
        text: NulString::new(name),
        url: NulString::new(&format!("https://a/{name}")),
    };
    let terms =
        Some(Terms::new(text, agree, decline, ["terms", "privacy", "refund"].map(link).into()));
    Status { terms, ..Status::new(State::Connecting(None)) }
}

fn error(retry_after_s: u32) -> Error {
    Error { retry_after_s, ..Error::new(ErrorKind::Refused, "No.") }
}

fn buttons(page: &Page) -> Vec<&'static str> {
    page.items.iter().filter(|it| it.kind == ItemKind::Button).map(|it| it.key()).collect()
}

fn texts(page: &Page) -> String {
    page.items.iter().map(|it| it.text()).collect::<Vec<_>>().join("|")
}

#[test]
fn a_code_counts_down_and_is_hidden_at_its_expiry_even_before_the_worker_notices() {
    let mut flow = flow(false, "");
    flow.start_sign_in();
    flow.observe(&Status::new(code(61 * SECOND)), Time::ZERO);
    let first = flow.poll(SECOND / 2, true).clone();
    assert_eq!(
        texts(&first),
        "Sign in to mod.io|On another device, go to|a/b|and enter this code|347R7||Expires in 1:01|\
         Open in browser|Cancel"
    );
    assert_eq!(flow.poll(SECOND * 3 / 4, true).revision, first.revision);
    let later = flow.poll(60 * SECOND, true);
    assert_eq!((later.items[6].value(), later.status.revision), ("0:01", first.status.revision));
    assert_eq!(
        texts(flow.poll(61 * SECOND, true)),
        "Sign in to mod.io|Reconnecting…|The code has expired.|Getting a new code…|expired|Cancel"
    );
}

#[test]
fn a_rate_limit_disables_retry_but_not_sign_out_even_after_a_cancel() {
    let mut flow = flow(true, "");
    flow.start_sign_in();
    flow.observe(
        &Status { token_state: TokenState::Existing, ..Status::new(State::Failed(error(5))) },
        SECOND,
    );
    assert!(texts(flow.poll(SECOND, true)).ends_with("|Retry in 0:05|Sign out|Cancel"));
    assert_eq!(flow.press("cancel", SECOND, || true), Some(Command::Stop));
    assert!(texts(flow.poll(5 * SECOND, true)).ends_with("|Cancelled|Retry in 0:01|Cancel"));
    assert_eq!(flow.press("retry", 5 * SECOND, || true), None);
    assert!(texts(flow.poll(6 * SECOND, true)).ends_with("|Retry|Cancel"));
    assert!(flow.press(" Retry\n", 6 * SECOND, || true).is_some());
}

#[test]
fn a_rate_limited_sign_out_disables_sign_in_only_if_the_limit_is_global() {
    // The `error_ref` 11008 is mod.io's global rate limit, and 11009 is the limit of one endpoint.
    for (error_ref, sign_in) in [(11009, "Sign in"), (0, "Sign in"), (11008, "Sign in (60:00)")] {
        let mut flow = flow(true, "");
        flow.start_sign_out();
        let state = State::Failed(Error { error_ref, ..error(3600) });
        flow.observe(&Status { token_state: TokenState::Cleared, ..Status::new(state) }, SECOND);
        let shown = texts(flow.poll(SECOND, true));
        assert!(shown.ends_with(&format!("|Retry in 60:00|{sign_in}|Cancel")), "{shown}");
        assert_eq!(flow.press("retry", SECOND, || true), None);
        assert_eq!(flow.press("sign_in", SECOND, || true).is_some(), error_ref != 11008);
    }
}

#[test]
fn cancel_is_accepted_after_an_unpolled_page_change_unless_the_token_has_arrived() {
    let mut flow = flow(true, "");
    flow.start_sign_in();
    flow.poll(SECOND, true);
    flow.observe(&terms(), SECOND);
    assert_eq!(flow.press("agree", SECOND, || true), None);
    assert_eq!(flow.press("cancel", SECOND, || false), None);
    assert_eq!(flow.press("cancel", SECOND, || true), Some(Command::Stop));
}

#[test]
fn only_continue_is_accepted_just_after_the_screen_opens() {
    let mut flow = flow(true, "");
    flow.start_sign_in();
    let token = Token { secret: "t".into(), expires_at: None };
    flow.observe(&Status::new(State::SignedIn(token, None)), Time::ZERO);
    flow.poll(Time::ZERO, true);
    assert_eq!(flow.press("sign_out", DEBOUNCE / 2, || true), None);
    flow.press("continue", DEBOUNCE / 2, || true);
    assert_eq!(flow.poll(SECOND, true).changes, Changes { closed: true, ..Changes::default() });
}

#[test]
fn the_terms_page_lists_its_addresses_and_ignores_early_presses() {
    let mut flow = flow(false, "");
    flow.start_sign_in();
    flow.observe(&terms(), SECOND);
    let page = flow.poll(9 * SECOND, true);
    assert_eq!(
        texts(page),
        "Sign in to mod.io|Text|terms|privacy|refund|a/terms   a/privacy|Yes|No"
    );
    for key in ["agree", "decline"] {
        assert_eq!(flow.press(key, 9 * SECOND + DEBOUNCE / 2, || true), None);
    }
    assert_eq!(flow.press("agree", 9 * SECOND + DEBOUNCE, || true), Some(Command::Agree));
}

/// What the modelled worker does next.
#[derive(Clone, PartialEq)]
enum Step {
    CheckToken { has_agreed: bool, saved_token: Secret },
    AwaitConsent,
    GetCode,
    AwaitPlayer,
    Store(Secret),
    SignOut(Vec<Secret>),
    Idle,
}

/// A `Flow` together with a model of the worker, the token store, mod.io and the game.
struct World {
    rng: fastrand::Rng,
    flow: Flow,
    now: Time,
    step: Step,
    stored: Option<Secret>,
    /// The tokens that mod.io accepts.
    valid_tokens: Vec<Secret>,
    /// The tokens that the device had when the player pressed Sign out.
    tokens_to_revoke: Vec<Secret>,
    has_consented: bool,
    rate_limited_until: Time,
    logout_limited_until: Time,
    last_press: Option<Time>,
    terms_shown_at: Time,
    /// The page from the last poll with `report_changes` set.
    last_taken_page: Option<Page>,
    /// The changes that presses and sign-outs have caused. The next poll with `report_changes` set
    /// must report them.
    expected: Changes,
    /// The token that a game would hold if it acted only on the reported changes.
    token_in_game: Option<Secret>,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (has_store, saved) = (rng.u8(..4) > 0, if rng.u8(..4) == 0 { "saved" } else { "" });
        let mut flow = flow(has_store, saved);
        flow.start_sign_in();
        Self {
            stored: (has_store && rng.bool()).then(|| "stored".into()),
            valid_tokens: vec!["stored".into(), "saved".into()],
            step: Step::CheckToken { has_agreed: false, saved_token: saved.into() },
            rng,
            flow,
            now: Time::ZERO,
            tokens_to_revoke: Vec::new(),
            has_consented: false,
            rate_limited_until: Time::ZERO,
            logout_limited_until: Time::ZERO,
            last_press: None,
            terms_shown_at: Time::ZERO,
            last_taken_page: None,
            expected: Changes::default(),
            token_in_game: None,
        }
    }

    /// Returns an error, and updates the model's rate limits and consent to match it. The
    /// `error_ref` is 11009 (the rate limit of one endpoint), 11008 (the global rate limit) or
    /// 11074 (the terms are not agreed).
    fn random_error(&mut self) -> Error {
        let seconds = if self.rng.u8(..4) == 0 { 3 } else { 0 };
        let until = self.now + seconds * SECOND;
        if matches!(self.step, Step::SignOut(_)) && self.rng.bool() {
            self.logout_limited_until = self.logout_limited_until.max(until);
            return Error { error_ref: 11009, ..error(seconds) };
        }
        self.rate_limited_until = self.rate_limited_until.max(until);
        let terms_not_agreed = self.step == Step::GetCode && self.rng.u8(..4) == 0;
        self.has_consented &= !terms_not_agreed;
        Error { error_ref: if terms_not_agreed { 11074 } else { 11008 }, ..error(seconds) }
    }

    /// Runs the worker's next step, and passes any resulting status to the flow. If `fails` is
    /// true, the step may fail.
    fn run_worker_step(&mut self, fails: bool) {
        let with = |token_state, state| Status { token_state, ..Status::new(state) };
        let (next, status) = match self.step.clone() {
            Step::Idle | Step::AwaitConsent => return,
            Step::CheckToken { has_agreed, saved_token } => {
                let supplied = Some(saved_token).filter(|it| !it.expose().is_empty());
                match supplied.or(self.stored.clone()).filter(|it| self.valid_tokens.contains(it)) {
                    Some(_) if fails => {
                        (Step::Idle, with(TokenState::Existing, State::Failed(self.random_error())))
                    }
                    Some(token) => return self.step = Step::Store(token),
                    None if has_agreed => return self.step = Step::GetCode,
                    None => (Step::AwaitConsent, terms()),
                }
            }
            Step::GetCode if fails => (Step::Idle, Status::new(State::Failed(self.random_error()))),
            Step::GetCode => (Step::AwaitPlayer, Status::new(code(self.now + 4 * SECOND))),
            Step::AwaitPlayer if fails => {
                (Step::GetCode, Status::new(State::Connecting(Some(self.random_error()))))
            }
            Step::AwaitPlayer => {
                let token = Secret::from(self.rng.u64(..).to_string());
                self.valid_tokens.push(token.clone());
                (Step::Store(token), with(TokenState::Received, State::Connecting(None)))
            }
            Step::Store(secret) => {
                if self.flow.options.has_store && !fails {
                    self.stored = Some(secret.clone());
                }
                let token = Token { secret, expires_at: None };
                (Step::Idle, with(TokenState::Received, State::SignedIn(token, None)))
            }
            Step::SignOut(mut tokens) => {
                tokens.extend(self.stored.clone());
                let [deletes, revokes] = [(); 2].map(|()| !fails || self.rng.bool());
                self.stored.take_if(|_| deletes);
                self.valid_tokens.retain(|it| !(revokes && tokens.contains(it)));
                let status = match (deletes, revokes) {
                    (true, true) => with(TokenState::Cleared, State::SignedOut),
                    (true, false) => with(TokenState::Cleared, State::Failed(self.random_error())),
                    _ => Status::new(State::Failed(Error::new(ErrorKind::Storage, "Stuck."))),
                };
                tokens.retain(|it| self.valid_tokens.contains(it));
                (Step::Idle, Status { unrevoked: tokens, ..status })
            }
        };
        self.step = next;
        self.flow.observe(&status, self.now);
    }

    /// Signs the player out from outside the screen, if the screen shows the player as signed in.
    fn sign_out_elsewhere(&mut self) {
        let State::SignedIn(token, _) = &self.flow.status.state else { return };
        self.tokens_to_revoke.extend(self.stored.take().into_iter().chain([token.secret.clone()]));
        self.valid_tokens.retain(|it| !self.tokens_to_revoke.contains(it));
        (self.has_consented, self.expected.signed_out) = (false, true);
        self.flow.observe_external_sign_out();
    }

    /// Presses a button, and checks that the flow accepts the press only when `docs/screen.md`
    /// allows that.
    fn press(&mut self, key: &str) {
        let was_shown = self.flow.page.items.iter().any(|it| it.key() == key && it.enabled);
        let has_token = matches!(self.step, Step::Store(_));
        let (debounce_until, status) = (self.flow.debounce_until, self.flow.status.clone());
        let command = self.flow.press(key, self.now, || !has_token);
        // Every accepted press moves `debounce_until`, so an unchanged value means an ignored
        // press.
        if self.flow.debounce_until == debounce_until {
            return assert_eq!(command, None);
        }
        let previous = self.last_press.replace(self.now);
        assert!(was_shown && previous.is_none_or(|it| self.now >= it + DEBOUNCE));
        assert!(self.now >= DEBOUNCE || key == "continue");
        assert!(self.now >= self.terms_shown_at + DEBOUNCE || !["agree", "decline"].contains(&key));
        self.expected.closed |= ["continue", "cancel", "decline"].contains(&key);
        self.expected.signed_out |= key == "sign_out";
        assert!(!has_token && !matches!(self.step, Step::SignOut(_)), "an operation was cut short");
        self.step = match command {
            None | Some(Command::Stop) => Step::Idle,
            Some(Command::Agree) => {
                assert!(self.step == Step::AwaitConsent && !self.has_consented);
                self.has_consented = true;
                Step::GetCode
            }
            Some(Command::SignIn { has_agreed, saved_token }) => {
                assert!(self.now >= self.rate_limited_until && has_agreed == self.has_consented);
                Step::CheckToken { has_agreed, saved_token }
            }
            Some(Command::SignOut(tokens)) => {
                let limited_until = self.rate_limited_until.max(self.logout_limited_until);
                assert!(self.now >= limited_until || key == "sign_out");
                assert!(self.flow.options.has_store);
                if let State::SignedIn(token, _) = &status.state {
                    self.tokens_to_revoke.push(token.secret.clone());
                }
                self.tokens_to_revoke.extend(self.stored.iter().chain(&tokens).cloned());
                self.has_consented = false;
                Step::SignOut(tokens)
            }
        };
    }

    /// Polls the flow, and checks the page against the rules in `docs/screen.md`.
    fn poll(&mut self, report_changes: bool) -> Page {
        let before = self.flow.page();
        let page = self.flow.poll(self.now, report_changes).clone();
        if page.name() == "terms" && before.name() != "terms" {
            self.terms_shown_at = self.now;
        }
        match report_changes {
            true => self.check_changes(&page),
            false => assert_eq!(page.changes, Changes::default()),
        }
        let old_tokens_are_revoked =
            !self.tokens_to_revoke.iter().any(|it| self.valid_tokens.contains(it));
        if page.name() == "sign_out_failed"
            && (old_tokens_are_revoked || page.status.token_state == TokenState::Cleared)
        {
            assert!(buttons(&page).contains(&"sign_in"));
        }
        assert!(page.items.iter().all(|it| it.enabled || it.key() != "sign_out"));
        let (keys, shows_a_code) = (buttons(&page), page.items.iter().any(|it| it.key() == "code"));
        match &page.status.state {
            State::WaitingForPlayer(code) => {
                assert!(self.has_consented && self.now < code.deadline)
            }
            State::SignedIn(token, _) => assert!(!self.tokens_to_revoke.contains(&token.secret)),
            State::SignedOut => {
                assert!(!self.tokens_to_revoke.iter().any(|it| self.valid_tokens.contains(it)))
            }
            _ => {}
        }
        assert!(page.outcome != Outcome::Continued || page.name() == "signed_in");
        assert_eq!(shows_a_code, matches!(page.status.state, State::WaitingForPlayer(_)));
        assert!(!shows_a_code || self.step == Step::AwaitPlayer);
        match keys.is_empty() {
            true => assert!(matches!(self.step, Step::Store(_) | Step::SignOut(_))),
            false => assert!(keys.contains(&page.focus()) && keys.contains(&page.back())),
        }
        assert!(page.items.iter().all(|it| it.text().is_empty() == (it.kind == ItemKind::Qr)));
        page
    }

    /// Checks the page's changes, and applies them to `token_in_game` as a game would.
    fn check_changes(&mut self, page: &Page) {
        let (changes, before) = (page.changes, self.last_taken_page.replace(page.clone()));
        let is_new = before.as_ref().is_none_or(|it| it.status.revision != page.status.revision);
        assert_eq!(changes.page, is_new);
        assert_eq!(changes.texts, is_new || before.is_some_and(|it| it.items != page.items));
        let token = match &page.status.state {
            State::SignedIn(token, _) => Some(token.secret.clone()),
            _ => None,
        };
        if changes.signed_in {
            assert!(token.is_some() && self.token_in_game.is_none());
            self.token_in_game = token.clone();
        }
        assert_eq!(changes.signed_out, std::mem::take(&mut self.expected.signed_out));
        self.token_in_game.take_if(|_| changes.signed_out);
        // If this poll reports a sign-out and the next player is already signed in, `signed_in` and
        // `closed` come one poll later. Skip these checks until then.
        if !(changes.signed_out && token.is_some()) {
            assert_eq!(changes.closed, std::mem::take(&mut self.expected.closed));
            assert_eq!(self.token_in_game, token);
        }
    }
}

#[test]
fn no_player_meets_a_dead_end_an_expired_code_or_a_token_after_signing_out() {
    let mut pages_seen = BTreeSet::new();
    for seed in 0..300 {
        println!("seed {seed}");
        let mut world = World::new(seed);
        for _ in 0..200 {
            let (choice, key) = (world.rng.u8(..9), KEYS[world.rng.usize(..KEYS.len())]);
            match choice {
                0 | 1 => {
                    let fails = world.rng.u8(..3) == 0;
                    world.run_worker_step(fails)
                }
                2 => world.now += Duration::from_millis(world.rng.u64(..2500)),
                3 | 4 => _ = pages_seen.insert(world.poll(choice == 3).name()),
                5 if world.rng.u8(..4) == 0 => world.sign_out_elsewhere(),
                _ => world.press(key),
            }
        }
        // Check that the back button closes the screen from any page. The pages for storing a token
        // and for signing out have no buttons, so let the worker finish those steps first.
        while matches!(world.step, Step::Store(_) | Step::SignOut(_)) {
            world.run_worker_step(false);
        }
        let before = world.poll(true);
        world.now += DEBOUNCE;
        world.press(before.back());
        let after = world.poll(true);
        assert!(after.outcome != Outcome::Open && after.changes.closed);
        assert!(after.revision > before.revision);
    }
    // The test must have reached all 11 variants of `PageId`.
    assert_eq!(pages_seen.len(), 11, "{pages_seen:?}");
}
