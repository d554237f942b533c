"""Tests the requests that carry a token: checking it, fetching its user and revoking it."""

import contextlib
import json
from pathlib import Path

import pytest
from support import (
    CLOSE,
    CONNECTING,
    FETCH_USER,
    SUCCEEDED,
    TOKEN,
    TOKEN_MESSAGE,
    USER,
    WAITING,
    Server,
    StartProbe,
    frame,
)


def test_a_valid_game_supplied_token_signs_in_without_the_gateway(
    server: Server, login: StartProbe
) -> None:
    probe, peer = login(saved_token=f" {TOKEN}\r\n", language="de"), server.accept()
    peer.reply(200, USER)
    assert peer.request_line == "GET /v1/me HTTP/1.1"
    assert peer.headers["authorization"] == f"Bearer {TOKEN}"
    assert peer.headers["accept-language"] == "de"
    assert peer.headers["accept-encoding"] == "identity"
    assert probe.expect_success().username == "Zoë"
    assert server.has_no_pending_connection()


@pytest.mark.parametrize("reply", [(401, ""), (403, '{"error":{"error_ref":11006}}')])
def test_a_rejected_token_leads_to_a_code_and_is_not_sent_to_the_gateway(
    server: Server, login: StartProbe, reply: tuple[int, str]
) -> None:
    probe = login(saved_token="revoked")
    server.accept().reply(*reply)
    peer = server.accept()
    peer.complete_login()
    assert "authorization" not in peer.headers
    probe.expect_success()


@pytest.mark.parametrize("sign_out", [0, 1])
def test_a_redirect_is_not_followed_and_an_echoed_token_is_redacted(
    server: Server, login: StartProbe, sign_out: int
) -> None:
    probe = login(saved_token=TOKEN, sign_out=sign_out)
    echo = json.dumps({"error": {"message": f"Moved {TOKEN} there"}})
    server.accept().reply(307, echo, f"Location: {server.api_url}/elsewhere\r\n")
    assert probe.expect_failure("refused", "Moved [token] there").http_status == 307
    assert server.has_no_pending_connection()


def test_sign_out_is_an_empty_form_post(server: Server, login: StartProbe) -> None:
    probe, peer = login(saved_token=TOKEN, sign_out=1), server.accept()
    peer.reply(200, '{"code":200,"success":true,"message":"Bye."}')
    assert peer.request_line == "POST /v1/oauth/logout HTTP/1.1"
    assert peer.headers["authorization"] == f"Bearer {TOKEN}"
    assert peer.headers["content-type"] == "application/x-www-form-urlencoded"
    assert peer.headers["content-length"] == "0"
    assert peer.headers["accept-encoding"] == "identity"
    assert probe.wait_for_state(SUCCEEDED).access_token == ""


@pytest.mark.parametrize("failure", ["401", "reset", "certificate"])
def test_the_used_code_is_hidden_while_the_user_is_fetched(
    server: Server, login: StartProbe, failure: str
) -> None:
    probe, gateway = login(flags=FETCH_USER), server.accept()
    gateway.upgrade_and_send_code()
    probe.wait_for_state(WAITING)
    gateway.send(frame(TOKEN_MESSAGE))
    status = probe.wait_for_state(CONNECTING)
    assert (status.code, status.error) == ("", "none")
    assert gateway.read_frame() == CLOSE[0]

    api = server.accept(tls=failure == "401")
    if failure == "401":
        api.reply(401)
    elif failure == "reset":
        api.reset()
    else:
        with contextlib.suppress(OSError):
            api.start_tls("other.test")
    assert probe.expect_success().user_id == 0


def copies_in_memory(pid: int, secret: bytes) -> int:
    """Counts the occurrences of `secret` in the writable memory of the process `pid`."""
    copies = 0
    with open(f"/proc/{pid}/mem", "rb", buffering=0) as memory:
        for line in Path(f"/proc/{pid}/maps").read_text().splitlines():
            span, permissions, *_ = line.split()
            if permissions.startswith("rw"):
                start, end = (int(address, 16) for address in span.split("-"))
                memory.seek(start)
                copies += memory.read(end - start).count(secret)
    return copies


def test_free_wipes_the_token(server: Server, login: StartProbe, tmp_path: Path) -> None:
    # This test avoids TLS, because the library cannot wipe the TLS library's buffers.
    plain = f"localhost:{server.port}"
    probe = login(
        gateway_url=f"ws://{plain}",
        api_url=f"http://{plain}",
        flags=FETCH_USER,
        hide_token=1,
        store_dir=tmp_path,
    )
    server.accept(tls=False).complete_login()
    api = server.accept(tls=False)
    api.read_request()
    # Search for the end of the token, because the allocator overwrites the start of a freed block.
    secret = TOKEN[-20:].encode()
    assert copies_in_memory(probe.process.pid, secret) > 0
    api.reset()
    probe.wait_for_state(SUCCEEDED)
    assert probe.next_status().workers == 0
    assert copies_in_memory(probe.process.pid, secret) == 0
