"""Applies the rules that one desk's check and the corridor's have in common."""

from collections.abc import Callable, Iterable, Sequence

from railstitch.checks.calls import timetable_faults
from railstitch.checks.closures import closure_faults
from railstitch.checks.conflicts import conflict_faults
from railstitch.checks.cost import charged_seconds, in_cost_units, run_cost, unimpeded_end
from railstitch.checks.crew import crew_overrun
from railstitch.checks.formations import formation_faults, with_formations
from railstitch.checks.heavy import heavy_faults
from railstitch.checks.least_time import LeastTimes
from railstitch.checks.needs import Need
from railstitch.checks.route import route_faults
from railstitch.checks.runs import Run
from railstitch.checks.speed import speed_faults
from railstitch.checks.verdict import Fault, Verdict, in_time_order
from railstitch.checks.work import work_faults
from railstitch.model.trains import TrainClass


def judge(
    *,
    runs: Sequence[Run],
    needs: Sequence[Need],
    journeys: Iterable[Sequence[Run]],
    ranking: Callable[[Run], TrainClass],
    found: Iterable[Fault],
) -> Verdict:
    """`journeys` are those whose delay can be priced, and `found` the faults known so far."""
    faults, total = list(found), 0
    relieved: list[Fault] = []
    for run in runs:
        for rules in (route_faults, speed_faults, work_faults, timetable_faults):
            faults += rules(run)
        if overrun := crew_overrun(run):
            (faults if run.area.rules.relief_crew_cost is None else relieved).append(overrun)
        total += run_cost(run, ranking(run)).total

    if any(run.area.formations for run in runs):
        needs = with_formations(needs)
        faults += formation_faults(runs, needs)
    on_closed_tracks, excused = closure_faults(needs)
    faults += [*conflict_faults(needs), *on_closed_tracks, *heavy_faults(needs)]

    delays, least_times = {}, LeastTimes()
    for journey in journeys:
        last, due = journey[-1], unimpeded_end(journey, least_times)
        delays[last.leg.train] = max(0, last.leave - due)
        total += ranking(last).delay_cost * charged_seconds(last.area, due, last.leave)
    notices = in_time_order(excused + relieved)
    return Verdict(in_time_order(faults), notices, in_cost_units(total), delays)
