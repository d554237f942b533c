"""Tests the request for mod.io's terms, with responses shaped as in mod.io's REST reference."""

import json
import time

import pytest
from support import ASK_CONSENT, CONNECTING, NEEDS_CONSENT, WAITING, Server, StartProbe

API_KEY = "hunter2&x=/"


def link(name: str, required: bool) -> dict[str, object]:
    return {"text": name.title(), "url": f"https://mod.io/{name}", "required": required}


TERMS = {
    "plaintext": "Zeile eins.\n\nÜber [b]alles[/b].",
    "html": "<p>Other words</p>",
    "buttons": {"agree": {"text": "Ja"}, "disagree": {"text": "Nein"}},
    "links": {
        name: link(name, name in ("terms", "privacy", "refund"))
        for name in ["website", "terms", "privacy", "refund", "monetization", "manage"]
    },
}


@pytest.fixture
def consent_login(login: StartProbe) -> StartProbe:
    """Like `login`, with ASK_CONSENT and an API key that needs trimming and escaping."""
    return lambda **config: login(flags=ASK_CONSENT, api_key=f"\ufeff {API_KEY}\r\n", **config)


def test_the_terms_are_fetched_with_the_api_key_and_no_token(
    server: Server, consent_login: StartProbe
) -> None:
    probe = consent_login(saved_token="dead", language="de", portal="steam")
    server.accept().reply(401)
    peer = server.accept()
    peer.reply(200, json.dumps(TERMS))
    assert peer.request_line == "GET /v1/authenticate/terms?api_key=hunter2%26x%3D%2F HTTP/1.1"
    assert (peer.headers["accept-language"], peer.headers["x-modio-portal"]) == ("de", "steam")
    assert peer.headers["accept-encoding"] == "identity"
    assert "authorization" not in peer.headers

    status = probe.wait_for_state(NEEDS_CONSENT)
    assert status.terms_text == "Zeile eins.||Über [b]alles[/b]."
    assert (status.agree_label, status.decline_label) == ("Ja", "Nein")
    names = ["terms", "privacy", "refund"]
    assert status.links == "".join(f"{n.title()} <https://mod.io/{n}>" for n in names)


def test_no_connection_is_open_and_no_timeout_runs_until_the_player_agrees(
    server: Server, consent_login: StartProbe
) -> None:
    probe, peer = consent_login(connect_timeout_ms=4000, login_timeout_ms=4000), server.accept()
    # The library must ignore an agreement that comes before the terms are shown.
    probe.agree()
    time.sleep(0.3)
    peer.reply(200, json.dumps(TERMS))
    probe.wait_for_state(NEEDS_CONSENT)
    assert peer.socket.recv(1) == b""
    time.sleep(4.5)
    assert probe.lines.empty() and server.has_no_pending_connection()

    probe.agree()
    assert probe.next_status().state == CONNECTING
    gateway = server.accept()
    gateway.upgrade_and_send_code()
    probe.wait_for_state(WAITING)
    assert "hunter2" not in f"{gateway.request_line}{gateway.headers}"


@pytest.mark.parametrize(
    ("status", "body", "error", "phrase"),
    [
        (
            401,
            {"error": {"error_ref": 11002, "message": f"Not {API_KEY}"}},
            "refused",
            "Check api_key",
        ),
        (503, {}, "refused", "later"),
        (429, {}, "rate_limited", "Wait"),
        (200, {**TERMS, "plaintext": "a" * 16385}, "protocol", "16384"),
        (200, {**TERMS, "buttons": []}, "protocol", "button"),
        (200, {**TERMS, "links": {"terms": link("terms", True)}}, "protocol", "privacy"),
    ],
)
def test_without_the_terms_the_gateway_is_not_contacted(
    server: Server,
    consent_login: StartProbe,
    status: int,
    body: dict[str, object],
    error: str,
    phrase: str,
) -> None:
    probe = consent_login()
    server.accept().reply(status, json.dumps(body))
    assert "hunter2" not in probe.expect_failure(error, phrase).message
    assert server.has_no_pending_connection()
