"""The faults: which come when, how each is made and mended, and how long the service is away."""

import asyncio
import random
import signal
import time
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from benchmarks.faults.clients import Clients
from benchmarks.faults.site import NATS, ORCHESTRATORS, Site, process_of
from benchmarks.faults.traffic import Traffic
from railstitch.model.area import AreaKind
from railstitch.model.corridor import Corridor
from railstitch.runtime.store.lease import LEASE_SECONDS
from railstitch.v1.chief_status_pb2 import ACTIVITY_REFINING, ACTIVITY_REPLANNING

_SIGNAL_SECONDS = 0.02
_AIMING_SECONDS = 3
_LONGEST_LINGERING = 1.0


class Kind(StrEnum):
    TERRITORY = "territory"
    TERMINAL = "terminal"
    LEADER = "leader"
    NATS = "nats"
    PAUSE = "pause"
    CUT = "cut"


class Moment(StrEnum):
    ANY = "any"
    WRITE = "write"
    """Just after a write has been sent to every area."""
    PLAN = "plan"
    """Just after the leader has said that it is replanning."""


_ON_AN_AREA = (Kind.TERRITORY, Kind.TERMINAL, Kind.CUT)
_LONGEST_DELAY = {Moment.ANY: 1.0, Moment.WRITE: 0.02, Moment.PLAN: 0.05}


class Fault(NamedTuple):
    kind: Kind
    area: str | None
    moment: Moment
    delay: float
    lingering: float
    """A pause or a cut lasts so much longer than the others need to carry on without it."""


class Outage(NamedTuple):
    fault: Fault
    was_planning: bool
    others: float | None
    """Seconds until service was back for the areas that were not struck."""
    all: float
    """The same for all areas. For a cut, it counts from the healing."""


def schedule(corridor: Corridor, seed: int, count: int, kinds: Sequence[Kind]) -> list[Fault]:
    """The kinds take turns, in a new order each round. One area of each kind may be cut off."""
    dice = random.Random(seed)
    victims = {
        Kind(kind): areas
        for kind in AreaKind
        if (areas := [area.id for area in corridor.areas.values() if area.kind is kind])
    }
    victims[Kind.CUT] = [dice.choice(areas) for areas in victims.values()]
    kinds = [each for each in kinds if each in victims or each not in _ON_AN_AREA]
    faults: list[Fault] = []
    while kinds and len(faults) < count:
        for kind in dice.sample(kinds, len(kinds)):
            area = dice.choice(victims[kind]) if kind in victims else None
            moment = dice.choice(list(Moment))
            delay = dice.uniform(0, _LONGEST_DELAY[moment])
            faults.append(Fault(kind, area, moment, delay, dice.uniform(0, _LONGEST_LINGERING)))
    return faults[:count]


class Striker:
    def __init__(self, site: Site, clients: Clients, traffic: Traffic) -> None:
        self._site, self._clients, self._traffic = site, clients, traffic

    async def settle(self) -> None:
        """Until one orchestrator leads, the other stands by, and the plan has every area."""
        clients = self._clients

        def is_whole() -> bool:
            leading = [each.is_leader for each in clients.statuses.values() if each.is_connected]
            answering = [not share.is_silent for share in clients.plan.areas]
            return sorted(leading) == [False, True] and bool(answering) and all(answering)

        await clients.until(is_whole)

    async def strike(self, fault: Fault) -> Outage:
        """Returns once the corridor is whole again."""
        async with asyncio.TaskGroup() as group:
            await self._await_moment(fault, group)
            await self._clients.until(lambda: self._clients.leader)
            leader = self._clients.leader or ORCHESTRATORS[0]
            activity = self._clients.statuses[leader].activity
            began = time.monotonic()
            await self._harm(fault, leader)
            probes = self._probe_all(group)
            rest = [probe for area, probe in probes.items() if area != fault.area]
            others = max(await asyncio.gather(*rest), default=began) - began
            began = await self._mend(fault, leader, began)
            back = max(await asyncio.gather(*probes.values())) - began
        await self.settle()
        was_planning = activity in (ACTIVITY_REPLANNING, ACTIVITY_REFINING)
        return Outage(fault, was_planning, others if fault.area else None, back)

    def _probe_all(self, group: asyncio.TaskGroup) -> dict[str, asyncio.Task[float]]:
        return {area: group.create_task(self._traffic.probe(area)) for area in self._clients.desks}

    async def _await_moment(self, fault: Fault, group: asyncio.TaskGroup) -> None:
        statuses = self._clients.statuses.values()
        if fault.moment is not Moment.ANY:
            self._probe_all(group)
        if fault.moment is Moment.PLAN:
            with suppress(TimeoutError):
                async with asyncio.timeout(_AIMING_SECONDS):
                    await self._clients.until(
                        lambda: any(each.activity == ACTIVITY_REPLANNING for each in statuses)
                    )
        await asyncio.sleep(fault.delay)

    async def _harm(self, fault: Fault, leader: str) -> None:
        """What is killed is started again at once, as a supervisor would."""
        site = self._site
        if fault.kind is Kind.CUT:
            site.lines[str(fault.area)].clear()
        elif fault.kind is Kind.PAUSE:
            site.signal(leader, signal.SIGSTOP)
            await asyncio.sleep(_SIGNAL_SECONDS)
        else:
            victim = {Kind.NATS: NATS, Kind.LEADER: leader}.get(fault.kind)
            victim = victim or process_of(str(fault.area))
            await site.kill(victim)
            site.start(victim)

    async def _mend(self, fault: Fault, leader: str, began: float) -> float:
        """Gives the moment from which the whole service could be back."""
        if fault.kind is Kind.PAUSE:
            await asyncio.sleep(max(began + LEASE_SECONDS - time.monotonic(), 0) + fault.lingering)
            self._site.signal(leader, signal.SIGCONT)
        elif fault.kind is Kind.CUT:
            await asyncio.sleep(fault.lingering)
            self._site.lines[str(fault.area)].set()
            return time.monotonic()
        return began
