"""A corridor's real services, with their traffic and their memory read from outside."""

import json
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from benchmarks.isolation import peak_memory_of
from benchmarks.relay import LOOPBACK
from railstitch.model.area import AreaKind
from railstitch.runtime.cluster import address_of, nats_server, start_service
from railstitch.runtime.processes import Child, Processes


class Traffic(NamedTuple):
    """What has been published, each message counted once. Bytes are of payloads."""

    messages: int
    size: int


class Memory(NamedTuple):
    """Peak resident bytes. None where the system does not tell."""

    largest_area: int | None
    orchestrator: int | None
    together: int | None
    """With NATS. A library that the processes share counts for each."""


@dataclass(frozen=True)
class Nats:
    port: int
    monitor: int
    pid: int

    def traffic(self) -> Traffic:
        connection = HTTPConnection(LOOPBACK, self.monitor)
        try:
            connection.request("GET", "/varz")
            counters = json.load(connection.getresponse())
        finally:
            connection.close()
        return Traffic(counters["in_msgs"], counters["in_bytes"])


@dataclass(frozen=True)
class Metered:
    nats: Nats
    orchestrator: str
    ready_seconds: float
    area_pids: tuple[int, ...]
    orchestrator_pid: int

    def memory(self) -> Memory:
        pids = (self.nats.pid, self.orchestrator_pid, *self.area_pids)
        peaks = [peak for pid in pids if (peak := peak_memory_of(pid)) is not None]
        if len(peaks) < len(pids):
            return Memory(None, None, None)
        return Memory(max(peaks[2:]), peaks[1], sum(peaks))


async def start_metered(
    processes: Processes, folder: Path, areas: Mapping[str, AreaKind]
) -> Metered:
    began = time.monotonic()
    nats = await start_monitored_nats(processes)
    desks = [
        start_service(processes, f"area {area}", kind, folder / area, url_of(nats.port))
        for area, kind in areas.items()
    ]
    chief = start_orchestrator(processes, folder, nats.port)
    for desk in desks:
        await address_of(processes, desk)
    address = await address_of(processes, chief)
    return Metered(nats, address, time.monotonic() - began, tuple(map(_pid, desks)), _pid(chief))


def start_orchestrator(processes: Processes, folder: Path, nats_port: int) -> Child:
    nats = url_of(nats_port)
    return start_service(processes, "the orchestrator", "orchestrator", folder, nats)


async def start_monitored_nats(processes: Processes, *flags: str) -> Nats:
    folder = processes.folder / "nats"
    folder.mkdir()
    ports = ["-a", LOOPBACK, "-p", "-1", "-m", "-1", "--ports_file_dir", str(folder)]
    processes.start("the NATS server", [nats_server(), *ports, *flags])

    def listening() -> Nats | None:
        for file in folder.glob("*.ports"):
            # The server may be half way through writing it.
            with suppress(json.JSONDecodeError):
                urls = json.loads(file.read_text())
                port, monitor = (urlsplit(urls[k][0]).port or 0 for k in ("nats", "monitoring"))
                return Nats(port, monitor, pid=int(file.stem.rpartition("_")[2]))
        return None

    return await processes.wait_for(listening)


def url_of(port: int) -> str:
    return f"nats://{LOOPBACK}:{port}"


def _pid(service: Child) -> int:
    return int(next(event["pid"] for event in service.events() if event.get("event") == "ready"))
