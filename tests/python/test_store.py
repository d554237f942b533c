"""Tests what the token store holds at each step of a network exchange.

tests/c/store.c has the other tests of the token store.
"""

import os
import shutil
from pathlib import Path

import pytest
from support import (
    FETCH_USER,
    NO_CODE,
    STUB_RESOLVER_ENV,
    SUCCEEDED,
    TOKEN,
    USER,
    WAITING,
    Server,
    StartProbe,
    envelope,
    frame,
)

FORMAT_1 = Path(__file__).parents[1] / "store/format-1"


@pytest.fixture
def token_file(server: Server, login: StartProbe, tmp_path: Path) -> Path:
    """The path of a token file that holds TOKEN, with an expiry date long in the past."""
    probe, peer = login(store_dir=tmp_path), server.accept()
    peer.upgrade()
    peer.send(frame(envelope(access_token=TOKEN, date_expires=1000)))
    assert probe.expect_success().remembered == 1
    (file,) = tmp_path.iterdir()
    return file


def test_a_token_file_in_format_1_signs_in(
    server: Server, login: StartProbe, tmp_path: Path
) -> None:
    folder = shutil.copytree(FORMAT_1, tmp_path / "store")
    proxy_url = f"127.0.0.1:{server.port}"
    probe = login(
        gateway_url="", api_url="", proxy_url=proxy_url, store_dir=folder, env=STUB_RESOLVER_ENV
    )
    peer = server.accept(tls=False)
    peer.reply(200)
    peer.start_tls("g-3.modapi.io")
    peer.reply(200, USER)
    assert peer.headers["authorization"] == "Bearer made-up.token.format-1"
    assert probe.wait_for_state(SUCCEEDED).token_expires_at == 1830000000


def test_a_new_token_is_on_disk_before_the_user_is_fetched(
    server: Server, login: StartProbe, tmp_path: Path
) -> None:
    login(store_dir=tmp_path, flags=FETCH_USER)
    server.accept().complete_login()
    server.accept(tls=False)
    assert [TOKEN in file.read_text() for file in tmp_path.iterdir()] == [True]


@pytest.mark.parametrize("saved_token", ["", TOKEN])
def test_a_token_that_expired_by_the_device_clock_is_still_tried(
    server: Server, login: StartProbe, token_file: Path, saved_token: str
) -> None:
    probe = login(store_dir=token_file.parent, saved_token=saved_token)
    server.accept().reply(200, USER)
    status = probe.expect_success()
    assert (status.token_expires_at, status.remembered) == (1000, 1)


@pytest.mark.parametrize(
    "reply",
    [(503, ""), (429, ""), (403, "<html>"), (401, "<html>"), (200, "<html>")],
)
def test_a_failure_that_is_not_a_rejection_keeps_the_stored_token(
    server: Server, login: StartProbe, token_file: Path, reply: tuple[int, str]
) -> None:
    probe = login(store_dir=token_file.parent, flags=NO_CODE)
    server.accept().reply(*reply)
    assert probe.next_status().error not in ("none", "not_signed_in")
    assert token_file.exists()


def test_a_rejected_token_is_removed_before_the_code_is_shown(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(store_dir=token_file.parent)
    server.accept().reply(401)
    server.accept().upgrade_and_send_code()
    probe.wait_for_state(WAITING)
    assert not token_file.exists()


def test_the_token_of_a_banned_account_is_removed(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(store_dir=token_file.parent, flags=NO_CODE)
    server.accept().reply(403, '{"error":{"error_ref":11007}}')
    assert probe.expect_failure("not_signed_in", "banned").error_ref == 11007
    assert not token_file.exists()


def test_a_401_web_page_does_not_count_as_a_revocation(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(store_dir=token_file.parent, sign_out=1)
    server.accept().reply(401, "<html>Blocked</html>")
    assert probe.expect_failure("refused", "firewall").http_status == 401


def test_a_rejected_game_supplied_token_leaves_the_stored_token_alone(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe, peer = (
        login(store_dir=token_file.parent, saved_token="old", flags=NO_CODE),
        server.accept(),
    )
    peer.reply(401)
    assert peer.headers["authorization"] == "Bearer old"
    probe.expect_failure("not_signed_in")
    assert token_file.exists() and server.has_no_pending_connection()


def test_a_token_that_another_process_stored_meanwhile_is_kept(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    slow, slow_peer = login(store_dir=token_file.parent, flags=NO_CODE), server.accept()
    quick = login(store_dir=token_file.parent, saved_token="newer")
    server.accept().reply(200, USER)
    assert quick.wait_for_state(SUCCEEDED).remembered == 1
    slow_peer.reply(401)
    slow.expect_failure("not_signed_in")
    assert "newer" in token_file.read_text()


def test_sign_out_deletes_the_file_first_and_revokes_both_tokens(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(store_dir=token_file.parent, saved_token="own", sign_out=1)
    for token, status in [(TOKEN, 503), ("own", 204)]:
        peer = server.accept()
        assert not token_file.exists()
        peer.reply(status)
        assert peer.headers["authorization"] == f"Bearer {token}"
    probe.expect_failure("refused")


def test_the_requests_of_a_sign_out_share_one_deadline(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(
        store_dir=token_file.parent, saved_token="own", sign_out=1, connect_timeout_ms=3000
    )
    server.accept().read_request()
    probe.expect_failure("timeout")
    # The first token used up the deadline, so nothing was sent for the second.
    while not server.has_no_pending_connection():
        assert server.accept(tls=False).socket.recv(1) == b""


def test_a_named_pipe_in_place_of_the_token_file_does_not_block(
    login: StartProbe, token_file: Path
) -> None:
    token_file.unlink()
    os.mkfifo(token_file)
    login(store_dir=token_file.parent, flags=NO_CODE).expect_failure("not_signed_in")


def test_a_login_succeeds_even_if_store_dir_is_a_file(
    server: Server, login: StartProbe, token_file: Path
) -> None:
    probe = login(store_dir=token_file)
    server.accept().complete_login()
    status = probe.expect_success()
    assert (status.remembered, status.error) == (0, "none") and str(token_file) in status.message
