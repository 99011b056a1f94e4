"""Building the day, and what the published times make of the same assumptions."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.mumbai.published import Published
from benchmarks.mumbai.railway import as_published
from benchmarks.tables import figure, largest, mean, table
from railstitch.checks.suburban.headways import check_headways
from railstitch.model.suburban.building import Built
from railstitch.model.suburban.services import Timetable
from railstitch.model.units import MINUTE
from railstitch.timetable.building.runs import runs_of


def difficulty(day: Timetable, published: Published) -> str:
    cases = {
        "the published times": as_published(day, published),
        "the published starts, with the assumed run times and least dwells": _unmoved(day),
    }
    rows = []
    for name, timetable in cases.items():
        faults = list(check_headways(day.network, timetable.services.values()))
        involved = {service for fault in faults for service in fault.trains}
        counts = {"conflicts": figure(len(faults)), "services in one": figure(len(involved))}
        rows.append({"on lines, forks and joins": name, **counts})
    return table(rows)


def outcome(built: Built, published: Published) -> str:
    placed = [service for service in built.timetable.services.values() if service.timings]
    off = [abs(each.timings[0].depart - each.wanted) for each in placed]
    later = [each.timings[-1].arrive - published.trips[each.id].halts[-1].time for each in placed]
    figures = {
        "services placed": f"{len(placed):,} of {len(built.timetable.services):,}",
        "status": built.status,
        "seconds, with the check": figure(built.seconds, 1),
        "at their published start": figure(off.count(0)),
        "mean seconds from the published start": figure(mean(off)),
        "most seconds from it": figure(largest(off)),
        "mean seconds of extra dwell": figure(built.extra_dwell / max(1, len(placed))),
        "mean minutes from the published arrival": figure(mean(abs(x) / MINUTE for x in later), 1),
    }
    return table([{"building": name, "result": value} for name, value in figures.items()])


def left_out(built: Built) -> Iterator[str]:
    if built.unplaced:
        proven = sum(clash.proven for clash in built.clashes)
        yield f"Not placed: {', '.join(built.unplaced)}. With a proven clash: {proven}."
        yield (
            f"{_separate_clashes(built)} of the proven clashes have no service in common, so no "
            "timetable leaves out fewer than that under these assumptions."
        )
        yield "\n".join(f"- {clash}" for clash in built.clashes)


def _separate_clashes(built: Built) -> int:
    proven = sorted((set(each.services) for each in built.clashes if each.proven), key=len)
    count, taken = 0, set()
    for services in proven:
        if taken.isdisjoint(services):
            count, taken = count + 1, taken | services
    return count


def _unmoved(day: Timetable) -> Timetable:
    services = {
        name: replace(
            run.service, timings=run.timings(run.on_best_platforms(run.wanted), day.network)
        )
        for name, run in runs_of(day).items()
    }
    return replace(day, services=services)
