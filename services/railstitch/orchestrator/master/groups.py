"""A bound from groups of trains, for a master that is too large to solve whole.

A clause is about its own legs alone. Without those that span two groups, each group can be solved
by itself, and the bounds add up.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.watch import OutOfTimeError
from railstitch.model.clauses import Sketch
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.master.program import Heard, Program

Trains = frozenset[int]

_FIRST_SIZE = 3


def bound_by_groups(
    journeys: Journeys, sketches: Sequence[Sketch], heard: Sequence[Heard], sat: Sat
) -> int:
    """Groups grow by one train at a time, for as long as there is time."""
    about = [
        frozenset(journeys.place_of[area, leg][0] for leg in clause.legs) for area, clause in heard
    ]
    ties = [trains for trains, _ in Counter(about).most_common()]
    bounds: dict[Trains, int] = {}
    best = 0
    with suppress(OutOfTimeError):
        for size in range(_FIRST_SIZE, len(journeys.all)):
            groups = _groups(len(journeys.all), ties, size)
            for group in groups:
                if group not in bounds:
                    program = Program(journeys, sketches)
                    for each, trains in zip(heard, about, strict=True):
                        if trains <= group:
                            program.add(*each)
                    program.minimise(below=None)
                    bounds[group] = sat.minimise(program.model, lambda _: False).bound
                best = max(best, sum(bounds.get(each, 0) for each in groups))
    return best


def _groups(count: int, ties: Sequence[Trains], size: int) -> list[Trains]:
    """The strongest ties come first, and are kept if they make no group larger than `size`."""
    group_of = [frozenset({train}) for train in range(count)]
    for trains in ties:
        merged = trains.union(*(group_of[train] for train in trains))
        if len(merged) <= size:
            for train in merged:
                group_of[train] = merged
    return list(dict.fromkeys(group_of))
