"""The published day as a timetable to be built."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

from benchmarks.mumbai import assumptions as assumed
from benchmarks.mumbai.lines import Hop, Way, passed, passing_times, run_times, ways
from benchmarks.mumbai.published import Published, Trip
from railstitch.model.suburban.network import Line, Network, Pattern, Station, Stop
from railstitch.model.suburban.services import Service, Timetable, Timing

_PAIRS = ("slow", "fast")


def day_to_build(published: Published, headway: int = assumed.HEADWAY) -> Timetable:
    by_trip, times, stations = ways(published, headway), run_times(published), published.stations
    names = _pattern_names(list(dict.fromkeys(by_trip.values())))
    patterns = [
        Pattern(id=name, stops=tuple(_stops(stations, way, times))) for way, name in names.items()
    ]
    network = Network(
        name="Western Railway, on assumed lines and platforms",
        time_zone="Asia/Kolkata",
        stations={name: _station(name) for name in stations},
        lines={line.id: line for line in _lines(stations, times, headway)},
        patterns={pattern.id: pattern for pattern in patterns},
    )
    services = {
        name: _service(trip, names[by_trip[name]]) for name, trip in published.trips.items()
    }
    return Timetable(network=network, services=services)


def as_published(day: Timetable, published: Published) -> Timetable:
    """The data has one time for each halt, which stands for both arrival and departure."""
    services = {}
    for name, service in day.services.items():
        passing = passing_times(published.stations, published.trips[name])
        timings = tuple(Timing(station=at, arrive=time, depart=time) for at, time in passing)
        services[name] = replace(service, timings=timings)
    return replace(day, services=services)


def _service(trip: Trip, pattern: str) -> Service:
    start = trip.halts[0].time
    return Service(
        id=trip.id,
        pattern=pattern,
        earliest=start - assumed.WINDOW,
        latest=start + assumed.WINDOW,
        wanted=start,
        rake_type=trip.rake_type,
    )


def _station(name: str) -> Station:
    count = len(assumed.LINE_PLATFORMS) + assumed.MORE_PLATFORMS.get(name, 0)
    return Station(
        id=name,
        name=name.title(),
        platforms=tuple(str(number + 1) for number in range(count)),
        platform_gap=assumed.PLATFORM_GAP,
        turnaround=assumed.TURNAROUND,
        push_in=assumed.PUSH_IN,
        pull_out=assumed.PULL_OUT,
    )


def _line_name(hop: Hop, begins: str, ends: str) -> str:
    return f"{hop[0]}-{hop[1]} {begins if begins == ends else f'{begins} to {ends}'}"


def _crossover(stations: Sequence[str]) -> set[str]:
    change = stations.index(assumed.CHANGE_OF_LINE)
    return set(stations[change : change + 2])


def _lines(stations: Sequence[str], times: Mapping[Hop, list[int]], headway: int) -> Iterator[Line]:
    for hop in (*pairwise(stations), *pairwise(stations[::-1])):
        for begins, ends in product(_PAIRS, _PAIRS):
            if begins == ends or set(hop) == _crossover(stations):
                yield Line(
                    id=_line_name(hop, begins, ends),
                    origin=hop[0],
                    destination=hop[1],
                    run_time=times[hop][0],
                    headway=headway,
                    forks=() if begins == ends else (_line_name(hop, begins, begins),),
                    joins=() if begins == ends else (_line_name(hop, ends, ends),),
                )


def _pattern_names(all_ways: list[Way]) -> dict[Way, str]:
    counts: Counter[str] = Counter()
    names = {}
    for way in all_ways:
        name = f"{way.halts[0]}-{way.halts[-1]} {way.inner}"
        counts[name] += 1
        names[way] = f"{name} {counts[name]}"
    return names


def _stops(stations: Sequence[str], way: Way, times: Mapping[Hop, list[int]]) -> Iterator[Stop]:
    inner = stations[: stations.index(assumed.CHANGE_OF_LINE) + 1]
    pairs = {name: way.inner if name in inner else way.outer for name in stations}
    for hop in pairwise(way.halts):
        for step, time in zip(pairwise(passed(stations, *hop)), times[hop], strict=True):
            line = _line_name(step, pairs[step[0]], pairs[step[1]])
            stop = Stop(station=step[0], line=line, halts=step[0] == hop[0], run_time=time)
            yield _halting(stations, way, stop, pairs[step[0]]) if stop.halts else stop
    yield _halting(stations, way, Stop(station=way.halts[-1], line=None), pairs[way.halts[-1]])


def _halting(stations: Sequence[str], way: Way, stop: Stop, pair: str) -> Stop:
    name, own = stop.station, assumed.LINE_PLATFORMS[pair, way.is_down]
    extra = _station(name).platforms[len(assumed.LINE_PLATFORMS) :]
    if name not in (way.halts[0], way.halts[-1]):
        most = assumed.LONGEST_DWELL if name in assumed.MORE_PLATFORMS else assumed.DWELL
        return replace(stop, least_dwell=assumed.DWELL, most_dwell=most, platforms=(own, *extra))
    beside = (own, assumed.LINE_PLATFORMS[pair, not way.is_down])
    if name in (stations[0], stations[-1]):
        return replace(stop, platforms=tuple(dict.fromkeys(beside + _station(name).platforms)))
    return replace(stop, platforms=extra + beside)
