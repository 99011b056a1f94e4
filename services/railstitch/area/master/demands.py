"""What the choices in a schedule demand of an offer, whatever its times.

With every path and every order fixed, all that is left of the rules is "this start at least so
long after that one". The longest chains of those between points are the demands.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from typing import NamedTuple

from railstitch.area.master.points import Points
from railstitch.engine.problem import Problem, Schedule, Start
from railstitch.model.clauses import ZERO, Before, Condition, Gap, Offer, OnTrack

Paths = Mapping[int, Sequence[Start]]
"""A valid schedule of some legs."""

Event = tuple[int, int]
"""A leg, and a step on its path."""

_TIME_ZERO: Event = (-1, 0)

_ORDERS_A_CROSSING = 1 << 20
"""The room that each crossing leaves in its second for the starts that follow it."""


class _Edge(NamedTuple):
    """One end of a claim."""

    event: Event
    offset: int
    is_ordered: bool


class _Use(NamedTuple):
    begin: _Edge
    end: _Edge | None


class Choices:
    def __init__(self, points: Points, paths: Paths) -> None:
        self._points, self._paths = points, paths
        self._instants = {_TIME_ZERO: (0, 0)} | {
            (leg, step): (start.time, start.order)
            for leg, path in paths.items()
            for step, start in enumerate(path)
        }
        self._events = {
            point: (leg, step)
            for leg, path in paths.items()
            for point, step in points.steps(leg, path)
        }
        self._gates = {self._events[gate]: gate for gate in points.gates_of(paths)}
        self._lags: dict[Event, dict[Event, int]] = {event: {} for event in self._instants}
        self._followers: dict[Event, list[Event]] = {event: [] for event in self._instants}
        """Those that must come later in order, even within one second."""
        problem = points.network.problem
        self._follow_paths(problem)
        self._follow_queues(problem)
        self._follow_links(problem)

    def demands(self) -> list[Condition]:
        """The legs can keep an offer with these choices exactly if it meets all of them."""
        points = self._points
        found: list[Condition] = [
            OnTrack(gate, points.tracks[gate][self._paths[leg][step].operation])
            for (leg, step), gate in self._gates.items()
        ]
        found += [
            Gap(ZERO, points.charges[leg], points.charged(leg, path))
            for leg, path in self._paths.items()
            if leg in points.charges
        ]
        for event, source in (*self._gates.items(), (_TIME_ZERO, ZERO)):
            points.network.check()
            found += self._demands_from(event, source)
        return found

    def in_order(self, offer: Offer) -> Schedule:
        """A schedule of all legs that keeps the offer, with orders that suit every other area's."""
        sorter: TopologicalSorter[Event] = TopologicalSorter()
        earlier = defaultdict(list)
        for event, followers in self._followers.items():
            sorter.add(event)
            for follower in followers:
                if self._instants[event][0] == self._instants[follower][0]:
                    sorter.add(follower, event)
                    earlier[follower].append(event)
        orders: dict[Event, int] = {}
        for event in sorter.static_order():
            if event in self._gates:
                orders[event] = (1 + offer.orders[self._gates[event]]) * _ORDERS_A_CROSSING
            else:
                orders[event] = max((orders[each] + 1 for each in earlier[event]), default=0)
        return tuple(
            tuple(start._replace(order=orders[leg, step]) for step, start in enumerate(path))
            for leg, path in sorted(self._paths.items())
        )

    def _demands_from(self, event: Event, source: int) -> Iterator[Condition]:
        longest, following = self._longest_from(event), self._following(event)
        for point, target in (*self._events.items(), (ZERO, _TIME_ZERO)):
            is_meter = point in self._points.meters
            if is_meter and target in self._gates:
                if target == event:
                    yield Gap(source, point, 0)
            elif point != source and target in longest:
                is_handover = not is_meter and longest[target] == 0 and target in following
                yield Before(source, point) if is_handover else Gap(source, point, longest[target])

    def _longest_from(self, source: Event) -> dict[Event, int]:
        """A chain ends at a gate or at time zero, for an offer fixes those."""
        inner = [each for each in self._instants if each != _TIME_ZERO and each not in self._gates]
        in_turn = [source, *sorted(inner, key=self._instants.__getitem__)]
        longest, changed = {source: 0}, {source}
        while not changed.isdisjoint(in_turn):
            for event in in_turn:
                if event in changed:
                    changed.remove(event)
                    for later, lag in self._lags[event].items():
                        if longest[event] + lag > longest.get(later, -math.inf):
                            longest[later] = longest[event] + lag
                            changed.add(later)
        return longest

    def _following(self, source: Event) -> set[Event]:
        found: set[Event] = set()
        waiting = [source]
        while waiting:
            new = set(self._followers[waiting.pop()]) - found
            found |= new
            waiting += new - self._gates.keys()
        return found

    def _lag(self, first: Event, then: Event, seconds: int) -> None:
        self._lags[first][then] = max(seconds, self._lags[first].get(then, seconds))

    def _follow_paths(self, problem: Problem) -> None:
        for leg, path in self._paths.items():
            operations = [problem.trains[leg].operations[start.operation] for start in path]
            for step, operation in enumerate(operations):
                self._lag(_TIME_ZERO, (leg, step), operation.earliest)
                if operation.latest is not None:
                    self._lag((leg, step), _TIME_ZERO, -operation.latest)
            for step, following in pairwise(range(len(path))):
                self._lag((leg, step), (leg, following), operations[step].duration)
                self._followers[leg, step].append((leg, following))

    def _follow_queues(self, problem: Problem) -> None:
        for resource, uses in self._uses(problem).items():
            for closure in self._points.network.closures.get(resource, ()):
                for begin, end in uses:
                    if end is None or self._time(begin) >= closure.end:
                        self._lag(_TIME_ZERO, begin.event, closure.end - begin.offset)
                    else:
                        self._lag(end.event, _TIME_ZERO, end.offset - closure.start)
            for one, other in combinations(uses, 2):
                if one.begin.event[0] != other.begin.event[0] and not self._queue(one, other):
                    self._queue(other, one)

    def _queue(self, first: _Use, second: _Use) -> bool:
        """Keeps the first use ahead of the second, if the schedule has it so."""
        end, begin = first.end, second.begin
        if end is None or self._time(end) > self._time(begin):
            return False
        if end.is_ordered and begin.is_ordered:
            if self._instants[end.event] > self._instants[begin.event]:
                return False
            self._followers[end.event].append(begin.event)
        self._lag(end.event, begin.event, end.offset - begin.offset)
        return True

    def _follow_links(self, problem: Problem) -> None:
        events = {
            (leg, start.operation): (leg, step)
            for leg, path in self._paths.items()
            for step, start in enumerate(path)
        }
        for link in problem.links:
            first = events.get((link.first_train, link.first_operation))
            then = events.get((link.second_train, link.second_operation))
            if first and then:
                self._lag(first, then, link.lag)

    def _uses(self, problem: Problem) -> dict[int, list[_Use]]:
        uses = defaultdict(list)
        for leg, path in self._paths.items():
            for step, start in enumerate(path):
                for claim in problem.trains[leg].operations[start.operation].claims:
                    end = None
                    if claim.from_start:
                        end = _Edge((leg, step), claim.end, is_ordered=False)
                    elif step + 1 < len(path):
                        end = _Edge((leg, step + 1), claim.end, claim.end == 0)
                    begin = _Edge((leg, step), claim.begin, claim.begin == 0)
                    uses[claim.resource].append(_Use(begin, end))
        return uses

    def _time(self, edge: _Edge) -> int:
        return self._instants[edge.event][0] + edge.offset
