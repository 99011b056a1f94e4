"""A live corridor's real processes on loopback, with the means to harm them."""

import asyncio
import signal
from collections.abc import AsyncIterator, Collection, Iterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

from benchmarks.relay import LOOPBACK, delaying
from railstitch.model.corridor import Corridor
from railstitch.runtime.cluster import jetstream_command, serve_command
from railstitch.runtime.data_folder import choose_ports
from railstitch.runtime.processes import Child, Processes, kept_processes

CORRIDOR = "main"
NATS = "nats"
ORCHESTRATORS = ("orchestrator-1", "orchestrator-2")

_LIVE = ("--live", "--clock", "reports")
_KEEP_ALL = ("--keep-plans", "100000000")
_POLL_SECONDS = 0.005


def process_of(area: str) -> str:
    return f"area-{area}"


class Site:
    def __init__(self, processes: Processes, corridor: Corridor, logs: Path) -> None:
        names = [NATS, *ORCHESTRATORS, *map(process_of, corridor.areas)]
        self.ports = dict(zip(names, choose_ports(len(names), 0), strict=True))
        self.nats = f"nats://{self.address(NATS)}"
        self.lines: dict[str, asyncio.Event] = {}
        """By area, for those that can be cut off: set while its line to NATS is whole."""
        self.commands: dict[str, list[str]] = {}
        self._processes, self._logs = processes, logs
        self._children: dict[str, Child] = {}

    def address(self, name: str) -> str:
        return f"{LOOPBACK}:{self.ports[name]}"

    def start(self, name: str) -> None:
        log = self._logs / f"{name}.log"
        self._children[name] = self._processes.start(name, self.commands[name], log)

    def signal(self, name: str, number: int) -> None:
        self._processes.signal(self._children[name], number)

    async def kill(self, name: str) -> None:
        self.signal(name, signal.SIGKILL)
        child = self._children.pop(name)
        while child.exit_status() is None:  # noqa: ASYNC110
            await asyncio.sleep(_POLL_SECONDS)
        self._processes.forget(child)

    async def kill_services(self) -> None:
        for name in self._children.keys() - {NATS}:
            await self.kill(name)

    def deaths(self) -> Iterator[str]:
        """Of processes that nobody killed."""
        for child in self._children.values():
            if child.exit_status() is not None:
                yield "; ".join(child.trouble())


@asynccontextmanager
async def running(
    corridor: Corridor, folder: Path, remote: Collection[str], logs: Path | None
) -> AsyncIterator[Site]:
    """The `remote` areas reach NATS through a relay."""
    async with AsyncExitStack() as stack:
        processes = stack.enter_context(kept_processes())
        site = Site(processes, corridor, logs or processes.folder)
        site.commands[NATS] = jetstream_command(processes.folder / NATS, site.ports[NATS])
        for name in ORCHESTRATORS:
            site.commands[name] = serve_command(
                "orchestrator", folder, site.nats, site.ports[name], *_LIVE, *_KEEP_ALL
            )
        for area in corridor.areas.values():
            name, port = process_of(area.id), site.ports[NATS]
            if area.id in remote:
                line = site.lines[area.id] = asyncio.Event()
                line.set()
                port = await stack.enter_async_context(delaying(port, 0, line))
            site.commands[name] = serve_command(
                area.kind, folder / area.id, f"nats://{LOOPBACK}:{port}", site.ports[name], *_LIVE
            )
        for name in site.commands:
            site.start(name)
        yield site
