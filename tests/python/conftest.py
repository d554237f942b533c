"""The pytest fixtures that the test files share. Run the tests with `cargo xtask test python`."""

import pytest
from support import Probe, Server


@pytest.fixture
def server():
    """A mock server on a free loopback port."""
    server = Server()
    yield server
    for peer in server.peers:
        peer.socket.close()
    server.listener.close()


@pytest.fixture
def login(server):
    """A function that starts a Probe. The URLs in its config default to those of `server`."""
    probes = []

    def start(**config):
        probes.append(Probe(**{"gateway_url": server.url, "api_url": server.api_url, **config}))
        return probes[-1]

    yield start
    for probe in probes:
        probe.process.kill()
        probe.process.wait()
