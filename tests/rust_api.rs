//! Tests of the public Rust API against the simulator, written as a Rust game would use it.

use std::sync::Arc;
use std::time::Duration;

use modio_dl::{Config, ErrorKind, Login, Outcome, Page, Screen, State, Status};
use modio_dl_simulator::{Options, Simulator};

fn config(play: &str) -> Config {
    let simulator =
        Simulator::start(Options { play: play.parse().unwrap(), ..Options::default() }).unwrap();
    let mut config = Config::new(3);
    config.gateway_url = simulator.gateway_url();
    config.api_url = simulator.api_url();
    config.ca_pem = simulator.ca_pem;
    config.login_timeout = Duration::from_secs(60);
    config
}

fn await_revision(login: &Login, revision: u32) {
    while login.revision() < revision {
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn final_status(login: &Login) -> Arc<Status> {
    while !login.poll().state.is_final() {
        std::thread::sleep(Duration::from_millis(1));
    }
    login.poll()
}

#[test]
fn a_player_signs_in_and_out_and_debug_shows_no_secret() {
    let mut config = config("approve:0");
    config.fetch_user = true;
    let login = Login::start(&config);
    let status = final_status(&login);
    let State::SignedIn(token, Some(user)) = &status.state else { panic!("{status:?}") };
    assert_eq!((user.id(), login.revision()), (1001, status.revision));

    config.saved_token = token.secret().clone();
    assert!(!format!("{login:?} {config:?}").contains(token.secret().expose()));
    assert_eq!(final_status(&Login::sign_out(&config)).state, State::SignedOut);
}

#[test]
fn a_player_agrees_once_and_is_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let mut config = config("approve:0,refuse");
    (config.api_key, config.ask_consent) = ("hunter2".into(), true);
    config.store_dir = folder.path().into();
    let login = Login::start(&config);
    await_revision(&login, 2);
    let asking = login.poll();
    assert_eq!(asking.state, State::Connecting(None));
    assert_eq!(asking.terms.as_ref().unwrap().links().len(), 2);
    login.agree();
    assert!(final_status(&login).remembered && !format!("{config:?}").contains("hunter2"));

    config.no_code = true;
    assert!(final_status(&Login::start(&config)).remembered);
    assert_eq!(final_status(&Login::sign_out(&config)).state, State::SignedOut);
    let status = final_status(&Login::start(&config));
    assert!(matches!(&status.state, State::Failed(it) if it.kind() == ErrorKind::NotSignedIn));
}

#[test]
fn a_login_that_a_sign_out_superseded_succeeds_but_is_not_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let mut config = config("approve:0");
    (config.api_key, config.ask_consent) = ("key".into(), true);
    config.store_dir = folder.path().into();
    let login = Login::start(&config);
    assert_eq!(final_status(&Login::sign_out(&config)).state, State::SignedOut);
    await_revision(&login, 2);
    login.agree();
    let status = final_status(&login);
    assert!(matches!(status.state, State::SignedIn(..)) && !status.remembered);
    assert!(status.store_error.as_ref().unwrap().message().contains("sign-out"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_login_whose_stored_token_is_signed_out_before_it_succeeds_gets_another_code() {
    let folder = tempfile::tempdir().unwrap();
    let mut config = config("approve:0,wait");
    (config.store_dir, config.fetch_user) = (folder.path().into(), true);
    let mut stalling = config.clone();
    stalling.api_url += "?api-fault=stall";
    stalling.connect_timeout = Duration::from_secs(5);
    let login = Login::start(&stalling);
    while !folder
        .path()
        .read_dir()
        .unwrap()
        .any(|it| it.unwrap().path().extension().unwrap() == "token")
    {
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(final_status(&Login::sign_out(&config)).state, State::SignedOut);
    await_revision(&login, 4);
    assert!(matches!(login.poll().state, State::WaitingForPlayer(_)), "{login:?}");
}

/// Waits until the screen shows the named page, and then until the debounce has passed.
fn wait_for_page(screen: &mut Screen, name: &str) -> Page {
    for _ in 0..60_000 {
        match screen.poll() {
            page if page.name() == name => {
                std::thread::sleep(Duration::from_millis(450));
                return page.clone();
            }
            _ => std::thread::sleep(Duration::from_millis(1)),
        }
    }
    panic!("{:?}", screen.poll());
}

#[test]
fn a_screen_leads_from_the_terms_to_signing_out() {
    let folder = tempfile::tempdir().unwrap();
    let mut config = config("approve:0");
    (config.api_key, config.ask_consent, config.no_code) = ("key".into(), true, true);
    config.store_dir = folder.path().into();
    let mut screen = Screen::open(&config);
    wait_for_page(&mut screen, "terms");
    screen.press("agree");
    let page = wait_for_page(&mut screen, "signed_in");
    let State::SignedIn(token, _) = &page.status.state else { panic!("{page:?}") };
    assert!(!format!("{page:?}").contains(token.secret().expose()));
    assert_eq!(page.items[1].text(), "Signed in as Simulated Pläyer");
    screen.press(page.back());
    assert_eq!(wait_for_page(&mut screen, "signed_in").outcome, Outcome::Continued);
    screen.press("sign_out");
    assert_eq!(wait_for_page(&mut screen, "signed_out").outcome, Outcome::Open);
    screen.press("sign_in");
    wait_for_page(&mut screen, "terms");
}

#[test]
fn a_screen_follows_a_sign_out_of_its_token_even_without_a_store_or_a_network() {
    let mut config = config("approve:0");
    let mut screen = Screen::open(&config);
    let page = wait_for_page(&mut screen, "signed_in");
    screen.press("continue");
    assert_eq!(screen.poll().outcome, Outcome::Continued);
    let State::SignedIn(token, _) = &page.status.state else { panic!("{page:?}") };
    config.saved_token = token.secret().clone();
    config.api_url += "?api-fault=outage";
    assert!(matches!(final_status(&Login::sign_out(&config)).state, State::Failed(_)));
    let page = screen.poll();
    assert_eq!((page.name(), page.outcome), ("signed_out", Outcome::Open));
    assert!(page.changes.signed_out && !screen.poll().changes.signed_out);
}

#[test]
fn a_queued_sign_out_deletes_its_file_while_an_earlier_one_is_stalled() {
    let folder = tempfile::tempdir().unwrap();
    let mut config = config("approve:0");
    config.store_dir = folder.path().into();
    let status = final_status(&Login::start(&config));
    let State::SignedIn(token, _) = &status.state else { panic!("{status:?}") };
    config.saved_token = token.secret().clone();
    let silent_server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mut stalled = Config::new(3);
    stalled.api_url = format!("http://{}/v1", silent_server.local_addr().unwrap());
    (stalled.saved_token, stalled.connect_timeout) =
        (token.secret().clone(), Duration::from_secs(60));

    let (first, second) = (Login::sign_out(&stalled), Login::sign_out(&config));
    let connection = silent_server.accept().unwrap();
    while folder.path().read_dir().unwrap().count() > 0 {
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(!first.poll().state.is_final() && !second.poll().state.is_final());
    drop(connection);
    assert_eq!(final_status(&second).state, State::SignedOut);
}

#[test]
fn the_longest_timeouts_do_not_overflow() {
    let mut config = config("deny:0");
    (config.connect_timeout, config.login_timeout) = (Duration::MAX, Duration::MAX);
    let status = final_status(&Login::start(&config));
    let State::Failed(error) = &status.state else { panic!("{status:?}") };
    assert_eq!((error.kind(), error.error_ref()), (ErrorKind::Refused, 11098));
}
