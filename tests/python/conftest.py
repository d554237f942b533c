import pytest
from support import Probe, Server


@pytest.fixture
def server():
    server = Server()
    yield server
    for peer in server.peers:
        peer.socket.close()
    server.listener.close()


@pytest.fixture
def login(server):
    """Starts a login, against `server` unless the test says otherwise."""
    probes = []

    def start(**config):
        probes.append(Probe(**{"gateway_url": server.url, "api_url": server.api_url, **config}))
        return probes[-1]

    yield start
    for probe in probes:
        probe.process.kill()
        probe.process.wait()
