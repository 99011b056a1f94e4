"""The movement planner: the service beside a territory's desk."""

import grpc

from railstitch.area.service import AreaService
from railstitch.model.area import AreaKind
from railstitch.runtime.runs import Context
from railstitch.v1 import territory_pb2 as wire
from railstitch.v1.territory_pb2_grpc import add_MovementPlannerServiceServicer_to_server


class MovementPlannerService(AreaService):
    kind = AreaKind.TERRITORY
    grpc_name = wire.DESCRIPTOR.services_by_name["MovementPlannerService"].full_name

    def register(self, server: grpc.aio.Server) -> None:
        add_MovementPlannerServiceServicer_to_server(self, server)  # type: ignore[arg-type]

    async def DescribeTerritory(
        self, request: wire.DescribeTerritoryRequest, context: Context
    ) -> wire.DescribeTerritoryResponse:
        return wire.DescribeTerritoryResponse(area=self.description)

    async def PlanTerritory(self, request: wire.PlanTerritoryRequest, context: Context) -> None:
        await self.runs.stream(request.options, context, wire.PlanTerritoryResponse)
