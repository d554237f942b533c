//! Tests of `ConnectionState` and `RetryPolicy`, on a fake clock.

use std::time::Duration;

use super::retry_policy::STABLE_CONNECTION;
use super::*;
use crate::clock::Time;
use crate::config::ConnectionOptions;
use crate::error::{Error, ErrorKind};
use crate::protocol::clock_readings::ClockReadings;
use crate::protocol::gateway::{self, ServerMessage};
use crate::status::Token;
use ErrorKind::*;

/// The server's Unix time at time zero of the fake clock.
const EPOCH: i64 = 1_800_000_000;
const OPTIONS: ConnectionOptions = ConnectionOptions {
    connect_timeout: secs(10),
    login_timeout: secs(900),
    heartbeat: secs(20),
    renew: true,
};

const fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

fn policy(options: ConnectionOptions) -> RetryPolicy {
    RetryPolicy::new(options, Time::ZERO, fastrand::Rng::with_seed(1))
}

/// Returns a policy whose first connection received a code at time zero.
fn after_a_code(options: ConnectionOptions) -> RetryPolicy {
    let mut policy = policy(options);
    policy.count_code(Time::ZERO).unwrap();
    policy
}

/// Returns the clock readings at `now`, on a device whose wall clock is wrong by `device_offset_s`.
fn clock(now: Time, device_offset_s: i64) -> ClockReadings {
    let server_ms = EPOCH * 1000 + now.as_millis() as i64;
    let device_unix_ms = server_ms + device_offset_s * 1000;
    ClockReadings { monotonic: now, device_unix_ms, server_unix_s: Some(server_ms / 1000) }
}

/// Returns the event that delivers a code. The code expires `expires_s` seconds after time zero.
fn code(expires_s: u64) -> Event {
    static CODE: std::sync::LazyLock<ServerMessage> = std::sync::LazyLock::new(|| {
        let text = r#"{"operation":"device_login","context":{"code":"A","login_url":"https://a"}}"#;
        gateway::parse(text.as_bytes()).unwrap()
    });
    let ServerMessage::Code(mut code) = CODE.clone() else { panic!("no code") };
    code.expires_at = Some(EPOCH + expires_s as i64);
    Event::Received(Some(ServerMessage::Code(code)))
}

fn token() -> Event {
    Event::Received(Some(ServerMessage::Token(Token { secret: "t".into(), expires_at: None })))
}

fn error_of(kind: ErrorKind, http_status: u32) -> Error {
    Error::new(kind, "").with_http_status(http_status)
}

/// Returns a connection that is showing a code. The code expires `expires_s` seconds after time
/// zero.
fn showing(policy: &mut RetryPolicy, expires_s: u64) -> ConnectionState<'_> {
    let mut connection = ConnectionState::new(policy, clock(Time::ZERO, 0));
    assert!(matches!(connection.handle(code(expires_s), Time::ZERO), Ok(Action::Show(_))));
    connection
}

/// How a connection went: the time of each ping, the time of its end, and the kind of error that
/// ended it. The times are in seconds.
type Ending = (Vec<u64>, u64, ErrorKind);

/// Advances the clock until the connection ends. If `pongs` is true, every ping is answered.
fn run_to_end(connection: &mut ConnectionState, mut now: Time, pongs: bool) -> Ending {
    let mut pings = Vec::new();
    loop {
        now = now.max(connection.wake_at());
        match connection.handle(Event::Tick, now) {
            Ok(Action::Ping) => {
                pings.push(now.as_secs());
                if pongs {
                    connection.handle(Event::Received(None), now).unwrap();
                }
            }
            Ok(_) => {}
            Err(error) => return (pings, now.as_secs(), error.kind),
        }
    }
}

#[test]
fn a_connection_ends_at_the_first_of_its_deadlines() {
    let end = |expires_s, pongs| {
        run_to_end(&mut showing(&mut policy(OPTIONS), expires_s), Time::ZERO, pongs)
    };
    // The three deadlines are the code's expiry, an unanswered ping, and the login's timeout of 900
    // seconds. A grace period of 3 seconds follows the expiry and the timeout.
    assert_eq!(end(70, true), (vec![20, 40, 60], 73, Expired));
    assert_eq!(end(70, false), (vec![20], 40, ConnectionLost));
    assert_eq!(end(5000, true).1, 903);

    let mut policy = policy(OPTIONS);
    let mut without_a_code = ConnectionState::new(&mut policy, clock(secs(4), 0));
    assert_eq!(run_to_end(&mut without_a_code, secs(4), true), (vec![], 10, Timeout));
}

#[test]
fn a_wrong_device_clock_does_not_change_the_lifetime() {
    for offset_s in [-36_000, 36_000] {
        let mut policy = policy(OPTIONS);
        let mut connection = ConnectionState::new(&mut policy, clock(Time::ZERO, offset_s));
        let Ok(Action::Show(shown)) = connection.handle(code(60), Time::ZERO) else { panic!() };
        // With a wrong device clock, the expiry is estimated one second early. The connection ends
        // after the grace period, at 59 + 3 s.
        assert_eq!(shown.expires_at, Some(EPOCH + offset_s + 59));
        assert_eq!(run_to_end(&mut connection, Time::ZERO, true).1, 62);
    }
}

#[test]
fn resuming_pings_at_once_and_restarts_the_silence_deadline() {
    let resume = |pongs| run_to_end(&mut showing(&mut policy(OPTIONS), 330), secs(300), pongs);
    assert_eq!(resume(true), (vec![300, 320], 333, Expired));
    assert_eq!(resume(false), (vec![300], 320, ConnectionLost));
}

#[test]
fn a_code_that_expired_during_a_suspend_is_withdrawn_but_its_token_is_awaited() {
    for resumed_at in [secs(100), secs(5000)] {
        let mut policy = policy(OPTIONS);
        let mut connection = showing(&mut policy, 60);
        assert_eq!(connection.handle(Event::Received(None), resumed_at), Ok(Action::Listen));
        assert!(matches!(connection.handle(Event::Tick, resumed_at), Ok(Action::Withdraw(_))));
        assert_eq!(connection.handle(Event::Tick, resumed_at), Ok(Action::Ping));
        assert_eq!(connection.handle(Event::Tick, resumed_at + secs(1)), Ok(Action::Listen));
        assert!(matches!(connection.handle(token(), resumed_at + secs(2)), Ok(Action::Finish(_))));
    }
    let without_a_token = run_to_end(&mut showing(&mut policy(OPTIONS), 60), secs(100), true);
    assert_eq!(without_a_token, (vec![100], 100, Expired));
}

#[test]
fn a_code_is_withdrawn_on_time_but_its_token_may_arrive_for_three_seconds_more() {
    for options in [OPTIONS, ConnectionOptions { login_timeout: secs(4), ..OPTIONS }] {
        let mut policy = policy(options);
        let mut connection = showing(&mut policy, 4);
        assert!(matches!(connection.handle(Event::Tick, secs(4)), Ok(Action::Withdraw(_))));
        assert_eq!(connection.handle(Event::Tick, secs(6)), Ok(Action::Listen));
        assert!(matches!(connection.handle(token(), secs(6)), Ok(Action::Finish(_))));
        assert_eq!(connection.error_to_report(error_of(ConnectionLost, 0), secs(6)).kind, Expired);
    }
}

#[test]
fn the_countdown_does_not_outlast_the_login() {
    let mut policy = policy(ConnectionOptions { login_timeout: secs(2), ..OPTIONS });
    let action =
        ConnectionState::new(&mut policy, clock(Time::ZERO, 0)).handle(code(300), Time::ZERO);
    assert!(matches!(action, Ok(Action::Show(code)) if code.expires_at == Some(EPOCH + 2)));
}

#[test]
fn short_stalls_cause_no_extra_pings_and_do_not_hide_a_lost_connection() {
    let mut policy = policy(OPTIONS);
    let mut connection = showing(&mut policy, 800);
    let mut pings = 0;
    let (end, error) = loop {
        // Wake late, but by less than the 5 s that would count as a suspend.
        let now = connection.wake_at() + Duration::from_millis(4900);
        match connection.handle(Event::Tick, now) {
            Ok(action) => pings += u32::from(action == Action::Ping),
            Err(error) => break (now, error),
        }
    };
    assert_eq!((pings, error.kind), (1, ConnectionLost));
    assert!(end < secs(50), "{end:?}");
}

#[test]
fn only_transient_errors_after_a_code_are_retried() {
    for (kind, status, retried) in [
        (Network, 0, true),
        (Timeout, 0, true),
        (ConnectionLost, 0, true),
        (Expired, 0, true),
        (RateLimited, 429, true),
        (Refused, 503, true),
        (Proxy, 0, true),
        (Proxy, 502, true),
        (Proxy, 407, false),
        (Refused, 403, false),
        (Refused, 0, false),
        (Refused, 302, true),
        (Tls, 0, true),
        (Protocol, 200, true),
    ] {
        let error = error_of(kind, status);
        let no_renew = ConnectionOptions { renew: false, ..OPTIONS };
        let next_attempt = after_a_code(OPTIONS).next_attempt_at(&error, secs(1));
        assert_eq!(next_attempt.is_ok(), retried, "{error:?}");
        assert_eq!(policy(OPTIONS).next_attempt_at(&error, secs(1)), Err(error.clone()));
        assert_eq!(after_a_code(no_renew).next_attempt_at(&error, secs(1)), Err(error));
    }
}

#[test]
fn after_the_upgrade_a_403_is_final_unless_the_error_is_transient() {
    let mut policy = policy(OPTIONS);
    showing(&mut policy, 60);
    // The `error_ref` 11098 means "not authorised", and 11097 means "invalid code".
    let refused = error_of(Refused, 403);
    for (error, retried) in [
        (error_of(Protocol, 0), false),
        (Error { error_ref: 11098, ..refused.clone() }, false),
        (Error { error_ref: 11097, ..refused.clone() }, true),
        (Error { is_web_page: true, ..refused }, true),
    ] {
        assert_eq!(policy.next_attempt_at(&error, secs(1)).is_ok(), retried, "{error:?}");
    }
}

#[test]
fn an_expired_login_quotes_the_last_error_unless_a_code_arrived_after_that_error() {
    let mut policy = after_a_code(OPTIONS);
    policy.next_attempt_at(&Error::with_advice(Tls, "A portal", "Sign in."), secs(899)).unwrap();
    let error = policy.next_attempt_at(&error_of(Timeout, 0), secs(900)).unwrap_err();
    assert_eq!(error.kind, Expired);
    assert_eq!(error.message(), "Time ran out with no new code. A portal. Sign in.");
    policy.count_code(secs(899)).unwrap();
    assert!(policy.start_attempt(secs(900)).unwrap_err().message().contains("did not finish"));
}

#[test]
fn an_expiry_error_lists_the_newest_unknown_messages_without_duplicates() {
    let mut policy = policy(OPTIONS);
    let mut connection = showing(&mut policy, 1);
    for name in ["a", "b", "c", "d", "e", "e", "c"] {
        let unknown = Event::Received(Some(ServerMessage::Unknown(name.into())));
        connection.handle(unknown, Time::ZERO).unwrap();
    }
    let action = connection.handle(Event::Tick, secs(1));
    let Ok(Action::Withdraw(withdrawn)) = action else { panic!("{action:?}") };
    let ended = connection.error_to_report(withdrawn.clone(), secs(4));
    for error in [withdrawn, ended, policy.start_attempt(secs(900)).unwrap_err()] {
        assert_eq!(error.message().matches("unknown: b; d; e; c.").count(), 1, "{error}");
    }
}

#[test]
fn the_backoff_doubles_until_a_connection_is_stable() {
    let mut policy = policy(OPTIONS);
    let mut delay_ms = |lasted: Duration| {
        policy.count_code(Time::ZERO).unwrap();
        (policy.next_attempt_at(&error_of(ConnectionLost, 0), lasted).unwrap() - lasted).as_millis()
    };
    for ceiling in [500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000] {
        assert!((ceiling / 2..=ceiling).contains(&delay_ms(secs(1))), "{ceiling}");
    }
    assert_ne!(delay_ms(secs(1)), delay_ms(secs(1)));
    assert!(delay_ms(STABLE_CONNECTION) <= 500);
}

#[test]
fn retry_after_is_obeyed_up_to_the_login_deadline() {
    let limited = Error { retry_after_s: 60, ..error_of(RateLimited, 429) };
    let mut policy = after_a_code(OPTIONS);
    assert_eq!(policy.next_attempt_at(&limited, secs(1)), Ok(secs(61)));
    assert_eq!(policy.start_attempt(secs(61)), Ok(()));
    assert_eq!(policy.code_arrival_deadline(), secs(71));
    assert_eq!(policy.next_attempt_at(&limited, secs(880)), Ok(secs(900)));
    let error = policy.start_attempt(secs(900)).unwrap_err();
    assert_eq!((error.kind, error.retry_after_s), (Expired, 40));
}

#[test]
fn the_65th_code_is_refused() {
    let mut policy = policy(OPTIONS);
    for _ in 0..64 {
        showing(&mut policy, 60);
    }
    let mut connection = ConnectionState::new(&mut policy, clock(Time::ZERO, 0));
    let error = connection.handle(code(60), Time::ZERO).unwrap_err();
    assert_eq!(error.kind, Protocol);
}

#[test]
fn no_sequence_of_events_shows_an_expired_code_or_drops_a_token() {
    let (mut codes, mut tokens) = (0, 0);
    for seed in 0..2000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut policy = policy(OPTIONS);
        let mut now = Duration::from_millis(rng.u64(..5000));
        let mut connection =
            ConnectionState::new(&mut policy, clock(now, rng.i64(-1..=1) * 36_000));
        // The test's own model has two times. `deadline` is when the code on screen expires.
        // `sign_of_life` is when the server last sent anything, or the system last resumed.
        let mut deadline: Option<Time> = None;
        let mut sign_of_life = now;
        loop {
            let wake_at = connection.wake_at().max(now);
            assert!(wake_at <= now + secs(2), "seed {seed}: a suspend would go unnoticed");
            assert!(
                deadline.is_none_or(|at| wake_at <= at.max(now)),
                "seed {seed}: wakes after the code expires"
            );

            // A roll below 15 is a message, which arrives before `wake_at`. Any other roll is a
            // `Tick` at `wake_at`.
            let roll = rng.u32(..100);
            now = if roll < 15 { now + (wake_at - now).mul_f64(rng.f64()) } else { wake_at };
            // Sometimes the system is suspended too.
            if rng.u32(..50) == 0 {
                now += secs(rng.u64(7..600));
                sign_of_life = now;
            }
            let expires_s = (now.as_secs() + rng.u64(..120)).saturating_sub(5);
            let event = match roll {
                0 => token(),
                1..8 => code(expires_s),
                8..15 => Event::Received(None),
                _ => Event::Tick,
            };
            let action = connection.handle(event, now);
            assert_eq!(matches!(action, Ok(Action::Finish(_))), roll == 0, "seed {seed}: token");
            match action {
                Ok(Action::Show(_)) => {
                    deadline = Some(secs(expires_s).min(OPTIONS.login_timeout));
                    assert!(deadline > Some(now), "seed {seed}: shown after its expiry");
                    codes += 1;
                }
                Ok(Action::Withdraw(_)) => deadline = None,
                Ok(Action::Listen | Action::Ping) => {}
                Ok(Action::Finish(_)) | Err(_) => {
                    tokens += u32::from(roll == 0);
                    break;
                }
            }
            if roll < 15 {
                sign_of_life = now;
            } else {
                assert!(deadline.is_none_or(|at| now < at), "seed {seed}: left on screen");
                assert!(now <= sign_of_life + OPTIONS.heartbeat * 2, "seed {seed}: silence missed");
            }
        }
    }
    assert!(codes > 1000 && tokens > 100, "{codes} codes and {tokens} tokens prove little");
}
