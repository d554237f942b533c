"""The pytest fixtures that the test files share. Run the tests with `cargo xtask test python`."""

from collections.abc import Iterator

import pytest
from support import Probe, Server, StartProbe


@pytest.fixture
def server() -> Iterator[Server]:
    """A mock server on a free loopback port."""
    server = Server()
    yield server
    server.close()


@pytest.fixture
def login(server: Server) -> Iterator[StartProbe]:
    """A function that starts a Probe. The URLs in its config default to those of `server`."""
    probes = []

    def start(**config: object) -> Probe:
        probes.append(Probe(**{"gateway_url": server.url, "api_url": server.api_url, **config}))
        return probes[-1]

    yield start
    for probe in probes:
        probe.process.kill()
        probe.process.wait()
