"""Platforms for a whole timetable. Each station stands alone, since the times are given."""

import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.verdict import refuse_unsafe
from railstitch.model.outcome import Status
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.platforms import Allocation, PlatformClash
from railstitch.model.suburban.services import Service, Timetable
from railstitch.timetable.platforms.clash import smallest_clash
from railstitch.timetable.platforms.report import clash_report
from railstitch.timetable.platforms.sidings import Sidings
from railstitch.timetable.platforms.station import Allocator, UndecidedError
from railstitch.timetable.platforms.sweep import Choice
from railstitch.timetable.platforms.visits import (
    Call,
    Visit,
    busy_spells,
    rake_days,
    visits_by_station,
)


def allocate_platforms(
    timetable: Timetable,
    stations: Collection[str] | None = None,
    preferences: bool = True,
    time_limit: float = 60,
) -> Allocation:
    """Anew at these stations, or at all. Those whose platforms are not known stay as they are."""
    deadline = time.monotonic() + time_limit
    visits, days = visits_by_station(timetable, preferences, stations), rake_days(timetable)
    choices: dict[str, Choice] = {}
    clashes, undecided, proven = [], [], True
    for name in dict.fromkeys(timetable.network.stations if stations is None else stations):
        station = timetable.network.stations[name]
        if station.platforms:
            allocator = Allocator(Sidings.at(station, days), deadline)
            match _at_station(station, visits.get(name, []), allocator):
                case None:
                    undecided.append(name)
                case PlatformClash() as clash:
                    clashes.append(clash)
                case choice:
                    choices[name], proven = choice, proven and allocator.proven
    found = Status.OPTIMAL if proven else Status.FEASIBLE
    return Allocation(
        status=Status.INFEASIBLE if clashes else Status.UNKNOWN if undecided else found,
        timetable=_checked(_with_platforms(timetable, choices), choices, preferences),
        cost=sum(hold.costs[taken] for each in choices.values() for hold, taken in each.items()),
        clashes=tuple(clashes),
        undecided=tuple(undecided),
    )


def _at_station(
    station: Station, visits: Sequence[Visit], allocator: Allocator
) -> Choice | PlatformClash | None:
    choice: Choice = {}
    for spell in busy_spells(visits):
        try:
            found = allocator.allocate(spell)
        except UndecidedError:
            return None
        if found is None:
            clash, smallest = smallest_clash(visits, spell, allocator)
            return clash_report(station, allocator.sidings, clash, smallest)
        choice |= found
    return choice


def _with_platforms(timetable: Timetable, choices: Mapping[str, Choice]) -> Timetable:
    platforms = {
        call: platform
        for choice in choices.values()
        for hold, platform in choice.items()
        for call in hold.calls
    }

    def allocated(service: Service) -> Service:
        if not any(timing.station in choices for timing in service.timings):
            return service
        timings = tuple(
            replace(timing, platform=platforms.get(Call(service.id, place)))
            if timing.station in choices
            else timing
            for place, timing in enumerate(service.timings)
        )
        return replace(service, timings=timings)

    services = {name: allocated(service) for name, service in timetable.services.items()}
    return replace(timetable, services=services)


def _checked(timetable: Timetable, stations: Collection[str], preferences: bool) -> Timetable:
    faults = check_platforms(timetable, preferences, complete=True, stations=stations)
    refuse_unsafe(faults, "The platform allocation failed its check:")
    return timetable
