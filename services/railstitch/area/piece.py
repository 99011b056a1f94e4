"""An area's share of a corridor, as an engine problem with gates to its neighbours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from railstitch.engine.problem import Problem, Schedule
from railstitch.model.outline import LegTerms, Outline
from railstitch.model.plan import Plan


@dataclass(frozen=True)
class Gates:
    """The boundary track of each entry and each exit operation of a leg, by operation.

    A gate operation starts at the moment of the crossing, on both sides. An exit operation takes
    no time, and its claims, for the tail, count from its start. Where a journey starts or ends
    the mapping is empty.
    """

    entries: Mapping[int, str]
    exits: Mapping[int, str]


@dataclass(frozen=True)
class Piece:
    """The problem's trains and the gates are in the order of the outline's legs.

    An entry over a boundary is not held to the desk's projection.
    """

    problem: Problem
    gates: tuple[Gates, ...]


class UnsafePlanError(RuntimeError):
    """A plan failed the independent check, so it is not given out."""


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
