"""The order of services on a line or at a station, and putting one before another."""

import threading
from collections.abc import Iterator
from dataclasses import replace

from railstitch.engine.exact.watch import Watch
from railstitch.formats.mistakes import quoted
from railstitch.model.outcome import Status
from railstitch.model.suburban.building import Built, Clash, Passing
from railstitch.model.suburban.services import Service, Timetable
from railstitch.timetable.aids.asking import named, refused, with_rakes_fixed, with_service
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.results import built, checked, timings_on, with_timings
from railstitch.timetable.building.runs import Run, runs_of
from railstitch.timetable.building.sequence import in_time_order
from railstitch.timetable.building.shapes import Moment, Place, Rule
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.ties import Tie, links_of


def order_on_line(timetable: Timetable, line: str) -> tuple[Passing, ...]:
    named(timetable.network.lines, "line", line)
    found = (each for service in _placed(timetable) for each in _on_line(timetable, service, line))
    return tuple(sorted(found, key=lambda each: (each.begin, each.end, each.service)))


def order_at_station(timetable: Timetable, station: str) -> tuple[Passing, ...]:
    """By departure, which for one that ends there is its arrival."""
    named(timetable.network.stations, "station", station)
    found = (
        Passing(service=service.id, begin=each.arrive, end=each.depart, platform=each.platform)
        for service in _placed(timetable)
        for each in service.timings
        if each.station == station
    )
    return tuple(sorted(found, key=lambda each: (each.end, each.begin, each.service)))


def put_before(
    timetable: Timetable,
    first: str,
    second: str,
    *,
    line: str | None = None,
    station: str | None = None,
    time_limit: float = 30.0,
    seed: int = 0,
    stop: threading.Event | None = None,
) -> Built:
    """Few services move, by little and within their windows. If it fails, nothing changes."""
    # OR-Tools is slow to import, and listing an order has no need of it.
    from railstitch.timetable.building.clashes import proven_clash
    from railstitch.timetable.building.room import make_room
    from railstitch.timetable.building.search import keep_given, take_best_platforms

    watch = Watch(time_limit, stop)
    sheet = Sheet(_day(timetable, (first, second), line, station))
    keep_given(sheet, in_time_order(sheet.day))
    moving = dict.fromkeys([first, second])
    moving.update((each.id, None) for each in _placed(timetable) if each.id not in sheet.placed)
    holds = moving.keys() <= sheet.placed.keys()
    if not holds and (proof := make_room(sheet, [*moving], watch, seed, time_limit / 2)):
        clash = proven_clash(sheet.day, proof)
        return built(Status.INFEASIBLE, timetable, timetable, [clash], watch.seconds())
    if not moving.keys() <= sheet.placed.keys():
        clash = _undecided(sheet.day.runs[first], second, line or station or "")
        return built(Status.UNKNOWN, timetable, timetable, [clash], watch.seconds())
    take_best_platforms(sheet)
    result = with_timings(timetable, timings_on(sheet, timetable))
    for name in () if holds else (first, second):
        service = result.services[name]
        result = with_service(result, replace(service, wanted=service.timings[0].depart))
    status = Status.OPTIMAL if holds else Status.FEASIBLE
    return built(status, checked(result), timetable, (), watch.seconds())


def _placed(timetable: Timetable) -> Iterator[Service]:
    return (service for service in timetable.services.values() if service.timings)


def _on_line(timetable: Timetable, service: Service, line: str) -> Iterator[Passing]:
    stops, timings = timetable.network.patterns[service.pattern].stops, service.timings
    for stop, here, there in zip(stops, timings, timings[1:], strict=False):
        if stop.line == line:
            yield Passing(service=service.id, begin=here.depart, end=there.arrive)


def _day(timetable: Timetable, pair: tuple[str, str], line: str | None, station: str | None) -> Day:
    """The services, each wanted where it is now, and the order."""
    _require_sound(timetable, pair, line, station)
    linked = with_rakes_fixed(timetable).items()
    services = {name: _staying(each) for name, each in linked}
    runs = runs_of(replace(timetable, services=services))
    first, second = (_departure(runs[name], line, station) for name in pair)
    least = max(1, timetable.network.lines[line].headway) if line else 1
    order = Tie(pair[0], first, pair[1], second, least, Place(Rule.ORDER, (line or station or "",)))
    return Day(runs, [*links_of(timetable.network, runs), order])


def _require_sound(
    timetable: Timetable, pair: tuple[str, str], line: str | None, station: str | None
) -> None:
    for name in pair:
        named(timetable.services, "service", name)
    if pair[0] == pair[1]:
        raise refused(f"{pair[0]} cannot go before itself. Name two services.")
    if line is not None and station is None:
        named(timetable.network.lines, "line", line)
    elif station is not None and line is None:
        named(timetable.network.stations, "station", station)
    else:
        raise refused("give either a line or a station for the order.")


def _staying(service: Service) -> Service:
    start = service.timings[0].depart if service.timings else service.wanted
    return replace(service, wanted=min(max(start, service.earliest), service.latest))


def _departure(run: Run, line: str | None, station: str | None) -> Moment:
    """The first time that it comes there."""
    for stop, moment in zip(run.shape.pattern.stops, run.shape.departures, strict=True):
        if stop.line == line if line else stop.station == station:
            return moment
    where = f"on line {quoted(line)}" if line else f"through {quoted(station or '')}"
    raise refused(f"{run.service.id} does not run {where}. Name a place that both services pass.")


def _undecided(first: Run, second: str, place: str) -> Clash:
    name = first.service.id
    return Clash(
        services=(name, second),
        places=(place,),
        time=first.wanted[0],
        proven=False,
        smallest=False,
        text=f"No way was found to put {name} before {second} at {place}. More time may find one.",
    )
