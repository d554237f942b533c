"""Tests that an address which accepts a connection and then times out is tried last next time.

The stub resolver gives HOST two IPv6 addresses, followed by one IPv4 address.
"""

import select
from collections.abc import Iterator

import pytest
from support import (
    NO_RENEW,
    PING,
    STUB_RESOLVER_ENV,
    SUCCEEDED,
    TIMEOUT_S,
    USER,
    WAITING,
    Peer,
    Probe,
    Server,
    StartProbe,
    envelope,
    frame,
    suspended,
)

HOST = "dual-stack.test"


class DualStackServer:
    """One listener for each of HOST's addresses, all on the same port."""

    def __init__(self) -> None:
        ipv4 = Server()
        self.authority = f"{HOST}:{ipv4.port}"
        self.servers = {
            "first IPv6": Server("127.0.0.2", ipv4.port),
            "second IPv6": Server("127.0.0.3", ipv4.port),
            "IPv4": ipv4,
        }

    def accept(self, expected: str, tls: bool = True) -> Peer:
        """Accepts the next connection, which must arrive at the address named `expected`."""
        listeners = {server.listener: name for name, server in self.servers.items()}
        ready, _, _ = select.select(listeners, [], [], TIMEOUT_S)
        assert [listeners[listener] for listener in ready] == [expected]
        peer = self.servers[expected].accept(tls=False)
        if tls:
            peer.start_tls(HOST)
        return peer

    def close(self) -> None:
        for server in self.servers.values():
            server.close()


@pytest.fixture
def gateway() -> Iterator[DualStackServer]:
    server = DualStackServer()
    yield server
    server.close()


@pytest.fixture
def api() -> Iterator[DualStackServer]:
    server = DualStackServer()
    yield server
    server.close()


@pytest.fixture
def start(login: StartProbe, gateway: DualStackServer, api: DualStackServer) -> StartProbe:
    """Like `login`, against `gateway` and `api`, with a short connect timeout."""
    defaults = {
        "gateway_url": f"wss://{gateway.authority}/",
        "api_url": f"https://{api.authority}/v1",
        "connect_timeout_ms": 4000,
        "env": STUB_RESOLVER_ENV,
    }
    return lambda **config: login(**{**defaults, **config})


def retry_after_timeout(probe: Probe) -> None:
    probe.expect_failure("timeout")
    probe.restart()


@pytest.mark.parametrize("step", ["tls", "upgrade", "code", "ping", "unknown message"])
def test_a_retry_avoids_the_family_of_a_stalled_gateway_address(
    gateway: DualStackServer, start: StartProbe, step: str
) -> None:
    probe, peer = start(), gateway.accept("first IPv6", tls=step != "tls")
    if step not in ("tls", "upgrade"):
        peer.upgrade()
        peer.send({"code": b"", "ping": PING, "unknown message": frame(envelope("news"))}[step])
    retry_after_timeout(probe)
    gateway.accept("IPv4").complete_login()
    probe.expect_success()


def test_a_retry_avoids_a_stalled_proxy_address(
    gateway: DualStackServer, start: StartProbe
) -> None:
    probe = start(proxy_url=gateway.authority)
    gateway.accept("first IPv6", tls=False)
    retry_after_timeout(probe)
    peer = gateway.accept("IPv4", tls=False)
    peer.reply(200)
    peer.start_tls(HOST)
    peer.complete_login()
    probe.expect_success()


def test_a_stall_at_the_api_also_steers_the_gateway(
    gateway: DualStackServer, api: DualStackServer, start: StartProbe
) -> None:
    probe = start(saved_token="revoked")
    api.accept("first IPv6").read_request()
    retry_after_timeout(probe)
    api.accept("IPv4").reply(401)
    gateway.accept("IPv4").complete_login()
    probe.expect_success()


def test_every_address_gets_a_turn_and_one_that_works_again_is_kept(
    api: DualStackServer, start: StartProbe
) -> None:
    probe = start(saved_token="valid")
    for address in ["first IPv6", "IPv4", "second IPv6"]:
        api.accept(address, tls=False)
        retry_after_timeout(probe)
    api.accept("first IPv6").reply(503)
    probe.expect_failure("refused")
    probe.restart()
    api.accept("first IPv6").reply(200, USER)
    assert probe.wait_for_state(SUCCEEDED).user_id == 7


def test_a_cancel_does_not_count_as_a_stall(gateway: DualStackServer, start: StartProbe) -> None:
    probe = start(connect_timeout_ms=600_000)
    gateway.accept("first IPv6").read_request()
    probe.restart()
    gateway.accept("first IPv6").upgrade()
    probe.restart()
    gateway.accept("first IPv6").complete_login()
    probe.expect_success()


@pytest.mark.parametrize("step", ["upgrade", "code"])
def test_a_suspend_does_not_count_as_a_stall(
    gateway: DualStackServer, start: StartProbe, step: str
) -> None:
    probe, peer = start(), gateway.accept("first IPv6")
    peer.upgrade() if step == "code" else peer.read_request()
    with suspended(probe, 7):
        pass
    gateway.accept("first IPv6").complete_login()
    probe.expect_success()


def test_waiting_for_the_player_does_not_count_as_a_stall(
    gateway: DualStackServer, start: StartProbe
) -> None:
    probe = start(login_timeout_ms=5000, flags=NO_RENEW)
    gateway.accept("first IPv6").upgrade_and_send_code()
    probe.wait_for_state(WAITING)
    probe.expect_failure("expired")
    probe.restart()
    gateway.accept("first IPv6").complete_login()
    probe.expect_success()
