"""The events: a simulated day, the chiefs' orders, and probes that time the service."""

import asyncio
import itertools
import random
import time
from collections import defaultdict

from benchmarks.faults.clients import CHIEFS, Clients, heard_in
from railstitch.model.changes import Change, Lift, SetPriority
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure
from railstitch.model.units import HOUR, MINUTE
from railstitch.runtime.errors import ServiceError
from railstitch.synthetic.day import Message, SimulatedDay
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.live_plan import live_plan_from_wire

_DAY_HOURS = 240
_STEP_SECONDS = 0.1
_ORDER_SECONDS = (1, 5)
_PROBE_HOURS_AHEAD = (1, 6)


class Traffic:
    def __init__(self, clients: Clients, corridor: Corridor, seed: int, speed: float) -> None:
        self._clients, self._corridor, self._speed = clients, corridor, speed
        self._day = SimulatedDay(corridor, seed, hours=_DAY_HOURS)
        self._dice = {log: random.Random(f"{seed} {log}") for log in (CHIEFS, *corridor.areas)}
        self._outboxes = {area: asyncio.Queue[Message]() for area in corridor.areas}
        self._numbers = itertools.count(1)
        self._to_lift: dict[str, list[str]] = defaultdict(list)
        self._is_over = False

    @property
    def hours(self) -> float:
        return (self._day.now - self._day.start) / HOUR

    async def flow(self) -> None:
        """Until `stop` has been called and all that was sent is answered."""
        async with asyncio.TaskGroup() as group:
            desks = [group.create_task(self._report(area)) for area in self._outboxes]
            group.create_task(self._give_orders())
            await self._run_day()
            for outbox, desk in zip(self._outboxes.values(), desks, strict=True):
                await outbox.join()
                desk.cancel()

    def stop(self) -> None:
        self._is_over = True

    async def probe(self, area: str) -> float:
        """Closes a track for a minute, or lifts that. Gives the moment when a plan has it."""
        track = self._dice[area].choice(sorted(self._corridor.areas[area].tracks))
        start = self._day.now + round(self._dice[area].uniform(*_PROBE_HOURS_AHEAD) * HOUR)
        closure = Closure(track=track, start=start, end=start + MINUTE, reason="Inspection")
        if (event := await self._do_or_undo(area, closure)) is None:
            reason = next(reversed(self._clients.testimony.refused.values()))
            raise ServiceError(f"Area {area} refused a probe: {reason}")
        await self._clients.until(lambda: heard_in(self._clients.plan, area) >= event.sequence)
        return time.monotonic()

    async def _run_day(self) -> None:
        """The trains do not wait for the service, and follow the last plan that there is."""
        began, plan = time.monotonic(), None
        while not self._is_over:
            if plan is None or plan.revision < self._clients.plan.revision:
                plan = live_plan_from_wire(self._clients.plan)
            until = self._day.start + round((time.monotonic() - began) * self._speed)
            while (message := self._day.advance(plan, until)) is not None:
                self._outboxes[message.area].put_nowait(message)
            await asyncio.sleep(_STEP_SECONDS)

    async def _report(self, area: str) -> None:
        while True:
            message = await self._outboxes[area].get()
            await self._clients.submit(area, message.request_id, message.change, message.now)
            self._outboxes[area].task_done()

    async def _give_orders(self) -> None:
        dice, classes = self._dice[CHIEFS], sorted(self._corridor.chart.classes)
        while not self._is_over:
            trains = {each.train for share in self._clients.plan.areas for each in share.movements}
            if trains:
                train, train_class = dice.choice(sorted(trains)), dice.choice(classes)
                await self._do_or_undo(CHIEFS, SetPriority(train=train, train_class=train_class))
            await asyncio.sleep(dice.uniform(*_ORDER_SECONDS))

    async def _do_or_undo(self, log: str, change: Change) -> LiveEvent | None:
        """Lifts an earlier change if it can, so that they do not pile up."""
        if self._to_lift[log]:
            lift = Lift(request_id=self._to_lift[log].pop(0))
            if event := await self._clients.submit(log, f"lift-{next(self._numbers)}", lift):
                return event
        if event := await self._clients.submit(log, f"probe-{next(self._numbers)}", change):
            self._to_lift[log].append(event.request_id)
        return event
