"""Tests each step from the name lookup to the first code: TCP, TLS and the WebSocket upgrade."""

import os
import socket
import ssl
import time
from pathlib import Path

import pytest
from support import (
    PING,
    STUB_RESOLVER_ENV,
    TIMEOUT_S,
    TOKEN_MESSAGE,
    Peer,
    Probe,
    Server,
    StartProbe,
    frame,
    tls_context,
)

REFUSAL = '{"error":{"code":404,"error_ref":14001,"message":"No such game."}}'


@pytest.mark.parametrize(
    "pieces",
    [
        [f"Content-Length: {len(REFUSAL)}\r\n\r\n", REFUSAL[:9], REFUSAL[9:]],
        [
            "Transfer-Encoding: chunked\r\n\r\n",
            f"9\r\n{REFUSAL[:9]}\r\n",
            f"{len(REFUSAL) - 9:x}\r\n{REFUSAL[9:]}\r\n0\r\n\r\n",
        ],
        ["\r\n", REFUSAL],
    ],
    ids=["late", "chunked", "until the close"],
)
def test_a_refused_upgrade_keeps_its_error_object(
    server: Server, login: StartProbe, pieces: list[str]
) -> None:
    probe, peer = login(), server.accept()
    peer.read_request()
    assert peer.headers["accept-encoding"] == "identity"
    peer.send("HTTP/1.1 404 Not Found\r\n")
    for piece in pieces:
        time.sleep(0.1)
        peer.send(piece)
    peer.socket.close()
    status = probe.expect_failure("refused", "No such game. Check game_id")
    assert (status.http_status, status.error_ref) == (404, 14001)


def test_a_refusal_is_reported_even_if_its_body_never_arrives(
    server: Server, login: StartProbe
) -> None:
    probe, peer = login(connect_timeout_ms=2000), server.accept()
    peer.read_request()
    peer.send("HTTP/1.1 429 X\r\nRetry-After: 9\r\nContent-Length: 50\r\n\r\n")
    assert probe.expect_failure("rate_limited").retry_after_s == 9


def test_a_web_page_in_place_of_the_upgrade_is_a_protocol_error(
    server: Server, login: StartProbe
) -> None:
    probe = login()
    server.accept().reply(200, "<html>")
    assert probe.expect_failure("protocol", "upgrade").http_status == 200


def test_a_wrong_accept_key_fails_the_upgrade(server: Server, login: StartProbe) -> None:
    probe, peer = login(), server.accept()
    peer.send(peer.upgrade_reply().replace("Accept: ", "Accept: x"))
    probe.expect_failure("protocol", "upgrade")


@pytest.mark.parametrize(
    "headers",
    [
        "connection: UPGRADE",
        "Connection: keep-alive, Upgrade",
        "Connection: upgrade\t,keep-alive",
        "Connection: keep-alive\r\nConnection: Upgrade",
    ],
)
def test_the_connection_header_may_list_upgrade_in_any_form(
    server: Server, login: StartProbe, headers: str
) -> None:
    probe, peer = login(), server.accept()
    peer.send(peer.upgrade_reply().replace("Connection: Upgrade", headers), frame(TOKEN_MESSAGE))
    probe.expect_success()


@pytest.mark.parametrize(
    ("headers", "cause"),
    [
        ("X: y", "Connection: Upgrade"),
        ("Connection: keep-alive", "Connection: Upgrade"),
        ("Connection: no-upgrade", "Connection: Upgrade"),
        ("Connection: Upgrade\r\nSec-WebSocket-Protocol: chat", "subprotocol"),
        ("Connection: Upgrade\r\nSec-WebSocket-Protocol: é", "subprotocol"),
        (
            "Connection: Upgrade\r\nSec-WebSocket-Protocol:\r\nSec-WebSocket-Protocol: a",
            "subprotocol",
        ),
        ("Connection: Upgrade\r\nSec-WebSocket-Extensions: permessage-deflate", "extension"),
    ],
)
def test_a_101_that_breaks_rfc_6455_fails_the_upgrade(
    server: Server, login: StartProbe, headers: str, cause: str
) -> None:
    probe, peer = login(), server.accept()
    peer.send(peer.upgrade_reply().replace("Connection: Upgrade", headers), frame(TOKEN_MESSAGE))
    assert probe.expect_failure("protocol", cause).http_status == 101


def test_frames_that_come_with_the_upgrade_are_kept(server: Server, login: StartProbe) -> None:
    probe, peer = login(), server.accept()
    peer.send(peer.upgrade_reply(), frame(TOKEN_MESSAGE))
    probe.expect_success()


def test_a_connection_lost_before_the_first_code_is_not_retried(
    server: Server, login: StartProbe
) -> None:
    probe, peer = login(), server.accept()
    peer.upgrade()
    peer.reset()
    probe.expect_failure("connection_lost")
    assert server.has_no_pending_connection()


def test_a_reset_in_the_tls_handshake_is_a_network_error(server: Server, login: StartProbe) -> None:
    probe, peer = login(), server.accept(tls=False)
    peer.read(1)
    peer.reset()
    probe.expect_failure("network", "TLS handshake")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_tls_1_2_is_the_oldest_accepted(server: Server, login: StartProbe, tmp_path: Path) -> None:
    # This file lowers the system's minimum TLS version, so that only the library's minimum applies.
    lenient = tmp_path / "openssl.cnf"
    lenient.write_text(
        "openssl_conf=a\n[a]\nssl_conf=b\n[b]\nsystem_default=c\n"
        "[c]\nMinProtocol=TLSv1\nCipherString=DEFAULT@SECLEVEL=0\n"
    )

    def offer(version: ssl.TLSVersion) -> tuple[Probe, Peer]:
        probe, peer = login(env={"OPENSSL_CONF": str(lenient)}), server.accept(tls=False)
        context = tls_context()
        context.set_ciphers("DEFAULT@SECLEVEL=0")
        context.minimum_version = context.maximum_version = version
        peer.socket = context.wrap_socket(
            peer.socket, server_side=True, do_handshake_on_connect=False
        )
        return probe, peer

    probe, peer = offer(ssl.TLSVersion.TLSv1_2)
    peer.complete_login()
    probe.expect_success()
    probe, peer = offer(ssl.TLSVersion.TLSv1_1)
    with pytest.raises(ssl.SSLError, match="UNSUPPORTED_PROTOCOL"):
        peer.socket.do_handshake()
    probe.expect_failure("tls")


@pytest.mark.parametrize("step", ["proxy", "tls", "upgrade", "frame", "pings", "fragments"])
def test_the_connect_timeout_applies_to_a_server_that_never_stops_sending(
    server: Server, login: StartProbe, step: str
) -> None:
    proxy_url = f"localhost:{server.port}" if step == "proxy" else ""
    probe = login(connect_timeout_ms=2000, proxy_url=proxy_url)
    peer = server.accept(tls=step not in ("proxy", "tls"))
    if step in ("frame", "pings", "fragments"):
        peer.upgrade()
    opening, filler, pause = {
        "proxy": ("HTTP/1.1 200 OK\r\nX: ", "a", 0.05),
        "tls": (b"\x16\x03\x03\x30\x00", "a", 0.05),
        "upgrade": ("HTTP/1.1 101 OK\r\nX: ", "a", 0.05),
        "frame": (b"\x81\x7e\x30\x00", "a", 0.05),
        "pings": ("", PING * 4000, 0),
        "fragments": (frame("", 0x01), frame("", 0x00) * 4000, 0),
    }[step]
    peer.send(opening)
    peer.send_until_disconnected(filler, pause)
    probe.expect_failure("timeout")


def test_a_hanging_lookup_times_out_and_the_worker_exits(login: StartProbe) -> None:
    probe = login(gateway_url="wss://hangs.test/", connect_timeout_ms=1000, env=STUB_RESOLVER_ENV)
    probe.expect_failure("timeout", "looking up hangs.test")
    assert probe.next_status().workers == 0


def test_a_lookup_of_15_seconds_succeeds_with_the_default_timeout(
    server: Server, login: StartProbe
) -> None:
    probe = login(gateway_url=f"wss://slow.test:{server.port}/", env=STUB_RESOLVER_ENV)
    peer = server.accept(tls=False)
    peer.start_tls("slow.test")
    peer.complete_login()
    probe.expect_success()


def test_the_lookup_starts_before_the_root_certificates_have_loaded(
    login: StartProbe, tmp_path: Path
) -> None:
    os.mkfifo(never_ready := tmp_path / "roots.pem")
    env = {**STUB_RESOLVER_ENV, "SSL_CERT_FILE": str(never_ready)}
    probe = login(gateway_url="wss://hangs.test/", env=env)
    threads, deadline = Path(f"/proc/{probe.process.pid}/task"), time.monotonic() + TIMEOUT_S
    while "modio-dl-lookup\n" not in (name.read_text() for name in threads.glob("*/comm")):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_an_unknown_name_is_a_network_error(login: StartProbe) -> None:
    login(gateway_url="wss://missing.test/", env=STUB_RESOLVER_ENV).expect_failure(
        "network", "missing.test"
    )


@pytest.mark.parametrize("first_address", ["refuses", "drops packets"])
def test_the_second_address_is_used_if_the_first_is_unreachable(
    server: Server, login: StartProbe, first_address: str
) -> None:
    with socket.socket() as unreachable, socket.socket() as filler:
        unreachable.bind(("127.0.0.2", server.port))
        if first_address == "drops packets":
            # Linux drops connection requests while the accept queue is full.
            unreachable.listen(0)
            filler.connect(unreachable.getsockname())
        url = f"wss://two.test:{server.port}/"
        probe = login(gateway_url=url, env=STUB_RESOLVER_ENV, connect_timeout_ms=600_000)
        peer = server.accept(tls=False)
        peer.start_tls("two.test")
        peer.complete_login()
        probe.expect_success()
