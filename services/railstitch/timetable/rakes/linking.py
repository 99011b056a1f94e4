"""The fewest rakes for a timetable, and among those links the least empty running."""

import time
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from railstitch.checks.suburban.rakes import check_rakes
from railstitch.checks.verdict import refuse_unsafe
from railstitch.model.collector import collector_paused
from railstitch.model.outcome import Status
from railstitch.model.suburban.rakes import Linking, LinkRules
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.rakes.duties import given_rakes
from railstitch.timetable.rakes.fixed import fixed_links, joined
from railstitch.timetable.rakes.reasons import crowded_by_fixed_links, reasons_for_none
from railstitch.timetable.rakes.search import Found, best_waits
from railstitch.timetable.rakes.task import Task
from railstitch.timetable.rakes.waits import Calendar, Wait, rooms
from railstitch.timetable.rakes.ways import Ways, Work, in_time_order, placed_work

_USUAL_RULES = LinkRules()
_OUT_OF_TIME = "Time ran out before the types of rake found a way to share the stabling."


@collector_paused()
def link_rakes(
    timetable: Timetable, rules: LinkRules = _USUAL_RULES, time_limit: float = 60
) -> Linking:
    """The time limit matters only where types of rake compete for stabling."""
    deadline = time.monotonic() + time_limit
    placed, ways = placed_work(timetable), Ways(timetable.network, rules)
    unplaced = tuple(name for name in timetable.services if name not in placed)
    none = Linking(status=Status.INFEASIBLE, timetable=timetable, unplaced=unplaced)
    fixed = fixed_links(timetable, placed, ways)
    task = Task(
        works=in_time_order(joined(placed, fixed)),
        fixed=fixed.waits,
        stations=list(timetable.network.stations),
        rooms=rooms(timetable, placed.values()),
        ways=ways,
        calendar=Calendar.closing(placed.values()) if rules.closed_day else Calendar(),
    )
    if reasons := fixed.reasons or crowded_by_fixed_links(task):
        return replace(none, reasons=tuple(reasons))
    found = best_waits(task, deadline)
    if found.waits is not None:
        return replace(_linking(timetable, rules, task, found), unplaced=unplaced)
    if found.proven:
        return replace(none, reasons=tuple(reasons_for_none(task, found.unlimited)))
    return replace(
        none, status=Status.UNKNOWN, lower_bound=found.least_fleet, reasons=(_OUT_OF_TIME,)
    )


def _linking(timetable: Timetable, rules: LinkRules, task: Task, found: Found) -> Linking:
    waits = found.waits or []
    names = _rake_names(waits)
    linked = _linked(timetable, names, [*task.fixed, *waits])
    next_day = {
        names[wait.before]: names[wait.after]
        for wait in waits
        if wait.days and wait.before and wait.after
    }
    rakes = [replace(each, next_day=next_day.get(each.id)) for each in given_rakes(linked, rules)]
    fleets = _fleet_by_type(waits)
    linking = Linking(
        status=Status.OPTIMAL if found.proven else Status.FEASIBLE,
        timetable=linked,
        fleet=sum(fleets.values()),
        lower_bound=found.least_fleet,
        fleet_by_type=fleets,
        empty_running=sum(move.arrive - move.depart for each in rakes for move in each.empty_moves),
        rakes=tuple(rakes),
    )
    _check(linking, rules)
    return linking


def _rake_names(waits: Sequence[Wait]) -> dict[Work, str]:
    """Links are numbered in the order that they begin."""
    following = {wait.before: wait.after for wait in waits if wait.before and not wait.days}
    firsts = [wait.after for wait in waits if wait.after and (wait.days or not wait.before)]
    names = {}
    for number, first in enumerate(in_time_order(firsts), start=1):
        work: Work | None = first
        while work:
            names[work] = f"R{number:0{len(str(len(firsts)))}}"
            work = following.get(work)
    return names


def _linked(timetable: Timetable, names: Mapping[Work, str], waits: Iterable[Wait]) -> Timetable:
    rake = {service: name for work, name in names.items() for service in work.services}
    empty_from, empty_to = {}, {}
    for wait in waits:
        if wait.before and wait.station != wait.before.destination:
            empty_to[wait.before.services[-1]] = wait.station
        if wait.after and wait.station != wait.after.origin:
            empty_from[wait.after.services[0]] = wait.station
    services = {
        name: replace(
            each, rake=rake.get(name), empty_from=empty_from.get(name), empty_to=empty_to.get(name)
        )
        for name, each in timetable.services.items()
    }
    return replace(timetable, services=services)


def _fleet_by_type(waits: Iterable[Wait]) -> dict[str, int]:
    fleets: Counter[str] = Counter()
    for wait in waits:
        if wait.after:
            fleets[wait.after.rake_type] += wait.days if wait.before else 1
    return dict(sorted(fleets.items()))


def _check(linking: Linking, rules: LinkRules) -> None:
    verdict = check_rakes(linking.timetable, rules)
    faults = [*map(str, verdict.faults), *(f"{name} has no rake." for name in verdict.unlinked)]
    if (verdict.fleet, verdict.empty_running) != (linking.fleet, linking.empty_running):
        faults.append(f"It counts {verdict.fleet} rakes and {verdict.empty_running} s empty.")
    refuse_unsafe(faults, "The rake links failed their check:")
