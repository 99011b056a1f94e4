"""One run: start the corridor, strike it again and again, and audit what is left."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.command import note
from benchmarks.faults import audit
from benchmarks.faults.clients import CHIEFS, Clients, Testimony, clients_of, heard_in
from benchmarks.faults.site import CORRIDOR, ORCHESTRATORS, Site, running
from benchmarks.faults.striking import Fault, Kind, Outage, Striker
from benchmarks.faults.traffic import Traffic
from railstitch.model.corridor import Corridor
from railstitch.runtime.connection import connected
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.store import Store
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.v1.chief_pb2 import ListEventsRequest
from railstitch.v1.stored_pb2 import StoredPlan
from railstitch.wire.stored import unpacked, whole_plan_from_wire

_START_SECONDS = 300
_GIVE_UP_SECONDS = 90
_LOOK_SECONDS = 0.5


@dataclass
class Result:
    testimony: Testimony
    outages: list[Outage] = field(default_factory=list)
    in_force: list[LiveEvent] = field(default_factory=list)
    breaches: list[str] = field(default_factory=list)
    seconds: float = 0.0
    railway_hours: float = 0.0
    events: int = 0
    plans: int = 0
    plans_with_silence: int = 0


async def run(
    corridor: Corridor,
    folder: Path,
    faults: Sequence[Fault],
    *,
    seed: int,
    speed: float,
    logs: Path | None,
) -> Result:
    remote = {str(fault.area) for fault in faults if fault.kind is Kind.CUT}
    async with running(corridor, folder, remote, logs) as site:
        async with clients_of(site, corridor) as clients:
            result, traffic = Result(clients.testimony), Traffic(clients, corridor, seed, speed)
            try:
                async with asyncio.TaskGroup() as group:
                    watches = [group.create_task(clients.watch(name)) for name in ORCHESTRATORS]
                    watches.append(group.create_task(_mind(site)))
                    await _strike_all(Striker(site, clients, traffic), traffic, faults, result)
                    result.in_force = await _in_force(clients)
                    for each in watches:
                        each.cancel()
            except* TimeoutError:
                result.breaches.append(_stuck(clients))
            except* ServiceError as errors:
                result.breaches.append(_first_of(errors))
        result.railway_hours = traffic.hours
        await site.kill_services()
        note("Checking every plan.")
        await _audit(site, corridor, result)
    return result


async def _strike_all(
    striker: Striker, traffic: Traffic, faults: Sequence[Fault], result: Result
) -> None:
    await asyncio.wait_for(striker.settle(), _START_SECONDS)
    began = time.monotonic()
    async with asyncio.TaskGroup() as group:
        flowing = group.create_task(traffic.flow())
        for number, fault in enumerate(faults, 1):
            outage = await asyncio.wait_for(striker.strike(fault), _GIVE_UP_SECONDS)
            result.outages.append(outage)
            result.seconds = time.monotonic() - began
            what = " ".join(filter(None, (fault.kind, fault.area)))
            note(f"{number}/{len(faults)} {what}: back in {outage.all:.1f} s")
        traffic.stop()
        await asyncio.wait_for(flowing, _GIVE_UP_SECONDS)


async def _in_force(clients: Clients) -> list[LiveEvent]:
    """As the services have them, once a plan has every event that was acknowledged."""
    events = clients.testimony.acknowledged
    async with asyncio.timeout(_GIVE_UP_SECONDS):
        await clients.until(
            lambda: (
                clients.leader and all(heard_in(clients.plan, e.area) >= e.sequence for e in events)
            )
        )
        chief, request = clients.chiefs[str(clients.leader)], ListEventsRequest(in_force=True)
        in_force: list[LiveEvent] = []
        while True:
            page = await chief.ListEvents(request)
            in_force += page.events
            if not page.has_more:
                return in_force
            request.after.update(page.after)


async def _mind(site: Site) -> None:
    while not (deaths := list(site.deaths())):  # noqa: ASYNC110
        await asyncio.sleep(_LOOK_SECONDS)
    raise ServiceError(deaths[0])


async def _audit(site: Site, corridor: Corridor, result: Result) -> None:
    async with connected(site.nats, "audit") as connection:
        store = Store(connection, CORRIDOR)
        stored = {CHIEFS: store.orders, **{area: store.area(area) for area in corridor.areas}}
        logs = {
            name: [unpacked(LiveEvent, record.data) async for record in log.read(0)]
            for name, log in stored.items()
        }
        plans, found = audit.PlanAudit(corridor, result.testimony, logs), result.breaches
        async for record in store.plans.read(0):
            plan = whole_plan_from_wire(unpacked(StoredPlan, record.data))
            found += await asyncio.to_thread(plans.breaches_in, plan)
    found += result.testimony.breaches
    found += audit.event_breaches(result.testimony, logs)
    found += audit.in_force_breaches(result.in_force, logs)
    found += plans.breaches_at_end()
    result.events = sum(map(len, logs.values()))
    result.plans, result.plans_with_silence = plans.count, plans.with_silence


def _stuck(clients: Clients) -> str:
    failures = [each.last_failure for each in clients.statuses.values()]
    reasons = [f" The leader says: {f.reason}" for f in failures if f.reason and not f.is_over]
    return f"Service did not come back, and the run was given up.{''.join(reasons)}"


def _first_of(error: BaseException) -> str:
    return _first_of(error.exceptions[0]) if isinstance(error, BaseExceptionGroup) else str(error)
