"""An in-station instance as the engine's problem.

Each route is two operations: the train comes in and dwells, and then it goes on.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise, product
from typing import NamedTuple

from benchmarks.station.instance import Choice, Kind, Route, Service
from railstitch.engine.problem import Claim, Cost, Link, Operation, Problem, Schedule, Train


class _Way(NamedTuple):
    coming: Operation
    going: Operation
    longest: int | None
    """That the first operation may last."""
    lead: int
    """From the train's start to the second operation's, without the dwell."""


class Model:
    """The problem's cost is the sum of end times, less `least_sum`."""

    def __init__(self, services: Sequence[Service]) -> None:
        self._services = services
        opening = min(service.earliest for service in services)
        self._ways = [[_way(each, route, opening) for route in each.routes] for each in services]
        self.least_sum = sum(map(_earliest_end, services))
        edges = max(block.edge for each in services for r in each.routes for block in r.blocks)
        self.problem = Problem(
            trains=tuple(_train(number, ways) for number, ways in enumerate(self._ways)),
            resources=tuple(f"edge {edge}" for edge in range(edges + 1)),
            links=(*self._longest_dwells(), *self._entry_order()),
        )

    def choices(self, schedule: Schedule) -> list[Choice]:
        choices = []
        for service, ways, path in zip(self._services, self._ways, schedule, strict=True):
            coming, going = path
            route = coming.operation // 2
            without_dwell = going.time - ways[route].lead
            start = without_dwell if service.kind is Kind.ORIGIN else coming.time
            choices.append(Choice(route, start, without_dwell - start))
        return choices

    def _longest_dwells(self) -> Iterator[Link]:
        for train, ways in enumerate(self._ways):
            for route, way in enumerate(ways):
                if way.longest is not None:
                    yield Link(train, 2 * route + 1, train, 2 * route, -way.longest)

    def _entry_order(self) -> Iterator[Link]:
        """A train is linked back as far as one that surely enters by the same edge."""
        queues = defaultdict(list)
        for train, service in enumerate(self._services):
            if service.kind is not Kind.ORIGIN:
                for route, each in enumerate(service.routes):
                    queues[each.blocks[0].edge].append((service.earliest, train, 2 * route))
        for queue in queues.values():
            ahead: list[tuple[int, int]] = []
            for _, due_together in groupby(sorted(queue), key=lambda entry: entry[0]):
                entries = [entry[1:] for entry in due_together]
                yield from (Link(*first, *second) for first, second in product(ahead, entries))
                trains = [train for train, _ in entries]
                is_sure = any(trains.count(each) == len(self._ways[each]) for each in trains)
                ahead = entries if is_sure else ahead + entries


def _train(number: int, ways: Sequence[_Way]) -> Train:
    operations: list[Operation] = []
    for way in ways:
        operations += way.coming._replace(successors=(len(operations) + 1,)), way.going
    return Train(str(number + 1), tuple(operations))


def _dwells(service: Service, route: Route) -> tuple[int, int | None]:
    if service.kind is Kind.ORIGIN or not any(block.is_stop for block in route.blocks):
        return 0, 0
    longest = max(each.least_dwell for each in service.routes)
    return route.least_dwell, longest if service.kind is Kind.VANISH else None


def _earliest_end(service: Service) -> int:
    runs = (route.duration + _dwells(service, route)[0] for route in service.routes)
    return service.earliest + min(runs)


def _spans(route: Route) -> tuple[list[Claim], list[Claim], list[Claim]]:
    """The blocks before, at and after the stop, timed from the start as if there were no dwell."""
    begins = [0]
    for before, block in pairwise(route.blocks):
        begins.append(begins[-1] + before.duration + block.offset)
    before_stop: list[Claim] = []
    at_stop: list[Claim] = []
    after_stop: list[Claim] = []
    for block, begin in zip(route.blocks, begins, strict=True):
        claim = Claim(block.edge, begin, begin + block.duration, from_start=True)
        if block.is_stop:
            at_stop.append(claim)
        elif block.duration > 0:
            (after_stop if at_stop else before_stop).append(claim)
    return before_stop, at_stop, after_stop


def _way(service: Service, route: Route, opening: int) -> _Way:
    """The second operation starts before any stop block ends.

    In these instances trains may exchange edges in an instant, and claims that ended exactly with
    an operation would forbid that.
    """
    before_stop, at_stop, after_stop = _spans(route)
    lead = min((each.end for each in at_stop), default=1) - 1
    least, most = _dwells(service, route)
    if service.kind is Kind.ORIGIN:
        standing = [Claim(each.resource, 0, each.end - lead) for each in at_stop]
        coming = Operation(0, earliest=opening - 1, latest=opening - 1, claims=_one_each(standing))
        after_stop, longest = before_stop + after_stop, None
    else:
        lead = max(0, lead)
        standing = [Claim(each.resource, each.begin, each.end - lead) for each in at_stop]
        claims = _one_each(before_stop + standing)
        coming = Operation(lead + least, earliest=service.earliest, claims=claims)
        longest = None if most is None else lead + most
    onward = [each._replace(begin=each.begin - lead, end=each.end - lead) for each in after_stop]
    if service.kind is Kind.DEST:
        onward += (Claim(each.resource, max(0, each.begin - lead)) for each in at_stop)
    going = Operation(
        0,
        earliest=service.earliest + lead,
        claims=_one_each(onward),
        costs=(Cost(_earliest_end(service) - route.duration + lead, 1),),
    )
    return _Way(coming, going, longest, lead)


def _one_each(claims: Iterable[Claim]) -> tuple[Claim, ...]:
    """An edge that is in two blocks of one operation is held from the first to the last."""
    merged: dict[int, Claim] = {}
    for claim in claims:
        other = merged.get(claim.resource, claim)
        last = max(other, claim, key=lambda each: (not each.from_start, each.end))
        merged[claim.resource] = last._replace(begin=min(other.begin, claim.begin))
    return tuple(merged.values())
