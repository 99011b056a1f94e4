"""What a train may do, and what it is expected to do for now."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from railstitch.engine.problem import Link, Operation, Problem, Train

FOR_EVER = sys.maxsize // 4
HANDOVER = 1
"""Seconds. What is given up as an operation ends is free so much later: no two trains swap."""


class Choices:
    """One train's operations, and what binds them to those of others."""

    def __init__(self, train: Train) -> None:
        self.name, self.operations, self.entries = train.name, train.operations, train.entries()
        self.earliest = min(self.operations[index].earliest for index in self.entries)
        self.unbroken: set[int] = set()
        """The operations at whose end it may not wait."""
        self.bound_by: dict[int, list[Link]] = defaultdict(list)
        """By operation."""
        self.partners: set[int] = set()
        """The trains that it is formed from or into."""
        self.exit_costs = {each.costs for each in self.operations if not each.successors}
        self.least = [0] * len(self.operations)
        """From each operation's start to the train's end."""
        self.soonest = [each.earliest for each in self.operations]
        """The train's end, by way of each operation."""
        for index in reversed(range(len(self.operations))):
            if onward := (operation := self.operations[index]).successors:
                self.least[index] = operation.duration + min([self.least[n] for n in onward])
                soonest = min([self.soonest[n] for n in onward])
                self.soonest[index] = max(soonest, operation.earliest + self.least[index])


def choices_of(problem: Problem) -> list[Choices]:
    trains = [Choices(train) for train in problem.trains]
    for link in problem.links:
        first, second = trains[link.first_train], trains[link.second_train]
        if first is second and _forbids_a_wait(link, second.operations[link.second_operation]):
            second.unbroken.add(link.second_operation)
        else:
            second.bound_by[link.second_operation].append(link)
            first.partners.add(link.second_train)
            second.partners.add(link.first_train)
    return trains


def _forbids_a_wait(link: Link, before: Operation) -> bool:
    return link.first_operation in before.successors and link.lag == -before.duration


def price(operation: Operation, start: int) -> int:
    """All that it costs but waiting."""
    total = operation.charge
    for cost in operation.costs:
        if start >= cost.threshold or cost.early_rate:
            total += cost.at(start)
    return total


class Use(NamedTuple):
    """A train has a resource, without a break."""

    start: int
    end: int
    resource: int
    train: int


class Step(NamedTuple):
    operation: int
    start: int
    cost: int
    """Of the course so far, this operation's price included."""


@dataclass(frozen=True, eq=False)
class Course:
    """A train's path, with times."""

    train: int
    operations: Sequence[Operation]
    steps: Sequence[Step]

    @property
    def cost(self) -> int:
        return self.steps[-1].cost

    @property
    def end(self) -> int:
        return self.steps[-1].start

    @cached_property
    def starts(self) -> Mapping[int, int]:
        """By operation."""
        return {step.operation: step.start for step in self.steps}

    @cached_property
    def spans(self) -> Mapping[int, Sequence[tuple[int, int]]]:
        """By resource: from when to when it has it."""
        spans: dict[int, list[tuple[int, int]]] = {}
        for (index, start, _), following in zip_longest(self.steps, self.steps[1:]):
            leave = FOR_EVER if following is None else following.start
            for resource, begin, end, from_start in self.operations[index].claims:
                since, until = (
                    start + begin,
                    start + end if from_start else leave + (end or HANDOVER),
                )
                if resource in spans:
                    spans[resource] = merged([*spans[resource], (since, until)])
                else:
                    spans[resource] = [(since, until)]
        return spans

    @cached_property
    def uses(self) -> Sequence[Use]:
        """In time order."""
        spans = self.spans.items()
        return sorted([Use(a, b, resource, self.train) for resource, own in spans for a, b in own])

    @cached_property
    def free(self) -> int:
        """When it has given up everything."""
        return max((own[-1][1] for own in self.spans.values()), default=self.end)

    def first_clash(self, other: "Course") -> int | None:
        """When the two first want one resource at once."""
        mine, theirs = self.spans, other.spans
        overlaps = (
            max(start, since)
            for resource in mine.keys() & theirs.keys()
            for start, end in mine[resource]
            for since, until in theirs[resource]
            if start < until and since < end
        )
        return min(overlaps, default=None)


def merged(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """In order, with those that touch or overlap made one."""
    apart: list[tuple[int, int]] = []
    for span in sorted(spans):
        if not apart or span[0] > apart[-1][1]:
            apart.append(span)
        elif span[1] > apart[-1][1]:
            apart[-1] = apart[-1][0], span[1]
    return apart
