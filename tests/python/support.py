"""The helpers of the Python tests: a client process and a mock server.

`Probe` runs the library in a child process (probe.c) and reads the statuses that it prints.
`Server` and `Peer` play mod.io's side byte by byte. They share no code with the library or the
simulator, so a mistake in the library cannot be hidden by the same mistake in the server.
"""

import base64
import contextlib
import hashlib
import json
import os
import queue
import select
import signal
import socket
import ssl
import struct
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from email.utils import formatdate
from pathlib import Path
from types import SimpleNamespace

import trustme

CONNECTING, WAITING, SUCCEEDED, FAILED, NEEDS_CONSENT = range(5)
NO_RENEW, FETCH_USER, NO_CODE, ASK_CONSENT = 1, 2, 4, 8
# The longest that a test waits for anything. Only a failing test reaches it.
TIMEOUT_S = 60
TOKEN = "eyJ0eXAiOiXKV1QibCJhbLciOiJeiUzI1....."
USER = json.dumps({"id": 7, "username": "Zoë", "display_name_portal": None, "avatar": []})
# Preloads tests/c/resolver.c, which defines a few .test names. It also keeps mod.io's host names
# from reaching a real resolver if the library wrongly bypasses a proxy.
STUB_RESOLVER_ENV = {"LD_PRELOAD": os.environ["RESOLVER"]}
CA = trustme.CA()
NUMERIC_FIELDS = {
    "state",
    "code_expires_at",
    "token_expires_at",
    "user_id",
    "http_status",
    "error_ref",
    "retry_after_s",
    "remembered",
    "workers",
}


def tls_context(*hosts: str) -> ssl.SSLContext:
    """Returns a server context with a certificate from CA for `hosts`, by default localhost."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    CA.issue_cert(*hosts or ["localhost"]).configure_cert(context)
    return context


def envelope(operation: str = "device_login", /, **context: object) -> str:
    """Returns one gateway message as JSON, wrapped in a `messages` list."""
    return json.dumps({"messages": [{"operation": operation, "context": context}]})


def code_message(code: str = "347R7", **more: object) -> str:
    return envelope(code=code, **{"login_url": "https://mod.io/connect", **more})


TOKEN_MESSAGE = envelope("login_success", code=200, access_token=TOKEN)


def frame(payload: str | bytes, first_byte: int = 0x81) -> bytes:
    """Returns an unmasked WebSocket frame, by default a final text frame."""
    payload = payload.encode() if isinstance(payload, str) else payload
    if len(payload) < 126:
        return bytes([first_byte, len(payload)]) + payload
    if len(payload) < 65536:
        return struct.pack("!BBH", first_byte, 126, len(payload)) + payload
    return struct.pack("!BBQ", first_byte, 127, len(payload)) + payload


PING, PONG, CLOSE = frame("", 0x89), frame("", 0x8A), frame(b"\x03\xe8", 0x88)


class Probe:
    """A probe.c process, which runs one operation with the given config fields.

    `launcher` is a command that starts the process, such as prlimit.
    """

    def __init__(
        self, env: dict[str, str] | None = None, launcher: Sequence[str] = (), **config: object
    ) -> None:
        config = {"game_id": 3, "ca_pem": CA.cert_pem.bytes().decode(), **config}
        self.process = subprocess.Popen(
            [*launcher, os.environ["PROBE"], *(f"{k}={v}" for k, v in config.items())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"PATH": os.environ["PATH"], **(env or {})},
        )
        self.lines: queue.Queue[str] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        for line in self.process.stdout:
            self.lines.put(line.decode().rstrip("\n"))
        self.lines.put("")

    def next_status(self) -> SimpleNamespace:
        """Waits for the next line that the probe prints, and returns its fields."""
        line = self.lines.get(timeout=TIMEOUT_S)
        assert line, f"the probe died: {self.process.wait()}"
        pairs = (pair.split("=", 1) for pair in line.split("\t"))
        return SimpleNamespace(**{k: int(v) if k in NUMERIC_FIELDS else v for k, v in pairs})

    def agree(self) -> None:
        self.process.stdin.write(b"\n")
        self.process.stdin.flush()

    def restart(self) -> None:
        """Cancels the operation if it is running, and starts it again in the same process."""
        self.process.stdin.write(b"r")
        self.process.stdin.flush()
        assert self.next_status().workers == 0

    def wait_for_state(self, state: int) -> SimpleNamespace:
        """Returns the next status in `state`. Fails if the operation ends in another state."""
        while (status := self.next_status()).state != state:
            assert status.state < SUCCEEDED, status
        return status

    def expect_success(self) -> SimpleNamespace:
        status = self.wait_for_state(SUCCEEDED)
        assert status.access_token == TOKEN
        return status

    def expect_failure(self, error: str, phrase: str = "") -> SimpleNamespace:
        status = self.wait_for_state(FAILED)
        assert status.error == error and phrase in status.message, status
        return status


# The type of the `login` fixture.
StartProbe = Callable[..., Probe]


@contextlib.contextmanager
def suspended(probe: Probe, seconds: float) -> Iterator[None]:
    """Stops the probe for the length of the `with` block and `seconds` more."""
    probe.process.send_signal(signal.SIGSTOP)
    threads = Path(f"/proc/{probe.process.pid}/task")
    while not all("(stopped)" in status.read_text() for status in threads.glob("*/status")):
        time.sleep(0.01)
    yield
    time.sleep(seconds)
    probe.process.send_signal(signal.SIGCONT)


class Peer:
    """The server's end of one connection. It keeps the last request's first line and headers."""

    def __init__(self, connection: socket.socket) -> None:
        self.socket = connection
        self.headers: dict[str, str] = {}
        self.request_line = ""

    def read(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            if not (more := self.socket.recv(count - len(data))):
                raise ConnectionError("the client hung up")
            data += more
        return data

    def send(self, *parts: str | bytes) -> None:
        self.socket.sendall(b"".join(p.encode() if isinstance(p, str) else p for p in parts))

    def start_tls(self, *hosts: str) -> None:
        self.socket = tls_context(*hosts).wrap_socket(self.socket, server_side=True)

    def read_request(self) -> None:
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            head += self.read(1)
        self.request_line, *lines = head.decode().strip().split("\r\n")
        self.headers = {k.lower(): v for k, v in (line.split(": ", 1) for line in lines)}

    def reply(self, status: int, body: str = "", headers: str = "") -> None:
        """Reads one HTTP request and sends a response."""
        self.read_request()
        length = len(body.encode())
        self.send(f"HTTP/1.1 {status} X\r\n{headers}Content-Length: {length}\r\n\r\n{body}")

    def upgrade_reply(self, clock_error: int = 0) -> str:
        """Reads the upgrade request and returns a 101 response, without sending it.

        `clock_error` is how many seconds the response's Date is ahead of this machine's clock.
        """
        self.read_request()
        key = self.headers["sec-websocket-key"] + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
        accept = base64.b64encode(hashlib.sha1(key.encode()).digest()).decode()
        return (
            "HTTP/1.1 101 X\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            f"Date: {formatdate(time.time() + clock_error, usegmt=True)}\r\n"
            f"Sec-WebSocket-Accept: {accept}\r\n\r\n"
        )

    def upgrade(self, clock_error: int = 0) -> None:
        """Accepts the WebSocket upgrade and reads the client's request for a code."""
        self.send(self.upgrade_reply(clock_error))
        self.read_frame()

    def upgrade_and_send_code(self, code: str = "347R7", **more: object) -> None:
        self.upgrade()
        self.send(frame(code_message(code, **more)))

    def complete_login(self) -> None:
        """Accepts the WebSocket upgrade, then sends a code and TOKEN."""
        self.upgrade_and_send_code()
        self.send(frame(TOKEN_MESSAGE))

    def read_frame(self) -> int:
        """Reads a client frame of under 126 bytes. Returns its first byte, the opcode."""
        first, second = self.read(2)
        self.read(4 + (second & 0x7F))
        return first

    def reset(self) -> None:
        """Closes the connection with a TCP reset."""
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.socket.close()

    def send_until_disconnected(self, data: str | bytes, pause: float = 0.0) -> None:
        """Sends `data` repeatedly until the client disconnects. Fails if it never does."""
        deadline = time.monotonic() + TIMEOUT_S / 2
        with contextlib.suppress(OSError):
            while time.monotonic() < deadline:
                self.send(data)
                time.sleep(pause)
            raise AssertionError("the client never disconnected")


class Server:
    """A listener on loopback. The test accepts its connections one at a time."""

    def __init__(self, host: str = "127.0.0.1", port: int = 0) -> None:
        self.listener = socket.create_server((host, port))
        self.listener.settimeout(TIMEOUT_S)
        self.port = self.listener.getsockname()[1]
        self.url = f"wss://localhost:{self.port}/"
        self.api_url = f"https://localhost:{self.port}/v1"
        self.peers: list[Peer] = []

    def accept(self, tls: bool = True) -> Peer:
        connection, _ = self.listener.accept()
        connection.settimeout(TIMEOUT_S)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.peers.append(peer := Peer(connection))
        if tls:
            peer.start_tls()
        return peer

    def close(self) -> None:
        for peer in self.peers:
            peer.socket.close()
        self.listener.close()

    def has_no_pending_connection(self) -> bool:
        return not select.select([self.listener], [], [], 0)[0]
