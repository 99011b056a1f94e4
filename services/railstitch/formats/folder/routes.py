"""Whether a train could get through an area at all, with nothing else in its way."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from graphlib import TopologicalSorter

from railstitch.model.area import Area
from railstitch.model.layout import Direction, Track
from railstitch.model.trains import Leg

_DWELL = "dwell"

_Progress = dict[frozenset[str], int]
"""At one node: for each set of stops that can be done by then, the longest way run so far."""


class Routes:
    """Searches the tracks of one area, which must hold no ring."""

    def __init__(self, area: Area) -> None:
        self._area = area
        sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(area.nodes, ()))
        for track in area.tracks.values():
            sorter.add(track.end, track.start)
        forward = list(sorter.static_order())
        self._order = {Direction.FORWARD: forward, Direction.REVERSE: forward[::-1]}
        self._singled_out = {rule.train for rule in area.permissions}
        self._ruled_classes = {rule.train_class for rule in area.permissions}
        self._known_directions: dict[tuple[Leg, bool], list[Direction]] = {}
        self._known_progress: dict[tuple[Leg, str], dict[str, _Progress]] = {}

    def directions(self, leg: Leg, *, heeding_permissions: bool = True) -> list[Direction]:
        """The directions in which tracks lead to the leg's destination."""
        key = self._alike(leg, stopping=False), heeding_permissions
        if key not in self._known_directions:
            self._known_directions[key] = [
                direction
                for direction in Direction
                if self._connects(replace(leg, direction=direction), heeding_permissions)
            ]
        return self._known_directions[key]

    def ways(self, leg: Leg) -> frozenset[tuple[str, str]]:
        """The first and last node of each route on which the leg can do all that it must."""
        stops = frozenset([event.kind for event in leg.work] + [_DWELL] * bool(leg.min_dwell))
        # Its tail must be in before its head goes on into a third area.
        least = leg.length if leg.enters_by and leg.leaves_by else 0
        alike = self._alike(leg, stopping=bool(stops))
        for first in self._first_nodes(leg):
            if (alike, first) not in self._known_progress:
                self._known_progress[alike, first] = self._progress(leg, first)
        return frozenset(
            (first, last)
            for first in self._first_nodes(leg)
            for last, progress in self._known_progress[alike, first].items()
            if last in leg.destinations and progress.get(stops, -1) >= least
        )

    def _alike(self, leg: Leg, *, stopping: bool) -> Leg:
        """The leg without what has no bearing on its routes, so that many share one search."""
        return replace(
            leg,
            train=leg.train if leg.train in self._singled_out else "",
            train_class=leg.train_class if leg.train_class in self._ruled_classes else "",
            length=leg.length if stopping else 0,
            work=leg.work if stopping else (),
            min_dwell=leg.min_dwell if stopping else 0,
            max_speed=None,
            entry=0,
            projected_exit=None,
            want=None,
        )

    def _first_nodes(self, leg: Leg) -> frozenset[str]:
        if leg.position is None:
            return leg.origins
        return frozenset({self._area.tracks[leg.position.track].far_end(leg.direction)})

    def _connects(self, leg: Leg, heeding_permissions: bool) -> bool:
        reached = set(self._first_nodes(leg))
        for node in self._order[leg.direction]:
            if node in reached:
                reached.update(
                    track.far_end(leg.direction)
                    for track in self._area.tracks_from(node, leg.direction)
                    if not heeding_permissions or self._area.allows(leg, track)
                )
        return not reached.isdisjoint(leg.destinations)

    def _progress(self, leg: Leg, first: str) -> dict[str, _Progress]:
        under_head = leg.position and self._area.tracks[leg.position.track]
        at: dict[str, _Progress] = defaultdict(dict)
        at[first][frozenset(self._stops(leg, under_head, 0) if under_head else ())] = 0
        for node in self._order[leg.direction]:
            if node not in at:
                continue
            for track in self._area.tracks_from(node, leg.direction):
                if self._area.allows(leg, track):
                    self._run_over(leg, track, at[node], at[track.far_end(leg.direction)])
        return at

    def _run_over(self, leg: Leg, track: Track, before: _Progress, after: _Progress) -> None:
        for done, distance in before.items():
            further = distance + track.length
            more = done.union(self._stops(leg, track, further))
            after[more] = max(further, after.get(more, 0))

    def _stops(self, leg: Leg, track: Track, distance: int) -> Iterator[str]:
        """What the train can get done at the end of a track, so far from where it entered."""
        tail_is_in = leg.enters_by is None or distance >= leg.length
        if tail_is_in and self._area.may_stop(leg, track):
            yield from (event.kind for event in leg.work if track.id in event.tracks)
            if leg.min_dwell:
                yield _DWELL
