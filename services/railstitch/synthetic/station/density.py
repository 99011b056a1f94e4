"""How crowded a timetable is: the conflicts between trains that each run as if alone.

The unit is that of Mannino and Nakkerud: a pair of routes, taken by two trains, that need one
circuit at one time.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.layout import Direction, Track
from railstitch.model.running import run_time
from railstitch.model.signalling import Release
from railstitch.model.timetable import Path
from railstitch.model.trains import Leg
from railstitch.synthetic.station.legs import later

_TrainRoute = tuple[str, tuple[str, ...]]


class _Passage(NamedTuple):
    track: Track
    direction: Direction
    distance: int
    enter: int
    arrive: int


class _Hold(NamedTuple):
    start: int
    end: int
    by: _TrainRoute


def conflicts(area: Area, *, published_only: bool = False) -> int:
    """Over all the trains' listed paths, or over the first of each.

    It leaves out a rake that stands between two trains, and all that follows from a wait.
    """
    holds: dict[str, set[_Hold]] = defaultdict(set)
    known: dict[Leg, list[tuple[str, _Hold]]] = {}
    for leg in area.legs:
        alike = replace(later(leg, -leg.entry), train="")
        if alike not in known:
            known[alike] = [
                (area.tracks[track].circuit or track, hold)
                for path in (leg.paths[:1] if published_only else leg.paths)
                for track, hold in _holds(area, alike, list(_running_alone(area, alike, path)))
            ]
        for circuit, (start, end, (_, route)) in known[alike]:
            holds[circuit].add(_Hold(start + leg.entry, end + leg.entry, (leg.train, route)))
    return len({pair for each in holds.values() for pair in _overlaps(each)})


def _overlaps(holds: set[_Hold]) -> Iterator[frozenset[_TrainRoute]]:
    held: list[_Hold] = []
    for hold in sorted(holds):
        held = [each for each in held if each.end > hold.start]
        yield from (frozenset((each.by, hold.by)) for each in held if each.by[0] != hold.by[0])
        held.append(hold)


def _running_alone(area: Area, leg: Leg, path: Path) -> Iterator[_Passage]:
    time, calls, direction, is_on_it = (
        leg.entry,
        list(leg.calls),
        leg.direction,
        bool(leg.starts_on),
    )
    for track in map(area.tracks.__getitem__, path.tracks):
        distance = track.length - leg.length * is_on_it
        passage = _Passage(track, direction, distance, time, time + run_time(leg, track, distance))
        yield passage
        time, is_on_it = passage.arrive, False
        if calls and track.id in calls[0].tracks:
            call = calls.pop(0)
            time = max(time + (call.stop or 0), call.departure or 0)
            if call.reverses:
                direction, is_on_it = direction.opposite, True


def _holds(area: Area, leg: Leg, passages: Sequence[_Passage]) -> Iterator[tuple[str, _Hold]]:
    signalling, cleared = area.signalling, _cleared(leg, passages)
    first = 0
    for index, last in enumerate(passages):
        signal = signalling.signal_after(last.track.id, last.direction)
        goes_on = index + 1 < len(passages) and passages[index + 1].direction is last.direction
        if signal is None and goes_on:
            continue
        tracks = tuple(each.track.id for each in passages[first : index + 1])
        is_whole = signalling.release_of(tracks, last.direction, from_signal=False) is Release.ROUTE
        ends = [(t, cleared[index if is_whole else n]) for n, t in enumerate(tracks, first)]
        if signal is not None:
            ends += ((track, last.arrive + signal.safety_time) for track in signal.safety_zone)
        for track, end in ends:
            yield track, _Hold(passages[first].enter, end + area.separation, (leg.train, tracks))
        first = index + 1


def _cleared(leg: Leg, passages: Sequence[_Passage]) -> list[int]:
    """When the tail has left each passage's track."""
    far_ends = list(accumulate(each.distance for each in passages))
    times = []
    for far_end in far_ends:
        index = bisect_left(far_ends, far_end + leg.length, hi=len(passages) - 1)
        passage = passages[index]
        rest = far_end + leg.length - far_ends[index] + passage.distance
        times.append(passage.enter + run_time(leg, passage.track, rest))
    return times
