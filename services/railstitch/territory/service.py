"""The movement planner: the service beside a territory's desk."""

from pathlib import Path
from typing import TYPE_CHECKING

import grpc

from railstitch.area.classic.alone import plan_outside
from railstitch.area.classic.outside import OutsideSource
from railstitch.area.service import AreaService
from railstitch.model.area import AreaKind
from railstitch.model.classic import PlannerError
from railstitch.model.outcome import Options, Outcome
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.runtime.planner import RemotePlanner
from railstitch.runtime.runs import Context, Report
from railstitch.runtime.threads import stoppable
from railstitch.v1 import territory_pb2 as wire
from railstitch.v1.territory_pb2_grpc import add_MovementPlannerServiceServicer_to_server

if TYPE_CHECKING:
    from railstitch.runtime.live.settings import LiveSettings


class MovementPlannerService(AreaService):
    """`planner` is the address of the desk's own planner, which then makes all its plans."""

    kind = AreaKind.TERRITORY
    grpc_name = wire.DESCRIPTOR.services_by_name["MovementPlannerService"].full_name

    def __init__(
        self, folder: Path, planner: str | None = None, live: "LiveSettings | None" = None
    ) -> None:
        super().__init__(folder, None if planner is None else RemotePlanner(planner), live)

    def _register(self, server: grpc.aio.Server) -> None:
        add_MovementPlannerServiceServicer_to_server(self, server)  # type: ignore[arg-type]

    async def DescribeTerritory(
        self, request: wire.DescribeTerritoryRequest, context: Context
    ) -> wire.DescribeTerritoryResponse:
        return wire.DescribeTerritoryResponse(area=self.description)

    async def PlanTerritory(self, request: wire.PlanTerritoryRequest, context: Context) -> None:
        await self.runs.stream(request.options, context, wire.PlanTerritoryResponse)

    async def _plan_alone(self, options: Options, report: Report) -> Outcome:
        source = self._source
        if not isinstance(source, OutsideSource):
            return await super()._plan_alone(options, report)
        try:
            return await stoppable(lambda stop: plan_outside(source, options, report, stop))
        except PlannerError as error:
            raise AreaUnreachableError(source.area.id, str(error)) from None
