"""One train's path and times, in terms of its course's layers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from railstitch.engine.exact.course import Course
from railstitch.engine.exact.occupations import Occupation
from railstitch.engine.exact.ramps import least_start_cost
from railstitch.engine.problem import Schedule, Start

Instant = tuple[float, ...]
"""A second, and then a place within it."""


class Stay(NamedTuple):
    begin: Instant
    end: Instant
    occupation: Occupation


@dataclass(frozen=True, eq=False)
class Run:
    path: tuple[int, ...]
    times: Sequence[int]
    """By layer, like the orders."""
    orders: Sequence[int]
    tracks: Mapping[int, int] = field(default_factory=dict)
    """The track that it prefers, for an operation with twins."""
    _stays: list[Stay] = field(default_factory=list, init=False, repr=False)

    def stays(self, occupations: Sequence[Occupation]) -> list[Stay]:
        """Those of its train's occupations that are on its path, in time. Worked out once."""
        if not self._stays:
            used = set(self.path)
            on_path = (each for each in occupations if not used.isdisjoint(each.operations))
            self._stays.extend(Stay(self.begin(each), self.end(each), each) for each in on_path)
        return self._stays

    def instant(self, train: int, layer: int) -> Instant:
        return self.times[layer], self.orders[layer], train, layer

    def begin(self, occupation: Occupation) -> Instant:
        layer, offset, ordered = occupation.begin
        if ordered:
            return self.instant(occupation.train, layer)
        return self.times[layer] + offset, math.inf

    def end(self, occupation: Occupation) -> Instant:
        if occupation.end is None:
            return (math.inf,)
        layer, offset, ordered = occupation.end
        if ordered:
            return self.instant(occupation.train, layer)
        return self.times[layer] + offset, -math.inf


Runs = dict[int, Run]
"""By train."""


def run_of(course: Course, starts: Sequence[Start]) -> Run:
    path: list[int] = []
    times: list[int] = []
    orders: list[int] = []
    tracks = {}
    for start in starts:
        at = course.stand_in.get(start.operation, start.operation)
        path.append(at)
        layers = course.layer[at] + 1 - len(times)
        times += [start.time] * layers
        orders += [start.order] * layers
        for track, twin in course.twins.get(at, {}).items():
            if twin == start.operation:
                tracks[at] = track
    return Run(tuple(path), times, orders, tracks)


def schedule_of(
    courses: Sequence[Course], runs: Runs, tracks: Mapping[Occupation, int]
) -> Schedule:
    """Orders count from 0 in each second."""
    chosen = {
        (each.train, at): courses[each.train].twins[at][track]
        for each, track in tracks.items()
        for at in each.operations
    }
    events = sorted(
        (run.instant(train, courses[train].layer[at]), train, at)
        for train, run in runs.items()
        for at in run.path
    )
    paths: list[list[Start]] = [[] for _ in courses]
    second, order = None, 0
    for instant, train, at in events:
        order = order + 1 if instant[0] == second else 0
        second = int(instant[0])
        paths[train].append(Start(chosen.get((train, at), at), second, order))
    return tuple(map(tuple, paths))


def run_cost(course: Course, run: Run) -> int:
    total = 0
    for at in run.path:
        operation, time = course.operations[at], run.times[course.layer[at]]
        total += operation.charge + sum(cost.at(time) for cost in operation.costs)
    for at, following in pairwise(run.path):
        start, end = run.times[course.layer[at]], run.times[course.layer[following]]
        total += course.operations[at].wait_cost(start, end)
    return total


def free_run(course: Course) -> tuple[int, Run | None]:
    """A bound on the train's cost, and a run with no needless wait that costs just that, if any.

    The bound prices each operation at its cheapest start, and leaves out waits and links.
    """
    best: dict[int, tuple[int, int, int | None]] = {}
    for at, operation in course.operations.items():
        own = operation.charge + (least_start_cost(operation) if operation.costs else 0)
        ways = (
            (best[each][0] + own, best[each][1] + course.operations[each].duration, each)
            for each in course.predecessors[at]
        )
        cost, ready, previous = min(ways, default=(own, operation.earliest, None))
        best[at] = cost, max(ready, operation.earliest), previous
    last = min(course.layers[-1], key=lambda at: best[at][:2])
    starts = [Start(last, best[last][1])]
    while (previous := best[starts[-1].operation][2]) is not None:
        starts.append(Start(previous, best[previous][1]))
    run = run_of(course, starts[::-1])
    in_time = all(
        (latest := course.operations[each.operation].latest) is None or each.time <= latest
        for each in starts
    )
    bound = best[last][0]
    return bound, run if in_time and run_cost(course, run) == bound else None
