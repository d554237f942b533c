"""Tests the renewal of codes on real sockets. SIGSTOP and SIGCONT simulate a system suspend."""

import contextlib
import time

import pytest
from support import (
    CLOSE,
    CONNECTING,
    NO_RENEW,
    PING,
    PONG,
    TOKEN_MESSAGE,
    WAITING,
    Peer,
    Probe,
    Server,
    StartProbe,
    code_message,
    envelope,
    frame,
    suspended,
)


def start_and_wait_for_code(
    server: Server, login: StartProbe, lifetime: int = 600, **config: object
) -> tuple[Probe, Peer]:
    probe, peer = login(**config), server.accept()
    peer.upgrade_and_send_code("FIRST", date_expires=int(time.time()) + lifetime)
    probe.wait_for_state(WAITING)
    return probe, peer


def expect_renewal(server: Server, probe: Probe, error: str) -> None:
    status = probe.wait_for_state(CONNECTING)
    assert (status.error, status.code) == (error, "")
    server.accept().upgrade_and_send_code("AGAIN")
    assert probe.wait_for_state(WAITING).code == "AGAIN"


def test_an_unanswered_ping_closes_the_connection_and_renews_the_code(
    server: Server, login: StartProbe
) -> None:
    began = time.monotonic()
    probe, peer = start_and_wait_for_code(server, login, heartbeat_ms=15000)
    assert peer.read_frame() == PING[0]
    assert peer.read_frame() == CLOSE[0]
    assert time.monotonic() - began >= 30
    expect_renewal(server, probe, "connection_lost")


def test_the_heartbeat_needs_no_poll(server: Server, login: StartProbe) -> None:
    login(heartbeat_ms=15000, first_poll_ms=600_000)
    peer = server.accept()
    peer.upgrade_and_send_code()
    peer.send(PING)
    assert [peer.read_frame(), peer.read_frame()] == [PONG[0], PING[0]]


@pytest.mark.parametrize("next_event", ["close frame", "reset", "ping and reset", "login timeout"])
def test_a_received_token_is_kept_whatever_happens_next(
    server: Server, login: StartProbe, next_event: str
) -> None:
    late = next_event == "login timeout"
    probe, peer = start_and_wait_for_code(server, login, login_timeout_ms=3000 if late else 0)
    with suspended(probe, 3 if late else 0.1):
        if next_event == "ping and reset":
            peer.send(PING, PING)
        peer.send(frame(TOKEN_MESSAGE), CLOSE if next_event == "close frame" else "")
        if "reset" in next_event:
            peer.reset()
    probe.expect_success()


def test_a_connection_lost_during_a_suspend_renews_the_code(
    server: Server, login: StartProbe
) -> None:
    probe, peer = start_and_wait_for_code(server, login)
    with suspended(probe, 0.1):
        peer.reset()
    expect_renewal(server, probe, "connection_lost")


def test_a_connection_that_survives_a_suspend_is_pinged_and_keeps_its_code(
    server: Server, login: StartProbe
) -> None:
    probe, peer = start_and_wait_for_code(server, login, heartbeat_ms=25000)
    with suspended(probe, 7):
        peer.socket.settimeout(15)  # The ping must come before the regular one at 25 s.
    assert peer.read_frame() == PING[0]
    peer.send(PONG, frame(TOKEN_MESSAGE))
    assert probe.next_status().access_token


@pytest.mark.parametrize("token_follows", [True, False])
def test_a_code_that_expired_during_a_suspend_is_withdrawn_but_its_token_is_accepted(
    server: Server, login: StartProbe, token_follows: bool
) -> None:
    probe, peer = start_and_wait_for_code(server, login, lifetime=3)
    with suspended(probe, 7):
        pass
    assert probe.wait_for_state(CONNECTING).error == "expired"
    assert peer.read_frame() == PING[0]
    if token_follows:
        peer.send(frame(TOKEN_MESSAGE))
        probe.expect_success()
    else:
        peer.send(PONG)
        server.accept().upgrade_and_send_code("AGAIN")
        assert probe.wait_for_state(WAITING).code == "AGAIN"


@pytest.mark.parametrize("hours", [0, 7])
def test_a_token_just_after_the_expiry_is_kept(
    server: Server, login: StartProbe, hours: int
) -> None:
    probe, peer = login(flags=NO_RENEW), server.accept()
    peer.upgrade(clock_error=hours * 3600)
    peer.send(frame(code_message(date_expires=int(time.time()) + hours * 3600 + 4)))
    probe.wait_for_state(WAITING)
    assert probe.wait_for_state(CONNECTING).error == "expired"
    time.sleep(0.3)
    peer.send(frame(TOKEN_MESSAGE))
    probe.expect_success()


@pytest.mark.parametrize("hours", [-7, 7])
def test_a_wrong_device_clock_does_not_change_the_lifetime_of_a_code(
    server: Server, login: StartProbe, hours: int
) -> None:
    probe, peer = login(), server.accept()
    began = time.time()
    peer.upgrade(clock_error=hours * 3600)
    peer.send(frame(code_message(date_expires=int(time.time()) + hours * 3600 + 5)))
    assert abs(probe.wait_for_state(WAITING).code_expires_at - began) < 60
    expect_renewal(server, probe, "expired")
    assert time.time() - began >= 3


def test_no_retry_comes_before_retry_after(server: Server, login: StartProbe) -> None:
    probe, peer = start_and_wait_for_code(server, login)
    peer.reset()
    peer = server.accept()
    refused = time.monotonic()
    peer.reply(429, headers="Retry-After: 3\r\n")
    server.accept().complete_login()
    assert time.monotonic() - refused >= 3
    probe.expect_success()


def portal_certificate(server: Server) -> None:
    """Answers the next connection as a captive portal does, with its own certificate."""
    with contextlib.suppress(OSError):
        server.accept(tls=False).start_tls("portal.test")


PORTAL_RESPONSES = {
    "certificate": portal_certificate,
    "alert": lambda server: server.accept(tls=False).send(b"\x15\x03\x03\x00\x02\x02\x50"),
    "plain http": lambda server: server.accept(tls=False).send("HTTP/1.1 302 Found\r\n\r\n"),
    "a page": lambda server: server.accept().reply(200, "<html>"),
    "a blocking page": lambda server: server.accept().reply(403, "<html>"),
}


@pytest.mark.parametrize("response", PORTAL_RESPONSES)
def test_a_renewal_retries_after_a_captive_portal_answers(
    server: Server, login: StartProbe, response: str
) -> None:
    probe, peer = start_and_wait_for_code(server, login)
    peer.reset()
    PORTAL_RESPONSES[response](server)
    server.accept().complete_login()
    probe.expect_success()


def test_the_login_timeout_message_includes_the_captive_portal_error(
    server: Server, login: StartProbe
) -> None:
    probe, peer = start_and_wait_for_code(server, login, login_timeout_ms=5000)
    peer.reset()
    portal_certificate(server)
    probe.expect_failure("expired", "hostname mismatch")


def test_an_invalid_code_is_renewed(server: Server, login: StartProbe) -> None:
    probe, peer = start_and_wait_for_code(server, login)
    peer.send(frame(envelope(error={"code": 401, "error_ref": 11097})))
    expect_renewal(server, probe, "refused")


def test_a_rate_limit_in_a_message_is_waited_out(server: Server, login: StartProbe) -> None:
    probe, peer = start_and_wait_for_code(server, login, login_timeout_ms=5000)
    peer.send(frame(envelope(error={"error_ref": 11102})))
    status = probe.wait_for_state(CONNECTING)
    assert (status.error, status.retry_after_s) == ("rate_limited", 60)
    probe.expect_failure("expired", "11102")
    assert server.has_no_pending_connection()


@pytest.mark.parametrize("step", ["upgrade", "code", "saved token"])
def test_a_suspend_before_the_first_code_restarts_the_attempt(
    server: Server, login: StartProbe, step: str
) -> None:
    saved_token = "old" if step == "saved token" else ""
    probe = login(connect_timeout_ms=4000, flags=NO_RENEW, saved_token=saved_token)
    peer = server.accept()
    peer.upgrade() if step == "code" else peer.read_request()
    with suspended(probe, 7):
        pass
    if saved_token:
        server.accept().reply(401)
    server.accept().upgrade_and_send_code("AGAIN")
    assert probe.next_status().code == "AGAIN"
