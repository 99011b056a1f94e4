"""The desk's live gRPC service."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager
from dataclasses import replace

import grpc
from nats.aio.client import Client

from railstitch.area.desk.desk import Desk
from railstitch.area.desk.link import Link
from railstitch.model.area import Area
from railstitch.runtime.live import writes
from railstitch.runtime.live.pages import USUAL_PAGE, page_size
from railstitch.runtime.live.refusals import RefusedError, refusing, stream
from railstitch.runtime.live.settings import LiveSettings
from railstitch.runtime.live.waiting import alongside
from railstitch.runtime.runs import Context
from railstitch.runtime.threads import stoppable
from railstitch.v1 import desk_pb2 as wire
from railstitch.v1.desk_pb2_grpc import add_DeskServiceServicer_to_server
from railstitch.wire.changes import change_from_wire
from railstitch.wire.live_plan import area_plan_to_wire

_USUAL_SEARCH = 2.0
_WITHOUT_LOG = "The desk has not read its log, so this plan knows of no stored event."


class DeskService:
    grpc_name: str = wire.DESCRIPTOR.services_by_name["DeskService"].full_name

    def __init__(self, area: Area, settings: LiveSettings) -> None:
        self._desk = Desk(area, settings)
        self._opened = asyncio.Event()
        self._turn = asyncio.Lock()

    def register(self, server: grpc.aio.Server) -> None:
        add_DeskServiceServicer_to_server(self, server)  # type: ignore[arg-type]

    def open(self) -> None:
        self._opened.set()

    def can_answer(self, grpc_name: str) -> bool:
        return self._desk.is_loaded

    def on_nats(self, connection: Client, corridor: str) -> AbstractAsyncContextManager[None]:
        self._desk.is_connected = lambda: connection.is_connected
        return alongside(Link(self._desk, connection, corridor).run())

    async def SubmitChange(
        self, request: wire.SubmitChangeRequest, context: Context
    ) -> wire.SubmitChangeResponse:
        async with refusing(context):
            write = writes.write_from_wire(request, writes.who_calls(context, request.who))
            return wire.SubmitChangeResponse(receipt=await self._desk.submit(write))

    async def MoveDeskClock(
        self, request: wire.MoveDeskClockRequest, context: Context
    ) -> wire.MoveDeskClockResponse:
        async with refusing(context):
            clock = self._desk.clock
            writes.check_movable(clock)
            clock.reach(clock.moved_to(request.now, "now"))
            self._desk.bell.ring()
            return wire.MoveDeskClockResponse(now=clock.now)

    async def GetAreaPlan(
        self, request: wire.GetAreaPlanRequest, context: Context
    ) -> wire.GetAreaPlanResponse:
        async with refusing(context):
            if not self._desk.revision:
                reason = "the desk has been handed no plan yet. PlanAlone makes one of its own."
                raise RefusedError(grpc.StatusCode.NOT_FOUND, reason)
            return wire.GetAreaPlanResponse(plan=self._desk.handout.plan)

    async def WatchAreaPlan(self, request: wire.WatchAreaPlanRequest, context: Context) -> None:
        await stream(context, self._plans(max(request.after_revision, 0)))

    async def ListAreaEvents(
        self, request: wire.ListAreaEventsRequest, context: Context
    ) -> wire.ListAreaEventsResponse:
        async with refusing(context):
            return await self._desk.ledger.page(
                request.after_sequence, page_size(request.limit), in_force=request.in_force
            )

    async def WatchAreaEvents(self, request: wire.WatchAreaEventsRequest, context: Context) -> None:
        await stream(context, self._events(max(request.after_sequence, 0)))

    async def PlanAlone(
        self, request: wire.PlanAloneRequest, context: Context
    ) -> wire.PlanAloneResponse:
        async with refusing(context):
            seconds = request.seconds if request.HasField("seconds") else _USUAL_SEARCH
            writes.checked_seconds(seconds, "seconds")
            changes = [
                writes.area_change(change_from_wire(change, place), place)
                for place, change in writes.numbered(request.changes)
            ]
            await self._opened.wait()
            async with self._turn:
                desk, now, is_loaded = self._desk, self._desk.clock.now, self._desk.is_loaded
                habits = desk.settings.habits
                plan = await stoppable(
                    lambda stop: desk.live.plan_alone(now, seconds, habits, changes, stop)
                )
            if not is_loaded:
                plan = replace(plan, notices=(*plan.notices, _WITHOUT_LOG))
            return wire.PlanAloneResponse(
                plan=area_plan_to_wire(plan), now=now, good_until=now + habits.freeze
            )

    async def GetDeskStatus(
        self, request: wire.GetDeskStatusRequest, context: Context
    ) -> wire.GetDeskStatusResponse:
        return wire.GetDeskStatusResponse(status=self._desk.status())

    async def _plans(self, after: int) -> AsyncIterator[wire.WatchAreaPlanResponse]:
        def has_news() -> bool:
            return self._desk.revision > after

        while True:
            await self._desk.bell.until(has_news)
            after = self._desk.revision
            yield wire.WatchAreaPlanResponse(plan=self._desk.handout.plan)

    async def _events(self, after: int) -> AsyncIterator[wire.WatchAreaEventsResponse]:
        def has_news() -> bool:
            return self._desk.ledger.heard > after

        while True:
            await self._desk.bell.until(has_news)
            page = await self._desk.ledger.page(after, USUAL_PAGE, in_force=False)
            after = page.events[-1].sequence if page.events else self._desk.ledger.memory.forgotten
            for event in page.events:
                yield wire.WatchAreaEventsResponse(event=event)
