"""The leader's roll call: which areas answer, what news they have, and handing out the plan."""

import asyncio
import time
from contextlib import suppress
from dataclasses import dataclass, field

from nats.aio.client import Client

from railstitch.orchestrator.chief.board import Board
from railstitch.runtime.errors import AreaFailedError, AreaUnreachableError
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.live.protocol import CLOCKS, EDITION, HEARTBEAT_SECONDS
from railstitch.runtime.logs import log
from railstitch.runtime.requester import Send
from railstitch.runtime.store import DeposedError
from railstitch.v1.chief_status_pb2 import AREA_STATE_ANSWERING as ANSWERING
from railstitch.v1.chief_status_pb2 import AREA_STATE_AWAITED as AWAITED
from railstitch.v1.chief_status_pb2 import AREA_STATE_SILENT as SILENT
from railstitch.v1.chief_status_pb2 import AreaState
from railstitch.v1.roll_call_pb2 import DeskAnswer, DeskQuestion
from railstitch.wire.stored import handout_to_wire

_GRACE_SECONDS = 1.5
"""When NATS has just come back, the areas have so long to find it too."""
_SHUN_SECONDS = 10


@dataclass
class Presence:
    state: AreaState.ValueType = AWAITED
    reason: str = ""
    heard: int = 0
    revision: int | None = None
    """Of the plan that it has, if that is known."""
    shunned_until: float = 0.0
    nudged: asyncio.Event = field(default_factory=asyncio.Event)


class Roll:
    def __init__(self, board: Board, term: int, connection: Client, send: Send) -> None:
        self.areas = {area: Presence(heard=board.planned(area)) for area in board.chart.areas}
        self._board, self._term, self._connection, self._send = board, term, connection, send
        self._reconnects = connection.stats["reconnects"]
        self._grace_until = time.monotonic() + _GRACE_SECONDS

    @property
    def silent(self) -> frozenset[str]:
        return frozenset(area for area, each in self.areas.items() if each.state == SILENT)

    def is_complete(self) -> bool:
        """Every area is known to answer, or known not to."""
        return all(each.state != AWAITED for each in self.areas.values())

    async def call(self, area: str) -> None:
        """Heartbeats, until an area knows of a later term."""
        presence = self.areas[area]
        while True:
            presence.nudged.clear()
            with suppress(AreaUnreachableError, AreaFailedError):
                await self.ask(area, DeskQuestion())
                await self._hand_to(area)
                if time.monotonic() >= presence.shunned_until:
                    self._note(area, ANSWERING, "")
            with suppress(TimeoutError):
                async with asyncio.timeout(HEARTBEAT_SECONDS):
                    await presence.nudged.wait()

    async def hand_out(self) -> None:
        """Gives each area that answers its share of the latest plan."""

        async def hand_to(area: str) -> None:
            with suppress(AreaUnreachableError, AreaFailedError, DeposedError):
                await self._hand_to(area)

        await asyncio.gather(*map(hand_to, self.areas))

    async def ask(self, area: str, question: DeskQuestion) -> DeskAnswer:
        try:
            request = self._signed(area, question).SerializeToString()
            answer = DeskAnswer.FromString(await self._send(area, request))
            if answer.mismatch:
                raise AreaUnreachableError(area, answer.mismatch)
        except (AreaUnreachableError, AreaFailedError) as error:
            if isinstance(error, AreaUnreachableError) or not question.HasField("errand"):
                self.lose(area, str(error))
            raise
        if answer.term > self._term:
            raise DeposedError(f"area {area} follows another orchestrator, in term {answer.term}")
        self._hear(area, answer)
        return answer

    def lose(self, area: str, reason: str) -> None:
        presence = self.areas[area]
        self._mind_the_connection()
        presence.revision = None
        may_come = presence.state != SILENT and time.monotonic() < self._grace_until
        self._note(area, AWAITED if may_come else SILENT, reason)

    def shun(self, area: str, reason: str) -> None:
        """An area that fails in every run is planned around for a while, or until it has news."""
        self.areas[area].shunned_until = time.monotonic() + _SHUN_SECONDS
        self._note(area, SILENT, reason)

    def _mind_the_connection(self) -> None:
        connection = self._connection
        if not connection.is_connected or connection.stats["reconnects"] != self._reconnects:
            self._reconnects = connection.stats["reconnects"]
            self._grace_until = time.monotonic() + _GRACE_SECONDS

    async def _hand_to(self, area: str) -> None:
        if self._board.plan and self.areas[area].revision not in (None, self._board.revision):
            await self.ask(area, DeskQuestion())

    def _signed(self, area: str, question: DeskQuestion) -> DeskQuestion:
        board, has = self._board, self.areas[area].revision
        question.edition, question.term, question.leader = EDITION, self._term, board.address
        question.now, question.clock = board.clock.now, CLOCKS.to_wire(board.clock.kind)
        is_wanted = has != board.revision and (has is not None or question.HasField("submit"))
        if is_wanted and board.plan and (share := board.plan.share(area)):
            question.handout.CopyFrom(handout_to_wire(board.plan, share))
        return question

    def _hear(self, area: str, answer: DeskAnswer) -> None:
        presence, clock = self.areas[area], self._board.clock
        self._mind_the_connection()
        presence.revision = answer.revision
        if answer.heard != presence.heard:
            self._board.latency.heard(area, presence.heard, answer.heard)
            presence.heard, presence.shunned_until = answer.heard, 0.0
            self._board.bell.ring()
        if clock.kind is ClockKind.REPORTS and answer.now > clock.now:
            clock.reach(answer.now)
            self._board.bell.ring()

    def _note(self, area: str, state: AreaState.ValueType, reason: str) -> None:
        presence = self.areas[area]
        if state != presence.state:
            if state == SILENT:
                log.warning("an area is silent", area=area, reason=reason)
            elif state == ANSWERING:
                log.info("an area answers", area=area)
            self._board.bell.ring()
        presence.state, presence.reason = state, reason
