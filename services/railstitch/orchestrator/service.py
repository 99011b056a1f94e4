"""The orchestrator as a service. It loads only the chart, and reaches the areas over NATS."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import grpc
from nats.aio.client import Client

from railstitch.engine.warmup import warm_up
from railstitch.formats.corridor import read_chart
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.model.briefing import Briefing
from railstitch.model.corridor import Chart
from railstitch.model.holds import chain_of
from railstitch.model.outcome import Options, Outcome
from railstitch.orchestrator.planning import plan_corridor
from railstitch.runtime import lifecycle
from railstitch.runtime.addresses import Settings
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.runtime.requester import Send, sending
from railstitch.runtime.runs import Context, Report, Runs
from railstitch.v1 import orchestrator_pb2 as wire
from railstitch.v1.orchestrator_pb2_grpc import add_OrchestratorServiceServicer_to_server
from railstitch.wire.briefing import briefing_to_wire, hold_to_wire
from railstitch.wire.description import describe_corridor

if TYPE_CHECKING:
    from railstitch.runtime.live.settings import LiveSettings


async def serve(folder: Path, settings: Settings, live: "LiveSettings | None" = None) -> None:
    """Serves until cancelled."""
    service = OrchestratorService(read_chart(folder), live)
    await lifecycle.serve(service, settings, warm_up)


class OrchestratorService:
    grpc_name: str = wire.DESCRIPTOR.services_by_name["OrchestratorService"].full_name
    works_without_nats = False
    area: str | None = None

    def __init__(self, chart: Chart, live: "LiveSettings | None" = None) -> None:
        self._chart = chart
        self._send: Send = _send_without_nats
        self._runs = Runs(self._plan)
        self._briefing: Briefing | None = None
        self._chief = None
        if live is not None:
            from railstitch.orchestrator.chief.service import ChiefService

            self._chief = ChiefService(chart, live)
            self.other_grpc_names = (self._chief.grpc_name,)
            self.can_answer = self._chief.can_answer

    def register(self, server: grpc.aio.Server) -> None:
        add_OrchestratorServiceServicer_to_server(self, server)  # type: ignore[arg-type]
        if self._chief:
            self._chief.register(server)

    def open(self, address: str) -> None:
        self._runs.open()
        if self._chief:
            self._chief.open(address)

    @asynccontextmanager
    async def on_nats(self, connection: Client, corridor: str) -> AsyncIterator[None]:
        async with (
            sending(connection, corridor) as self._send,
            self._chief.on_nats(connection, corridor) if self._chief else nullcontext(),
        ):
            yield

    async def DescribeCorridor(
        self, request: wire.DescribeCorridorRequest, context: Context
    ) -> wire.DescribeCorridorResponse:
        return wire.DescribeCorridorResponse(corridor=describe_corridor(self._chart))

    async def PlanCorridor(self, request: wire.PlanCorridorRequest, context: Context) -> None:
        await self._runs.stream(request.options, context, wire.PlanCorridorResponse)

    async def GetBriefing(
        self, request: wire.GetBriefingRequest, context: Context
    ) -> wire.GetBriefingResponse:
        briefing = await self._last_briefing(context)
        return wire.GetBriefingResponse(briefing=briefing_to_wire(briefing))

    async def ExplainHolds(
        self, request: wire.ExplainHoldsRequest, context: Context
    ) -> wire.ExplainHoldsResponse:
        briefing, train = await self._last_briefing(context), request.train
        trains = [each.train for each in briefing.delay_by_train]
        if train not in trains:
            words = f"the last run has no plan for a train {quoted(train)}."
            await context.abort(grpc.StatusCode.NOT_FOUND, words + suggestion(train, trains))
        chains = (chain_of(hold, briefing.holds) for hold in briefing.holds if hold.train == train)
        return wire.ExplainHoldsResponse(
            chains=(wire.HoldChain(holds=map(hold_to_wire, chain)) for chain in chains)
        )

    async def _last_briefing(self, context: Context) -> Briefing:
        if self._briefing is None:
            await context.abort(grpc.StatusCode.NOT_FOUND, "no run has ended. Call PlanCorridor.")
        return self._briefing

    async def _plan(self, options: Options, report: Report) -> Outcome:
        outcome = await plan_corridor(self._chart, self._send, options, report)
        self._briefing = outcome.briefing
        return outcome


async def _send_without_nats(area: str, request: bytes) -> bytes:
    raise AreaUnreachableError(area, "cannot be reached, as the orchestrator is not yet on NATS.")
