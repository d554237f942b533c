"""Tests connections through a proxy: a real tinyproxy, and a mock for mod.io's host names."""

import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import pytest
from support import FETCH_USER, STUB_RESOLVER_ENV, TIMEOUT_S, USER, Peer, Server, StartProbe


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def tinyproxy(tmp_path: Path) -> Iterator[str]:
    """The host and port of a running tinyproxy that requires a password."""
    port, config = free_port(), tmp_path / "tinyproxy.conf"
    config.write_text(f"Port {port}\nListen 127.0.0.1\nBasicAuth me hunter-2\n")
    with subprocess.Popen(["tinyproxy", "-d", "-c", config], stdout=subprocess.DEVNULL) as proxy:
        for _ in range(TIMEOUT_S * 20):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield f"127.0.0.1:{port}"
        proxy.kill()


@pytest.mark.parametrize(
    "form", ["http://me:hunter-2@{}", "me:hunter%2D2@{}/", " HTTP://me:hunter-2@{}/\n"]
)
def test_a_login_and_its_user_go_through_tinyproxy(
    server: Server, login: StartProbe, tinyproxy: str, form: str
) -> None:
    probe = login(proxy_url=form.format(tinyproxy), flags=FETCH_USER)
    peer = server.accept()
    peer.complete_login()
    assert "proxy-authorization" not in peer.headers
    server.accept().reply(200, USER)
    assert probe.expect_success().user_id == 7


@pytest.mark.parametrize("credentials", ["", "me:hunter3@"])
def test_a_wrong_proxy_password_is_reported_without_quoting_it(
    server: Server, login: StartProbe, tinyproxy: str, credentials: str
) -> None:
    status = login(proxy_url=credentials + tinyproxy).expect_failure("proxy", "password")
    assert status.http_status in (401, 407) and "hunter" not in status.message
    assert server.has_no_pending_connection()


def test_a_proxy_that_is_down_is_a_proxy_error(login: StartProbe) -> None:
    status = login(proxy_url=f"me:hunter2@127.0.0.1:{free_port()}").expect_failure(
        "proxy", "connect"
    )
    assert "hunter2" not in status.message


@pytest.mark.parametrize(
    ("variable", "environment", "gateway", "api"),
    [
        ("HTTPS_PROXY", 0, "g-3.ws.modapi.io", "g-3.modapi.io"),
        ("https_proxy", 1, "g-3.ws.test.mod.io", "g-3.test.mod.io"),
    ],
)
def test_the_default_hosts_are_reached_through_https_proxy(
    server: Server, login: StartProbe, variable: str, environment: int, gateway: str, api: str
) -> None:
    def tunnel_to(host: str) -> Peer:
        peer = server.accept(tls=False)
        peer.reply(200)
        assert peer.request_line == f"CONNECT {host}:443 HTTP/1.1"
        assert peer.headers["proxy-authorization"] == "Basic bWU6cEBzcw=="
        peer.start_tls(host)
        return peer

    env = {variable: f"me:p%40ss@127.0.0.1:{server.port}/", **STUB_RESOLVER_ENV}
    probe = login(gateway_url="", api_url="", environment=environment, flags=FETCH_USER, env=env)
    peer = tunnel_to(gateway)
    peer.complete_login()
    assert (peer.request_line, peer.headers["host"]) == ("GET / HTTP/1.1", gateway)
    peer = tunnel_to(api)
    peer.reply(200, USER)
    assert (peer.request_line, peer.headers["host"]) == ("GET /v1/me HTTP/1.1", api)
    assert probe.expect_success().user_id == 7


@pytest.mark.parametrize(("host", "no_proxy"), [("localhost", ""), ("two.test", "a, .test")])
def test_loopback_and_no_proxy_hosts_bypass_the_proxy(
    server: Server, login: StartProbe, host: str, no_proxy: str
) -> None:
    env = {"HTTPS_PROXY": f"127.0.0.1:{free_port()}", "no_proxy": no_proxy, **STUB_RESOLVER_ENV}
    probe = login(gateway_url=f"wss://{host}:{server.port}/", env=env)
    peer = server.accept(tls=False)
    peer.start_tls(host)
    peer.complete_login()
    probe.expect_success()
