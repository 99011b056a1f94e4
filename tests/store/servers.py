"""Real NATS servers with JetStream, which a test may kill and start again."""

import asyncio
import socket
import subprocess
import sys
from collections import deque
from contextlib import asynccontextmanager

from railstitch.runtime.cluster import nats_server
from railstitch.runtime.connection import connected

_MOST_HELD = 64 if sys.platform == "linux" else 0
_held = deque()


def free_ports(count):
    """They stay bound, so that nobody who asks for any port gets one while its server is down.

    Linux still lets a server that names the port listen on it.
    """
    holders = [socket.socket() for _ in range(count)]
    for holder in holders:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
    ports = [holder.getsockname()[1] for holder in holders]
    _held.extend(holders)
    while len(_held) > _MOST_HELD:
        _held.popleft().close()
    return ports


class Server:
    def __init__(self, folder, port=None, flags=()):
        self.port = port or free_ports(1)[0]
        self.url = f"nats://127.0.0.1:{self.port}"
        self.command = [nats_server(), "-a", "127.0.0.1", "-p", str(self.port), "-js"]
        self.command += ["-sd", str(folder), *flags]

    def start(self):
        self.process = subprocess.Popen(self.command, stderr=subprocess.DEVNULL)
        return self

    def kill(self, *_):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, kill

    @asynccontextmanager
    async def connection(self):
        await until(self.is_listening)
        async with connected(self.url, "test", watchful=True) as connection:
            yield connection

    def is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def cluster_of_three(folder):
    ports = free_ports(6)
    routes = [f"nats://127.0.0.1:{port}" for port in ports[3:]]
    joining = ["--cluster_name", "test", "--routes", ",".join(routes)]
    return [
        Server(folder / str(n), ports[n], ["-n", str(n), "--cluster", routes[n], *joining])
        for n in range(3)
    ]


async def until(is_so):
    async with asyncio.timeout(60):
        while not is_so():  # noqa: ASYNC110
            await asyncio.sleep(0.01)


async def fill(log, count, after=0):
    for sequence in range(after + 1, after + count + 1):
        await log.append(b"record %d" % sequence, after=sequence - 1)


async def all_of(log, after=None):
    return [record async for record in log.read(after)]
