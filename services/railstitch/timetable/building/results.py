"""From a sheet to a checked timetable."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from railstitch.checks.suburban.rakes import check_rakes, rules_for
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.checks.verdict import refuse_unsafe
from railstitch.model.outcome import Status
from railstitch.model.suburban.building import Built, Clash
from railstitch.model.suburban.services import Service, Timetable, Timing
from railstitch.timetable.building.sheet import Sheet


def timings_on(sheet: Sheet, timetable: Timetable) -> dict[str, tuple[Timing, ...]]:
    runs, network = sheet.day.runs, timetable.network
    return {name: runs[name].timings(each, network) for name, each in sheet.placed.items()}


def with_timings(timetable: Timetable, timings: Mapping[str, tuple[Timing, ...]]) -> Timetable:
    services = timetable.services.items()
    timed = {name: replace(service, timings=timings.get(name, ())) for name, service in services}
    return replace(timetable, services=timed)


def has_rakes(timetable: Timetable) -> bool:
    return any(
        each.rake or each.empty_from or each.empty_to for each in timetable.services.values()
    )


def without_rakes(timetable: Timetable) -> Timetable:
    services = {
        name: replace(service, rake=None, empty_from=None, empty_to=None)
        for name, service in timetable.services.items()
    }
    return replace(timetable, services=services)


def checked(timetable: Timetable) -> Timetable:
    """It keeps its rake links if they suit its times."""
    if has_rakes(timetable):
        if check_rakes(timetable, rules_for(timetable)).ok and check_timetable(timetable).ok:
            return timetable
        timetable = without_rakes(timetable)
    refuse_unsafe(check_timetable(timetable).faults, "The timetable failed its check:")
    return timetable


def built(
    status: Status, timetable: Timetable, given: Timetable, clashes: Iterable[Clash], seconds: float
) -> Built:
    services = timetable.services
    placed = [service for service in services.values() if service.timings]
    had = {name: service.timings for name, service in given.services.items() if service.timings}
    return Built(
        status=status,
        timetable=timetable,
        unplaced=tuple(name for name, service in services.items() if not service.timings),
        clashes=tuple(sorted(clashes, key=lambda clash: clash.time)),
        deviation=sum(abs(service.timings[0].depart - service.wanted) for service in placed),
        extra_dwell=sum(_extra_dwell(timetable, service) for service in placed),
        changed=tuple(name for name, timings in had.items() if timings != services[name].timings),
        rakes_dropped=has_rakes(given) and not has_rakes(timetable),
        seconds=seconds,
    )


def _extra_dwell(timetable: Timetable, service: Service) -> int:
    stops = timetable.network.patterns[service.pattern].stops
    on_the_way = zip(stops[1:-1], service.timings[1:-1], strict=False)
    return sum(timing.depart - timing.arrive - stop.least_dwell for stop, timing in on_the_way)
