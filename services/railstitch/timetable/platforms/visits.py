"""What trains need of each station: a platform for a while, and perhaps a siding."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeVar

from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Service, Timetable


class Call(NamedTuple):
    service: str
    stop: int
    """Its place in the pattern."""


@dataclass(frozen=True, eq=False, slots=True)
class Hold:
    """One platform from `start` until another train may reach it."""

    calls: tuple[Call, ...]
    start: int
    end: int
    costs: Mapping[str, int]
    """Of each platform that it may use."""


@dataclass(frozen=True, eq=False, slots=True)
class Visit:
    """A train at a station: one service, or a rake that turns from one into another."""

    whole: Hold
    apart: tuple[Hold, ...]
    """The arrival and the departure of a rake that may be stabled between. Else the whole."""
    stabled: range = range(0)
    """When it would need a siding."""

    @property
    def start(self) -> int:
        return self.whole.start

    @property
    def end(self) -> int:
        return self.whole.end

    @property
    def may_be_stabled(self) -> bool:
        return len(self.apart) > 1


class Span(Protocol):
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


_Span = TypeVar("_Span", bound=Span)


def overlap(one: Span, other: Span) -> bool:
    return one.start < other.end and other.start < one.end


def busy_spells(spans: Iterable[_Span]) -> list[list[_Span]]:
    """In time order, split wherever the station is empty. No spell bears on another."""
    spells: list[list[_Span]] = []
    until = 0
    for span in sorted(spans, key=lambda each: each.start):
        if not spells or span.start >= until:
            spells.append([])
            until = span.end
        spells[-1].append(span)
        until = max(until, span.end)
    return spells


def rake_days(timetable: Timetable) -> list[list[Service]]:
    days = defaultdict(list)
    for service in timetable.services.values():
        if service.rake and service.timings:
            days[service.rake].append(service)
    return [
        sorted(day, key=lambda each: (each.timings[0].depart, each.id)) for day in days.values()
    ]


def visits_by_station(
    timetable: Timetable, preferences: bool = True, stations: Collection[str] | None = None
) -> dict[str, list[Visit]]:
    """At these stations, or at all."""
    wanted = set(timetable.network.stations if stations is None else stations)
    holds = _Holds(timetable, preferences)
    visits, turning = defaultdict(list), set[Call]()
    for before, after in _turns(timetable):
        if after.timings[0].station in wanted:
            visit = holds.turn(before, after)
            visits[after.timings[0].station].append(visit)
            turning.update(visit.whole.calls)
    for service in timetable.services.values():
        for place, timing in enumerate(service.timings):
            if timing.station not in wanted:
                continue
            stop = timetable.network.patterns[service.pattern].stops[place]
            stands = stop.halts or stop.platforms or place in (0, len(service.timings) - 1)
            if stands and (service.id, place) not in turning:
                hold = holds.at(service, place)
                visits[timing.station].append(Visit(hold, (hold,)))
    return {name: sorted(each, key=lambda visit: visit.start) for name, each in visits.items()}


def _turns(timetable: Timetable) -> Iterator[tuple[Service, Service]]:
    """A fixed link goes before a rake's own order."""
    services = timetable.services
    fixed = [(each, services.get(each.next_service or "")) for each in services.values()]
    in_order = [pair for day in rake_days(timetable) for pair in pairwise(day)]
    ended, begun = set(), set()
    for before, after in [*fixed, *in_order]:
        if not (after and before.timings and after.timings):
            continue
        if before.id not in ended and after.id not in begun:
            ended.add(before.id)
            begun.add(after.id)
            end, start = before.timings[-1], after.timings[0]
            goes_away = before.goes_empty or after.comes_empty
            if end.station == start.station and end.arrive <= start.depart and not goes_away:
                yield before, after


class _Holds:
    def __init__(self, timetable: Timetable, preferences: bool) -> None:
        self._network, self._preferences = timetable.network, preferences
        self._hurried = set(_linked_to_the_unplaced(timetable))

    def at(self, service: Service, place: int) -> Hold:
        timing, call = service.timings[place], Call(service.id, place)
        station = self._network.stations[timing.station]
        start, end = timing.arrive, timing.depart
        if place == 0:
            start = end - self._shunt(call, station.pull_out, station)
        elif place == len(service.timings) - 1:
            end = start + self._shunt(call, station.push_in, station)
        liked = self._network.patterns[service.pattern].stops[place].platforms
        costs = self._costs(liked, station)
        return Hold((call,), start, max(end + station.platform_gap, start + 1), costs)

    def turn(self, before: Service, after: Service) -> Visit:
        first, second = self.at(before, len(before.timings) - 1), self.at(after, 0)
        station, depart = self._network.stations[after.timings[0].station], after.timings[0].depart
        costs = {
            platform: cost + second.costs[platform]
            for platform, cost in first.costs.items()
            if platform in second.costs
        }
        calls = first.calls + second.calls
        if station.stabling == 0 or first.end > second.start:
            end = max(depart + station.platform_gap, first.start + 1)
            whole = Hold(calls, first.start, end, costs)
            return Visit(whole, (whole,))
        stabled = range(first.start + station.push_in, second.start)
        return Visit(Hold(calls, first.start, second.end, costs), (first, second), stabled)

    def _shunt(self, call: Call, seconds: int, station: Station) -> int:
        return min(seconds, station.turnaround) if call in self._hurried else seconds

    def _costs(self, liked: Sequence[str], station: Station) -> dict[str, int]:
        if not (liked and self._preferences):
            return dict.fromkeys(station.platforms, 0)
        return {name: rank for rank, name in enumerate(liked) if name in station.platforms}


def _linked_to_the_unplaced(timetable: Timetable) -> Iterator[Call]:
    """Leaving one service of a fixed turn out must never lengthen the other's hold."""
    patterns = timetable.network.patterns
    for before in timetable.services.values():
        after = timetable.services.get(before.next_service or "")
        if after and not (before.timings and after.timings):
            stops = patterns[before.pattern].stops
            if stops[-1].station == patterns[after.pattern].stops[0].station:
                yield from (Call(before.id, len(stops) - 1), Call(after.id, 0))
