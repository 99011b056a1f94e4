"""One engine's work on one problem, told as a planning run."""

import threading
import time
from collections.abc import Callable

from railstitch.area.limits import require_countable
from railstitch.area.obstacles import cut_from
from railstitch.engine.problem import Problem, Schedule
from railstitch.engine.result import Result
from railstitch.engine.warmup import warm_up
from railstitch.model.area import AreaKind
from railstitch.model.outcome import Options, Outcome, Phase, Progress, Status
from railstitch.model.outline import Outline
from railstitch.model.plan import Plan


class Reporter:
    """Times a run from when it is made, and turns the engine's costs into the objective."""

    def __init__(self, report: Callable[[Progress], None] | None, cost_scale: int) -> None:
        warm_up()  # Compiling is not planning time.
        self._report = report
        self.cost_scale = cost_scale
        self._started = time.monotonic()
        self.first_plan_seconds: float | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def better(self, cost: int, _: float) -> None:
        if self.first_plan_seconds is None:
            self.first_plan_seconds = self.seconds
        if self._report is not None:
            objective = in_units(cost, self.cost_scale)
            self._report(Progress(phase=Phase.IMPROVING, seconds=self.seconds, cost=objective))


def in_units(cost: int | None, cost_scale: int) -> float | None:
    return cost if cost is None or cost_scale == 1 else round(cost / cost_scale, 2)


def solve_and_report(
    problem: Problem,
    options: Options,
    reporter: Reporter,
    stop: threading.Event | None,
    *,
    moves: int | None = None,
    workers: int | None = None,
    start_from: Schedule | None = None,
) -> Result:
    from railstitch.engine.solve import solve  # numba is slow to import

    require_countable(problem, "the problem")
    return solve(
        problem,
        time_limit=max(0.0, options.time_limit - reporter.seconds),
        seed=options.seed,
        exact=options.exact,
        moves=moves,
        workers=workers,
        start_from=start_from,
        on_better=reporter.better,
        stop=stop,
    )


def outcome_of(
    result: Result,
    problem: Problem,
    plan: Plan | None,
    options: Options,
    reporter: Reporter,
    outline: Outline | None = None,
) -> Outcome:
    """`outline` is that of the area, if the problem is one area's."""
    obstacles = []
    if result.obstacle is not None:
        obstacles.append(
            cut_from(
                result.obstacle,
                problem,
                areas=[outline.area] if outline else [],
                kind=outline.kind if outline else AreaKind.TERRITORY,
                always=result.status == "infeasible",
            )
        )
    return Outcome(
        status=Status(result.status),
        method=options.method,
        areas=1,
        seconds=reporter.seconds,
        plan=plan,
        objective=in_units(result.cost, reporter.cost_scale),
        lower_bound=in_units(result.bound, reporter.cost_scale),
        first_plan_seconds=reporter.first_plan_seconds,
        conflicts=result.conflicts,
        obstacles=tuple(obstacles),
    )
