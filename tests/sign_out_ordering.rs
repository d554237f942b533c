//! A property test of the rule in `src/login/sign_out_ordering.rs`: each player's operations take
//! effect in the order in which they were started, and never affect another player.
//!
//! Each round makes random calls while a gate holds back the simulator's responses. No operation
//! can finish meanwhile, so the model knows which ones a sign-out has superseded. The gate then
//! opens, and the results, the files and the open screens are compared with the model.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLock};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use modio_dl::{Config, ErrorKind, Login, Screen, Secret, State, Status};
use modio_dl_simulator::{Options, Simulator};

const TEST_TIMEOUT: Duration = Duration::from_secs(60);

/// The simulator behind a relay that can hold back all traffic, and delays each connection a
/// little.
struct GatedSimulator {
    port: u16,
    /// New connections wait while this is locked for writing.
    gate: Arc<RwLock<()>>,
}

impl GatedSimulator {
    fn start() -> Self {
        let options = Options { play: "approve:0".parse().unwrap(), ..Options::default() };
        let real_port = Simulator::start(options).unwrap().port;
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let simulator = Self { port: listener.local_addr().unwrap().port(), gate: Arc::default() };
        let (gate, mut rng) = (simulator.gate.clone(), fastrand::Rng::with_seed(0));
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let (gate, delay) = (gate.clone(), Duration::from_micros(rng.u64(..5000)));
                thread::spawn(move || {
                    drop(gate.read());
                    thread::sleep(delay);
                    let server = TcpStream::connect(("127.0.0.1", real_port)).unwrap();
                    thread::scope(|scope| {
                        scope.spawn(|| relay(&client, &server));
                        relay(&server, &client);
                    });
                });
            }
        });
        simulator
    }

    fn config(&self) -> Config {
        let mut config = Config::new(3);
        config.gateway_url = format!("ws://127.0.0.1:{}/", self.port);
        config.api_url = format!("http://127.0.0.1:{}/v1", self.port);
        config.connect_timeout = TEST_TIMEOUT;
        config
    }

    fn accepts(&self, token: &Secret) -> bool {
        let mut config = self.config();
        config.saved_token = token.clone();
        token_at_launch(config).is_some()
    }

    fn new_token(&self) -> Secret {
        token_of(&Handle::Login(Login::start(&self.config())).final_status()).unwrap()
    }
}

/// Returns the token that a game with this config would find if it were launched now.
fn token_at_launch(mut config: Config) -> Option<Secret> {
    config.no_code = true;
    token_of(&Handle::Login(Login::start(&config)).final_status())
}

fn relay(mut from: &TcpStream, mut to: &TcpStream) {
    let _ = to.set_nodelay(true);
    let _ = io::copy(&mut from, &mut to);
    let _ = to.shutdown(Shutdown::Write);
}

fn token_of(status: &Status) -> Option<Secret> {
    let State::SignedIn(token, _) = &status.state else { return None };
    Some(token.secret().clone())
}

enum Handle {
    Login(Login),
    Screen(Box<Screen>),
}

impl Handle {
    fn final_status(&mut self) -> Arc<Status> {
        let began = Instant::now();
        loop {
            let status = match self {
                Self::Login(login) => login.poll(),
                Self::Screen(screen) => screen.poll().status.clone(),
            };
            if status.state.is_final() {
                return status;
            }
            assert!(began.elapsed() < TEST_TIMEOUT, "{status:?}");
            thread::sleep(Duration::from_millis(1));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    NoCodeLogin,
    Login,
    Screen,
    HandOver,
    SignOut,
}

/// One operation that the game has started.
struct Call {
    kind: Kind,
    /// The token that the game passed as `saved_token`.
    saved: Option<Secret>,
    /// Whether the REST API answers this operation with errors.
    fails: bool,
    /// The operation's handle, or `None` once the game has freed it.
    handle: Option<Handle>,
}

/// A screen that has signed its player in, and that the game leaves open in later rounds.
struct OpenScreen {
    screen: Box<Screen>,
    token: Secret,
    /// The token that the game passed to the screen as `saved_token`.
    saved: Option<Secret>,
    /// Whether a sign-out must have signed it out by the end of this round.
    is_signed_out: bool,
}

/// The model of one player: what the rule says that their files and tokens must be.
struct Player {
    /// The folder that holds the token store, which other players may share.
    folder: PathBuf,
    local_player: &'static str,
    has_store: bool,
    sdk_root: tempfile::TempDir,
    open_screens: Vec<OpenScreen>,
    /// The token that the game keeps itself, and sometimes passes as `saved_token`.
    saved: Secret,
    stored: Option<Secret>,
    /// The token that a hand-over last wrote into the SDK's file.
    in_sdk: Option<Secret>,
    /// Every token that the player has had, and whether it still works.
    tokens: Vec<(Secret, bool)>,
    calls: Vec<Call>,
}

impl Player {
    fn new(simulator: &GatedSimulator, folder: Option<&Path>, local_player: &'static str) -> Self {
        let saved = simulator.new_token();
        Self {
            folder: folder.map(Path::to_owned).unwrap_or_default(),
            local_player,
            has_store: folder.is_some(),
            sdk_root: tempfile::tempdir().unwrap(),
            open_screens: Vec::new(),
            tokens: vec![(saved.clone(), true)],
            saved,
            stored: None,
            in_sdk: None,
            calls: Vec::new(),
        }
    }

    /// Returns the player's config. `store_path` is one of several spellings of the same folder.
    fn config(&self, simulator: &GatedSimulator, store_path: &str) -> Config {
        let mut config = simulator.config();
        if self.has_store {
            fs::create_dir_all(self.folder.join("other")).unwrap();
            config.store_dir = self.folder.join(store_path);
        }
        config.local_player = self.local_player.into();
        (config.sdk_root, config.sdk_session) = (self.sdk_root.path().into(), "a".into());
        config
    }

    fn make_random_call(&mut self, simulator: &GatedSimulator, rng: &mut fastrand::Rng) {
        use Kind::*;
        if !self.calls.is_empty() && rng.u8(..4) == 0 {
            let at = rng.usize(..self.calls.len());
            println!("{:?} frees call {at}", (&self.folder, self.local_player));
            return self.calls[at].handle = None;
        }
        // The rule does not say which of two concurrent logins stores its token last, so a running
        // login is always followed by a sign-out.
        let is_busy = self.calls.last().is_some_and(|it| it.kind != SignOut && it.handle.is_some());
        let any = rng.choice([NoCodeLogin, Login, Screen, HandOver, SignOut]).unwrap();
        let (kind, fails) = (if is_busy { SignOut } else { any }, rng.u8(..4) == 0);
        let saved = (!self.has_store || rng.bool()).then(|| self.saved.clone());
        let mut config =
            self.config(simulator, if rng.bool() { "store" } else { "other/../store" });
        config.api_url += if fails { "?api-fault=outage" } else { "" };
        (config.saved_token, config.no_code) =
            (saved.clone().unwrap_or_default(), kind == NoCodeLogin);
        let handle = match kind {
            NoCodeLogin | Login => Handle::Login(modio_dl::Login::start(&config)),
            Screen => Handle::Screen(modio_dl::Screen::open(&config).into()),
            HandOver => Handle::Login(modio_dl::Login::hand_over(&config)),
            SignOut => Handle::Login(modio_dl::Login::sign_out(&config)),
        };
        println!(
            "{:?} {kind:?}, saved: {}, fails: {fails}",
            (&self.folder, self.local_player),
            saved.is_some()
        );
        self.calls.push(Call { kind, saved, fails, handle: Some(handle) });
    }

    /// Applies this round's calls to the model in their order, and checks the result of each.
    fn check_results(&mut self) {
        let calls = std::mem::take(&mut self.calls);
        let last_sign_out = calls.iter().rposition(|it| it.kind == Kind::SignOut);
        for (at, mut call) in calls.into_iter().enumerate() {
            let is_superseded = Some(at) < last_sign_out;
            match (call.kind, call.handle.as_mut().map(Handle::final_status)) {
                (Kind::SignOut, result) => self.check_sign_out(&call, result),
                // If a superseded screen gets its new token before the sign-out ends, it is signed out.
                (Kind::Screen, Some(result))
                    if is_superseded && result.state == State::SignedOut => {}
                (_, Some(result)) => {
                    self.check_sign_in(&call, &result, is_superseded);
                    if let (Some(Handle::Screen(screen)), Some(token)) =
                        (call.handle, token_of(&result))
                        && !is_superseded
                    {
                        let saved = call.saved;
                        self.open_screens.push(OpenScreen {
                            screen,
                            token,
                            saved,
                            is_signed_out: false,
                        });
                    }
                }
                (_, None) => {}
            }
        }
    }

    /// Checks that each open screen has either kept its token, or reported its sign-out once.
    /// Returns how many were signed out.
    fn check_open_screens(&mut self) -> usize {
        for open in &mut self.open_screens {
            let page = open.screen.poll();
            let name = if open.is_signed_out { "signed_out" } else { "signed_in" };
            assert_eq!((page.name(), page.changes.signed_out), (name, open.is_signed_out));
            assert_eq!(token_of(&page.status), (!open.is_signed_out).then(|| open.token.clone()));
            assert!(!page.changes.signed_in && !open.screen.poll().changes.signed_out);
        }
        self.open_screens.extract_if(.., |open| open.is_signed_out).count()
    }

    fn check_sign_out(&mut self, call: &Call, result: Option<Arc<Status>>) {
        let to_revoke: Vec<_> = self.stored.take().into_iter().chain(call.saved.clone()).collect();
        for open in &mut self.open_screens {
            open.is_signed_out |= self.has_store || open.saved == call.saved;
        }
        let succeeds = !call.fails || to_revoke.is_empty();
        self.tokens.iter_mut().for_each(|it| it.1 &= !(succeeds && to_revoke.contains(&it.0)));
        result.iter().for_each(|it| assert_eq!(it.state == State::SignedOut, succeeds, "{it:?}"));
    }

    fn check_sign_in(&mut self, call: &Call, result: &Status, is_superseded: bool) {
        let existing = call.saved.clone().or(self.stored.clone()).filter(|_| !is_superseded);
        let has_failed_as = |kind| matches!(&result.state, State::Failed(it) if it.kind() == kind);
        let token = match existing {
            Some(_) if call.fails => return assert!(has_failed_as(ErrorKind::Refused)),
            Some(existing) if self.tokens.contains(&(existing.clone(), true)) => existing,
            _ if matches!(call.kind, Kind::NoCodeLogin | Kind::HandOver) => {
                return assert!(has_failed_as(ErrorKind::NotSignedIn), "{result:?}");
            }
            _ => {
                let new = token_of(result).expect("a token for a code");
                assert!(self.tokens.iter().all(|it| it.0 != new), "an old token came back");
                self.tokens.push((new.clone(), true));
                new
            }
        };
        assert_eq!(token_of(result), Some(token.clone()));
        assert_eq!(result.remembered, self.has_store && !is_superseded);
        if result.remembered {
            self.stored = Some(token.clone());
        }
        if call.kind == Kind::HandOver {
            self.in_sdk = Some(token);
        }
    }

    fn check_files_and_tokens(&mut self, simulator: &GatedSimulator) {
        assert_eq!(token_at_launch(self.config(simulator, "store")), self.stored);
        let file = fs::read_to_string(self.sdk_root.path().join("mod.io/3/a/user.json")).ok();
        let written = self.tokens.iter().find(|it| file.iter().any(|f| f.contains(it.0.expose())));
        assert_eq!(written.map(|it| &it.0), self.in_sdk.as_ref());
        for (token, works) in &self.tokens {
            assert_eq!(simulator.accepts(token), *works);
        }
        if !self.tokens.contains(&(self.saved.clone(), true)) {
            self.saved = simulator.new_token();
            self.tokens.push((self.saved.clone(), true));
        }
    }
}

fn calls_take_effect_in_their_order(simulator: &GatedSimulator) {
    let mut screens_signed_out = 0;
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let [shared, separate] = folders.each_ref().map(|folder| Some(folder.path()));
        let mut players =
            [(shared, ""), (shared, "ann"), (shared, "Ann"), (separate, "ann"), (None, "ann")]
                .map(|(folder, local_player)| Player::new(simulator, folder, local_player));
        for round in 0..3 {
            println!("seed {seed}, round {round}");
            let closed = simulator.gate.write();
            for _ in 0..rng.u8(1..26) {
                players[rng.usize(..5)].make_random_call(simulator, &mut rng);
                thread::sleep(Duration::from_micros(rng.u64(..2) * 500));
            }
            drop(closed);
            players.iter_mut().for_each(Player::check_results);
            assert_eq!(modio_dl::wait_for_workers(TEST_TIMEOUT), 0);
            players.iter_mut().for_each(|player| player.check_files_and_tokens(simulator));
            screens_signed_out += players.iter_mut().map(Player::check_open_screens).sum::<usize>();
            let count_files = |folder: &tempfile::TempDir| {
                fs::read_dir(folder.path().join("store")).map_or(0, Iterator::count)
            };
            let stored = players.iter().filter(|player| player.stored.is_some()).count();
            assert_eq!(folders.iter().map(count_files).sum::<usize>(), stored);
        }
    }
    assert!(screens_signed_out >= 5, "{screens_signed_out} screens are too few to prove anything");
}

fn only_the_same_player_waits_and_their_deadline_starts_afterwards(simulator: &GatedSimulator) {
    let slow = GatedSimulator::start();
    let closed = slow.gate.write();
    let [mut leaving, mut same, mut other] =
        [&slow, simulator, simulator].map(GatedSimulator::config);
    (leaving.saved_token, other.saved_token) = (simulator.new_token(), simulator.new_token());
    (same.saved_token, same.connect_timeout) =
        (leaving.saved_token.clone(), Duration::from_secs(3));
    drop(Login::sign_out(&leaving));
    let [freed, waiting] = [(); 2].map(|()| Login::start(&same));
    drop(freed);
    assert!(token_of(&Handle::Login(Login::start(&other)).final_status()).is_some());
    assert_eq!((modio_dl::wait_for_workers(same.connect_timeout), waiting.revision()), (2, 1));
    drop(closed);
    assert!(token_of(&Handle::Login(waiting).final_status()).is_some());
}

/// The two checks share one test, because both count the workers of the whole process.
#[test]
fn the_order_of_calls() {
    let simulator = GatedSimulator::start();
    calls_take_effect_in_their_order(&simulator);
    only_the_same_player_waits_and_their_deadline_starts_afterwards(&simulator);
}
