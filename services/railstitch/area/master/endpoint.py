"""An area's end of master.proto."""

import threading
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from railstitch.area.master.points import Points
from railstitch.area.source import Source
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.engine.pieces import Piece
from railstitch.engine.problem import cost_of
from railstitch.model.answers import GateTime, Share
from railstitch.model.outline import LegTerms
from railstitch.v1 import master_pb2 as wire
from railstitch.wire.coordination import share_to_wire
from railstitch.wire.master import clause_to_wire, offer_from_wire, sketch_to_wire

if TYPE_CHECKING:
    from railstitch.area.master.reviewing import Reviewer


class MasterEndpoint:
    """Lasts for one run. `stop` is set when its work is to be cut short."""

    def __init__(
        self, source: Source, terms: Sequence[LegTerms], seed: int, stop: threading.Event
    ) -> None:
        self._source, self._terms, self._seed, self._stop = source, terms, seed, stop
        self._watch = Watch(0, stop)

    def answer(self, question: wire.MasterQuestion) -> wire.MasterAnswer:
        self._watch = Watch(question.seconds, self._stop)
        try:
            match question.WhichOneof("what"):
                case "sketch":
                    return wire.MasterAnswer(sketch=sketch_to_wire(self._reviewer.sketch()))
                case "review":
                    review = self._reviewer.review(offer_from_wire(question.review), self._watch)
                    clauses = map(clause_to_wire, review.clauses)
                    return wire.MasterAnswer(clauses=clauses, is_kept=review.is_kept)
                case "hand_over":
                    return wire.MasterAnswer(share=share_to_wire(self._share()).SerializeToString())
        except OutOfTimeError:
            return wire.MasterAnswer()
        raise ValueError("the master asked nothing")

    @cached_property
    def _piece(self) -> Piece:
        return self._source.piece(self._terms)

    @cached_property
    def _points(self) -> Points:
        return Points(self._piece, lambda: self._watch.check())

    @cached_property
    def _reviewer(self) -> "Reviewer":
        from railstitch.area.master.reviewing import Reviewer  # OR-Tools is slow to import

        return Reviewer(self._points, self._seed)

    def _share(self) -> Share:
        schedule = self._reviewer.kept
        if schedule is None:
            raise ValueError("the master asked for the plan of an offer that was not kept")
        gates = []
        for gate, tracks in self._points.tracks.items():
            leg, is_exit = divmod(gate, 2)
            start = schedule[leg][-1 if is_exit else 0]
            gates.append(GateTime(gate, tracks[start.operation], start.time))
        plan = self._source.plan(self._terms, schedule)
        return Share(plan, cost_of(self._piece.problem, schedule), tuple(gates))
