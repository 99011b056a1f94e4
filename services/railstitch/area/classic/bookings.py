"""When each resource is taken, and so when an operation can start."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railstitch.engine.problem import Claim, Operation, Problem, Start, Train
from railstitch.engine.spans import Span, merged_spans

NEVER = 1 << 60

Path = tuple[Start, ...]


class Window(NamedTuple):
    """An operation may start from `first` to `last`, and must end by `end`."""

    first: int
    last: int
    end: int


def in_whole_seconds(problem: Problem) -> Problem:
    """Handing a resource over takes a second, as line-ups give no order within one."""

    def lasting(claim: Claim) -> Claim:
        return claim if claim.end or claim.from_start else claim._replace(end=1)

    trains = (
        Train(
            train.name,
            tuple(op._replace(claims=tuple(map(lasting, op.claims))) for op in train.operations),
        )
        for train in problem.trains
    )
    return replace(problem, trains=tuple(trains))


def rolling_operations(problem: Problem) -> list[set[int]]:
    """For each train: the operations in which a link forbids it to wait."""
    rolling: list[set[int]] = [set() for _ in problem.trains]
    for link in problem.links:
        if link.first_train == link.second_train:
            rolling[link.second_train].add(link.second_operation)
    return rolling


def spans_of(train: Train, path: Sequence[Start], until: int = NEVER) -> list[Span]:
    """What a train takes on a path whose last operation lasts `until` then."""
    ends = [*(start.time for start in path[1:]), until]
    return merged_spans(
        (resource, start.time + begin, (start.time if from_start else end) + after)
        for start, end in zip(path, ends, strict=True)
        for resource, begin, after, from_start in train.operations[start.operation].claims
    )


class Bookings:
    """A resource's spans are kept in order, and none overlaps another."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self._starts: dict[int, list[int]] = defaultdict(lambda: [2 * NEVER])
        self._ends: dict[int, list[int]] = defaultdict(lambda: [2 * NEVER])
        self.add(merged_spans(spans))

    def add(self, spans: Iterable[Span]) -> None:
        """They must be free."""
        for resource, start, end in spans:
            place = bisect_right(self._ends[resource], start)
            self._starts[resource].insert(place, start)
            self._ends[resource].insert(place, end)

    def are_free(self, spans: Iterable[Span]) -> bool:
        starts, ends = self._starts, self._ends
        return all(
            starts[resource][bisect_right(ends[resource], start)] >= end
            for resource, start, end in spans
        )

    def windows(self, operation: Operation, first: int, last: int = NEVER) -> Iterator[Window]:
        """All in which it can start between two times, the earliest first."""
        start = max(first, operation.earliest)
        last = min(last, NEVER // 2 if operation.latest is None else operation.latest)
        least = operation.duration if operation.successors else NEVER
        while start <= last:
            latest, end = last, NEVER
            for resource, begin, after, from_start in operation.claims:
                place = bisect_right(self._ends[resource], start + begin)
                by = self._starts[resource][place] - after
                if not from_start:
                    end, by = min(end, by), by - least
                if by < start:
                    start = self._ends[resource][place] - begin
                    break
                latest = min(latest, by)
            else:
                yield Window(start, latest, end)
                start = latest + 1
