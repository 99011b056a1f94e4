"""Which pair of lines each service takes, and how long it runs between stations."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import median_low
from typing import NamedTuple

from benchmarks.mumbai.assumptions import CHANGE_OF_LINE, DWELL, STEP
from benchmarks.mumbai.published import Published, Trip

Hop = tuple[str, str]


class Way(NamedTuple):
    """Services with the same way have the same pattern."""

    is_down: bool
    halts: tuple[str, ...]
    inner: str
    outer: str
    """The pair of lines that it takes on each side of the station where it may change."""


def passed(stations: Sequence[str], origin: str, destination: str) -> Sequence[str]:
    first, last = stations.index(origin), stations.index(destination)
    return stations[first : last + 1] if first < last else stations[last : first + 1][::-1]


def ways(published: Published, headway: int) -> dict[str, Way]:
    stations = published.stations
    outer = stations[stations.index(CHANGE_OF_LINE) :]
    found, free = {}, []
    for trip in published.trips.values():
        halts = tuple(halt.station for halt in trip.halts)
        skipped = set(passed(stations, halts[0], halts[-1])) - set(halts)
        pair = "fast" if skipped else "slow"
        found[trip.id] = Way(trip.is_down, halts, pair, pair)
        if skipped.isdisjoint(outer) and not set(halts).isdisjoint(outer[1:]):
            free.append(trip)
    _choose_outer_lines(found, free, _too_close(published, outer[1:], headway), outer)
    return found


def _choose_outer_lines(
    found: dict[str, Way], free: list[Trip], close: Mapping[str, set[str]], outer: Sequence[str]
) -> None:
    for trip in sorted(free, key=lambda each: each.halts[0].time):
        way = found[trip.id]
        other = "slow" if way.outer == "fast" else "fast"
        theirs = [found[name].outer for name in close[trip.id]]
        if theirs.count(other) < theirs.count(way.outer):
            inner = way.inner if set(way.halts) - set(outer) else other
            found[trip.id] = way._replace(inner=inner, outer=other)


def _too_close(
    published: Published, stations: Sequence[str], headway: int
) -> Mapping[str, set[str]]:
    """Those that could not be on one line at those stations."""
    calls, close = defaultdict(list), defaultdict(set)
    for trip in published.trips.values():
        for station, time in passing_times(published.stations, trip):
            if station in stations:
                calls[station, trip.is_down].append((time, trip.id))
    for in_order in map(sorted, calls.values()):
        for (time, one), (then, other) in pairwise(in_order):
            if then - time < headway:
                close[one].add(other)
                close[other].add(one)
    return close


def passing_times(stations: Sequence[str], trip: Trip) -> Iterator[tuple[str, int]]:
    """The published times, spread evenly over the stations that it skips."""
    for here, there in pairwise(trip.halts):
        between = passed(stations, here.station, there.station)[:-1]
        for index, station in enumerate(between):
            yield station, here.time + (there.time - here.time) * index // len(between)
    yield trip.halts[-1]


def run_times(published: Published) -> dict[Hop, list[int]]:
    """From one halt to the next, for each line on the way, in proportion to a slow train's."""
    taken = defaultdict(list)
    for trip in published.trips.values():
        for here, there in pairwise(trip.halts):
            taken[here.station, there.station].append(there.time - here.time)
    whole = {hop: median_low(times) - DWELL for hop, times in taken.items()}
    return {
        hop: _divided(time, [whole[each] for each in pairwise(passed(published.stations, *hop))])
        for hop, time in whole.items()
    }


def _divided(time: int, weights: list[int]) -> list[int]:
    ends = (round(time * part / sum(weights) / STEP) * STEP for part in accumulate([0, *weights]))
    return [later - sooner for sooner, later in pairwise(ends)]
