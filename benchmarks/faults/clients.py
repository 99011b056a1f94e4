"""The corridor as its users see it over gRPC, and a record of all that they were told."""

import asyncio
import hashlib
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from grpc import StatusCode
from grpc.aio import AioRpcError

from benchmarks.faults.site import ORCHESTRATORS, Site, process_of
from railstitch.model.changes import Change
from railstitch.model.corridor import Corridor
from railstitch.runtime.channels import open_channel
from railstitch.v1.change_pb2 import ACCEPTANCE_REPEATED, LiveEvent, Receipt
from railstitch.v1.chief_pb2 import SubmitChiefChangeRequest, WatchLivePlanRequest
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.chief_status_pb2 import ChiefStatus
from railstitch.v1.desk_pb2 import SubmitChangeRequest
from railstitch.v1.desk_pb2_grpc import DeskServiceStub
from railstitch.v1.live_plan_pb2 import LivePlan
from railstitch.wire.changes import change_to_wire

CHIEFS = ""
"""The name of the chiefs' log."""

_CALL_SECONDS = 2
_RETRY_SECONDS = 0.1
_PASSING = (StatusCode.UNAVAILABLE, StatusCode.DEADLINE_EXCEEDED)


@dataclass
class Testimony:
    """Requests are known by their log and their id."""

    acknowledged: list[LiveEvent] = field(default_factory=list)
    refused: dict[tuple[str, str], str] = field(default_factory=dict)
    sent: set[tuple[str, str]] = field(default_factory=set)
    retried: int = 0
    found_stored: int = 0
    """Retries that were answered as repeats: the first attempt was stored, but never answered."""
    plans: set[tuple[int, bytes]] = field(default_factory=set)
    """The revision and the digest of each that a watch gave."""
    breaches: list[str] = field(default_factory=list)


def digest(plan: LivePlan) -> bytes:
    return hashlib.sha256(plan.SerializeToString(deterministic=True)).digest()


def heard_in(plan: LivePlan, log: str) -> int:
    return plan.heard if log == CHIEFS else next((a.heard for a in plan.areas if a.area == log), 0)


class Clients:
    def __init__(
        self, chiefs: dict[str, ChiefServiceStub], desks: dict[str, DeskServiceStub]
    ) -> None:
        self.chiefs, self.desks = chiefs, desks
        self.testimony = Testimony()
        self.plan = LivePlan()
        self.statuses: dict[str, ChiefStatus] = {}
        """Of the orchestrators that are being watched."""
        self._news = asyncio.Event()

    @property
    def leader(self) -> str | None:
        terms = {name: each.term for name, each in self.statuses.items() if each.is_leader}
        return max(terms, key=terms.__getitem__, default=None)

    async def until(self, is_so: Callable[[], object]) -> None:
        while not is_so():
            await self._news.wait()

    async def submit(
        self, log: str, request_id: str, change: Change, now: int | None = None
    ) -> LiveEvent | None:
        """Sends the same request until it is answered. None if it is refused."""
        testimony, attempts = self.testimony, 0
        request = {"request_id": request_id, "change": change_to_wire(change), "now": now}
        testimony.sent.add((log, request_id))
        while True:
            attempts += 1
            try:
                receipt = await self._send(log, request, attempts)
            except AioRpcError as error:
                if error.code() not in _PASSING:
                    self._note_refusal(log, request_id, error)
                    return None
                testimony.retried += attempts == 1
                await asyncio.sleep(_RETRY_SECONDS)
            else:
                testimony.acknowledged.append(receipt.event)
                testimony.found_stored += attempts > 1 and receipt.acceptance == ACCEPTANCE_REPEATED
                return receipt.event

    async def watch(self, name: str) -> None:
        """It never says what it has already seen, so a step back after a restart would show."""
        last = 0
        while True:
            with suppress(AioRpcError):
                request = WatchLivePlanRequest(with_status=True)
                async for news in self.chiefs[name].WatchLivePlan(request):
                    if news.HasField("status"):
                        self.statuses[name] = news.status
                    else:
                        self._note_plan(name, news.plan, last)
                        last = news.plan.revision
                    self._ring()
            self.statuses.pop(name, None)
            self._ring()
            await asyncio.sleep(_RETRY_SECONDS)

    async def _send(self, log: str, request: dict[str, Any], attempt: int) -> Receipt:
        if log != CHIEFS:
            desk = self.desks[log].SubmitChange
            return (await desk(SubmitChangeRequest(**request), timeout=_CALL_SECONDS)).receipt
        chief = self.chiefs[self.leader or ORCHESTRATORS[attempt % 2]].SubmitChiefChange
        return (await chief(SubmitChiefChangeRequest(**request), timeout=_CALL_SECONDS)).receipt

    def _note_refusal(self, log: str, request_id: str, error: AioRpcError) -> None:
        self.testimony.refused[log, request_id] = str(error.details())
        if error.code() != StatusCode.INVALID_ARGUMENT:
            words = f"{error.code().name}: {error.details()}"
            self.testimony.breaches.append(f"Request {request_id} failed with {words}")

    def _note_plan(self, name: str, plan: LivePlan, last: int) -> None:
        self.testimony.plans.add((plan.revision, digest(plan)))
        if plan.revision < last:
            self.testimony.breaches.append(f"{name} gave revision {plan.revision} after {last}.")
        if plan.revision > self.plan.revision:
            self.plan = plan

    def _ring(self) -> None:
        news, self._news = self._news, asyncio.Event()
        news.set()


@asynccontextmanager
async def clients_of(site: Site, corridor: Corridor) -> AsyncIterator[Clients]:
    async with AsyncExitStack() as stack:
        channels = {
            name: await stack.enter_async_context(open_channel(site.address(name), None))
            for name in (*ORCHESTRATORS, *map(process_of, corridor.areas))
        }
        yield Clients(
            {name: ChiefServiceStub(channels[name]) for name in ORCHESTRATORS},
            {area: DeskServiceStub(channels[process_of(area)]) for area in corridor.areas},
        )
