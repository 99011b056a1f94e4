"""The chiefs' live gRPC service."""

import grpc

from railstitch.model.corridor import Chart
from railstitch.model.errors import InputError, Mistake
from railstitch.orchestrator.chief import reading
from railstitch.orchestrator.chief.board import Board
from railstitch.orchestrator.chief.office import Office
from railstitch.orchestrator.chief.record import list_events
from railstitch.orchestrator.chief.trials import require_area, trial_to_wire
from railstitch.orchestrator.chief.what_ifs import WhatIfs
from railstitch.runtime.live import writes
from railstitch.runtime.live.refusals import refusing, stream
from railstitch.runtime.live.settings import LiveSettings
from railstitch.runtime.runs import Context
from railstitch.v1 import chief_pb2 as wire
from railstitch.v1.chief_pb2_grpc import add_ChiefServiceServicer_to_server


class ChiefService:
    grpc_name: str = wire.DESCRIPTOR.services_by_name["ChiefService"].full_name

    def __init__(self, chart: Chart, settings: LiveSettings) -> None:
        if not chart.classes:
            cause = "a corridor without train classes, such as a DISPLIB problem, cannot be live."
            raise InputError([Mistake("--live", f"{cause} Leave the flag out.")])
        self._board = Board(chart, settings)
        self._office = Office(self._board)
        self.on_nats = self._office.on_nats

    def register(self, server: grpc.aio.Server) -> None:
        add_ChiefServiceServicer_to_server(self, server)  # type: ignore[arg-type]

    def open(self, address: str) -> None:
        self._board.address = address

    def can_answer(self, grpc_name: str) -> bool:
        return self._office.leader is not None

    async def GetLivePlan(
        self, request: wire.GetLivePlanRequest, context: Context
    ) -> wire.GetLivePlanResponse:
        async with refusing(context):
            reading.latest_plan(self._board)
            return wire.GetLivePlanResponse(plan=self._board.plan_on_wire())

    async def WatchLivePlan(self, request: wire.WatchLivePlanRequest, context: Context) -> None:
        await stream(context, reading.news(request, self._office))

    async def GetLineups(
        self, request: wire.GetLineupsRequest, context: Context
    ) -> wire.GetLineupsResponse:
        async with refusing(context):
            return reading.lineups(self._board, request.boundary)

    async def Replan(self, request: wire.ReplanRequest, context: Context) -> wire.ReplanResponse:
        async with refusing(context):
            seconds = writes.checked_seconds(request.refine_seconds, "refine_seconds")
            leader = await self._office.leading()
            return await leader.errands.run(leader.replan(seconds))

    async def CancelPlanning(
        self, request: wire.CancelPlanningRequest, context: Context
    ) -> wire.CancelPlanningResponse:
        async with refusing(context):
            leader = await self._office.leading()
            return wire.CancelPlanningResponse(cancelled=await leader.cancel(request.trial_id))

    async def SubmitChiefChange(
        self, request: wire.SubmitChiefChangeRequest, context: Context
    ) -> wire.SubmitChiefChangeResponse:
        async with refusing(context):
            require_area(request.area, self._board.chart, "area")
            write = writes.write_from_wire(request, writes.who_calls(context, request.who))
            leader = await self._office.leading()
            receipt = await leader.errands.run(leader.submit(request.area, write))
            return wire.SubmitChiefChangeResponse(receipt=receipt)

    async def MoveCorridorClock(
        self, request: wire.MoveCorridorClockRequest, context: Context
    ) -> wire.MoveCorridorClockResponse:
        async with refusing(context):
            clock = self._board.clock
            writes.check_movable(clock)
            await (await self._office.leading()).learn_time()
            clock.reach(clock.moved_to(request.now, "now"))
            self._board.bell.ring()
            return wire.MoveCorridorClockResponse(now=clock.now)

    async def TryChanges(
        self, request: wire.TryChangesRequest, context: Context
    ) -> wire.TryChangesResponse:
        async with refusing(context):
            who, leader = writes.who_calls(context, request.who), await self._office.leading()
            attempt = WhatIfs(leader, self._office.trials).attempt(request, who)
            trial = await leader.errands.run(attempt, trial=request.request_id)
            return wire.TryChangesResponse(trial=trial_to_wire(trial))

    async def GetTrial(
        self, request: wire.GetTrialRequest, context: Context
    ) -> wire.GetTrialResponse:
        async with refusing(context):
            await self._office.leading()
            trial = self._office.trials.get(request.trial_id)
            return wire.GetTrialResponse(trial=trial_to_wire(trial))

    async def PublishTrial(
        self, request: wire.PublishTrialRequest, context: Context
    ) -> wire.PublishTrialResponse:
        async with refusing(context):
            who, leader = writes.who_calls(context, request.who), await self._office.leading()
            what_ifs = WhatIfs(leader, self._office.trials)
            publishing = what_ifs.publish(request.request_id, request.trial_id, who)
            return await leader.errands.run(publishing, to_end=True)

    async def DiscardTrial(
        self, request: wire.DiscardTrialRequest, context: Context
    ) -> wire.DiscardTrialResponse:
        async with refusing(context):
            await self._office.leading()
            return wire.DiscardTrialResponse(existed=self._office.trials.discard(request.trial_id))

    async def ListEvents(
        self, request: wire.ListEventsRequest, context: Context
    ) -> wire.ListEventsResponse:
        async with refusing(context):
            office, chart = self._office, self._board.chart
            logs = list(dict.fromkeys(request.logs or ("", *chart.areas)))
            for log in logs:
                require_area(log, chart, "logs")
            leader = await office.leading() if request.in_force else office.leader
            return await list_events(request, logs, office.store(), leader)

    async def GetChiefStatus(
        self, request: wire.GetChiefStatusRequest, context: Context
    ) -> wire.GetChiefStatusResponse:
        return wire.GetChiefStatusResponse(status=self._office.status())
