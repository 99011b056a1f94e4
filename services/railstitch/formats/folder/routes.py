"""Whether a train could get through an area at all, with nothing else in its way."""

import heapq
from dataclasses import replace
from graphlib import TopologicalSorter
from typing import NamedTuple

from railstitch.formats.folder.progress import Head, Heeding, Progress, Reached
from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg


class Reach(NamedTuple):
    """How far a train can get. Of two, the greater gets further."""

    has_arrived: bool
    calls: int


class _Found(NamedTuple):
    calls: int
    """The most that the train can make."""
    arrivals: list[Reached]


class Routes:
    """Searches the tracks of one area, which must hold no ring. Listed paths are not heeded."""

    def __init__(self, area: Area) -> None:
        self.area = area
        sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(area.nodes, ()))
        for track in area.tracks.values():
            sorter.add(track.end, track.start)
        self._rank = {node: rank for rank, node in enumerate(sorter.static_order())}
        self._singled_out = {rule.train for rule in area.permissions}
        self._ruled_classes = {rule.train_class for rule in area.permissions}
        self._known: dict[tuple[Leg, Heeding], dict[str, _Found]] = {}

    def directions(self, leg: Leg, heeding: Heeding = Heeding.PERMISSIONS) -> list[Direction]:
        """The directions in which tracks lead to the leg's destination, whatever its calls."""
        return [
            direction
            for direction in Direction
            if self.reach(replace(leg, direction=direction, calls=()), heeding).has_arrived
        ]

    def reach(self, leg: Leg, heeding: Heeding) -> Reach:
        """Whatever its work and its dwell."""
        found = self._found(replace(leg, work=(), min_dwell=0), heeding).values()
        calls = max((each.calls for each in found), default=0)
        return Reach(any(each.arrivals for each in found), calls)

    def ways(self, leg: Leg) -> frozenset[tuple[str, str]]:
        """The first and last node of each route on which the leg can do all that it must."""
        progress = Progress(self.area, leg)
        return frozenset(
            (first, head.node)
            for first, found in self._found(leg, Heeding.ROUTES).items()
            for head, distance in found.arrivals
            if progress.is_through(head, distance)
        )

    def _found(self, leg: Leg, heeding: Heeding) -> dict[str, _Found]:
        """By the node where the train starts."""
        if not self.area.signalling.routes:
            heeding = min(heeding, Heeding.PERMISSIONS)
        key = self._alike(leg), heeding
        if key not in self._known:
            progress = Progress(self.area, leg, heeding)
            self._known[key] = {
                first: self._search(progress, first) for first in first_nodes(self.area, leg)
            }
        return self._known[key]

    def _alike(self, leg: Leg) -> Leg:
        """The leg without what has no bearing on its routes, so that many share one search."""
        stands = leg.work or leg.min_dwell or any(call.stop is not None for call in leg.calls)
        return Leg(
            train=leg.train if leg.train in self._singled_out else "",
            train_class=leg.train_class if leg.train_class in self._ruled_classes else "",
            length=leg.length if stands or not self.area.rules.long_trains_in_sidings else 0,
            hazmat=leg.hazmat,
            direction=leg.direction,
            origins=leg.origins,
            position=leg.position,
            destinations=leg.destinations,
            enters_by=leg.enters_by,
            leaves_by=leg.leaves_by,
            entry=0,
            min_dwell=leg.min_dwell,
            work=leg.work,
            calls=tuple(
                Call(at="", tracks=call.tracks, stop=call.stop and 0, reverses=call.reverses)
                for call in leg.calls
            ),
            starts_on=leg.starts_on,
            ends_on=leg.ends_on,
        )

    def _search(self, progress: Progress, first: str) -> _Found:
        """Takes each head after all that lead to it, and so knows the longest way there."""
        longest: dict[Head, int] = {}
        queue: list[tuple[int, bool, int, int, Head]] = []

        def note(head: Head, distance: int) -> None:
            if head not in longest:
                sign = 1 if progress.direction(head) is Direction.FORWARD else -1
                rank = sign * self._rank[head.node]
                heapq.heappush(queue, (head.calls, head.turns_on is None, rank, len(longest), head))
            longest[head] = max(distance, longest.get(head, 0))

        if start := progress.start(first):
            note(*start)
        while queue:
            head = heapq.heappop(queue)[-1]
            for reached in progress.onward(head, longest[head]):
                note(*reached)
        arrivals = [each for each in longest.items() if progress.has_arrived(each[0])]
        return _Found(max((head.calls for head in longest), default=0), arrivals)


def first_nodes(area: Area, leg: Leg) -> frozenset[str]:
    if leg.position is None:
        return leg.origins
    return frozenset({area.tracks[leg.position.track].far_end(leg.direction)})
