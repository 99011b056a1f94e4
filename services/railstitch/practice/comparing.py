"""A plan's cost and punctuality beside those of today's practice."""

from railstitch.area.account.calls import planned_calls
from railstitch.checks.runs import match
from railstitch.model.corridor import Corridor
from railstitch.model.plan import Plan
from railstitch.model.punctuality import Comparison, Punctuality, Score, punctuality_of
from railstitch.practice.corridor import Practised


def has_timetable(corridor: Corridor) -> bool:
    calls = (call for area in corridor.areas.values() for leg in area.legs for call in leg.calls)
    return any(call.arrival is not None or call.departure is not None for call in calls)


def punctuality(corridor: Corridor, plan: Plan) -> Punctuality | None:
    """None if no call has an arrival time."""
    runs, _ = match(corridor.areas, plan.movements)
    return punctuality_of(call for run in runs.values() for call in planned_calls(run))


def compare(corridor: Corridor, plan: Plan, cost: float, practised: Practised) -> Comparison:
    """`cost` is the check's."""
    own = Score(cost=cost, punctuality=punctuality(corridor, plan))
    if practised.plan is None or practised.cost is None:
        return Comparison(plan=own, practice=None, failure=practised.failure)
    theirs = Score(cost=practised.cost, punctuality=punctuality(corridor, practised.plan))
    return Comparison(plan=own, practice=theirs)
