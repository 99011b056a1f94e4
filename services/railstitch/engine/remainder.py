"""What is left of a problem once the beginnings of some trains' paths are fixed."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from railstitch.engine.problem import Claim, Closure, Link, Operation, Problem, Start, Train
from railstitch.engine.pruning import on_a_path, renumbered


class NoWayError(Exception):
    """All of a train's ways on are barred."""

    def __init__(self, train: str) -> None:
        super().__init__(f"train {train} has no way on")


class Prospect(NamedTuple):
    """One train as it is to be planned from now on."""

    operations: Sequence[Operation]
    fixed: Sequence[Start] = ()
    barred: Collection[int] = ()


class Remainder:
    """A train that is under way stands in its last fixed operation. What came before that
    leaves closures behind. What is fixed must include all that it waits for."""

    def __init__(
        self, whole: Problem, prospects: Mapping[int, Prospect], links: Iterable[Link] = ()
    ) -> None:
        self._prospects = prospects
        self.trains = [number for number, each in prospects.items() if not _has_ended(each)]
        """The whole problem's number of each train that is left."""
        self.numbers = {
            each: _reachable(whole.trains[each], prospects[each]) for each in self.trains
        }
        """By such a train: the new number of each operation that is left."""
        operations = {each: self._operations(each) for each in self.trains}
        left = tuple(self._links((*whole.links, *links), operations))
        self.problem = Problem(
            trains=tuple(Train(whole.trains[n].name, tuple(operations[n])) for n in self.trains),
            resources=whole.resources,
            closures=(*whole.closures, *self._left_behind()),
            links=left,
        )

    def rest_of(self, train: int, path: Sequence[Start]) -> tuple[Start, ...]:
        """A whole path as one of the remainder's. Empty if it is barred."""
        numbers, rest = self.numbers[train], path[max(0, len(self._prospects[train].fixed) - 1) :]
        if not all(start.operation in numbers for start in rest):
            return ()
        return tuple(Start(numbers[start.operation], start.time) for start in rest)

    def whole_paths(self, schedule: Sequence[Sequence[Start]]) -> dict[int, Sequence[Start]]:
        paths = {number: prospect.fixed for number, prospect in self._prospects.items()}
        for train, path in zip(self.trains, schedule, strict=True):
            old = list(self.numbers[train])
            paths[train] = (*paths[train][:-1], *(Start(old[s.operation], s.time) for s in path))
        return paths

    def _operations(self, train: int) -> list[Operation]:
        prospect = self._prospects[train]
        successors = [each.successors for each in prospect.operations]
        operations = list(renumbered(prospect.operations, successors, self.numbers[train]))
        if prospect.fixed:
            operations[0] = _standing(operations[0], prospect)
        return operations

    def _links(
        self, links: Iterable[Link], operations: Mapping[int, list[Operation]]
    ) -> Iterator[Link]:
        """One from a fixed operation becomes an earliest time."""
        places = {train: place for place, train in enumerate(self.trains)}
        fixed = {
            (train, start.operation): start.time
            for train, prospect in self._prospects.items()
            for start in prospect.fixed
        }
        for train, operation, other, then, lag in links:
            second = self.numbers.get(other, {}).get(then)
            if second is None or (other, then) in fixed:
                continue
            if (train, operation) in fixed:
                own, time = operations[other][second], fixed[train, operation] + lag
                operations[other][second] = own._replace(earliest=max(own.earliest, time))
            elif (first := self.numbers.get(train, {}).get(operation)) is not None:
                yield Link(places[train], first, places[other], second, lag)

    def _left_behind(self) -> Iterator[Closure]:
        """Only what lasts until some train that is left could move."""
        soonest = min(
            (
                self._prospects[train].operations[index].earliest
                for train, numbers in self.numbers.items()
                for index in list(numbers)[bool(self._prospects[train].fixed) :]
            ),
            default=0,
        )
        for prospect in self._prospects.values():
            if _has_ended(prospect):
                spans = list(_spans(prospect, len(prospect.fixed)))
            elif prospect.fixed:
                before, time = _spans(prospect, len(prospect.fixed) - 1), prospect.fixed[-1].time
                spans = [each._replace(end=min(each.end, time)) for each in before]
            else:
                continue
            yield from (each for each in spans if each.end > max(soonest, each.start))


def _has_ended(prospect: Prospect) -> bool:
    return bool(prospect.fixed) and not prospect.operations[prospect.fixed[-1].operation].successors


def _reachable(train: Train, prospect: Prospect) -> dict[int, int]:
    operations, fixed, barred = prospect
    entries = [fixed[-1].operation] if fixed else train.entries()
    successors = [() if n in barred else each.successors for n, each in enumerate(operations)]
    numbers = on_a_path(successors, entries, set(train.exits()).difference(barred))
    if not numbers:
        raise NoWayError(train.name)
    return numbers


def _spans(prospect: Prospect, count: int) -> Iterator[Closure]:
    """What the first so many fixed operations take."""
    path = prospect.fixed
    for start, following in zip(path[:count], (*path[1:], path[-1]), strict=False):
        for resource, begin, end, from_start in prospect.operations[start.operation].claims:
            until = (start if from_start else following).time + end
            yield Closure(resource, start.time + begin, until)


def _standing(operation: Operation, prospect: Prospect) -> Operation:
    """It also holds what the operations before it have not yet given up."""
    time = prospect.fixed[-1].time
    claims = {claim.resource: claim for claim in operation.claims}
    for resource, _, end in _spans(prospect, len(prospect.fixed) - 1):
        if end > time:
            own = claims.get(resource, Claim(resource, from_start=True))
            more = end - time - (0 if own.from_start else operation.duration)
            claims[resource] = own._replace(begin=0, end=max(own.end, more))
    return operation._replace(earliest=time, latest=time, claims=tuple(claims.values()))
