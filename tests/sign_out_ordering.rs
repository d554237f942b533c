//! The order of calls: random sequences of them, against a model of the rule.
//!
//! A gate holds the simulator's answers while a sequence is made, so the model knows what overtook
//! what. It then lets them through, each a little late.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, RwLock};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use modio_dl::{Config, ErrorKind, Login, Screen, Secret, State, Status};
use modio_dl_simulator::{Options, Simulator};

const PATIENCE: Duration = Duration::from_secs(60);

struct Service {
    port: u16,
    /// Closed while it is locked for writing.
    gate: Arc<RwLock<()>>,
}

impl Service {
    fn start() -> Self {
        let options = Options { play: "approve:0".parse().unwrap(), ..Options::default() };
        let behind = Simulator::start(options).unwrap().port;
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let service = Self { port: listener.local_addr().unwrap().port(), gate: Arc::default() };
        let (gate, mut rng) = (service.gate.clone(), fastrand::Rng::with_seed(0));
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let (gate, delay) = (gate.clone(), Duration::from_micros(rng.u64(..5000)));
                thread::spawn(move || {
                    drop(gate.read());
                    thread::sleep(delay);
                    let server = TcpStream::connect(("127.0.0.1", behind)).unwrap();
                    thread::scope(|scope| {
                        scope.spawn(|| relay(&client, &server));
                        relay(&server, &client);
                    });
                });
            }
        });
        service
    }

    fn config(&self) -> Config {
        let mut config = Config::new(3);
        config.gateway_url = format!("ws://127.0.0.1:{}/", self.port);
        config.api_url = format!("http://127.0.0.1:{}/v1", self.port);
        config.connect_timeout = PATIENCE;
        config
    }

    /// The token that a launch finds.
    fn launch(&self, store_dir: PathBuf, saved_token: Secret) -> Option<Secret> {
        let mut config = self.config();
        (config.store_dir, config.saved_token, config.no_code) = (store_dir, saved_token, true);
        token_of(&Handle::Login(Login::start(&config)).ending())
    }

    fn accepts(&self, token: &Secret) -> bool {
        self.launch(PathBuf::new(), token.clone()).is_some()
    }

    fn new_token(&self) -> Secret {
        token_of(&Handle::Login(Login::start(&self.config())).ending()).unwrap()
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
    fn ending(&mut self) -> Arc<Status> {
        let began = Instant::now();
        loop {
            let status = match self {
                Self::Login(login) => login.poll(),
                Self::Screen(screen) => screen.poll().status.clone(),
            };
            if status.state.is_final() {
                return status;
            }
            assert!(began.elapsed() < PATIENCE, "{status:?}");
            thread::sleep(Duration::from_millis(1));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Check,
    Login,
    Screen,
    HandOver,
    SignOut,
}

struct Call {
    kind: Kind,
    saved: Option<Secret>,
    /// The REST API answers it with errors.
    fails: bool,
    /// `None` once it is freed.
    handle: Option<Handle>,
}

/// What the rule says of one player.
struct Player {
    folder: tempfile::TempDir,
    has_store: bool,
    /// The game's own.
    saved: Secret,
    stored: Option<Secret>,
    in_sdk: Option<Secret>,
    /// Every token so far, and whether it works.
    tokens: Vec<(Secret, bool)>,
    calls: Vec<Call>,
}

impl Player {
    fn new(service: &Service, has_store: bool) -> Self {
        let (folder, saved) = (tempfile::tempdir().unwrap(), service.new_token());
        let tokens = vec![(saved.clone(), true)];
        Self { folder, has_store, saved, stored: None, in_sdk: None, tokens, calls: Vec::new() }
    }

    fn store_dir(&self, spelling: &str) -> PathBuf {
        if self.has_store { self.folder.path().join(spelling) } else { PathBuf::new() }
    }

    fn call(&mut self, service: &Service, rng: &mut fastrand::Rng) {
        use Kind::*;
        if !self.calls.is_empty() && rng.u8(..4) == 0 {
            let at = rng.usize(..self.calls.len());
            println!("{:?} frees call {at}", self.folder.path());
            return self.calls[at].handle = None;
        }
        // The rule does not say which of two logins at once stores last.
        let is_busy = self.calls.last().is_some_and(|it| it.kind != SignOut && it.handle.is_some());
        let any = rng.choice([Check, Login, Screen, HandOver, SignOut]).unwrap();
        let (kind, fails) = (if is_busy { SignOut } else { any }, rng.u8(..4) == 0);
        let saved = (!self.has_store || rng.bool()).then(|| self.saved.clone());
        let mut config = service.config();
        config.api_url += if fails { "?api-fault=outage" } else { "" };
        config.store_dir = self.store_dir(if rng.bool() { "store" } else { "sdk/../store" });
        (config.saved_token, config.no_code) = (saved.clone().unwrap_or_default(), kind == Check);
        (config.sdk_root, config.sdk_session) = (self.folder.path().join("sdk"), "a".into());
        fs::create_dir_all(&config.sdk_root).unwrap();
        let handle = match kind {
            Check | Login => Handle::Login(modio_dl::Login::start(&config)),
            Screen => Handle::Screen(modio_dl::Screen::open(&config).into()),
            HandOver => Handle::Login(modio_dl::Login::hand_over(&config)),
            SignOut => Handle::Login(modio_dl::Login::sign_out(&config)),
        };
        println!("{:?} {kind:?}, saved: {}, fails: {fails}", self.folder.path(), saved.is_some());
        self.calls.push(Call { kind, saved, fails, handle: Some(handle) });
    }

    /// Applies the calls in their order, and holds each ending to that.
    fn follow_the_rule(&mut self) {
        let calls = std::mem::take(&mut self.calls);
        let last_sign_out = calls.iter().rposition(|it| it.kind == Kind::SignOut);
        for (at, mut call) in calls.into_iter().enumerate() {
            match (call.kind, call.handle.as_mut().map(Handle::ending)) {
                (Kind::SignOut, ending) => self.sign_out(&call, ending),
                (_, Some(ending)) => self.sign_in(&call, &ending, Some(at) < last_sign_out),
                (_, None) => {}
            }
        }
    }

    fn sign_out(&mut self, call: &Call, ending: Option<Arc<Status>>) {
        let named: Vec<_> = self.stored.take().into_iter().chain(call.saved.clone()).collect();
        let succeeds = !call.fails || named.is_empty();
        self.tokens.iter_mut().for_each(|it| it.1 &= !(succeeds && named.contains(&it.0)));
        ending.iter().for_each(|it| assert_eq!(it.state == State::SignedOut, succeeds, "{it:?}"));
    }

    fn sign_in(&mut self, call: &Call, ending: &Status, is_overtaken: bool) {
        let known = call.saved.clone().or(self.stored.clone()).filter(|_| !is_overtaken);
        let has_failed_as = |kind| matches!(&ending.state, State::Failed(it) if it.kind() == kind);
        let token = match known {
            Some(_) if call.fails => return assert!(has_failed_as(ErrorKind::Refused)),
            Some(known) if self.tokens.contains(&(known.clone(), true)) => known,
            _ if matches!(call.kind, Kind::Check | Kind::HandOver) => {
                return assert!(has_failed_as(ErrorKind::NotSignedIn), "{ending:?}");
            }
            _ => {
                let new = token_of(ending).expect("a token for a code");
                assert!(self.tokens.iter().all(|it| it.0 != new), "an old token came back");
                self.tokens.push((new.clone(), true));
                new
            }
        };
        assert_eq!(token_of(ending), Some(token.clone()));
        assert_eq!(ending.remembered, self.has_store && !is_overtaken);
        if ending.remembered {
            self.stored = Some(token.clone());
        }
        if call.kind == Kind::HandOver {
            self.in_sdk = Some(token);
        }
    }

    fn compare(&mut self, service: &Service) {
        let files = fs::read_dir(self.folder.path().join("store")).map_or(0, Iterator::count);
        assert_eq!(files, usize::from(self.stored.is_some()));
        assert_eq!(service.launch(self.store_dir("store"), Secret::default()), self.stored);
        let file = fs::read_to_string(self.folder.path().join("sdk/mod.io/3/a/user.json")).ok();
        let written = self.tokens.iter().find(|it| file.iter().any(|f| f.contains(it.0.expose())));
        assert_eq!(written.map(|it| &it.0), self.in_sdk.as_ref());
        for (token, works) in &self.tokens {
            assert_eq!(service.accepts(token), *works);
        }
        if !self.tokens.contains(&(self.saved.clone(), true)) {
            self.saved = service.new_token();
            self.tokens.push((self.saved.clone(), true));
        }
    }
}

fn calls_take_effect_in_their_order(service: &Service) {
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut players = [true, true, false].map(|has_store| Player::new(service, has_store));
        for round in 0..3 {
            println!("seed {seed}, round {round}");
            let closed = service.gate.write();
            for _ in 0..rng.u8(1..16) {
                players[rng.usize(..3)].call(service, &mut rng);
                thread::sleep(Duration::from_micros(rng.u64(..2) * 500));
            }
            drop(closed);
            players.iter_mut().for_each(Player::follow_the_rule);
            assert_eq!(modio_dl::wait_for_workers(PATIENCE), 0);
            players.iter_mut().for_each(|player| player.compare(service));
        }
    }
}

fn only_the_same_player_waits_and_their_time_starts_afterwards(service: &Service) {
    let slow = Service::start();
    let closed = slow.gate.write();
    let [mut leaving, mut same, mut other] = [&slow, service, service].map(Service::config);
    (leaving.saved_token, other.saved_token) = (service.new_token(), service.new_token());
    (same.saved_token, same.connect_timeout) =
        (leaving.saved_token.clone(), Duration::from_secs(3));
    drop(Login::sign_out(&leaving));
    let [freed, waiting] = [(); 2].map(|()| Login::start(&same));
    drop(freed);
    assert!(token_of(&Handle::Login(Login::start(&other)).ending()).is_some());
    assert_eq!((modio_dl::wait_for_workers(same.connect_timeout), waiting.revision()), (2, 1));
    drop(closed);
    assert!(token_of(&Handle::Login(waiting).ending()).is_some());
}

/// One test, since both count the workers of the whole process.
#[test]
fn the_order_of_calls() {
    let service = Service::start();
    calls_take_effect_in_their_order(&service);
    only_the_same_player_waits_and_their_time_starts_afterwards(&service);
}
