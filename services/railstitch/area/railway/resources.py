"""The things in an area that only one train may have at a time."""

from collections import Counter, defaultdict

from railstitch.engine import problem
from railstitch.model.area import Area
from railstitch.model.layout import Closure, Node, Track
from railstitch.model.trains import Leg


class Resources:
    """Numbers an area's tracks, its contested nodes and its closures for the engine.

    A closure needs no separation from a train, so it does not fall on the track's own resource
    but on a twin of the same name, which trains claim alongside it. Closures that excuse
    different trains have different twins.
    """

    def __init__(self, area: Area) -> None:
        self._area = area
        self.names: list[str] = []
        self.separations: list[int] = []
        """For each resource, how long it stays blocked once a tail has left it."""
        self.closures: list[problem.Closure] = []
        self._tracks = {
            track.id: self._add(_track_name(area, track), area.separation)
            for track in area.tracks.values()
        }
        self._nodes = {
            node.id: self._add(f"node {node.id} ({node.name})", area.separation)
            for node in _contested_nodes(area)
        }
        self._twins: dict[str, dict[frozenset[str], int]] = defaultdict(dict)
        for closure in area.closures:
            if closure.end > area.start:
                self._close(closure)

    def of_track(self, leg: Leg, track: Track) -> list[int]:
        twins = self._twins.get(track.id, {})
        binding = [twin for excused, twin in twins.items() if leg.train not in excused]
        return [self._tracks[track.id], *binding]

    def of_node(self, node: str) -> list[int]:
        return [self._nodes[node]] if node in self._nodes else []

    def _add(self, name: str, separation: int) -> int:
        self.names.append(name)
        self.separations.append(separation)
        return len(self.names) - 1

    def _close(self, closure: Closure) -> None:
        area, twins = self._area, self._twins[closure.track]
        excused = frozenset(leg.train for leg in area.legs if area.is_excused(leg, closure))
        if excused not in twins:
            twins[excused] = self._add(self.names[self._tracks[closure.track]], separation=0)
        self.closures.append(problem.Closure(twins[excused], closure.start, closure.end))


def _track_name(area: Area, track: Track) -> str:
    start, end = area.nodes[track.start], area.nodes[track.end]
    where = start.name if start.place == end.place else f"{start.name} - {end.name}"
    return f"track {track.id} ({where})"


def _contested_nodes(area: Area) -> list[Node]:
    """The nodes that two trains could be over at once without sharing a track."""
    starting = Counter(track.start for track in area.tracks.values())
    ending = Counter(track.end for track in area.tracks.values())
    open_ends = {node for leg in area.legs for node in _open_ends(area, leg)}
    return [
        node
        for node in area.nodes.values()
        if min(starting[node.id], ending[node.id]) > 1
        or (node.id in open_ends and starting[node.id] + ending[node.id] > 1)
    ]


def _open_ends(area: Area, leg: Leg) -> set[str]:
    """The nodes where part of the train may be off the area's tracks."""
    ends = {*leg.origins, *leg.destinations}
    if leg.position is not None:
        under = [area.tracks[each] for each in (leg.position.track, *leg.position.behind)]
        if sum(track.length for track in under) - leg.position.to_go < leg.length:
            ends.add(under[-1].near_end(leg.direction))
    return ends
