"""A corridor's authority and its secured NATS servers, all on loopback."""

import asyncio
import random
import socket
import subprocess
from contextlib import ExitStack, asynccontextmanager, contextmanager, suppress

from railstitch.runtime.cluster import nats_server
from railstitch.runtime.connection import connected
from railstitch.runtime.security import nats_config
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import load_identity
from railstitch.runtime.security.securing import secure
from railstitch.runtime.security.wishes import Wishes
from tests.commands import wait_until

AREAS = ("T1", "Y", "T2")
PATIENCE = 60


class Authority:
    def __init__(self, folder, areas=AREAS, **wishes):
        self.folder, self.areas = folder, areas
        first = _free_ports_in_a_row(6)
        self.grant(nats_port=first, route_port=first + 3, **wishes)

    def grant(self, **wishes):
        self.roster = secure(self.areas, self.folder, Wishes(**wishes)).roster
        self.urls = nats_config.urls(self.roster)

    def identity(self, folder):
        return load_identity(self.folder / folder)

    @contextmanager
    def nats(self):
        """Gives the running servers, each started as the manual says."""
        with ExitStack() as stack:
            nodes = self.roster.having(Role.NATS)
            yield [stack.enter_context(NatsServer(self.folder / node.folder)) for node in nodes]

    @asynccontextmanager
    async def on_nats(self, folder):
        async with (
            asyncio.timeout(PATIENCE),
            connected(self.urls, folder, identity=self.identity(folder)) as connection,
        ):
            yield connection


class NatsServer:
    def __init__(self, folder):
        self._folder, self._log = folder, folder / "log"

    def __enter__(self):
        with self._log.open("w") as log:
            command = [nats_server(), "-c", "nats.conf"]
            self.process = subprocess.Popen(command, cwd=self._folder, stderr=log)
        wait_until(lambda: self.has_logged("Server is ready") or self.process.poll() is not None)
        assert self.process.poll() is None, self._log.read_text()
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def has_logged(self, words):
        return words in self._log.read_text()


def _free_ports_in_a_row(count):
    """Below the range from which the system hands out ports of its own accord."""
    while True:
        first = random.SystemRandom().randrange(20000, 30000)
        with suppress(OSError), ExitStack() as stack:
            for port in range(first, first + count):
                stack.enter_context(socket.create_server(("127.0.0.1", port)))
            return first
