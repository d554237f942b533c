"""Tests that the message of a TLS failure names the real cause and omits OpenSSL's internals."""

import contextlib
import datetime
import os
import re
import ssl
from collections.abc import Sequence
from pathlib import Path
from types import SimpleNamespace

import pytest
import trustme
from support import CA, CONNECTING, WAITING, Server, StartProbe

# A launcher that hides /etc/ssl from the probe, in a mount namespace of the probe's own.
NO_SYSTEM_ROOTS = [
    *["unshare", "--map-root-user", "--mount"],
    *["sh", "-c", 'mount -t tmpfs none /etc/ssl && mkdir /etc/ssl/certs && exec "$0" "$@"'],
]
BAD_RECORD = b"\x17\x03\x03\x00\x20" + bytes(32)


def assert_no_openssl_internals(status: SimpleNamespace) -> None:
    assert not re.search(r"[0-9A-F]{8}|\.c\b|routines", status.message), status.message


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "SSL_CERT_DIR"])
def test_a_certificate_path_that_is_not_utf_8_names_its_variable(
    login: StartProbe, tmp_path: Path, variable: str
) -> None:
    path = tmp_path / os.fsdecode(b"r\xf6\xf6ts")
    path.mkdir() if variable.endswith("DIR") else path.write_bytes(CA.cert_pem.bytes())
    login(env={variable: str(path)}).expect_failure(
        "tls", f"{variable} names a path that is not UTF-8"
    )


@pytest.mark.parametrize(
    ("launcher", "advice"), [(NO_SYSTEM_ROOTS, "no trusted root"), ((), "intercepts")]
)
def test_an_unknown_issuer_does_not_blame_the_date(
    server: Server, login: StartProbe, launcher: Sequence[str], advice: str
) -> None:
    probe = login(ca_pem="", launcher=launcher)
    with contextlib.suppress(OSError):
        server.accept()
    status = probe.expect_failure("tls", advice)
    assert "date" not in status.message
    assert_no_openssl_internals(status)


def test_an_expired_certificate_advises_checking_the_date(
    server: Server, login: StartProbe
) -> None:
    probe, peer = login(), server.accept(tls=False)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    yesterday = datetime.datetime.now(datetime.UTC) - datetime.timedelta(days=1)
    CA.issue_cert("localhost", not_after=yesterday).configure_cert(context)
    with contextlib.suppress(OSError):
        context.wrap_socket(peer.socket, server_side=True)
    assert_no_openssl_internals(
        probe.expect_failure("tls", "has expired. Check the device's date.")
    )


def test_a_plain_http_response_is_reported_as_not_tls(server: Server, login: StartProbe) -> None:
    probe = login()
    server.accept(tls=False).send("HTTP/1.1 302 Found\r\n\r\n")
    assert_no_openssl_internals(probe.expect_failure("tls", "was not TLS"))


@pytest.mark.parametrize("after_the_code", [False, True])
def test_an_error_after_the_handshake_omits_openssl_internals(
    server: Server, login: StartProbe, after_the_code: bool
) -> None:
    probe, peer = login(), server.accept()
    if after_the_code:
        peer.upgrade_and_send_code()
        probe.wait_for_state(WAITING)
    os.write(peer.socket.fileno(), BAD_RECORD)
    status = probe.wait_for_state(CONNECTING) if after_the_code else probe.expect_failure("network")
    assert "bad record mac" in status.message
    assert_no_openssl_internals(status)


@pytest.mark.parametrize("line_break", ["", " ", "  "], ids=["removed", "a space", "two spaces"])
def test_ca_pem_works_after_a_one_line_text_field(
    server: Server, login: StartProbe, line_break: str
) -> None:
    bundle = trustme.CA().cert_pem.bytes() + CA.cert_pem.bytes()
    probe = login(ca_pem=bundle.decode().replace("\n", line_break))
    server.accept().complete_login()
    probe.expect_success()
