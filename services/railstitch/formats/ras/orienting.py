"""Which end of each arc is the west one, however the arcs are listed.

Mileposts tell for long arcs. They drift between parallel tracks by more than a switch or a
crossover is long, so for those the arcs that they join count first.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from railstitch.model.layout import Track, TrackKind

_SHORT = (TrackKind.SWITCH, TrackKind.CROSSOVER)


def facing_east(
    tracks: Sequence[Track], mileposts: Mapping[str, int], runs: Iterable[tuple[str, str]]
) -> list[Track]:
    """`runs` are the west and east ends of trains' runs, which tell which way mileposts rise."""

    def rise(start: str, end: str) -> int:
        return _sign(mileposts.get(end, 0) - mileposts.get(start, 0))

    long = [track for track in tracks if track.kind not in _SHORT]
    east = _sign(sum(rise(*run) for run in runs) or sum(rise(t.start, t.end) for t in long))
    by_milepost = {track.id: rise(track.start, track.end) * east for track in tracks}
    listings = {by_milepost[track.id] for track in long} - {0}
    habit = listings.pop() if len(listings) == 1 else 0
    outermost = (min(mileposts.values(), default=0), max(mileposts.values(), default=0))
    junctions = _Junctions(
        [_facing(track, by_milepost[track.id] or habit) for track in long],
        [track for track in tracks if track.kind in _SHORT],
        ends={node for node, milepost in mileposts.items() if milepost in outermost},
    )

    def way(track: Track) -> int:
        if track.kind in _SHORT:
            return junctions.way(track) or habit or by_milepost[track.id]
        return by_milepost[track.id] or habit

    return [_facing(track, way(track)) for track in tracks]


class _Junctions:
    """What the long arcs say of a short one: 1 if it is listed from west to east, -1, or 0."""

    def __init__(self, long: Iterable[Track], short: Iterable[Track], ends: set[str]) -> None:
        self._ends = ends
        self._short = {frozenset((track.start, track.end)) for track in short}
        self._east_of: dict[str, list[str]] = defaultdict(list)
        self._west_of: dict[str, list[str]] = defaultdict(list)
        for track in long:
            self._east_of[track.start].append(track.end)
            self._west_of[track.end].append(track.start)

    def way(self, track: Track) -> int:
        start, end = track.start, track.end
        carrying_on = _sign(self._open_side(start) - self._open_side(end))
        return carrying_on or self._is_scissors(start, end) - self._is_scissors(end, start)

    def _open_side(self, node: str) -> int:
        """A short arc carries on where the long ones stop, unless the territory ends there."""
        return 0 if node in self._ends else bool(self._west_of[node]) - bool(self._east_of[node])

    def _is_scissors(self, west: str, east: str) -> bool:
        """Whether another short arc crosses one that runs so, between the same two long ones."""
        crossing = product(self._east_of[west], self._west_of[east])
        return any(frozenset(ends) in self._short for ends in crossing)


def _facing(track: Track, way: int) -> Track:
    if way >= 0:
        return track
    return replace(
        track,
        start=track.end,
        end=track.start,
        speed=track.reverse_speed,
        reverse_speed=track.speed,
        one_way=track.one_way and track.one_way.opposite,
    )


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
