"""Tests that server input past a size limit fails with the error `protocol`.

The client runs under a memory limit, so it would crash if it allocated a size that the server
only announces.
"""

import contextlib
import struct

import pytest
from support import TOKEN_MESSAGE, Server, StartProbe, code_message, envelope, frame

MEMORY_CAP = ["prlimit", f"--data={32 << 20}"]
LIMIT = 256 * 1024

FRAMES = {
    "a claim of 1 GiB": struct.pack("!BBQ", 0x81, 127, 1 << 30),
    "a claim of 4 EiB": struct.pack("!BBQ", 0x82, 127, 1 << 62),
    "one byte over": struct.pack("!BBQ", 0x81, 127, LIMIT + 1),
    "fragments": frame("a" * 4096, 0x01) + frame("a" * 4096, 0x00) * 64,
    "token": frame(envelope(access_token="t" * 16385)),
    "url": frame(code_message(login_url="https://a/" + "b" * 2039)),
    "code": frame(code_message("c" * 33)),
    "65 codes": b"".join(frame(code_message(f"C{n}")) for n in range(65)),
    "text that is not UTF-8": frame(b"\xff"),
    "unknown opcode": frame("", 0x83),
}
REPLIES = {
    "a claim of 1 GiB": f"Content-Length: {1 << 30}\r\n\r\n",
    "a chunk of 1 GiB": "Transfer-Encoding: chunked\r\n\r\n40000000\r\n",
    "no length": "\r\n" + "a" * (LIMIT + 1),
    "headers": "X: " + "a" * 70_000,
}


@pytest.mark.parametrize("name", FRAMES)
def test_an_oversized_or_invalid_frame_is_a_protocol_error(
    server: Server, login: StartProbe, name: str
) -> None:
    probe, peer = login(launcher=MEMORY_CAP), server.accept()
    peer.upgrade()
    with contextlib.suppress(OSError):
        peer.send(FRAMES[name])
    probe.expect_failure("protocol")


@pytest.mark.parametrize("saved_token", ["", "saved"], ids=["upgrade", "me"])
@pytest.mark.parametrize("name", REPLIES)
def test_an_oversized_http_response_is_a_protocol_error(
    server: Server, login: StartProbe, name: str, saved_token: str
) -> None:
    probe, peer = login(launcher=MEMORY_CAP, saved_token=saved_token), server.accept()
    peer.read_request()
    with contextlib.suppress(OSError):
        peer.send("HTTP/1.1 403 X\r\n", REPLIES[name])
    probe.expect_failure("protocol")


def test_input_exactly_at_the_limits_is_accepted(server: Server, login: StartProbe) -> None:
    probe, peer = login(launcher=MEMORY_CAP), server.accept()
    peer.upgrade()
    peer.send(*(frame(code_message(f"C{n}")) for n in range(64)))
    peer.send(frame("[" + "0," * (LIMIT // 2 - 2) + "0]"), frame(TOKEN_MESSAGE.ljust(LIMIT)))
    probe.expect_success()
