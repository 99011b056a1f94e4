"""When each train stands at a platform, by the timetable."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from railstitch.checks.suburban.rakes import rake_days
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Service, Timetable


class Standing(NamedTuple):
    service: str
    platform: str | None
    allowed: tuple[str, ...]
    start: int
    clear: int
    """When the next train may reach the platform."""


class Turn(NamedTuple):
    """One rake, as it would stand if it were stabled between its two services."""

    arrival: Standing
    departure: Standing


class StationUse(NamedTuple):
    alone: list[Standing]
    turns: list[Turn]


def station_use(timetable: Timetable, stations: Collection[str]) -> dict[str, StationUse]:
    network, hurried = timetable.network, set(_ends_whose_partner_is_left_out(timetable))
    standings = {}
    for service in timetable.services.values():
        stops = network.patterns[service.pattern].stops
        for place, (stop, timing) in enumerate(zip(stops, service.timings, strict=False)):
            is_end = place in (0, len(service.timings) - 1)
            if timing.station in stations and (stop.halts or stop.platforms or is_end):
                station, key = network.stations[timing.station], (service.id, place)
                span = _span(service, place, station, key in hurried)
                standings[key] = Standing(service.id, timing.platform, stop.platforms, *span)
    use: dict[str, StationUse] = defaultdict(lambda: StationUse([], []))
    for before, after in _turns(timetable):
        keys = (before.id, len(before.timings) - 1), (after.id, 0)
        if all(key in standings for key in keys):
            use[after.timings[0].station].turns.append(Turn(*map(standings.pop, keys)))
    for (name, place), standing in standings.items():
        use[timetable.services[name].timings[place].station].alone.append(standing)
    return use


def _span(service: Service, place: int, station: Station, hurried: bool) -> tuple[int, int]:
    timing = service.timings[place]
    pull_out, push_in = station.pull_out, station.push_in
    if hurried:
        pull_out, push_in = min(pull_out, station.turnaround), min(push_in, station.turnaround)
    start, end = timing.arrive, timing.depart
    if place == 0:
        start = timing.depart - pull_out
    elif place == len(service.timings) - 1:
        end = timing.arrive + push_in
    return start, max(end + station.platform_gap, start + 1)


def _ends_whose_partner_is_left_out(timetable: Timetable) -> Iterator[tuple[str, int]]:
    patterns = timetable.network.patterns
    for service in timetable.services.values():
        partner = timetable.services.get(service.next_service or "")
        if partner is None or (service.timings and partner.timings):
            continue
        stops = patterns[service.pattern].stops
        if patterns[partner.pattern].stops[0].station == stops[-1].station:
            yield (service.id, len(stops) - 1) if service.timings else (partner.id, 0)


def _turns(timetable: Timetable) -> Iterator[tuple[Service, Service]]:
    previous: dict[str, Service] = {}
    for service in timetable.services.values():
        after = timetable.services.get(service.next_service or "")
        if after and after.timings and service.timings:
            previous.setdefault(after.id, service)
    fixed = {service.id for service in previous.values()}
    for day in rake_days(timetable).values():
        for before, after in pairwise(day):
            if before.id not in fixed:
                previous.setdefault(after.id, before)
    for name, before in previous.items():
        after = timetable.services[name]
        end, start = before.timings[-1], after.timings[0]
        stays = not (before.goes_empty or after.comes_empty)
        if stays and end.station == start.station and end.arrive <= start.depart:
            yield before, after
