"""One desk's share of the check: all that can be judged without the neighbours."""

from collections.abc import Iterable, Mapping, Sequence

from railstitch.checks.judge import judge
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import Run, match
from railstitch.checks.verdict import Fault, Verdict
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
    return _judged(list(runs.values()), malformed, onward or {}, is_priced=True)


@collector_paused()
def check_runs(
    area: Area, movements: Iterable[Movement], onward: Paces
) -> tuple[Verdict, Sequence[Run]]:
    """The same rules, for a caller that prices delay itself: the verdict's cost leaves it out."""
    runs, malformed = match({area.id: area}, movements)
    return _judged(list(runs.values()), malformed, onward, is_priced=False), list(runs.values())


def _judged(
    runs: Sequence[Run], malformed: list[Fault], onward: Paces, *, is_priced: bool
) -> Verdict:
    return judge(
        runs=runs,
        needs=[need for run in runs for need in needs_of([run], _pace(run, onward))],
        journeys=([run] for run in runs if is_priced),
        ranking=lambda run: run.area.ranking(run.leg),
        found=malformed,
    )


def _pace(run: Run, onward: Paces) -> int | None:
    gate = run.gate(run.last_node, run.leg.leaves_by)
    return None if gate is None else onward.get(run.leg.train, {}).get(gate.track)
