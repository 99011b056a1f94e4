"""A window of time cut out of a schedule, as a problem small enough to solve exactly."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from railstitch.engine.problem import Cost, Link, Operation, Problem, Schedule, Start, Train
from railstitch.engine.pruning import on_a_path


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
    _originals: Sequence[Sequence[int]]

    def splice(self, schedule: Schedule) -> Schedule:
        return tuple(
            tuple(start._replace(operation=originals[start.operation]) for start in path)
            for originals, path in zip(self._originals, schedule, strict=True)
        )


def window_of(problem: Problem, schedule: Schedule, begin: int, end: int) -> Window:
    trains, numbers = [], []
    for train, path in zip(problem.trains, schedule, strict=True):
        operations = _open_between(train, path, begin, end)
        number = {old: new for new, old in enumerate(operations)}
        numbers.append(number)
        trains.append(
            Train(train.name, tuple(_renumbered(each, number) for each in operations.values()))
        )
    links = tuple(
        Link(a, numbers[a][first], b, numbers[b][second], lag)
        for a, first, b, second, lag in problem.links
        if first in numbers[a] and second in numbers[b]
    )
    present = tuple(
        tuple(start._replace(operation=number[start.operation]) for start in path)
        for number, path in zip(numbers, schedule, strict=True)
    )
    part = replace(problem, trains=tuple(trains), links=links)
    return Window(part, present, schedule, [list(number) for number in numbers])


def _renumbered(operation: Operation, number: dict[int, int]) -> Operation:
    return operation._replace(
        successors=tuple(number[each] for each in operation.successors if each in number)
    )


def _open_between(
    train: Train, path: Sequence[Start], begin: int, end: int
) -> dict[int, Operation]:
    """The operations that the train may use, in order, by their numbers in the whole problem."""
    times = [start.time for start in path]
    first, last = bisect_right(times, begin), bisect_right(times, end)
    operations = {}
    for start, following in zip(path, (*path[1:], None), strict=True):
        onward = () if following is None else (following.operation,)
        own = train.operations[start.operation]
        operations[start.operation] = own._replace(
            successors=onward, earliest=start.time, latest=start.time
        )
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
    return sum(
        cost.rate
        for start in starts
        for cost in train.operations[start.operation].costs
        if start.time > cost.threshold
    )
