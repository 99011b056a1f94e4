"""A timetable just as it stands, faults and all, for one service to find its way through."""

from dataclasses import replace

from railstitch.model.suburban.network import Network, Pattern, Stop
from railstitch.model.suburban.services import Service, Timetable
from railstitch.timetable.aids.asking import with_rakes_fixed
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.runs import Run, runs_of
from railstitch.timetable.building.sheet import Sheet
from railstitch.timetable.building.ties import links_of


def sheet_around(timetable: Timetable, moving: Service) -> Sheet:
    """All the placed services are on it, but for the one that moves."""
    linked = with_rakes_fixed(timetable)
    services = {name: _pinned(each) if each.timings else each for name, each in linked.items()}
    services[moving.id] = replace(moving, next_service=linked[moving.id].next_service)
    runs = _runs(replace(timetable, services=services), moving.id)
    sheet = Sheet(Day(runs, links_of(timetable.network, runs)))
    others = [run for name, run in runs.items() if name != moving.id and run.service.timings]
    for run in others:
        sheet.put(run.service.id, run.on_best_platforms(run.wanted))
    for run in others:
        for call in ((run.service.id, stop) for stop in run.shape.stands):
            if run.given_platform(call[1]) is None and sheet.on_same_platform(call):
                sheet.take_best_platform(call)
        sheet.spare_full_sidings(run.service.id)
    return sheet


def _pinned(service: Service) -> Service:
    start = service.timings[0].depart
    return replace(service, earliest=start, latest=start, wanted=start)


def _runs(timetable: Timetable, moving: str) -> dict[str, Run]:
    """One that strays from its pattern is given a pattern of its own."""
    runs, network = runs_of(timetable), timetable.network
    strays = [run.service for name, run in runs.items() if name != moving and _strays(run)]
    if not strays:
        return runs
    own = {each.id: _as_timed(network, each) for each in strays}
    patterns = {**network.patterns, **{pattern.id: pattern for pattern in own.values()}}
    services = {each.id: replace(each, pattern=own[each.id].id) for each in strays}
    network = replace(network, patterns=patterns)
    return runs_of(Timetable(network=network, services={**timetable.services, **services}))


def _strays(run: Run) -> bool:
    if run.given is None:
        return bool(run.service.timings)
    return any(
        stop.platforms and timing.platform not in (None, *stop.platforms)
        for stop, timing in zip(run.shape.pattern.stops, run.service.timings, strict=True)
    )


def _as_timed(network: Network, service: Service) -> Pattern:
    pattern, timings = network.patterns[service.pattern], service.timings
    if [each.station for each in timings] != [stop.station for stop in pattern.stops]:
        return pattern
    stops: list[Stop] = []
    for stop, here, there in zip(pattern.stops, timings, (*timings[1:], timings[-1]), strict=True):
        dwell, platforms = here.depart - here.arrive, (here.platform,) if here.platform else None
        timed = replace(stop, least_dwell=dwell, most_dwell=dwell)
        run_time = there.arrive - here.depart
        stops.append(replace(timed, run_time=run_time, platforms=platforms or stop.platforms))
    # No pattern's id can have a bar in it.
    return replace(pattern, id=f"{pattern.id}|{service.id}", stops=tuple(stops))
