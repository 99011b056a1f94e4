"""What a plan costs. Everything is a whole number, at `COST_SCALE`, until `in_cost_units`."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from railstitch.checks.calls import calls_made, path_taken
from railstitch.checks.crew import crew_overrun
from railstitch.checks.least_time import LeastTimes
from railstitch.checks.runs import Run
from railstitch.model.area import Area
from railstitch.model.trains import TrainClass
from railstitch.model.units import COST_SCALE, HOUR

_DECIMALS = 2


class RunCost(NamedTuple):
    """All that one run costs but its delay, which belongs to the whole journey."""

    lateness: int
    earliness: int
    calls: int
    """For reaching them late."""
    stops: int
    tracks: int
    """For entering them, and by the hour."""
    other: int
    """Its path, its platform changes and a relief crew."""

    @property
    def total(self) -> int:
        return sum(self)


def run_cost(run: Run, train_class: TrainClass) -> RunCost:
    return RunCost(
        lateness=lateness_cost(run, train_class),
        earliness=_earliness_cost(run, train_class),
        calls=_calls_cost(run, train_class),
        stops=_stops_cost(run, train_class),
        tracks=track_charges(run),
        other=_other_charges(run),
    )


def charged_seconds(area: Area, start: int, end: int) -> int:
    """Those from `start` until `end` that are before the area's horizon."""
    horizon = area.rules.horizon
    return max(0, (end if horizon is None else min(end, horizon)) - start)


def unimpeded_end(journey: Sequence[Run], least_times: LeastTimes) -> int:
    """When the last run would end if nothing were in the train's way."""
    time = journey[0].leg.entry
    for run in journey:
        least = least_times.of(run.area, run.leg)
        if least is None:
            return journey[-1].leave  # No plan for such a leg passes the check.
        time = max(time, run.area.start) + least
        if any(call.departure is not None for call in run.leg.calls):
            time = max(time, least_times.earliest_exit(run.area, run.leg) or time)
    return time


def lateness_cost(run: Run, train_class: TrainClass) -> int:
    if run.leg.want is None:
        return 0
    latest = run.leg.want + train_class.late_grace
    return train_class.late_cost * charged_seconds(run.area, latest, run.leave)


def _earliness_cost(run: Run, train_class: TrainClass) -> int:
    if run.leg.want is None:
        return 0
    soonest = run.leg.want - train_class.early_grace
    return train_class.early_cost * charged_seconds(run.area, run.leave, soonest)


def _calls_cost(run: Run, train_class: TrainClass) -> int:
    total, curve = 0, train_class.call_costs
    for call, _, lateness in calls_made(run):
        if call.arrival is None or not lateness:
            continue
        for (since, rate), steeper in zip_longest(curve, curve[1:]):
            until = lateness if steeper is None else min(lateness, steeper[0])
            total += rate * charged_seconds(run.area, call.arrival + since, call.arrival + until)
    return total


def _stops_cost(run: Run, train_class: TrainClass) -> int:
    if not train_class.stop_cost:
        return 0
    standing = sum(charged_seconds(run.area, each.arrive, each.leave) for each in run.passages)
    return train_class.stop_cost * (standing + _seconds_before_it_moves(run))


def _seconds_before_it_moves(run: Run) -> int:
    if run.leg.enters_by is not None:
        return 0
    return charged_seconds(run.area, max(run.leg.entry, run.area.start), run.enter)


def track_charges(run: Run) -> int:
    area, total = run.area, 0
    for step in run.steps:
        if not step.already_on:
            total += HOUR * area.track_cost(step.leg, step.track)
        if area.permissions and (rate := area.hourly_cost(step.leg, step.track)):
            total += rate * charged_seconds(area, step.passage.enter, step.passage.leave)
            total += rate * _seconds_before_it_moves(run) if step.standing else 0
    return total


def _other_charges(run: Run) -> int:
    total = sum(step.call.cost_on(step.track.id) for step in run.steps if step.call is not None)
    if run.leg.paths and (path := path_taken(run)):
        total += path.cost
    if run.area.rules.relief_crew_cost and crew_overrun(run):
        total += run.area.rules.relief_crew_cost
    return HOUR * total


def in_cost_units(total: int) -> float:
    return round(total / COST_SCALE, _DECIMALS)
