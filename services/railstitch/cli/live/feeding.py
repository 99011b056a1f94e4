"""Feeding a simulated day to a live corridor. The day waits for the plan that has each event."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from enum import StrEnum
from typing import Any, NamedTuple

from grpc import StatusCode

from railstitch.cli.live.session import waiting_for_plan
from railstitch.model.live import LivePlan
from railstitch.model.units import MINUTE
from railstitch.runtime.live.calling import Caller, CallError
from railstitch.runtime.live.watching import has_heard, live_plans
from railstitch.synthetic.day import Message, SimulatedDay
from railstitch.v1 import change_pb2, live_plan_pb2
from railstitch.v1.chief_pb2 import MoveCorridorClockRequest, SubmitChiefChangeRequest
from railstitch.v1.desk_pb2 import SubmitChangeRequest
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire

LONGEST_STEP = 4 * MINUTE
"""The clock jumps by less than the usual freeze, so no train is sent by a plan that may change."""

_TICK = MINUTE
_LOOK_SECONDS = 0.02
_REFUSALS = (StatusCode.INVALID_ARGUMENT, StatusCode.ALREADY_EXISTS)


class Fortune(StrEnum):
    ACCEPTED = "accepted"
    REPEATED = "repeated"
    OVERTAKEN = "overtaken"
    REFUSED = "refused"


_FORTUNES = {
    change_pb2.ACCEPTANCE_REPEATED: Fortune.REPEATED,
    change_pb2.ACCEPTANCE_OVERTAKEN: Fortune.OVERTAKEN,
}


class Sent(NamedTuple):
    message: Message
    fortune: Fortune
    seconds: float | None = None
    """For an accepted one: from sending it until a plan that has it has come back."""
    changed_the_plan: bool = False
    refusal: str = ""


class Feeder:
    """An area that has no desk here is reached through the orchestrator."""

    def __init__(self, chief: Caller, desks: Mapping[str, Caller], is_wall: bool) -> None:
        self._chief, self._desks, self._is_wall = chief, desks, is_wall
        self._latest = live_plan_pb2.LivePlan()
        self._plan: LivePlan | None = None
        self._news = asyncio.Event()
        self._watcher: asyncio.Task[None]

    @property
    def plan(self) -> LivePlan:
        if self._plan is None:
            self._plan = live_plan_from_wire(self._latest)
        return self._plan

    @asynccontextmanager
    async def following(self) -> AsyncIterator[None]:
        """There is a plan on entering."""
        self._watcher = asyncio.create_task(self._watch())
        self._watcher.add_done_callback(lambda _: self._news.set())
        try:
            await self._until(lambda: self._latest.revision > 0)
            yield
        finally:
            self._watcher.cancel()
            await asyncio.gather(self._watcher, return_exceptions=True)

    async def feed(self, day: SimulatedDay, now: int, speed: float | None) -> AsyncIterator[Sent]:
        """From the railway's `now`, at most `speed` times as fast as real time."""
        began, told = time.monotonic(), now
        while True:
            paced = day.end if speed is None else now + int((time.monotonic() - began) * speed)
            until = min(paced, day.now + LONGEST_STEP)
            if until >= day.now and (message := day.advance(self.plan, until)) is not None:
                yield await self._send(message)
                told = day.now
                continue
            if not self._is_wall and (day.now - told >= _TICK or told < day.now == day.end):
                await self._chief.call(MoveCorridorClockRequest(now=day.now))
                told = day.now
            if day.now >= day.end:
                return
            await asyncio.sleep(_LOOK_SECONDS if until == paced else 0)

    async def _send(self, message: Message) -> Sent:
        fields: dict[str, Any] = {
            "request_id": message.request_id,
            "change": change_to_wire(message.change),
            "who": "replay",
            "now": None if self._is_wall else message.now,
        }
        before, began = self.plan.plan, time.monotonic()
        try:
            if (desk := self._desks.get(message.area)) is not None:
                response = await desk.call(SubmitChangeRequest(**fields))
            else:
                request = SubmitChiefChangeRequest(area=message.area, **fields)
                response = await self._chief.call(request)
        except CallError as error:
            if error.code not in _REFUSALS:
                raise
            return Sent(message, Fortune.REFUSED, refusal=str(error))
        await self._until(lambda: has_heard(self._latest, response.receipt.event))
        if (fortune := _FORTUNES.get(response.receipt.acceptance)) is not None:
            return Sent(message, fortune)
        seconds = time.monotonic() - began
        return Sent(message, Fortune.ACCEPTED, seconds, self.plan.plan != before)

    async def _watch(self) -> None:
        async with self._chief.twin() as chief:
            async for plan in live_plans(chief):
                self._latest, self._plan = plan, None
                self._news.set()

    async def _until(self, is_so: Callable[[], bool]) -> None:
        async with waiting_for_plan(self._chief):
            while not is_so():
                if self._watcher.done():
                    self._watcher.result()
                self._news.clear()
                await self._news.wait()
