"""A piece: a problem whose trains come from, and go on to, other problems."""

from collections.abc import Mapping
from dataclasses import dataclass

from railstitch.engine.problem import Problem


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
