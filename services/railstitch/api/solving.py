"""Planning a problem in this process."""

import os
import threading
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module

from railstitch.api.arguments import check_kinds, check_numbers
from railstitch.api.posing import Problem, pose
from railstitch.api.solution import Solution, checked_solution
from railstitch.api.starting import schedule_from
from railstitch.api.watch import Watch
from railstitch.area.outcomes import Reporter, solve_and_report
from railstitch.model.collector import collecting_only_new_objects, collector_paused
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Options
from railstitch.model.units import COST_SCALE


def solve(
    problem: Problem,
    *,
    time_limit: float = Options.time_limit,
    seed: int = 0,
    exact: bool = False,
    moves: int | None = None,
    workers: int | None = None,
    start_from: Solution | str | os.PathLike[str] | None = None,
    on_better: Callable[[float, float], object] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """Find the cheapest plan that `time_limit` seconds allow, and put it through the check.

    `exact` also works for a lower bound, and stops at a proven optimum. With `moves` the search
    ends after so many, and the same seed and `workers` repeat it. `start_from` is an earlier
    solution of this problem, or a DISPLIB solution file. `on_better` is told the cost and seconds
    of each better plan, on another thread. Setting `stop` ends the run with the best plan so far.
    """
    check_kinds(problem, exact, start_from, on_better, stop)
    check_numbers(time_limit, seed, exact, moves, workers)
    options = Options(time_limit=float(time_limit), seed=int(seed), exact=exact)
    if exact:
        import_module("railstitch.engine.exact.solver")

    watch = Watch(on_better, stop)
    reporter = Reporter(watch.tell, COST_SCALE if isinstance(problem, Corridor) else 1)
    with ExitStack() as whole_run:
        with collector_paused():
            posed = pose(problem)
            whole_run.enter_context(collecting_only_new_objects())
        start = None if start_from is None else schedule_from(start_from, problem, posed)
        result = watch.over(
            lambda: solve_and_report(
                posed.problem,
                options,
                reporter,
                watch.halt,
                moves=None if moves is None else int(moves),
                workers=None if workers is None else int(workers),
                start_from=start,
            )
        )
        with collector_paused():
            return checked_solution(posed, result, options, reporter)
