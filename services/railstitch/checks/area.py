"""One desk's share of the check: all that can be judged without the neighbours."""

from collections.abc import Iterable, Mapping

from railstitch.checks.judge import judge
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import Run, match
from railstitch.checks.verdict import Verdict
from railstitch.model.area import Area
from railstitch.model.collector import collector_paused
from railstitch.model.plan import Movement

Paces = Mapping[str, Mapping[str, int]]
"""By train and boundary track: the seconds that a kilometre takes beyond the boundary."""


@collector_paused()
def check_area(
    area: Area, movements: Iterable[Movement], *, onward: Paces | None = None
) -> Verdict:
    """Check the movements of one area's trains, and price them by the desk's own classes.

    A tail clears the exit boundary at its `onward` pace, or else at its last track's speed.
    """
    runs, malformed = match({area.id: area}, movements)
    return judge(
        runs=list(runs.values()),
        needs=[need for run in runs.values() for need in needs_of([run], _pace(run, onward or {}))],
        journeys=([run] for run in runs.values()),
        ranking=lambda run: area.ranking(run.leg),
        found=malformed,
    )


def _pace(run: Run, onward: Paces) -> int | None:
    gate = run.gate(run.last_node, run.leg.leaves_by)
    return None if gate is None else onward.get(run.leg.train, {}).get(gate.track)
