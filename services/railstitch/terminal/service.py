"""The stitching service: the service beside a terminal's desk."""

import grpc

from railstitch.area.service import AreaService
from railstitch.model.area import AreaKind
from railstitch.runtime.runs import Context
from railstitch.v1 import terminal_pb2 as wire
from railstitch.v1.terminal_pb2_grpc import add_StitchingServiceServicer_to_server


class StitchingService(AreaService):
    kind = AreaKind.TERMINAL
    grpc_name = wire.DESCRIPTOR.services_by_name["StitchingService"].full_name

    def _register(self, server: grpc.aio.Server) -> None:
        add_StitchingServiceServicer_to_server(self, server)  # type: ignore[arg-type]

    async def DescribeTerminal(
        self, request: wire.DescribeTerminalRequest, context: Context
    ) -> wire.DescribeTerminalResponse:
        return wire.DescribeTerminalResponse(area=self.description)

    async def PlanTerminal(self, request: wire.PlanTerminalRequest, context: Context) -> None:
        await self.runs.stream(request.options, context, wire.PlanTerminalResponse)
