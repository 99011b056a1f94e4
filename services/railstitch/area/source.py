"""Where an area's engine problem comes from, and what its schedules are turned back into."""

from collections.abc import Sequence
from typing import Protocol

from railstitch.engine.pieces import Piece
from railstitch.engine.problem import Schedule
from railstitch.model.outline import LegTerms, Outline
from railstitch.model.plan import Plan


class Source(Protocol):
    """One area's own data: a railway folder, or a part of a DISPLIB problem."""

    def outline(self) -> Outline: ...

    def own_terms(self) -> Sequence[LegTerms]:
        """The terms on which the desk plans when it hears from nobody."""

    def piece(self, terms: Sequence[LegTerms]) -> Piece: ...

    def plan(self, terms: Sequence[LegTerms], schedule: Schedule) -> Plan:
        """A schedule of `piece(terms)` in the input's own words, without crossings.

        Raises UnsafePlanError if it fails the area's share of the independent check.
        """
