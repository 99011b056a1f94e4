"""The day against the processes of `railstitch up`, watched from outside."""

import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.command import note
from benchmarks.live.record import Record
from railstitch.cli.live.feeding import Feeder, Fortune
from railstitch.cli.live.up import running
from railstitch.model.corridor import Corridor
from railstitch.model.units import HOUR
from railstitch.runtime.addresses import USUAL_CORRIDOR
from railstitch.runtime.connection import connected
from railstitch.runtime.live.calling import Caller
from railstitch.runtime.processes import Child
from railstitch.runtime.store.corridor import Store
from railstitch.synthetic.day import SimulatedDay
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.changes import event_from_wire
from railstitch.wire.stored import unpacked

_PATIENCE = 120
_MESSAGES_A_LOOK = 20
"""Far fewer plans come in that time than the store keeps."""


@dataclass
class Watched:
    record: Record = field(default_factory=Record)
    fortunes: Counter[Fortune] = field(default_factory=Counter)
    seconds: list[float] = field(default_factory=list)
    """From each accepted event to a plan that has it."""
    changing_seconds: list[float] = field(default_factory=list)
    """The same for those after which some train runs otherwise."""
    memory: dict[str, list[int | None]] = field(default_factory=lambda: defaultdict(list))
    """By process: its resident bytes, at even steps through the messages."""
    trouble: list[str] = field(default_factory=list)
    """The errors that the services logged."""


async def watch_day(
    corridor: Corridor, folder: Path, day: SimulatedDay, speed: float | None
) -> Watched:
    watched = Watched()
    async with AsyncExitStack() as stack:
        data = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="railstitch-day-")))
        up = running(corridor, folder, data, port=0, clock="reports")
        site, supervisor = await stack.enter_async_context(up)
        store = Store(await stack.enter_async_context(connected(site.nats, "day")), USUAL_CORRIDOR)
        chief, *desks = [
            await stack.enter_async_context(Caller([address], patience=_PATIENCE))
            for address in (site.orchestrator, *site.areas.values())
        ]
        feeder = Feeder(chief, dict(zip(site.areas, desks, strict=True)), is_wall=False)
        await stack.enter_async_context(feeder.following())
        pids = {child.title: _pid(child) for child in supervisor.children}

        async def look() -> None:
            plans = watched.record.plans
            plans += [record.data async for record in store.plans.read(after=len(plans))]
            for title, pid in pids.items():
                watched.memory[title].append(_resident_bytes(pid))

        await look()
        try:
            await _feed(feeder, day, speed, watched, look)
        finally:
            watched.trouble = [line for child in supervisor.children for line in child.trouble()]
            for line in watched.trouble:
                note(line)
        await look()
        for area in site.areas:
            stored = [unpacked(LiveEvent, each.data) async for each in store.area(area).read()]
            watched.record.events[area] = list(map(event_from_wire, stored))
    return watched


async def _feed(
    feeder: Feeder,
    day: SimulatedDay,
    speed: float | None,
    watched: Watched,
    look: Callable[[], Awaitable[None]],
) -> None:
    hour = 0
    async for sent in feeder.feed(day, day.start, speed):
        watched.fortunes[sent.fortune] += 1
        if sent.fortune is Fortune.REFUSED:
            watched.record.refusals.append(sent.refusal)
        if sent.seconds is not None:
            watched.seconds.append(sent.seconds)
            watched.changing_seconds += [sent.seconds] if sent.changed_the_plan else []
        if watched.fortunes.total() % _MESSAGES_A_LOOK == 0:
            await look()
        if hour < (hour := (day.now - day.start) // HOUR):
            note(f"  hour {hour}: {len(watched.seconds):,} events")


def _pid(child: Child) -> int:
    ready = (event["pid"] for event in child.events() if event.get("event") == "ready")
    return int(next(ready, None) or re.findall(r"^\[(\d+)]", child.log.read_text())[0])


def _resident_bytes(pid: int) -> int | None:
    """None where the system does not tell."""
    with suppress(OSError, IndexError):
        status = Path(f"/proc/{pid}/status").read_text()
        return 1024 * int(re.findall(r"VmRSS:\s+(\d+) kB", status)[0])
    return None
