"""Where a train can go in an area, from one place where it may stand to the next."""

from collections import defaultdict, deque
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.errors import InputError, Mistake
from railstitch.model.layout import Track
from railstitch.model.trains import Leg, Position


class Stretch(NamedTuple):
    """Tracks that a train runs without a stop."""

    tracks: tuple[Track, ...]
    length: int
    """What the head travels. A train with a position has done part of the first track."""
    runs_off: bool
    """It leaves the area at a place where the train may not stand."""
    cost: int
    """Of the tracks that it enters."""


class Routes:
    """The tracks that lie between a leg's start and the given destinations.

    They depend on neither the train's length, speed and work nor its times.
    """

    def __init__(self, area: Area, leg: Leg, destinations: frozenset[str]) -> None:
        self._area = area
        self._leg = leg
        self.destinations = destinations
        self._onward = self._tracks_on_the_way()
        self.nodes = self._in_running_order()
        """A node comes after all from which the train can reach it."""
        self._stretches: dict[tuple[str, int], list[Stretch]] = {}

    def from_node(self, node: str, *, tail_outside: int = 0) -> list[Stretch]:
        """The train may not stand before its head has gone `tail_outside`."""
        if (node, tail_outside) not in self._stretches:
            begun = self._extended(Stretch((), 0, runs_off=False, cost=0), node)
            self._stretches[node, tail_outside] = list(self._finished(begun, tail_outside))
        return self._stretches[node, tail_outside]

    def from_position(self, position: Position) -> list[Stretch]:
        """The track that the train stands on needs no permission and costs nothing."""
        track = self._area.tracks[position.track]
        return list(self._finished([Stretch((track,), position.to_go, runs_off=False, cost=0)], 0))

    def _finished(self, begun: list[Stretch], tail_outside: int) -> Iterator[Stretch]:
        leg = self._leg
        unfinished = deque(begun)
        while unfinished:
            stretch = unfinished.popleft()
            last = stretch.tracks[-1]
            if stretch.length >= tail_outside and self._area.may_stop(leg, last):
                yield stretch
                continue
            node = last.far_end(leg.direction)
            if node in self.destinations:
                yield stretch._replace(runs_off=True)
            unfinished.extend(self._extended(stretch, node))

    def _extended(self, stretch: Stretch, node: str) -> list[Stretch]:
        return [
            Stretch(
                (*stretch.tracks, track),
                stretch.length + track.length,
                runs_off=False,
                cost=stretch.cost + self._area.track_cost(self._leg, track),
            )
            for track in self._onward.get(node, ())
        ]

    def _tracks_on_the_way(self) -> dict[str, list[Track]]:
        """By node, the allowed tracks that lead from it towards a destination."""
        direction = self._leg.direction
        reachable = self._reachable_tracks()
        leading_to = defaultdict(list)
        for track in reachable:
            leading_to[track.far_end(direction)].append(track.near_end(direction))
        useful, unseen = set(self.destinations), list(self.destinations)
        while unseen:
            earlier = set(leading_to[unseen.pop()]) - useful
            useful |= earlier
            unseen.extend(earlier)
        onward = defaultdict(list)
        for track in reachable:
            if track.far_end(direction) in useful:
                onward[track.near_end(direction)].append(track)
        return onward

    def _reachable_tracks(self) -> list[Track]:
        area, leg = self._area, self._leg
        unseen = self._first_nodes()
        seen, tracks = set(unseen), []
        while unseen:
            for track in area.tracks_from(unseen.pop(), leg.direction):
                if area.allows(leg, track):
                    tracks.append(track)
                    if (node := track.far_end(leg.direction)) not in seen:
                        seen.add(node)
                        unseen.append(node)
        return tracks

    def _first_nodes(self) -> list[str]:
        leg = self._leg
        if leg.position is None:
            return sorted(leg.origins)
        return [self._area.tracks[leg.position.track].far_end(leg.direction)]

    def _in_running_order(self) -> list[str]:
        sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(self._first_nodes(), ()))
        for node, tracks in self._onward.items():
            for track in tracks:
                sorter.add(track.far_end(self._leg.direction), node)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            circle = ", ".join(error.args[1])
            cause = f"could run in a circle, through {circle}. Bar one of those tracks to it."
            raise refusal(self._area, self._leg, cause) from None


def refusal(area: Area, leg: Leg, cause: str) -> InputError:
    return InputError([Mistake(f"{area.id}/trains.csv", f"train {leg.train} {cause}")])
