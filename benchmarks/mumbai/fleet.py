"""Rake links and platforms for the day, beside the railway's own links."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from benchmarks.mumbai.published import Published
from benchmarks.tables import figure, table
from railstitch.checks.suburban.rakes import check_rakes
from railstitch.model.suburban.rakes import Linking, LinkRules
from railstitch.model.suburban.services import Service, Timetable
from railstitch.model.units import MINUTE
from railstitch.timetable.platforms.allocation import allocate_platforms
from railstitch.timetable.rakes.linking import link_rakes

TERMINI = ("CHURCHGATE", "VIRAR", "BORIVALI")

_FAULTS_SHOWN = 3


def linking(built: Timetable, printed: Timetable, published: Published) -> tuple[str, Linking]:
    """The table, and the links of the day that was built."""
    real = with_real_links(printed, published)
    covered = _each(real.services.values(), real, lambda service: replace(service, rake=None))
    untyped = _each(covered.services.values(), covered, lambda each: replace(each, rake_type=""))
    link_rakes(replace(built, services=dict([*built.services.items()][:1])))  # Loads the solver.
    cases = {
        "the day as built": built,
        "the published day": printed,
        "published, the services of the real links": covered,
        "the same, with any rake on any service": untyped,
    }
    rows, found = [], []
    for name, timetable in cases.items():
        began = time.perf_counter()
        found.append(links := link_rakes(timetable))
        rows.append(_row(name, timetable, links.fleet, links.empty_running))
        rows[-1] |= {"status": links.status, "seconds": figure(time.perf_counter() - began, 2)}
    verdict = check_rakes(real, LinkRules())
    theirs = _row("the railway's real links", real, verdict.fleet, verdict.empty_running)
    return table([*rows, {**theirs, "status": "given", "seconds": figure(None)}]), found[0]


def real_link_faults(printed: Timetable, published: Published) -> Iterator[str]:
    faults = check_rakes(with_real_links(printed, published), LinkRules()).faults
    kinds = Counter(fault.kind for fault in faults)
    counts = "".join(f", {count} of {kind}" for kind, count in kinds.items())
    yield f"Faults of the real links on the published times: {len(faults)}{counts}."
    shown = (
        fault for kind in kinds for fault in [f for f in faults if f.kind == kind][:_FAULTS_SHOWN]
    )
    if faults:
        yield "\n".join(f"- {fault}" for fault in shown)


def platforms(linked: Timetable) -> str:
    """Each from nothing, for the rakes as they were linked."""
    bare = _each(linked.services.values(), linked, _without_platforms)
    rows, clashes = [], []
    for station in (name for name in TERMINI if name in bare.network.stations):
        calls = sum(each.station == station for s in bare.services.values() for each in s.timings)
        for preferences in (True, False):
            began = time.perf_counter()
            allocation = allocate_platforms(bare, [station], preferences)
            seconds = time.perf_counter() - began
            clashes += allocation.clashes
            rows.append(
                {
                    "platforms at": station.title(),
                    "services": figure(calls),
                    "lists": "kept" if preferences else "ignored",
                    "status": allocation.status,
                    "seconds": figure(seconds, 2),
                }
            )
    return "\n\n".join([table(rows), *map(str, clashes)]) if rows else "There is no terminus."


def with_real_links(timetable: Timetable, published: Published) -> Timetable:
    """Only the services that the links cover."""
    rakes = {name: rake for rake, names in published.links.items() for name in names}
    covered = (each for each in timetable.services.values() if each.id in rakes)
    return _each(covered, timetable, lambda service: replace(service, rake=rakes[service.id]))


def with_real_turns(day: Timetable, published: Published) -> Timetable:
    """As fixed links, those where one service ends at the start of the next, of its own type."""
    services, trips = dict(day.services), published.trips
    for pair in (pair for names in published.links.values() for pair in pairwise(names)):
        before, after = (trips.get(name) for name in pair)
        if before and after and before.rake_type == after.rake_type:
            end, start = before.halts[-1], after.halts[0]
            if end.station == start.station and end.time < start.time:
                services[before.id] = replace(services[before.id], next_service=after.id)
    return replace(day, services=services)


def _row(name: str, timetable: Timetable, fleet: int | None, empty: int) -> dict[str, str]:
    return {
        "linking": name,
        "services": figure(sum(bool(each.timings) for each in timetable.services.values())),
        "rakes": figure(fleet),
        "empty minutes": figure(empty / MINUTE),
    }


def _each(
    services: Iterable[Service], timetable: Timetable, change: Callable[[Service], Service]
) -> Timetable:
    return replace(timetable, services={service.id: change(service) for service in services})


def _without_platforms(service: Service) -> Service:
    return replace(service, timings=tuple(replace(each, platform=None) for each in service.timings))
