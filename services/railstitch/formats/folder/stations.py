"""Which tracks the `at` of timetable.csv stands for, when the row lists none."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from railstitch.formats.folder.schema import NO_WAITING
from railstitch.model.area import Area
from railstitch.model.layout import Direction, Track, TrackKind
from railstitch.model.timetable import Call


class Stations:
    """The places and nodes of one area. A name that is both means the place."""

    def __init__(self, area: Area) -> None:
        self._area = area
        places = defaultdict(set)
        for node in area.nodes.values():
            places[node.place].add(node.id)
        self._nodes = {node: {node} for node in area.nodes} | places
        self._known: dict[tuple[str, Direction, bool], frozenset[str]] = {}

    def touches(self, at: str, track: Track) -> bool:
        return not self._nodes.get(at, set()).isdisjoint((track.start, track.end))

    def tracks_for(self, call: Call, direction: Direction) -> frozenset[str]:
        """For a train that comes in that direction. The published platform is always one."""
        key = call.at, direction, call.stop is not None
        if key not in self._known:
            self._known[key] = frozenset(track.id for track in self._usual(*key))
        return self._known[key].union(() if call.platform is None else (call.platform,))

    def _usual(self, at: str, direction: Direction, stops: bool) -> Sequence[Track]:
        """A stop is at a platform if there is any. A train that passes may run alongside."""
        nodes = self._nodes.get(at, set())
        into = [t for node in nodes for t in self._area.tracks_from(node, direction.opposite)]
        within = [track for track in into if track.near_end(direction) in nodes]
        tracks = [track for track in within if track.kind not in NO_WAITING] or into
        platforms = [track for track in tracks if track.kind is TrackKind.PLATFORM]
        if stops:
            return platforms or tracks
        before = _reached((each.start for each in platforms), within, Direction.REVERSE)
        after = _reached((each.end for each in platforms), within, Direction.FORWARD)
        return platforms + [t for t in tracks if t.end not in before and t.start not in after]


def _reached(firsts: Iterable[str], tracks: Sequence[Track], direction: Direction) -> set[str]:
    reached: set[str] = set()
    new = set(firsts)
    while new:
        reached |= new
        new = {t.far_end(direction) for t in tracks if t.near_end(direction) in new} - reached
    return reached
