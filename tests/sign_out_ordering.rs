//! A property test of the rule in `src/login/sign_out_ordering.rs`: each player's operations take
//! effect in the order in which they were started, and never affect another player.
//!
//! Each round makes random calls while a gate holds back the simulator's responses. No operation
//! can finish meanwhile, so the model knows which ones a sign-out has superseded. The gate then
//! opens, and the results, the files and the open screens are compared with the model.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::PathBuf;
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

    /// Returns the token that a game would find if it were launched now.
    fn token_at_launch(&self, store_dir: PathBuf, saved_token: Secret) -> Option<Secret> {
        let mut config = self.config();
        (config.store_dir, config.saved_token, config.no_code) = (store_dir, saved_token, true);
        token_of(&Handle::Login(Login::start(&config)).final_status())
    }

    fn accepts(&self, token: &Secret) -> bool {
        self.token_at_launch(PathBuf::new(), token.clone()).is_some()
    }

    fn new_token(&self) -> Secret {
        token_of(&Handle::Login(Login::start(&self.config())).final_status()).unwrap()
    }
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

/// The model of one player: what the rule says that their files and tokens must be.
struct Player {
    folder: tempfile::TempDir,
    has_store: bool,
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
    fn new(simulator: &GatedSimulator, has_store: bool) -> Self {
        let (folder, saved) = (tempfile::tempdir().unwrap(), simulator.new_token());
        let tokens = vec![(saved.clone(), true)];
        Self { folder, has_store, saved, stored: None, in_sdk: None, tokens, calls: Vec::new() }
    }

    fn store_dir(&self, spelling: &str) -> PathBuf {
        if self.has_store { self.folder.path().join(spelling) } else { PathBuf::new() }
    }

    fn make_random_call(&mut self, simulator: &GatedSimulator, rng: &mut fastrand::Rng) {
        use Kind::*;
        if !self.calls.is_empty() && rng.u8(..4) == 0 {
            let at = rng.usize(..self.calls.len());
            println!("{:?} frees call {at}", self.folder.path());
            return self.calls[at].handle = None;
        }
        // The rule does not say which of two concurrent logins stores its token last, so a running
        // login is always followed by a sign-out.
        let is_busy = self.calls.last().is_some_and(|it| it.kind != SignOut && it.handle.is_some());
        let any = rng.choice([NoCodeLogin, Login, Screen, HandOver, SignOut]).unwrap();
        let (kind, fails) = (if is_busy { SignOut } else { any }, rng.u8(..4) == 0);
        let saved = (!self.has_store || rng.bool()).then(|| self.saved.clone());
        let mut config = simulator.config();
        config.api_url += if fails { "?api-fault=outage" } else { "" };
        config.store_dir = self.store_dir(if rng.bool() { "store" } else { "sdk/../store" });
        (config.saved_token, config.no_code) =
            (saved.clone().unwrap_or_default(), kind == NoCodeLogin);
        (config.sdk_root, config.sdk_session) = (self.folder.path().join("sdk"), "a".into());
        fs::create_dir_all(&config.sdk_root).unwrap();
        let handle = match kind {
            NoCodeLogin | Login => Handle::Login(modio_dl::Login::start(&config)),
            Screen => Handle::Screen(modio_dl::Screen::open(&config).into()),
            HandOver => Handle::Login(modio_dl::Login::hand_over(&config)),
            SignOut => Handle::Login(modio_dl::Login::sign_out(&config)),
        };
        println!("{:?} {kind:?}, saved: {}, fails: {fails}", self.folder.path(), saved.is_some());
        self.calls.push(Call { kind, saved, fails, handle: Some(handle) });
    }

    /// Applies this round's calls to the model in their order, and checks the result of each.
    fn check_results(&mut self) {
        let calls = std::mem::take(&mut self.calls);
        let last_sign_out = calls.iter().rposition(|it| it.kind == Kind::SignOut);
        for (at, mut call) in calls.into_iter().enumerate() {
            match (call.kind, call.handle.as_mut().map(Handle::final_status)) {
                (Kind::SignOut, result) => self.check_sign_out(&call, result),
                (_, Some(result)) => self.check_sign_in(&call, &result, Some(at) < last_sign_out),
                (_, None) => {}
            }
        }
    }

    fn check_sign_out(&mut self, call: &Call, result: Option<Arc<Status>>) {
        let to_revoke: Vec<_> = self.stored.take().into_iter().chain(call.saved.clone()).collect();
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
        let files = fs::read_dir(self.folder.path().join("store")).map_or(0, Iterator::count);
        assert_eq!(files, usize::from(self.stored.is_some()));
        assert_eq!(
            simulator.token_at_launch(self.store_dir("store"), Secret::default()),
            self.stored
        );
        let file = fs::read_to_string(self.folder.path().join("sdk/mod.io/3/a/user.json")).ok();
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
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut players = [true, true, false].map(|has_store| Player::new(simulator, has_store));
        for round in 0..3 {
            println!("seed {seed}, round {round}");
            let closed = simulator.gate.write();
            for _ in 0..rng.u8(1..16) {
                players[rng.usize(..3)].make_random_call(simulator, &mut rng);
                thread::sleep(Duration::from_micros(rng.u64(..2) * 500));
            }
            drop(closed);
            players.iter_mut().for_each(Player::check_results);
            assert_eq!(modio_dl::wait_for_workers(TEST_TIMEOUT), 0);
            players.iter_mut().for_each(|player| player.check_files_and_tokens(simulator));
        }
    }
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
