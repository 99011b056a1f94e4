"""Applies the rules that one desk's check and the corridor's have in common."""

from collections.abc import Callable, Iterable, Sequence

from railstitch.checks.conflicts import closure_faults, conflict_faults
from railstitch.checks.cost import delay, in_cost_units, lateness_cost, track_charges
from railstitch.checks.least_time import LeastTimes
from railstitch.checks.occupation import Need
from railstitch.checks.route import route_faults
from railstitch.checks.runs import Run
from railstitch.checks.verdict import Fault, Verdict, in_time_order
from railstitch.checks.work import work_faults
from railstitch.model.trains import TrainClass


def judge(
    *,
    runs: Iterable[Run],
    needs: Sequence[Need],
    journeys: Iterable[Sequence[Run]],
    ranking: Callable[[Run], TrainClass],
    found: Iterable[Fault],
) -> Verdict:
    """`journeys` are those whose delay can be priced, and `found` the faults known so far."""
    faults, total = list(found), 0
    for run in runs:
        faults += route_faults(run)
        faults += work_faults(run)
        total += lateness_cost(run, ranking(run)) + track_charges(run)

    on_closed_tracks, notices = closure_faults(needs)
    faults += conflict_faults(needs) + on_closed_tracks

    delays, least_times = {}, LeastTimes()
    for journey in journeys:
        last = journey[-1]
        delays[last.leg.train] = delay(journey, least_times)
        total += ranking(last).delay_cost * delays[last.leg.train]
    return Verdict(in_time_order(faults), in_time_order(notices), in_cost_units(total), delays)
