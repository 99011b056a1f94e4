"""The one scheduling problem under everything. Times are whole seconds and costs whole numbers."""

from dataclasses import dataclass
from typing import NamedTuple


class Claim(NamedTuple):
    """An operation's exclusive use of a resource.

    Claims of different trains on one resource may touch but not overlap; a train never conflicts
    with itself. A claim that ends exactly with its operation hands over *after* the train has
    moved on, so trains cannot exchange resources in an instant. On a train's last operation, which
    never ends, a claim counted from the end lasts for ever.
    """

    resource: int
    begin: int = 0
    """Seconds from the operation's start."""
    end: int = 0
    """Seconds from the operation's end, or from its start if `from_start`."""
    from_start: bool = False


class Cost(NamedTuple):
    """A charge on an operation's start time. Several add up to any piecewise-linear shape.

    A rate below 0 takes back some of what the operation's other costs and its charge add.
    """

    threshold: int
    rate: int = 0
    """For each second after the threshold."""
    step: int = 0
    """Once, for a start at or after the threshold."""
    early_rate: int = 0
    """For each second before the threshold."""

    def at(self, time: int) -> int:
        late = time - self.threshold
        return self.rate * late + self.step if late >= 0 else self.early_rate * -late


class Operation(NamedTuple):
    """A train's run from one place where it may wait to the next. It ends when the next starts."""

    duration: int
    """The least."""
    successors: tuple[int, ...] = ()
    """Later operations of the same train, of which it takes one."""
    earliest: int = 0
    latest: int | None = None
    claims: tuple[Claim, ...] = ()
    """At most one for each resource."""
    costs: tuple[Cost, ...] = ()
    wait_rate: int = 0
    """The cost of each second that it lasts beyond its duration."""
    charge: int = 0
    """The cost of using it at all."""
    wait_until: int | None = None
    """Waiting after this time is free."""

    def wait_cost(self, start: int, end: int) -> int:
        ready = start + self.duration
        if self.wait_until is not None:
            ready, end = min(ready, self.wait_until), min(end, self.wait_until)
        return self.wait_rate * (end - ready)


@dataclass(frozen=True)
class Train:
    """A train takes one path from an operation with no predecessor to one with no successor."""

    name: str
    operations: tuple[Operation, ...]

    def entries(self) -> list[int]:
        later = {index for operation in self.operations for index in operation.successors}
        return [index for index in range(len(self.operations)) if index not in later]

    def exits(self) -> list[int]:
        return [index for index, each in enumerate(self.operations) if not each.successors]


class Closure(NamedTuple):
    """No claim on the resource may overlap this time. Closures may overlap each other."""

    resource: int
    start: int
    end: int


class Link(NamedTuple):
    """If both operations are used, the second starts at least `lag` after the first.

    From an operation back to the one before it, with minus that one's duration, it forbids a wait.
    """

    first_train: int
    first_operation: int
    second_train: int
    second_operation: int
    lag: int = 0


@dataclass(frozen=True, kw_only=True)
class Problem:
    """No operation ever costs less than 0, and every claim lasts some time or hands over."""

    trains: tuple[Train, ...]
    resources: tuple[str, ...]
    """A name for each, in words that a user would know the place by."""
    closures: tuple[Closure, ...] = ()
    links: tuple[Link, ...] = ()


class Start(NamedTuple):
    operation: int
    time: int
    order: int = 0
    """Rank within the second: a handover in one second goes from a lower order to a higher, and
    a train's own starts never fall in (time, order)."""


Schedule = tuple[tuple[Start, ...], ...]
"""Each train's path, with the start of each operation on it."""


def cost_of(problem: Problem, schedule: Schedule) -> int:
    total = 0
    for train, path in zip(problem.trains, schedule, strict=True):
        for start, following in zip(path, (*path[1:], None), strict=True):
            operation = train.operations[start.operation]
            total += operation.charge + sum(cost.at(start.time) for cost in operation.costs)
            if following is not None:
                total += operation.wait_cost(start.time, following.time)
    return total
