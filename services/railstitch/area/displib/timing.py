"""How a DISPLIB train would run with nothing in its way."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from railstitch.model.displib import DelayTerm, DisplibOperation

Operations = Sequence[DisplibOperation]


def earliest_starts(operations: Operations, entry: int | None = None) -> list[int]:
    """Each operation's earliest start, for a train that enters no sooner than `entry`."""
    reached: dict[int, int] = {}
    starts = []
    for index, operation in enumerate(operations):
        ready = reached.get(index, entry)
        starts.append(operation.start_lb if ready is None else max(ready, operation.start_lb))
        end = starts[index] + operation.min_duration
        for successor in operation.successors:
            reached[successor] = min(end, reached.get(successor, end))
    return starts


def earliest_exit(operations: Operations, entry: int | None = None) -> int:
    starts = earliest_starts(operations, entry)
    return min(start for start, each in zip(starts, operations, strict=True) if not each.successors)


def least_time(operations: Operations, entries: Iterable[int]) -> int:
    """From an entry's start to an exit's, whatever the start windows."""
    to_exit = [0] * len(operations)
    for index in reversed(range(len(operations))):
        if successors := operations[index].successors:
            to_exit[index] = operations[index].min_duration + min(to_exit[s] for s in successors)
    return min(to_exit[entry] for entry in entries)


def deadline_and_rate(
    operations: Operations, entries: Iterable[int], terms: Iterable[DelayTerm]
) -> tuple[int | None, int]:
    """The latest entry at which the terms charge no more than they must, and their rate after it.

    The deadline is None if some path is charged the same however late the train comes.
    """
    earliest = earliest_starts(operations)
    terms_on = defaultdict(list)
    for term in terms:
        terms_on[term.operation].append(term)
    latest = [math.inf] * len(operations)
    rates = [0] * len(operations)
    for index in reversed(range(len(operations))):
        if successors := operations[index].successors:
            easiest = max(successors, key=latest.__getitem__)
            latest[index] = latest[easiest] - operations[index].min_duration
            rates[index] = rates[easiest]
        for term in terms_on.get(index, ()):
            latest[index] = min(latest[index], _free_until(term, earliest[index]))
            rates[index] += term.coeff
    entry = max(entries, key=latest.__getitem__)
    return (None, 0) if latest[entry] == math.inf else (int(latest[entry]), rates[entry])


def _free_until(term: DelayTerm, earliest: int) -> float:
    """The last start that the term charges no more for than for the earliest."""
    if term.increment and earliest < term.threshold:
        return term.threshold - 1
    return max(term.threshold, earliest) if term.coeff else math.inf
