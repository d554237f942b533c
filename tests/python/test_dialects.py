"""Tests both dialects of the gateway's messages against the `websockets` package's server.

One dialect is in mod.io's documentation, and the other is what mod.io's Unity plugin expects.
docs/protocol.md compares them.
"""

import json
import queue
import threading
import time
from collections.abc import Callable, Iterator

import pytest
from support import (
    NO_RENEW,
    TIMEOUT_S,
    TOKEN,
    TOKEN_MESSAGE,
    WAITING,
    Probe,
    StartProbe,
    code_message,
    envelope,
    tls_context,
)
from websockets.exceptions import ConnectionClosedOK
from websockets.sync.server import ServerConnection, serve

Connect = Callable[..., tuple[Probe, ServerConnection]]

DOCUMENTED_CODE = r"""{"messages": [{"operation":"device_login",
    "context":{"code":"347R7", "login_url":"https:\/\/mod.io\/connect"}}]}"""
DOCUMENTED_BARE_TOKEN = """{"operation": "device_login", "context": {"code":200,
    "access_token":"eyJ0eXAiOiXKV1QibCJhbLciOiJeiUzI1.....", "date_expires":1718239757}}"""
DOCUMENTED_TOKEN = f'{{"messages": [{DOCUMENTED_BARE_TOKEN}]}}'
PLUGIN_TOKEN = DOCUMENTED_TOKEN.replace("device_login", "login_success")
ERROR = {"code": 403, "error_ref": 15024, "message": "Not for\x1b you."}


@pytest.fixture
def connect(login: StartProbe) -> Iterator[Connect]:
    """A function that starts a login and returns its Probe and the server's WebSocket."""
    connections, finished = queue.Queue(), threading.Event()

    def pass_to_test(connection: ServerConnection) -> None:
        connections.put(connection)
        finished.wait()

    with serve(pass_to_test, "127.0.0.1", 0, ssl=tls_context()) as gateway:
        threading.Thread(target=gateway.serve_forever, daemon=True).start()

        def start(**config: object) -> tuple[Probe, ServerConnection]:
            port = gateway.socket.getsockname()[1]
            probe = login(gateway_url=f"wss://localhost:{port}/", **config)
            connection = connections.get(timeout=TIMEOUT_S)
            request = json.loads(connection.recv(TIMEOUT_S))
            assert request == json.loads(envelope(game_id=3))
            return probe, connection

        yield start
        finished.set()


@pytest.mark.parametrize(
    "token",
    [
        DOCUMENTED_TOKEN,
        DOCUMENTED_BARE_TOKEN,
        PLUGIN_TOKEN,
        DOCUMENTED_TOKEN.encode(),
        list(DOCUMENTED_TOKEN),
    ],
    ids=["documented", "no envelope", "plugin", "binary", "fragments"],
)
def test_a_login_ends_with_the_token_and_a_close_frame(
    connect: Connect, token: str | bytes | list[str]
) -> None:
    probe, connection = connect()
    connection.send(DOCUMENTED_CODE)
    status = probe.wait_for_state(WAITING)
    assert (status.code, status.login_url) == ("347R7", "https://mod.io/connect")
    assert (status.display_url, status.code_expires_at) == ("mod.io/connect", 0)
    assert status.direct_url == "https://mod.io/connect?code=347R7"
    for noise in ["hello", b"\xff\x00", envelope("news"), '{"messages":[]}']:
        connection.send(noise)
    connection.send(token)
    assert probe.expect_success().token_expires_at == 1718239757
    with pytest.raises(ConnectionClosedOK):
        connection.recv(TIMEOUT_S)


def test_the_plugins_code_has_an_expiry_and_a_short_url(connect: Connect) -> None:
    probe, connection = connect()
    expires = int(time.time()) + 300
    connection.send(code_message("00123", display_url="mod.io/c", date_expires=expires))
    status = probe.wait_for_state(WAITING)
    assert (status.code, status.display_url) == ("00123", "mod.io/c")
    assert abs(status.code_expires_at - expires) < 30


def test_a_code_in_the_tokens_envelope_is_never_shown(connect: Connect) -> None:
    probe, connection = connect()
    both = [json.loads(text)["messages"][0] for text in (DOCUMENTED_CODE, TOKEN_MESSAGE)]
    connection.send(json.dumps({"messages": both}))
    assert probe.next_status().access_token == TOKEN


@pytest.mark.parametrize(
    "message",
    [
        envelope(error=ERROR),
        envelope("failed_operation", operation="device_login", error=ERROR),
        json.dumps({"error": ERROR}),
    ],
    ids=["documented", "plugin", "bare"],
)
def test_an_error_reaches_the_status(connect: Connect, message: str) -> None:
    probe, connection = connect()
    connection.send(message)
    status = probe.expect_failure("refused", "Not for  you.")
    assert (status.http_status, status.error_ref) == (403, 15024)


@pytest.mark.parametrize("error", ["timeout", "connection_lost", "expired"])
def test_a_later_failure_lists_the_unknown_messages(connect: Connect, error: str) -> None:
    probe, connection = connect(connect_timeout_ms=3000, flags=NO_RENEW)
    if error != "timeout":
        connection.send(code_message(date_expires=int(time.time()) + 3))
    connection.send('{"message":"Forbidden","connectionId":"hunter2"}')
    connection.send(envelope("authenticated", jwt="hunter2"))
    if error == "connection_lost":
        connection.close()
    message = probe.expect_failure(error, 'says "Forbidden"; operation "authenticated"').message
    assert "hunter2" not in message and "internet" not in message


def test_headers_are_sent_only_when_set(connect: Connect) -> None:
    names = ["Accept-Language", "X-Modio-Platform", "X-Modio-Portal"]
    headers = connect(language=" zh-CN\n", platform="oculus", portal="steam")[1].request.headers
    assert [headers[name] for name in names] == ["zh-CN", "oculus", "steam"]
    headers = connect()[1].request.headers
    assert headers["User-Agent"].startswith("modio-dl/")
    assert not any(name in headers for name in names)


def test_free_sends_a_close_frame(connect: Connect) -> None:
    probe, connection = connect(free_at_code=1)
    connection.send(DOCUMENTED_CODE)
    probe.wait_for_state(WAITING)
    with pytest.raises(ConnectionClosedOK):
        connection.recv(TIMEOUT_S)
    assert probe.next_status().workers == 0
