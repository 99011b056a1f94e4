"""A live desk's side of NATS: it reads its log, answers the leader, and tells it of news."""

import asyncio
from contextlib import suppress

from nats.aio.client import Client
from nats.errors import Error as NatsError

from railstitch.area.desk.desk import Desk
from railstitch.area.live.endpoint import LiveEndpoint
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.live import subjects
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.live.pages import page_size
from railstitch.runtime.live.protocol import (
    CLOCKS,
    EDITION,
    HEARTBEAT_SECONDS,
    term_of,
    without_stamp,
)
from railstitch.runtime.live.refusals import refusal_for
from railstitch.runtime.live.tending import tend
from railstitch.runtime.live.waiting import alongside
from railstitch.runtime.live.writes import write_from_wire
from railstitch.runtime.logs import log
from railstitch.runtime.responder import answering
from railstitch.runtime.store import StoreError, open_area_log
from railstitch.v1.roll_call_pb2 import DeskAnswer, DeskQuestion, DeskRefusal
from railstitch.v1.stored_pb2 import StoredSnapshot

_LEADER_SECONDS = 3 * HEARTBEAT_SECONDS
"""At the start, writes wait so long for the latest plan. Then the snapshot's has to do."""


class Link:
    def __init__(self, desk: Desk, connection: Client, corridor: str) -> None:
        self._desk, self._connection, self._corridor = desk, connection, corridor
        self._endpoint = LiveEndpoint(desk.live)

    async def run(self) -> None:
        """Until its log is read the area is silent, as it could only plan without its events."""
        desk, connection = self._desk, self._connection
        place = self._corridor, desk.area.id
        snapshot = await self._load()
        async with (
            answering(connection, subjects.live_subject(*place), self._plan, self._is_quick),
            answering(connection, subjects.desk_subject(*place), self._answer),
            alongside(tend(desk.ledger), self._nudge(subjects.nudge_subject(*place))),
        ):
            is_handed = await desk.bell.until(lambda: desk.revision, _LEADER_SECONDS)
            if not is_handed and snapshot.HasField("handout"):
                desk.adopt(snapshot.handout)
            desk.is_loaded = True
            desk.bell.ring()
            log.info("taking changes", heard=desk.ledger.heard, revision=desk.revision)
            await asyncio.Future()

    async def _load(self) -> StoredSnapshot:
        desk = self._desk
        stored = await open_area_log(self._connection, self._corridor, desk.area.id)
        while True:
            try:
                snapshot = await desk.ledger.load(stored)
            except StoreError as error:
                log.warning("waiting for the store", reason=str(error))
                await asyncio.sleep(HEARTBEAT_SECONDS)
            else:
                desk.live.heard = desk.ledger.heard
                return snapshot

    async def _nudge(self, subject: str) -> None:
        """A nudge that is lost only leaves the news to the next heartbeat."""
        desk, told = self._desk, None

        def news() -> tuple[int, int]:
            return desk.ledger.heard, desk.clock.now if desk.clock.kind is ClockKind.REPORTS else 0

        def has_news() -> bool:
            return news() != told

        while await desk.bell.until(has_news):
            told = news()
            with suppress(NatsError):
                await self._connection.publish(subject)

    def _is_quick(self, request: bytes) -> bool:
        return self._endpoint.is_quick(without_stamp(request))

    async def _plan(self, request: bytes) -> bytes:
        if (term := term_of(request)) < self._desk.term:
            raise ServiceError(f"term {term} is over: it follows term {self._desk.term}")
        return await self._endpoint.answer(without_stamp(request))

    async def _answer(self, request: bytes) -> bytes:
        desk, question = self._desk, DeskQuestion.FromString(request)
        if mismatch := self._mismatch(question):
            return DeskAnswer(mismatch=mismatch).SerializeToString()
        if question.term < desk.term:
            return DeskAnswer(term=desk.term).SerializeToString()
        desk.follow(question.term, question.leader, question.now)
        if question.HasField("handout"):
            desk.adopt(question.handout)
        answer = await self._run_errand(question)
        answer.term, answer.now = question.term, desk.clock.now
        answer.heard, answer.revision = desk.ledger.heard, desk.revision
        return answer.SerializeToString()

    def _mismatch(self, question: DeskQuestion) -> str:
        kind = self._desk.clock.kind
        if question.edition != EDITION:
            return "runs another release of Railstitch than the orchestrator. Upgrade both."
        if question.clock != CLOCKS.to_wire(kind):
            return f"runs with --clock {kind}, unlike the orchestrator. Give both the same."
        return ""

    async def _run_errand(self, question: DeskQuestion) -> DeskAnswer:
        try:
            if question.HasField("submit"):
                write = write_from_wire(question.submit, question.submit.who)
                return DeskAnswer(receipt=await self._desk.submit(write))
            if question.HasField("list"):
                asked = question.list
                page = await self._desk.ledger.page(
                    asked.after_sequence, page_size(asked.limit), in_force=asked.in_force
                )
                return DeskAnswer(events=page)
        except Exception as error:
            if (refusal := refusal_for(error)) is None:
                raise
            return DeskAnswer(refusal=DeskRefusal(code=refusal.code.name, reason=str(refusal)))
        return DeskAnswer()
