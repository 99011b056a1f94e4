"""What `solve` gives, once its plan has passed the check."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from railstitch.api.posing import Posed
from railstitch.area.outcomes import Reporter, outcome_of
from railstitch.checks.verdict import refuse_unsafe
from railstitch.engine.problem import Problem as EngineProblem
from railstitch.engine.problem import Schedule
from railstitch.engine.result import Result
from railstitch.formats.displib import write_solution
from railstitch.formats.plan import write_plan
from railstitch.model.outcome import Options
from railstitch.model.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Solution:
    """How `solve` ended. It has a plan and a cost exactly when it is optimal or feasible."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """`optimal` and `infeasible` are proven."""
    cost: float | None
    bound: float | None
    """No plan costs less."""
    seconds: float
    first_plan_seconds: float | None
    plan: Plan | None = field(repr=False)
    obstacles: tuple[str, ...]
    """Without a plan: why there is none, or where the search was stuck."""
    _time_zone: str | None = field(repr=False)
    """None for DISPLIB."""
    _solved: tuple[EngineProblem, Schedule | None] = field(repr=False, compare=False)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write DISPLIB's solution file, or a corridor's plan.json."""
        if self.plan is None or self.cost is None:
            raise ValueError(f"there is no plan to write: the status is {self.status}.")
        if self._time_zone is None:
            write_solution(self.plan, round(self.cost), Path(path))
        else:
            write_plan(self.plan, self._time_zone, Path(path))


def checked_solution(
    posed: Posed, result: Result, options: Options, reporter: Reporter
) -> Solution:
    """The cost is the check's, not the engine's."""
    plan, cost = None, None
    if result.schedule is not None:
        plan = posed.plan(result.schedule)
        verdict = posed.check(plan)
        refuse_unsafe(verdict.faults)
        cost = verdict.cost
    outcome = outcome_of(result, posed.problem, plan, options, reporter)
    return Solution(
        status=result.status,
        cost=cost,
        bound=cost if result.status == "optimal" else outcome.lower_bound,
        seconds=outcome.seconds,
        first_plan_seconds=outcome.first_plan_seconds,
        plan=plan,
        obstacles=tuple(map(str, outcome.obstacles)),
        _time_zone=posed.time_zone,
        _solved=(posed.problem, result.schedule),
    )
