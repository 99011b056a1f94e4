"""One term's planning runs. They take turns, and a search gives way to whatever is more urgent."""

import asyncio
import threading
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field, replace

from railstitch.area.live.comparing import changed_in
from railstitch.model.changes import AreaChange, CorridorChange
from railstitch.model.live import LivePlan
from railstitch.model.run_number import new_run
from railstitch.orchestrator.chief.board import Board
from railstitch.orchestrator.chief.orders import Orders
from railstitch.orchestrator.chief.roll import Roll
from railstitch.orchestrator.live.replanning import replan, vet
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.runtime.live.protocol import stamped
from railstitch.runtime.live.waiting import alongside
from railstitch.runtime.requester import Send
from railstitch.v1.chief_status_pb2 import ACTIVITY_IDLE, Activity


@dataclass(frozen=True, kw_only=True)
class Purpose:
    """What a run is to do besides taking in the events."""

    in_areas: Mapping[str, Sequence[AreaChange]] = field(default_factory=dict)
    in_corridor: Sequence[CorridorChange] = ()
    may_improve: bool = True
    search_seconds: float = 0
    gives_way: Callable[[], object] = lambda: False


class Runs:
    def __init__(self, board: Board, term: int, roll: Roll, orders: Orders, send: Send) -> None:
        self.activity = ACTIVITY_IDLE
        self.guests = 0
        """How many chiefs' calls have the turn, or wait for it."""
        self._board, self._roll, self._orders, self._send = board, roll, orders, send
        self._term = term
        self._turn, self._guest_turn = asyncio.Lock(), asyncio.Lock()

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        async with self._turn:
            try:
                with new_run():
                    yield
            finally:
                self.begin(ACTIVITY_IDLE)

    @asynccontextmanager
    async def guest_turn(self) -> AsyncIterator[None]:
        """Only one guest queues at a time, so that events get a turn between any two."""
        self.guests += 1
        self._board.bell.ring()
        try:
            async with self._guest_turn, self.turn():
                yield
        finally:
            self.guests -= 1
            self._board.bell.ring()

    def begin(self, activity: Activity.ValueType) -> None:
        self.activity = activity
        self._board.bell.ring()

    async def vet(self, base: LivePlan, purpose: Purpose) -> None:
        """Raises InputError if one of its changes would now be refused."""
        self._orders.with_tried(purpose.in_corridor)
        await vet(self._send_stamped, base, self._board.clock.now, purpose.in_areas)

    def _send_stamped(self, area: str, request: bytes) -> Awaitable[bytes]:
        return self._send(area, stamped(self._term, request))

    async def plan(self, base: LivePlan | None, purpose: Purpose) -> LivePlan:
        """One attempt at the next revision, by the holder of the turn."""
        board, stop = self._board, threading.Event()

        async def give_way() -> None:
            await board.bell.until(purpose.gives_way)
            stop.set()

        await board.bell.until(self._roll.is_complete)
        heard = self._orders.ledger.heard
        try:
            async with alongside(give_way()):
                plan = await replan(
                    board.chart,
                    self._send_stamped,
                    base,
                    revision=board.revision + 1,
                    now=board.clock.now,
                    habits=board.settings.habits,
                    orders=self._orders.with_tried(purpose.in_corridor),
                    heard=heard,
                    silent=self._roll.silent,
                    trial=purpose.in_areas,
                    refine_seconds=purpose.search_seconds,
                    stop=stop,
                    may_improve=purpose.may_improve,
                )
        except AreaUnreachableError as error:
            self._roll.lose(error.area, str(error))
            raise
        finally:
            stop.set()
        plan = replace(plan, heard=heard)
        return plan if base is board.plan else replace(plan, changed=changed_in(board.plan, plan))
