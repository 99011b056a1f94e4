"""What a plan costs. Everything is a whole number until `in_cost_units`."""

from collections.abc import Sequence

from railstitch.checks.least_time import LeastTimes
from railstitch.checks.runs import Run
from railstitch.model.trains import TrainClass
from railstitch.model.units import COST_SCALE, HOUR

_DECIMALS = 2


def delay(journey: Sequence[Run], least_times: LeastTimes | None = None) -> int:
    """Seconds by which the last run ends later than if nothing had been in the train's way."""
    least_times = least_times or LeastTimes()
    unimpeded = journey[0].leg.entry
    for run in journey:
        least = least_times.of(run.area, run.leg)
        if least is None:
            return 0  # No plan for such a leg passes the check.
        unimpeded = max(unimpeded, run.area.start) + least
    return max(0, journey[-1].leave - unimpeded)


def lateness_cost(run: Run, train_class: TrainClass) -> int:
    want = run.leg.want
    return 0 if want is None else train_class.late_cost * max(0, run.leave - want)


def track_charges(run: Run) -> int:
    entered = (step.track for step in run.steps if not step.standing)
    return HOUR * sum(run.area.track_cost(run.leg, track) for track in entered)


def in_cost_units(total: int) -> float:
    return round(total / COST_SCALE, _DECIMALS)
