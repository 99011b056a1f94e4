"""The Python API: read a problem, and plan it in this process. `railstitch` gives out its names."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass, field
from importlib import import_module
from itertools import groupby
from numbers import Integral, Real
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from railstitch.area.displib.problem import to_plan, to_problem
from railstitch.area.negotiator import Negotiator
from railstitch.area.outcomes import Reporter, outcome_of, solve_and_report
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import UnsafePlanError
from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import Verdict
from railstitch.engine.problem import Problem as EngineProblem
from railstitch.engine.problem import Schedule, Start
from railstitch.engine.result import Result
from railstitch.formats.displib import read_solution, write_solution
from railstitch.formats.inputs import read_input
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.overrides import Overrides
from railstitch.formats.plan import write_plan
from railstitch.model.collector import collecting_only_new_objects, collector_paused
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.errors import InputError as InputError
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT, Options, Progress
from railstitch.model.plan import Plan
from railstitch.model.rulebook import LONGEST_HORIZON, Clearance
from railstitch.model.units import COST_SCALE
from railstitch.orchestrator.central import join_along
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.planning import whole_plan

Problem: TypeAlias = Corridor | Displib
"""What `read_problem` gives and `solve` takes. Its fields are not part of the API."""

_MOST_WORKERS = 64
_MOST_MOVES = 2**62
_WATCH_SECONDS = 0.01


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


def read_problem(
    path: str | os.PathLike[str],
    *,
    clearance: Literal["head", "tail"] | None = None,
    horizon: float | None = None,
) -> Problem:
    """Read a corridor folder, a RAS folder or a DISPLIB file.

    `clearance`, and `horizon` in minutes from the start, replace the settings of a railway's
    areas. Raises InputError with every mistake found.
    """
    if clearance not in (None, *Clearance):
        raise ValueError(f'clearance must be "head" or "tail", not {clearance!r}.')
    if horizon is not None:
        _check_positive("horizon", horizon, LONGEST_HORIZON, "minutes")
    counted_from = None if clearance is None else Clearance(clearance)
    return read_input(Path(path), Overrides(clearance=counted_from, horizon=horizon))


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
    _check_kinds(problem, exact, start_from, on_better, stop)
    _check_numbers(time_limit, seed, exact, moves, workers)
    options = Options(time_limit=float(time_limit), seed=int(seed), exact=exact)
    if exact:
        import_module("railstitch.engine.exact.solver")

    watch = _Watch(on_better, stop)
    reporter = Reporter(watch.tell, COST_SCALE if isinstance(problem, Corridor) else 1)
    with ExitStack() as whole_run:
        with collector_paused():
            posed = _pose(problem)
            whole_run.enter_context(collecting_only_new_objects())
        start = None if start_from is None else _schedule_from(start_from, problem, posed)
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
            return _solution(posed, result, options, reporter)


def _check_kinds(
    problem: object, exact: object, start_from: object, on_better: object, stop: object
) -> None:
    for name, value, kind, wanted in (
        ("problem", problem, Problem, "what read_problem gives"),
        ("exact", exact, bool, "True or False"),
        ("start_from", start_from, Solution | str | os.PathLike | None, "a Solution or a path"),
        ("stop", stop, threading.Event | None, "a threading.Event"),
    ):
        if not isinstance(value, kind):
            raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}.")
    if on_better is not None and not callable(on_better):
        raise TypeError("on_better must be a function that takes a cost and seconds.")


def _check_numbers(
    time_limit: float, seed: int, exact: bool, moves: int | None, workers: int | None
) -> None:
    _check_positive("time_limit", time_limit, LONGEST_TIME_LIMIT, "s")
    _check_whole("seed", seed, 0, LARGEST_SEED)
    if workers is not None:
        _check_whole("workers", workers, 1, _MOST_WORKERS)
    if moves is not None:
        _check_whole("moves", moves, 0, _MOST_MOVES)
        if exact:
            raise ValueError("an exact run cannot be limited by moves. Give it a time_limit.")


def _check_positive(name: str, value: float, most: int, unit: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}.")
    if not 0 < value <= most:
        raise ValueError(f"{name} must be above 0 and at most {most} {unit}, not {value}.")


def _check_whole(name: str, value: int, least: int, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}.")
    if not least <= value <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}.")


class _Posed(NamedTuple):
    """An input as one engine problem, and the way back."""

    problem: EngineProblem
    plan: Callable[[Schedule], Plan]
    check: Callable[[Plan], Verdict]
    time_zone: str | None


def _pose(problem: Problem) -> _Posed:
    return _pose_corridor(problem) if isinstance(problem, Corridor) else _pose_displib(problem)


def _pose_displib(displib: Displib) -> _Posed:
    return _Posed(to_problem(displib), to_plan, lambda plan: check_displib(displib, plan), None)


def _pose_corridor(corridor: Corridor) -> _Posed:
    """The steps of the central method, with no messages between them."""
    names = corridor.chart.areas
    sources = [RailwaySource(corridor.areas[name]) for name in names]
    journeys = Journeys(corridor.chart, [source.outline() for source in sources])
    areas = {
        name: Negotiator(source, terms, seed=0, trials=1)
        for name, source, terms in zip(names, sources, journeys.terms(), strict=True)
    }
    joined = join_along(journeys, [area.piece for area in areas.values()])

    def plan(schedule: Schedule) -> Plan:
        schedules = joined.split(schedule)
        return whole_plan(journeys, [area.finish(schedules[name]) for name, area in areas.items()])

    time_zone = corridor.chart.time_zone
    return _Posed(joined.problem, plan, lambda plan: check_corridor(corridor, plan), time_zone)


def _schedule_from(
    start: Solution | str | os.PathLike[str], problem: Problem, posed: _Posed
) -> Schedule:
    if isinstance(start, Solution):
        solved, schedule = start._solved
        if schedule is None:
            raise ValueError(f"start_from has no plan: its status is {start.status}.")
        if solved != posed.problem:
            raise ValueError("start_from is the solution of another problem.")
        return schedule
    if isinstance(problem, Corridor):
        raise ValueError("a corridor cannot start from a file. Give an earlier Solution.")
    return _read_schedule(Path(start), problem)


def _read_schedule(path: Path, displib: Displib) -> Schedule:
    plan, _ = read_solution(path)
    mistakes = Mistakes()
    for fault in check_displib(displib, plan).faults:
        mistakes.add(path, f"this is no plan for the problem. {fault}")
    mistakes.raise_any()
    paths: list[list[Start]] = [[] for _ in displib.trains]
    for time, events in groupby(plan.events, key=lambda event: event.time):
        for order, event in enumerate(events):
            paths[event.train].append(Start(event.operation, time, order))
    return tuple(map(tuple, paths))


class _Watch:
    """Stands between the caller and the engine's threads.

    Whatever ends the call halts them all: the caller's stop, Ctrl-C, or an error in `on_better`.
    """

    def __init__(
        self, on_better: Callable[[float, float], object] | None, stop: threading.Event | None
    ) -> None:
        self.halt = threading.Event()
        self._on_better, self._stop = on_better, stop
        self._error: BaseException | None = None

    def tell(self, progress: Progress) -> None:
        if self._on_better is None or progress.cost is None or self._error is not None:
            return
        try:
            self._on_better(progress.cost, progress.seconds)
        except BaseException as error:
            self._error = error
        self._pass_on_stop()

    def over(self, work: Callable[[], Result]) -> Result:
        self._pass_on_stop()
        with ThreadPoolExecutor(1) as pool:
            try:
                working = pool.submit(work)
                while wait([working], _WATCH_SECONDS).not_done:
                    self._pass_on_stop()
            finally:
                self.halt.set()
        if self._error is not None:
            raise self._error
        return working.result()

    def _pass_on_stop(self) -> None:
        if self._error is not None or (self._stop is not None and self._stop.is_set()):
            self.halt.set()


def _solution(posed: _Posed, result: Result, options: Options, reporter: Reporter) -> Solution:
    """The cost is the check's, not the engine's."""
    plan, cost = None, None
    if result.schedule is not None:
        plan = posed.plan(result.schedule)
        verdict = posed.check(plan)
        if not verdict.ok:
            raise UnsafePlanError("\n".join(map(str, verdict.faults)))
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
