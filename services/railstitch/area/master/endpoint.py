"""An area's end of master.proto."""

from functools import cached_property
from typing import TYPE_CHECKING

from railstitch.area.master.points import Points
from railstitch.area.negotiator import Negotiator
from railstitch.engine.exact.watch import OutOfTimeError, Watch
from railstitch.model.answers import Share
from railstitch.v1 import master_pb2 as wire
from railstitch.wire.master import clause_to_wire, offer_from_wire, sketch_to_wire

if TYPE_CHECKING:
    from railstitch.area.master.reviewing import Reviewer


class MasterEndpoint:
    """Lasts for one run."""

    def __init__(self, negotiator: Negotiator, seed: int) -> None:
        self._negotiator, self._seed = negotiator, seed
        self._watch = Watch(0, negotiator.stop)

    def answer(self, question: wire.MasterQuestion) -> wire.MasterAnswer:
        self._watch = Watch(question.seconds, self._negotiator.stop)
        try:
            match question.WhichOneof("what"):
                case "sketch":
                    return wire.MasterAnswer(sketch=sketch_to_wire(self._reviewer.sketch()))
                case "review":
                    review = self._reviewer.review(offer_from_wire(question.review), self._watch)
                    clauses = map(clause_to_wire, review.clauses)
                    return wire.MasterAnswer(clauses=clauses, is_kept=review.is_kept)
        except OutOfTimeError:
            return wire.MasterAnswer()
        raise ValueError("the master asked nothing")

    @cached_property
    def _points(self) -> Points:
        return Points(self._negotiator.piece, lambda: self._watch.check())

    @cached_property
    def _reviewer(self) -> "Reviewer":
        from railstitch.area.master.reviewing import Reviewer  # OR-Tools is slow to import

        return Reviewer(self._points, self._seed)

    def share(self) -> Share:
        """The plan for the offer that was last kept, checked."""
        schedule = self._reviewer.kept
        if schedule is None:
            raise ValueError("the master asked for the plan of an offer that was not kept")
        return self._negotiator.finish(schedule)
