"""The orchestrator's end of classic.proto."""

from collections.abc import Iterable

from railstitch.engine.clock import Clock
from railstitch.model.classic import GRACE_SECONDS, Ask, Reply
from railstitch.orchestrator.link import Link
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.v1 import classic_pb2 as wire
from railstitch.v1.coordination_pb2 import Question
from railstitch.wire.classic import ask_to_wire, reply_from_wire

_SHARE_OF_TIME = 0.1
"""Of what is left, for one question."""
_FIRST_SHARE_OF_TIME = 0.5
"""Without a first plan from every territory there is nothing to stitch."""
_LEAST_SECONDS = 0.2


class PlannerFailedError(AreaUnreachableError):
    """A desk's own planner is absent, silent or wrong. Its service still answers."""


class ClassicLink:
    """`area.classic.endpoint` answers each of these."""

    def __init__(self, link: Link, clock: Clock) -> None:
        self._link, self._clock = link, clock
        self._share = _FIRST_SHARE_OF_TIME

    async def plan(self, asks: Iterable[Ask]) -> Reply:
        on_wire = wire.ClassicAsks(asks=map(ask_to_wire, asks))
        return reply_from_wire(await self._ask(wire.ClassicQuestion(plan=on_wire)))

    async def prepare(self) -> int:
        """Gives the terminal's separation."""
        return (await self._ask(wire.ClassicQuestion(prepare=True))).separation

    async def route(self, ask: Ask, lingering: int | None = None) -> Reply:
        routing = wire.ClassicRouting(ask=ask_to_wire(ask), lingering=lingering)
        return reply_from_wire(await self._ask(wire.ClassicQuestion(route=routing)))

    async def withdraw(self, legs: Iterable[int]) -> None:
        await self._ask(wire.ClassicQuestion(withdraw=wire.ClassicLegs(legs=legs)))

    async def _ask(self, question: wire.ClassicQuestion) -> wire.ClassicAnswer:
        question.seconds = max(_LEAST_SECONDS, self._share * self._clock.left)
        self._share = _SHARE_OF_TIME
        question.patience = self._clock.left + GRACE_SECONDS
        answer = (await self._link.ask(Question(classic=question))).classic
        if answer.failure:
            raise PlannerFailedError(self._link.area, answer.failure)
        return answer
