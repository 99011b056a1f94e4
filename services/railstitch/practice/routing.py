"""One train's cheapest way around what it must keep clear of.

Ways are tried in the order of their cost, so meeting points come up in the order of the wait that
they cause. One where no track is free for long enough leads nowhere, and the next is tried.
"""

import heapq
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from railstitch.engine.problem import Operation
from railstitch.practice.courses import FOR_EVER, HANDOVER, Choices, Step, price
from railstitch.practice.effort import Effort

Busy = Mapping[int, Sequence[tuple[int, int]]]
"""By resource: the times when it cannot be had, apart and in order."""

_END = itemgetter(1)


class _Label(NamedTuple):
    """An operation in one gap between others' uses."""

    operation: int
    start: int
    latest: int
    """The last start in this gap."""
    leave_by: int
    cost: int
    before: "_Label | None"


class Router:
    """For one search. `not_before` gives the time that other trains set for an operation."""

    def __init__(
        self, train: Choices, busy: Busy, not_before: Callable[[int], int], effort: Effort
    ) -> None:
        self._train, self._operations = train, train.operations
        self._busy, self._not_before, self._effort = busy, not_before, effort
        self._queue: list[tuple[int, int, int, int, _Label]] = []
        self._tried: dict[int, list[_Label]] = defaultdict(list)

    def steps_after(self, kept: Sequence[Step], below: float = float("inf")) -> list[Step] | None:
        """The steps that are kept, and the best way on from the last, if it costs less."""
        if kept:
            index, start, cost = kept[-1]
            if gap := self._gap(index, start, start):
                self._push(_Label(index, *gap, cost, None))
        else:
            for index in self._train.entries:
                self._offer(None, index, -FOR_EVER)
        while self._queue and self._queue[0][0] < below:
            label = heapq.heappop(self._queue)[-1]
            if not self._operations[label.operation].successors:
                return [*kept[:-1], *self._steps_to(label)]
            if label.before is not None or not kept:
                self._offer(label.before, label.operation, label.latest + 1)
            self._go_on(label)
        return None

    def _go_on(self, label: _Label) -> None:
        operation, tried = self._operations[label.operation], self._tried[label.operation]
        for other in tried:
            if other.start <= label.start and other.leave_by >= label.leave_by:
                longer = operation.wait_cost(other.start, label.start + operation.duration)
                if other.cost + longer <= label.cost:
                    return
        tried.append(label)
        for index in operation.successors:
            self._offer(label, index, label.start + operation.duration)

    def _offer(self, before: _Label | None, index: int, first: int) -> None:
        """Queues the operation in its next gap."""
        operation = self._operations[index]
        last = FOR_EVER if before is None else before.leave_by
        if first > last:
            return
        if operation.latest is not None:
            last = min(last, operation.latest)
        if index in self._train.bound_by:
            first = max(first, self._not_before(index))
        if gap := self._gap(index, max(first, operation.earliest), last):
            self._push(_Label(index, *gap, self._cost(before, operation, gap[0]), before))

    def _gap(self, index: int, first: int, last: int) -> tuple[int, int, int] | None:
        """The first and last start in the operation's next gap, and when it must have ended."""
        self._effort.spend()
        operation, busy = self._operations[index], self._busy
        duration = operation.duration if operation.successors else FOR_EVER
        while first <= last and first < FOR_EVER // 2:
            latest, leave_by = last, FOR_EVER
            for resource, begin, end, from_start in operation.claims:
                spans = busy[resource]
                if spans and spans[-1][1] > first + begin:
                    since, until = spans[bisect_right(spans, first + begin, key=_END)]
                    limit = since - end if from_start else since - (end or HANDOVER) - duration
                    if limit < first:
                        first = until - begin
                        break
                    latest = min(latest, limit)
                    leave_by = leave_by if from_start else min(leave_by, limit + duration)
            else:
                return (
                    first,
                    latest,
                    latest + duration if index in self._train.unbroken else leave_by,
                )
        return None

    def _cost(self, before: _Label | None, operation: Operation, start: int) -> int:
        """So far. Where the train may not wait, it has waited further back."""
        cost = price(operation, start)
        if before is None:
            return cost
        last = self._operations[before.operation]
        if start == before.start + last.duration:
            return cost + before.cost
        if before.operation in self._train.unbroken:
            return cost + self._cost(before.before, last, start - last.duration)
        return cost + before.cost + last.wait_cost(before.start, start)

    def _push(self, label: _Label) -> None:
        """Of ways that cost the same, the one that ends first; and of those, the furthest on."""
        train, index = self._train, label.operation
        end, to_come = max(label.start + train.least[index], train.soonest[index]), 0
        if self._operations[index].successors:
            to_come = min(
                [sum([c.at(end) for c in own if end >= c.threshold]) for own in train.exit_costs]
            )
        rank = label.cost + to_come, end, label.start - end + train.least[index], self._effort.spent
        heapq.heappush(self._queue, (*rank, label))

    def _steps_to(self, label: _Label) -> list[Step]:
        steps = [Step(label.operation, label.start, label.cost)]
        while (before := label.before) is not None:
            label, operation = before, self._operations[before.operation]
            start, cost = label.start, label.cost
            if (
                label.operation in self._train.unbroken
                and steps[-1].start > start + operation.duration
            ):
                start = steps[-1].start - operation.duration
                cost = self._cost(label.before, operation, start)
            steps.append(Step(label.operation, start, cost))
        return steps[::-1]
