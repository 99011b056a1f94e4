"""Lines, patterns and services, derived from the trains of a feed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise
from statistics import median_low
from typing import NamedTuple

from railstitch.formats.gtfs.passing import Hop, Ways, passings, ways_through
from railstitch.formats.gtfs.trips import Run
from railstitch.model.suburban.ids import Ids
from railstitch.model.suburban.network import Line, Pattern, Station, Stop
from railstitch.model.suburban.services import Service, Timing

_Track = tuple[Hop, int]
"""One of the lines between two stations, by its number."""
_Movement = tuple[str | None, str, str | None]
"""A station, with the one before it and the one after it."""


class Derived(NamedTuple):
    lines: Mapping[str, Line]
    patterns: Mapping[str, Pattern]
    services: Mapping[str, Service]


class _Train(NamedTuple):
    run: Run
    timings: tuple[Timing, ...]
    """At its halts, and where it runs through."""
    halts: tuple[bool, ...]
    tracks: dict[int, _Track]
    """By the number of the stop that it leaves."""

    @property
    def run_times(self) -> tuple[int, ...]:
        return tuple(there.arrive - here.depart for here, there in pairwise(self.timings))

    @property
    def stations(self) -> tuple[str, ...]:
        return tuple(each.station for each in self.timings)

    def movements(self) -> Iterator[_Movement]:
        stations = self.stations
        return zip((None, *stations), stations, (*stations[1:], None), strict=False)


def derive(
    runs: Sequence[Run], stations: Mapping[str, Station], rake_types: Mapping[str, str]
) -> Derived:
    """Trains of one route with the same halts and run times share a pattern."""
    ways = ways_through([run.timings for run in runs], stations)
    trains = [_train(run, ways) for run in runs]
    _choose_tracks(trains)
    lines, platforms = _lines(trains), _platforms(trains)
    alike = defaultdict(list)
    for train in trains:
        way = train.stations, frozenset(train.tracks.items())
        alike[train.run.trip.route, *way, train.halts, train.run_times].append(train)
    ids, patterns = Ids(), {}
    services: dict[str, Service] = {}
    for (route, passed, *_), group in sorted(alike.items(), key=lambda each: -len(each[1])):
        id = ids.new(f"{route}:{passed[0]}-{passed[-1]}")
        stops = tuple(_stops(group, lines, platforms))
        patterns[id] = Pattern(id=id, stops=stops, rake_type=rake_types[route])
        services |= {train.run.id: _service(train, patterns[id]) for train in group}
    in_order = {run.id: services[run.id] for run in runs}
    return Derived({line.id: line for line in lines.values()}, patterns, in_order)


def _train(run: Run, ways: Ways) -> _Train:
    timings, halts = [run.timings[0]], [True]
    for here, there in pairwise(run.timings):
        through = list(passings(here, there, ways))
        timings += [*through, there]
        halts += [*[False] * len(through), True]
    return _Train(run, tuple(timings), tuple(halts), {})


def _choose_tracks(trains: Sequence[_Train]) -> None:
    """Trains keep their order on a line, so one that overtakes another shows a second line."""
    runs = sorted(
        (here.depart, there.arrive, index, number, (here.station, there.station))
        for index, train in enumerate(trains)
        for number, (here, there) in enumerate(pairwise(train.timings))
    )
    last_arrival: dict[_Track, int] = {}
    for _, arrive, index, number, hop in runs:
        track = next((hop, n) for n in count() if last_arrival.get((hop, n), arrive) <= arrive)
        trains[index].tracks[number], last_arrival[track] = track, arrive


def _lines(trains: Iterable[_Train]) -> dict[_Track, Line]:
    """A feed does not tell the headway."""
    taken = defaultdict(list)
    for train in trains:
        for number, time in enumerate(train.run_times):
            taken[train.tracks[number]].append(time)
    ids = Ids()
    return {
        ((origin, destination), n): Line(
            id=ids.new(f"{origin}-{destination}"),
            origin=origin,
            destination=destination,
            run_time=max(1, median_low(times)),
            headway=0,
        )
        for ((origin, destination), n), times in taken.items()
    }


def _platforms(trains: Iterable[_Train]) -> dict[_Movement, tuple[str, ...]]:
    """Those that the feed shows a train can use on each movement, the most used first."""
    used: dict[_Movement, Counter[str]] = defaultdict(Counter)
    for train in trains:
        for movement, timing in zip(train.movements(), train.timings, strict=True):
            if timing.platform is not None:
                used[movement][timing.platform] += 1
    return {movement: tuple(name for name, _ in n.most_common()) for movement, n in used.items()}


def _stops(
    group: Sequence[_Train],
    lines: Mapping[_Track, Line],
    platforms: Mapping[_Movement, tuple[str, ...]],
) -> Iterator[Stop]:
    first = group[0]
    run_times = first.run_times
    for number, movement in enumerate(first.movements()):
        _, station, onward = movement
        line = None if onward is None else lines[first.tracks[number]]
        dwells = [each.timings[number].depart - each.timings[number].arrive for each in group]
        is_usual = line is None or line.run_time == run_times[number]
        yield Stop(
            station=station,
            line=None if line is None else line.id,
            least_dwell=min(dwells),
            most_dwell=max(dwells),
            halts=first.halts[number],
            platforms=platforms.get(movement, ()) if first.halts[number] else (),
            run_time=None if is_usual else run_times[number],
        )


def _service(train: _Train, pattern: Pattern) -> Service:
    start = train.timings[0].depart
    return Service(
        id=train.run.id,
        pattern=pattern.id,
        earliest=start,
        latest=start,
        wanted=start,
        rake_type=pattern.rake_type,
        timings=train.timings,
        rake=train.run.trip.block,
    )
