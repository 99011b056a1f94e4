"""The stations that a fast train runs through, which a feed does not list.

A hop between two halts is laid over the hops of stopping trains, where those go the same way with
no great detour. If the feed then has one train overtake another, the fast ones have tracks of
their own, and their hop stays whole.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import median_low
from typing import NamedTuple

from railstitch.model.suburban.geography import distance_between
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Timing

_MOST_DETOUR = 1.5
"""The way through the stations between, over the straight distance."""
_MOST_SLOWER = 2.5
"""The stopping trains' run time, over the fast ones'."""

Hop = tuple[str, str]
Ways = Mapping[Hop, Sequence[tuple[str, float]]]
"""The stations that a hop runs through, each with the share of its time that has gone by then."""


class _Use(NamedTuple):
    time: int
    halts: set[str]
    """All those of the trains that make the hop."""


def ways_through(trains: Sequence[Sequence[Timing]], stations: Mapping[str, Station]) -> Ways:
    hops = _hops(trains)
    tracks = _Tracks(hops, stations)
    tracks.lay_all()
    ways = {hop: _shares(tracks.steps(hop), hops) for hop in tracks.made_of}
    own_tracks = set(_overtaking(trains, ways))
    return {hop: way for hop, way in ways.items() if hop not in own_tracks}


def _hops(trains: Sequence[Sequence[Timing]]) -> dict[Hop, _Use]:
    taken = defaultdict(list)
    halts: dict[Hop, set[str]] = defaultdict(set)
    for timings in trains:
        for here, there in pairwise(timings):
            taken[here.station, there.station].append(there.arrive - here.depart)
    for way in {tuple(each.station for each in timings) for timings in trains}:
        for hop in pairwise(way):
            halts[hop].update(way)
    return {hop: _Use(max(1, median_low(times)), halts[hop]) for hop, times in taken.items()}


def _shares(steps: Sequence[Hop], hops: Mapping[Hop, _Use]) -> list[tuple[str, float]]:
    *gone, whole = accumulate(hops[step].time for step in steps)
    return [(station, time / whole) for (_, station), time in zip(steps, gone, strict=False)]


def passings(here: Timing, there: Timing, ways: Ways) -> Iterator[Timing]:
    """Between two halts."""
    for station, share in ways.get((here.station, there.station), ()):
        time = here.depart + round((there.arrive - here.depart) * share)
        yield Timing(station=station, arrive=time, depart=time)


class _Tracks:
    """The hops that are taken to be stretches of track."""

    def __init__(self, hops: Mapping[Hop, _Use], stations: Mapping[str, Station]) -> None:
        self._hops, self._stations = hops, stations
        self._onward: dict[str, dict[str, int]] = defaultdict(dict)
        self.made_of: dict[Hop, list[Hop]] = {}

    def lay_all(self) -> None:
        """Short hops first, for long ones are made of them. Without positions, a fast train's hop
        can look the shorter, so those that are left get a second try.
        """
        in_order = sorted(self._hops, key=lambda h: (self._metres(h), self._hops[h].time, h))
        for hop in in_order:
            self._lay(hop)
        for hop in in_order:
            if hop not in self.made_of:
                del self._onward[hop[0]][hop[1]]
                self._lay(hop)

    def steps(self, hop: Hop) -> list[Hop]:
        if hop not in self.made_of:
            return [hop]
        return [step for part in self.made_of[hop] for step in self.steps(part)]

    def _lay(self, hop: Hop) -> None:
        way, direct = self._quickest(hop), self._metres(hop)
        if way and (not direct or sum(map(self._metres, way)) <= direct * _MOST_DETOUR):
            self.made_of[hop] = way
        else:
            self._onward[hop[0]][hop[1]] = self._hops[hop].time

    def _metres(self, hop: Hop) -> float:
        return distance_between(*(self._stations[each].position for each in hop)) or 0.0

    def _quickest(self, hop: Hop) -> list[Hop]:
        """By no station where the hop's own trains halt."""
        queue: list[tuple[int, tuple[str, ...]]] = [(0, hop[:1])]
        seen = self._hops[hop].halts - {hop[0]}
        while queue and queue[0][0] <= self._hops[hop].time * _MOST_SLOWER:
            time, way = heapq.heappop(queue)
            if way[-1] == hop[1]:
                return list(pairwise(way))
            if way[-1] not in seen:
                seen.add(way[-1])
                for station, more in self._onward[way[-1]].items():
                    heapq.heappush(queue, (time + more, (*way, station)))
        return []


def _overtaking(trains: Sequence[Sequence[Timing]], ways: Ways) -> Iterator[Hop]:
    """The hops of trains that would change places between two stations."""
    runs = defaultdict(list)
    for timings in trains:
        for here, there in pairwise(timings):
            for a, b in pairwise((here, *passings(here, there, ways), there)):
                runs[a.station, b.station].append((a.depart, b.arrive, here.station, there.station))
    for on_line in runs.values():
        ahead: list[tuple[int, Hop]] = []
        for depart, arrive, origin, destination in sorted(on_line):
            ahead = [each for each in ahead if each[0] > depart]
            for passed in (hop for until, hop in ahead if until > arrive):
                yield (origin, destination) if (origin, destination) in ways else passed
            ahead.append((arrive, (origin, destination)))
