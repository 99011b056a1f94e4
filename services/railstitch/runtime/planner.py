"""Calling a desk's own planner."""

import threading
from collections.abc import Sequence
from contextlib import suppress

import grpc

from railstitch.model.classic import Ask, PlannerError
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement
from railstitch.runtime.addresses import loopback
from railstitch.v1 import plan_pb2
from railstitch.v1.planner_pb2 import PlanMovementsRequest, PlanMovementsResponse
from railstitch.v1.planner_pb2_grpc import OutsidePlannerServiceStub
from railstitch.wire.classic import train_times_to_wire
from railstitch.wire.plan import plan_from_wire

_POLL_SECONDS = 0.05
_LONGEST_DETAILS = 300
_LARGEST_ANSWER = 256 * 2**20
_OPTIONS = (
    ("grpc.max_receive_message_length", _LARGEST_ANSWER),
    ("grpc.enable_http_proxy", 0),
    ("grpc.use_local_subchannel_pool", 1),
)


def planner_address(address: str) -> str:
    """Raises InputError unless it is a port on loopback."""
    with suppress(InputError):
        host, port = loopback(address)
        if port:
            return f"{host}:{port}"
    cause = (
        f'"{address}" is not a host and a port on loopback. Calls are not encrypted, so a planner '
        "runs on its territory's machine. Write it like 127.0.0.1:7500."
    )
    raise InputError([Mistake("--planner", cause)])


class RemotePlanner:
    """Each call connects anew, so that a planner may be started or restarted at any time."""

    def __init__(self, address: str) -> None:
        self.address = planner_address(address)

    def plan(
        self,
        area: str,
        run: str,
        trains: Sequence[tuple[str, Ask, LegTerms]],
        *,
        seconds: float,
        patience: float,
        stop: threading.Event,
    ) -> Sequence[Movement] | None:
        """None if it finds no plan, or on a stop. Raises PlannerError if it does not answer."""
        times = (train_times_to_wire(*train) for train in trains)
        request = PlanMovementsRequest(area=area, run=run, seconds=seconds, trains=times)
        with grpc.insecure_channel(self.address, _OPTIONS) as channel:
            call = OutsidePlannerServiceStub(channel).PlanMovements.future(request, patience)
            while not stop.is_set():
                try:
                    return self._movements(call.result(_POLL_SECONDS))
                except grpc.FutureTimeoutError:
                    continue
                except grpc.RpcError as error:
                    raise PlannerError(self.address, _cause(error, patience)) from None
        return None

    def _movements(self, response: PlanMovementsResponse) -> Sequence[Movement] | None:
        if response.no_plan:
            return None
        try:
            return plan_from_wire(plan_pb2.Plan(movements=response.movements)).movements
        except KeyError:
            cause = "gave a plan with a work event of no known kind."
            raise PlannerError(self.address, cause) from None


def _cause(error: grpc.RpcError, patience: float) -> str:
    match error.code():
        case grpc.StatusCode.UNAVAILABLE:
            return "cannot be reached. Start it, or correct --planner."
        case grpc.StatusCode.DEADLINE_EXCEEDED:
            return f"did not answer within {patience:.1f} s. Look at it, or allow more time."
        case grpc.StatusCode.UNIMPLEMENTED:
            return "does not serve railstitch.v1.OutsidePlannerService. Correct --planner."
    return f"failed with {error.code().name}: {(error.details() or '')[:_LONGEST_DETAILS]!r}"
