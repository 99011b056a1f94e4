"""Real NATS servers with JetStream, which a test may kill and start again."""

import asyncio
import socket
import subprocess
from contextlib import ExitStack, asynccontextmanager

from railstitch.runtime.cluster import nats_server
from railstitch.runtime.connection import connected


def free_ports(count):
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in held]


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
