"""A window of time cut out of a schedule, as a problem small enough to solve exactly."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from railstitch.engine.problem import Cost, Link, Operation, Problem, Schedule, Start, Train
from railstitch.engine.pruning import on_a_path, renumbered

_LEAST_MARGIN = 900


@dataclass(frozen=True)
class Window:
    """Inside it every choice is open. Outside, trains keep their paths and times.

    A train may come out of the window sooner than it does now, and is credited for that at the
    rate that it is paying for lateness further on. So a cheaper schedule of the window is a
    proposal: only retiming the whole tells what it gains.
    """

    problem: Problem
    present: Schedule
    _whole: Schedule
    _parts: Mapping[int, "_Part"]

    def splice(self, schedule: Schedule) -> Schedule:
        """The whole schedule, with this one of the window in it."""
        paths = list(self._whole)
        for (train, part), path in zip(self._parts.items(), schedule, strict=True):
            originals = list(part.numbers)
            inside = (start._replace(operation=originals[start.operation]) for start in path)
            paths[train] = (*paths[train][: part.first], *inside, *paths[train][part.end :])
        return tuple(paths)


class _Part(NamedTuple):
    """The stretch of one train's path that is in the window, or near enough to be in the way."""

    first: int
    end: int
    numbers: dict[int, int]
    train: Train


def window_of(problem: Problem, schedule: Schedule, begin: int, end: int) -> Window:
    """What is further off than the window is long is left out."""
    margin = max(end - begin, _LEAST_MARGIN)
    parts = {}
    for index, (train, path) in enumerate(zip(problem.trains, schedule, strict=True)):
        times = [start.time for start in path]
        if times[0] <= end + margin and times[-1] >= begin - margin:
            first = max(0, bisect_right(times, begin - margin) - 1)
            last = min(len(path), bisect_right(times, end + margin) + 2)
            operations = _open_between(train, path, slice(first, last), begin, end)
            numbers = {old: new for new, old in enumerate(operations)}
            successors = {old: each.successors for old, each in operations.items()}
            kept = renumbered(operations, successors, numbers)
            parts[index] = _Part(first, last, numbers, Train(train.name, kept))
    place = {train: index for index, train in enumerate(parts)}
    links = tuple(
        Link(place[a], parts[a].numbers[first], place[b], parts[b].numbers[second], lag)
        for a, first, b, second, lag in problem.links
        if a in parts and b in parts and first in parts[a].numbers and second in parts[b].numbers
    )
    present = tuple(
        tuple(
            start._replace(operation=part.numbers[start.operation])
            for start in schedule[train][part.first : part.end]
        )
        for train, part in parts.items()
    )
    trains = tuple(part.train for part in parts.values())
    return Window(replace(problem, trains=trains, links=links), present, schedule, parts)


def _open_between(
    train: Train, path: Sequence[Start], near: slice, begin: int, end: int
) -> dict[int, Operation]:
    """The operations that the train may use, in order, by their numbers in the whole problem."""
    times = [start.time for start in path]
    first, last = bisect_right(times, begin), bisect_right(times, end)
    operations = {}
    for start, following in zip(path[near], (*path[near][1:], None), strict=True):
        onward = () if following is None else (following.operation,)
        own = train.operations[start.operation]
        operations[start.operation] = own._replace(
            successors=onward, earliest=start.time, latest=start.time
        )
    if near.stop < len(path):  # Its last operation here is not one that never ends.
        cut_off = path[near][-1].operation
        operations[cut_off] = operations[cut_off]._replace(claims=())
    if first == last:
        return operations
    sources = [path[first - 1].operation] if first else train.entries()
    targets = [path[last].operation] if last < len(path) else train.exits()
    between = on_a_path([each.successors for each in train.operations], sources, targets)
    for index in between:
        own = train.operations[index]
        if first and index == sources[0]:
            operations[index] = operations[index]._replace(successors=own.successors)
        elif last < len(path) and index == targets[0]:
            credit = Cost(begin, _rate_paid(train, path[last + 1 :]))
            operations[index] = operations[index]._replace(
                earliest=own.earliest, costs=(*own.costs, credit)
            )
        else:
            operations[index] = own._replace(
                earliest=max(own.earliest, min(begin, path[first].time))
            )
    return dict(sorted(operations.items()))


def _rate_paid(train: Train, starts: Sequence[Start]) -> int:
    rates = (
        cost.rate
        for start in starts
        for cost in train.operations[start.operation].costs
        if start.time > cost.threshold
    )
    return max(0, sum(rates))
