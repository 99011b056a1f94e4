"""Calling an orchestrator."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import NamedTuple

import grpc

from railstitch.model.errors import InputError
from railstitch.model.outcome import Options, Outcome, Progress
from railstitch.runtime.channels import explained, open_channel
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.security.identity import Identity
from railstitch.v1.errors_pb2 import BadInput
from railstitch.v1.orchestrator_pb2 import DescribeCorridorRequest, PlanCorridorRequest
from railstitch.v1.orchestrator_pb2_grpc import OrchestratorServiceStub
from railstitch.wire.errors import BAD_INPUT_KEY, mistakes_from_wire
from railstitch.wire.options import options_to_wire
from railstitch.wire.outcome import outcome_from_wire, progress_from_wire

_DESCRIBE_SECONDS = 30


class Remote(NamedTuple):
    """A running orchestrator, and who calls it."""

    address: str
    identity: Identity | None = None


class Orchestrator:
    def __init__(self, channel: grpc.aio.Channel) -> None:
        self._stub = OrchestratorServiceStub(channel)

    async def areas(self) -> tuple[str, ...]:
        request = DescribeCorridorRequest()
        response = await self._stub.DescribeCorridor(request, timeout=_DESCRIBE_SECONDS)
        return tuple(response.corridor.areas)

    async def plan(self, options: Options, report: Callable[[Progress], None]) -> Outcome:
        outcome = None
        request = PlanCorridorRequest(options=options_to_wire(options))
        async for response in self._stub.PlanCorridor(request):
            if response.HasField("progress"):
                report(progress_from_wire(response.progress))
            elif response.HasField("outcome"):
                outcome = outcome_from_wire(response.outcome)
        if outcome is None:
            raise ServiceError("the orchestrator ended the run without an outcome")
        return outcome


@asynccontextmanager
async def orchestrator_at(
    address: str, identity: Identity | None = None
) -> AsyncIterator[Orchestrator]:
    """A refused call raises InputError, and any other failed one ServiceError."""
    # No pings: an orchestrator of an earlier release hangs up on a client that sends many.
    async with open_channel(address, identity, options=()) as channel:
        try:
            yield Orchestrator(channel)
        except grpc.aio.AioRpcError as error:
            details = (error.trailing_metadata() or grpc.aio.Metadata()).get(BAD_INPUT_KEY)
            if isinstance(details, bytes):
                raise InputError(mistakes_from_wire(BadInput.FromString(details))) from None
            words = explained(error, identity)
            raise ServiceError(f"the orchestrator at {address}: {words}") from None
