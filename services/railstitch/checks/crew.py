"""A crew's limit of hours on duty."""

from railstitch.checks.runs import Run
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.trains import WorkKind


def crew_overrun(run: Run) -> Fault | None:
    """A fault, or only a notice where the rulebook has a price for a relief crew."""
    limit = run.leg.crew_limit
    if limit is None:
        return None
    step, time, done = run.steps[-1], run.leave, "it leaves the area"
    if any(event.kind == WorkKind.CREW_CHANGE for event in run.leg.work):
        for each in reversed(run.steps):
            if any(work.kind == WorkKind.CREW_CHANGE for work in each.passage.work):
                step, time, done = each, each.passage.arrive, "it reaches its crew change"
    if time <= limit:
        return None
    what = f"{done} {duration(time - limit)} after its crew's limit, {run.when(limit)}"
    if run.area.rules.relief_crew_cost is not None:
        what += ", and needs a relief crew"
    return run.fault(FaultKind.CREW, step.track, time, what)
