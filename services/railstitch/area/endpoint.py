"""An area's end of the coordination protocol: a question's bytes in, the answer's bytes out."""

import asyncio
import logging
import time
from collections.abc import Sequence

import numpy as np
from google.protobuf.message import DecodeError

from railstitch.area.account.endpoint import AccountEndpoint
from railstitch.area.classic.endpoint import ClassicEndpoint
from railstitch.area.master.endpoint import MasterEndpoint
from railstitch.area.negotiator import Negotiator
from railstitch.area.source import Source
from railstitch.model.answers import Share, veiled_place
from railstitch.model.outline import LegTerms
from railstitch.model.run_number import join_run
from railstitch.v1 import coordination_pb2 as wire
from railstitch.wire import coordination
from railstitch.wire.pieces import piece_to_wire, schedule_from_wire

MOST_TRIALS = 1024

_QUICK = frozenset({"obey", "explain"})

_log = logging.getLogger(__name__)


class ProtocolError(RuntimeError):
    """The orchestrator's question does not fit this area's release, or its run."""


class _OpenRun:
    """The area's parts in one run."""

    def __init__(self, source: Source, number: int, opening: wire.Opening) -> None:
        terms: Sequence[LegTerms] = [coordination.terms_from_wire(each) for each in opening.terms]
        self.number = number
        self.negotiator = Negotiator(source, terms, opening.seed, min(opening.trials, MOST_TRIALS))
        self.stop = self.negotiator.stop
        self.classic = ClassicEndpoint(source, terms, opening.seed, self.stop)
        self.master = MasterEndpoint(self.negotiator, opening.seed)
        self.account = AccountEndpoint(source, terms)
        self._places: dict[str, str] = {}
        self._shelf: list[Share] = []

    def answer(self, question: wire.Question) -> wire.Answer:
        if question.HasField("obey"):
            request = np.frombuffer(question.obey, "<i8").astype(np.int64)
            started = time.perf_counter()
            words = self.negotiator.obey(request).astype("<i8", copy=False).tobytes()
            return wire.Answer(words=words, busy=time.perf_counter() - started)
        answer = self._answer(question)
        cuts = answer.stance.cut, answer.blockage.cut, answer.proofs.no_plan, answer.classic.cut
        for cut in cuts:
            if cut.place:  # The layout stays here until planning is over.
                cut.place = self._places.setdefault(cut.place, veiled_place(len(self._places)))
                cut.ClearField("text")
        return answer

    def _answer(self, question: wire.Question) -> wire.Answer:
        match question.WhichOneof("what"):
            case "name_places":
                names = {veiled: place for place, veiled in self._places.items()}
                return wire.Answer(places=wire.Places(names=names))
            case "classic":
                return wire.Answer(classic=self.classic.answer(question.classic))
            case "master":
                return wire.Answer(master=self.master.answer(question.master))
            case "account":
                alone = self.negotiator.own_schedule or self.classic.own_schedule
                account = self.account.answer(question.account)
                return wire.Answer(account=account, own_plan=self.account.own_plan(alone))
            case "shelve_classic":
                return self._shelve(self.classic.share())
            case "shelve_master":
                return self._shelve(self.master.share())
            case "take_share":
                share = self._shelf[question.take_share]
                return wire.Answer(share=coordination.share_to_wire(share))
        return _ask(self.negotiator, question)

    def _shelve(self, share: Share) -> wire.Answer:
        self._shelf.append(share)
        return wire.Answer(shelved=wire.Shelved(number=len(self._shelf) - 1, cost=share.cost))


class Endpoint:
    """Takes part in one run at a time: opening a run ends the one before."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._open: _OpenRun | None = None
        self._busy = asyncio.Lock()

    def is_quick(self, request: bytes) -> bool:
        """Whether `answer` would be done with it at once, without waiting for anything."""
        try:
            what = wire.Question.FromString(request).WhichOneof("what")
        except DecodeError:
            return False
        return what in _QUICK and not self._busy.locked()

    async def answer(self, request: bytes) -> bytes:
        question = wire.Question.FromString(request)
        join_run(question.run)
        async with self._busy:
            # Most questions take less time than a change of thread would.
            if question.WhichOneof("what") in _QUICK:
                answer = self._answer(question)
            else:
                answer = await self._answer_in_thread(question)
        return answer.SerializeToString()

    async def _answer_in_thread(self, question: wire.Question) -> wire.Answer:
        """A question that is cancelled ends its run, and the next waits until its work is over."""
        working = asyncio.ensure_future(asyncio.to_thread(self._answer, question))
        try:
            return await asyncio.shield(working)
        except asyncio.CancelledError:
            if self._open is not None:
                self._open.stop.set()
            await asyncio.gather(working, return_exceptions=True)
            raise

    def _answer(self, question: wire.Question) -> wire.Answer:
        if question.edition != coordination.EDITION:
            raise ProtocolError("it runs another release of Railstitch than the orchestrator")
        return self._step(question)

    def _step(self, question: wire.Question) -> wire.Answer:
        if question.HasField("describe"):
            return wire.Answer(outline=coordination.outline_to_wire(self._source.outline()))
        if question.HasField("open"):
            self._open = _OpenRun(self._source, question.run, question.open)
            _log.info("run joined")
            return wire.Answer()
        if self._open is None or self._open.number != question.run:
            raise ProtocolError("it was restarted, or has been asked to join another run")
        answer = self._open.answer(question)
        if answer.HasField("share"):
            _log.info("share handed in")
        return answer


def _ask(area: Negotiator, question: wire.Question) -> wire.Answer:
    match question.WhichOneof("what"):
        case "explain":
            blockage = area.blockage(question.explain)
            return wire.Answer(blockage=coordination.blockage_to_wire(blockage))
        case "plan_alone":
            stance = area.plan_alone(question.plan_alone)
            return wire.Answer(stance=coordination.stance_to_wire(stance))
        case "propose":
            floors = dict(sorted(question.propose.floors.items()))
            stance = area.propose(floors, question.propose.withdrawn)
            return wire.Answer(stance=coordination.stance_to_wire(stance))
        case "set_out":
            return wire.Answer(fits=area.set_out())
        case "prove":
            suspects = coordination.precedences_from_wire(question.prove.precedences)
            proofs = area.prove(suspects, question.prove.seconds)
            return wire.Answer(proofs=coordination.proofs_to_wire(proofs))
        case "disclose":
            return wire.Answer(piece=piece_to_wire(area.piece))
        case "finish":
            return wire.Answer(share=coordination.share_to_wire(area.finish(None)))
        case "adopt":
            share = area.finish(schedule_from_wire(question.adopt))
            return wire.Answer(share=coordination.share_to_wire(share))
    raise ProtocolError("it was asked nothing")
