"""The orchestrator's end of the coordination protocol: its one way to reach an area."""

from collections.abc import Awaitable, Callable, Iterable, Mapping

from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Schedule
from railstitch.model.answers import Blockage, Precedence, Proofs, Share, Shelved, Stance
from railstitch.model.outline import LegTerms, Outline
from railstitch.v1 import coordination_pb2 as wire
from railstitch.wire import coordination
from railstitch.wire.pieces import piece_from_wire, schedule_to_wire

Send = Callable[[str, bytes], Awaitable[bytes]]
"""Takes an area's id and a question, and gives that area's answer."""


class Link:
    """`area.endpoint` answers each of these."""

    def __init__(self, area: str, send: Send, run: int) -> None:
        self.area, self._send, self._run = area, send, run

    async def ask(self, question: wire.Question) -> wire.Answer:
        question.edition, question.run = coordination.EDITION, self._run
        return wire.Answer.FromString(await self._send(self.area, question.SerializeToString()))

    async def describe(self) -> Outline:
        answer = await self.ask(wire.Question(describe=wire.Nothing()))
        return coordination.outline_from_wire(answer.outline)

    async def open(self, terms: Iterable[LegTerms], seed: int, trials: int) -> None:
        on_wire = map(coordination.terms_to_wire, terms)
        await self.ask(wire.Question(open=wire.Opening(terms=on_wire, seed=seed, trials=trials)))

    async def plan_alone(self, seconds: float) -> Stance:
        answer = await self.ask(wire.Question(plan_alone=seconds))
        return coordination.stance_from_wire(answer.stance)

    async def propose(self, floors: Mapping[int, int], withdrawn: Iterable[int]) -> Stance:
        proposal = wire.Proposal(floors=floors, withdrawn=withdrawn)
        answer = await self.ask(wire.Question(propose=proposal))
        return coordination.stance_from_wire(answer.stance)

    async def set_out(self) -> bool:
        return (await self.ask(wire.Question(set_out=wire.Nothing()))).fits

    async def obey(self, request: bytes) -> tuple[bytes, float]:
        """The reply's words, and the seconds that the area spent on them."""
        answer = await self.ask(wire.Question(obey=request))
        return answer.words, answer.busy

    async def blockage(self, leg: int) -> Blockage:
        answer = await self.ask(wire.Question(explain=leg))
        return coordination.blockage_from_wire(answer.blockage)

    async def prove(self, suspects: Iterable[Precedence], seconds: float) -> Proofs:
        precedences = coordination.precedences_to_wire(suspects)
        question = wire.Question(prove=wire.Suspicions(precedences=precedences, seconds=seconds))
        return coordination.proofs_from_wire((await self.ask(question)).proofs)

    async def name_places(self) -> Mapping[str, str]:
        return dict((await self.ask(wire.Question(name_places=wire.Nothing()))).places.names)

    async def disclose(self) -> Piece:
        return piece_from_wire((await self.ask(wire.Question(disclose=wire.Nothing()))).piece)

    async def finish(self, schedule: Schedule | None = None) -> Share:
        question = wire.Question(finish=wire.Nothing())
        if schedule is not None:
            question = wire.Question(adopt=schedule_to_wire(schedule))
        return coordination.share_from_wire((await self.ask(question)).share)

    async def shelve_classic(self) -> Shelved:
        return await self._shelve(wire.Question(shelve_classic=wire.Nothing()))

    async def shelve_master(self) -> Shelved:
        return await self._shelve(wire.Question(shelve_master=wire.Nothing()))

    async def _shelve(self, question: wire.Question) -> Shelved:
        shelved = (await self.ask(question)).shelved
        return Shelved(shelved.number, shelved.cost)

    async def take(self, shelved: Shelved) -> Share:
        answer = await self.ask(wire.Question(take_share=shelved.number))
        return coordination.share_from_wire(answer.share)
