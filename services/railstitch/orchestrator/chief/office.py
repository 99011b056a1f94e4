"""An orchestrator's place in a live corridor: it stands by, and leads whenever it has the lease."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial

from grpc import StatusCode
from nats.aio.client import Client
from nats.aio.msg import Msg

from railstitch.orchestrator.chief.board import Board, last_plan
from railstitch.orchestrator.chief.leader import Leader, Lines
from railstitch.orchestrator.chief.trials import Trials
from railstitch.runtime import metrics
from railstitch.runtime.live import subjects
from railstitch.runtime.live.protocol import CLOCKS
from railstitch.runtime.live.refusals import RefusedError, unavailable
from railstitch.runtime.live.waiting import alongside
from railstitch.runtime.requester import sending
from railstitch.runtime.store import Store, StoreError, Term, open_store
from railstitch.v1 import chief_status_pb2 as wire

_FOLLOW_SECONDS = 0.25
_ELECTION_SECONDS = 1
"""A call waits so long for an orchestrator that may be just about to lead."""


class Office:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.trials = Trials()
        self.leader: Leader | None = None
        self._store: Store | None = None
        self._connection: Client | None = None

    @property
    def is_connected(self) -> bool:
        return self._connection is not None and self._connection.is_connected

    @asynccontextmanager
    async def on_nats(self, connection: Client, corridor: str) -> AsyncIterator[None]:
        self._connection, patience = connection, self.board.settings.silence_seconds
        for area in self.board.chart.areas:
            subject = subjects.nudge_subject(corridor, area)
            await connection.subscribe(subject, cb=partial(self._hear_nudge, area))
        async with (
            sending(connection, corridor, patience, subjects.desk_subject) as to_desks,
            sending(connection, corridor, patience, subjects.live_subject) as to_planners,
            alongside(self._serve(corridor, Lines(connection, to_desks, to_planners))),
        ):
            yield

    def store(self) -> Store:
        if self._store is None or not self.is_connected:
            raise unavailable("the orchestrator cannot reach NATS, or that has no JetStream.")
        return self._store

    async def leading(self) -> Leader:
        """Refuses, unless this orchestrator leads."""
        board = self.board

        def rival() -> str:
            return "" if board.leader == board.address else board.leader

        await board.bell.until(lambda: self.leader or rival(), _ELECTION_SECONDS)
        self.store()
        if self.leader:
            return self.leader
        if rival():
            reason = f"this orchestrator stands by. Call the leader, at {rival()}."
            raise RefusedError(StatusCode.UNAVAILABLE, reason, leader=rival())
        raise unavailable("no orchestrator leads just now. Try again in a few seconds.")

    def status(self) -> wire.ChiefStatus:
        board, leader = self.board, self.leader
        return wire.ChiefStatus(
            address=board.address,
            is_leader=leader is not None,
            leader=board.address if leader else board.leader,
            is_connected=self.is_connected,
            term=leader.term if leader else 0,
            now=board.clock.now,
            clock=CLOCKS.to_wire(board.clock.kind),
            time_zone=board.chart.time_zone,
            units=board.chart.units,
            revision=board.revision,
            heard=leader.orders.ledger.heard if leader else board.planned(""),
            planned=board.planned(""),
            areas=map(self._status_of, board.chart.areas),
            activity=leader.runs.activity if leader else wire.ACTIVITY_STANDING_BY,
            last_failure=leader.planning.failure if leader else None,
            trials=self.trials.kept if leader else (),
        )

    def _status_of(self, area: str) -> wire.AreaStatus:
        planned = self.board.planned(area)
        status = wire.AreaStatus(
            area=area, state=wire.AREA_STATE_AWAITED, heard=planned, planned=planned
        )
        if self.leader:
            seen = self.leader.roll.areas[area]
            status.state, status.heard, status.reason = seen.state, seen.heard, seen.reason
        elif self.board.plan and (share := self.board.plan.share(area)):
            status.state = wire.AREA_STATE_SILENT if share.is_silent else wire.AREA_STATE_ANSWERING
        return status

    async def _serve(self, corridor: str, lines: Lines) -> None:
        board = self.board
        store = await open_store(
            lines.connection, corridor, board.chart.areas, board.settings.store
        )
        self._store = store
        async with alongside(self._follow(store)):
            await store.lead(board.address, partial(self._lead, lines))

    async def _lead(self, lines: Lines, term: Term) -> None:
        self.board.leader = self.board.address
        try:
            self.leader = await Leader.take_over(self.board, term, lines)
            self.board.bell.ring()
            metrics.leading(True)
            await self.leader.lead(self.trials)
        finally:
            self.leader, self.board.leader = None, ""
            self.board.bell.ring()
            metrics.leading(False)

    async def _follow(self, store: Store) -> None:
        """Keeps a standby's plan up to date."""
        board = self.board
        while True:
            await board.bell.until(lambda: self.leader is None)
            with suppress(StoreError):
                board.leader = await store.leader() or ""
                if await store.plans.last_sequence() > board.revision:
                    plan = await last_plan(store.plans)
                    if plan and plan.revision > board.revision and self.leader is None:
                        board.post(plan)
            await asyncio.sleep(_FOLLOW_SECONDS)

    async def _hear_nudge(self, area: str, message: Msg) -> None:
        if self.leader:
            self.leader.roll.areas[area].nudged.set()
