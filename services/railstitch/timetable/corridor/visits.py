"""Each train at each station, and the tracks that it may use there."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from railstitch.model.groups import Groups
from railstitch.model.suburban.network import Network, Stop
from railstitch.model.suburban.services import Service, Timing
from railstitch.model.units import MINUTE

LONGEST_TURN = 30 * MINUTE
"""A rake that waits longer is taken to be stabled, and its next service not to depend on it."""

_BETWEEN_TRAINS = 30
"""On a platform that is made up: time for one to run out and the next to run in."""


@dataclass(eq=False)
class Visit:
    service: Service
    stop: Stop
    timing: Timing
    line_in: str | None
    tracks: tuple[str, ...] = ()
    """By their names within the station."""
    track: str | None = None
    """The one that the timetable gives it."""
    is_through: bool = False
    """It runs through on a track that has no platform."""
    turns_into: "Visit | None" = None
    is_formed: bool = False
    """Another turns into it."""

    @property
    def station(self) -> str:
        return self.stop.station

    @property
    def line_ends(self) -> list[Hashable]:
        ends = ((self.line_in, "in"), (self.stop.line, "out"))
        return [end for end in ends if end[0] is not None]


Journeys = Mapping[str, Sequence[Visit]]


def journeys_of(services: Iterable[Service], network: Network) -> Journeys:
    journeys = {service.id: _visits(service, network) for service in services}
    at_station = defaultdict(list)
    for visit in (visit for visits in journeys.values() for visit in visits):
        at_station[visit.station].append(visit)
    for end, start in links_of(journeys):
        if _is_a_turn(end, start):
            end.turns_into, start.is_formed = start, True
    for station, visits in at_station.items():
        visits.sort(key=lambda visit: visit.timing.arrive)
        if platforms := network.stations[station].platforms:
            _on_known_platforms(visits, platforms)
            _keep_possible_turns(visits)
        else:
            _on_made_up_platforms(visits)
    return journeys


def links_of(journeys: Journeys) -> Iterator[tuple[Visit, Visit]]:
    """The end of each service, and the start of the one that its rake runs next."""
    by_rake = defaultdict(list)
    for visits in sorted(journeys.values(), key=lambda each: each[0].timing.depart):
        service = visits[0].service
        if service.rake:
            by_rake[service.rake].append(visits)
        elif service.next_service is not None and service.next_service in journeys:
            yield visits[-1], journeys[service.next_service][0]
    for day in by_rake.values():
        yield from ((before[-1], after[0]) for before, after in pairwise(day))


def _visits(service: Service, network: Network) -> list[Visit]:
    stops = network.patterns[service.pattern].stops
    lines_in = (None, *(stop.line for stop in stops[:-1]))
    return [Visit(service, *each) for each in zip(stops, service.timings, lines_in, strict=True)]


def _is_a_turn(end: Visit, start: Visit) -> bool:
    stays = end.station == start.station and not (
        end.service.goes_empty or start.service.comes_empty
    )
    is_soon = 0 <= start.timing.depart - end.timing.arrive <= LONGEST_TURN
    return stays and is_soon and end.timing.platform == start.timing.platform


def _on_known_platforms(visits: Iterable[Visit], platforms: tuple[str, ...]) -> None:
    through: dict[Hashable, str] = {}
    names = (name for n in count(1) if (name := f"through{n}") not in platforms)
    for visit in visits:
        stop, given = visit.stop, visit.timing.platform
        visit.is_through = not (stop.halts or stop.platforms or given) and len(visit.line_ends) > 1
        if visit.is_through:
            way = tuple(visit.line_ends)
            through[way] = through.get(way) or next(names)
            visit.tracks = (through[way],)
        else:
            allowed = stop.platforms or platforms
            visit.track = given
            visit.tracks = allowed if given is None or given in allowed else (given, *allowed)


def _keep_possible_turns(visits: Sequence[Visit]) -> None:
    """A rake turns on a platform only if it has one, and nothing else uses that meanwhile."""
    arrivals = defaultdict(list)
    for visit in visits:
        arrivals[visit.track].append(visit.timing.arrive)
    for end in visits:
        if start := end.turns_into:
            times = arrivals[end.track]
            uses = bisect_left(times, start.timing.depart) - bisect_left(times, end.timing.arrive)
            if end.track is None or uses > 1:
                end.turns_into, start.is_formed = None, False


def _on_made_up_platforms(visits: Sequence[Visit]) -> None:
    """Trains that share lines share platforms, and there are just enough of those."""
    sharing = Groups()
    stands = [[v, v.turns_into] if v.turns_into else [v] for v in visits if not v.is_formed]
    for stand in stands:
        for one, other in pairwise(end for visit in stand for end in visit.line_ends):
            sharing.join(one, other)
    free_from: dict[Hashable, dict[str, int]] = defaultdict(dict)
    names = map(str, count(1))
    for stand in stands:
        free = free_from[sharing.of(stand[0].line_ends[0])]
        usable = (name for name, time in free.items() if time <= stand[0].timing.arrive)
        track = next(usable, None) or next(names)
        free[track] = stand[-1].timing.depart + _BETWEEN_TRAINS
        for visit in stand:
            visit.track = track
    for visit in visits:
        visit.tracks = tuple(free_from[sharing.of(visit.line_ends[0])])
