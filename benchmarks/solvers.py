"""Running a solver on a DISPLIB instance, and checking what it gives."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import railstitch
from benchmarks.attempt import Attempt
from benchmarks.isolation import RunError, compile_once, isolated, peak_memory
from benchmarks.records import Record, Run
from benchmarks.tables import hardware, revision
from railstitch.checks.displib import check_displib
from railstitch.formats.displib import read_displib, write_solution
from railstitch.model.displib import Displib
from railstitch.model.plan import Plan

RAILSTITCH, EXACT, CPSAT, FCFS = SOLVERS = ("railstitch", "exact", "cpsat", "fcfs")


def run_of(instance: str, solver: str, time_limit: float, seed: int) -> Run:
    """The dispatcher has no use for a limit or a seed, so it has one run for each instance."""
    if solver == FCFS:
        return Run(instance, solver, None, 0)
    return Run(instance, solver, time_limit, seed)


def measure(run: Run, path: Path, checker: Path | None = None) -> Record:
    problem = read_displib(path)
    record = partial(
        Record,
        **run._asdict(),
        operations=sum(map(len, problem.trains)),
        checked_outside=checker is not None,
        machine=hardware(),
        commit=revision(),
    )
    try:
        if run.solver in (RAILSTITCH, EXACT):
            compile_once()
        attempt, peak = isolated(partial(_in_own_process, run, path), run.time_limit or 0)
        cost = None if attempt.plan is None else checked_cost(problem, path, attempt.plan, checker)
    except RunError as error:
        return record(status="failed", fault=str(error))
    return record(
        status=attempt.status,
        cost=cost,
        bound=attempt.bound,
        seconds=attempt.seconds,
        first_plan_seconds=attempt.first_plan_seconds,
        peak_bytes=peak,
    )


def _in_own_process(run: Run, path: Path) -> tuple[Attempt, int]:
    return _attempt(run, read_displib(path)), peak_memory()


def _attempt(run: Run, problem: Displib) -> Attempt:
    """Each solver imports only what it needs, and starts its own clock after that."""
    if run.time_limit is None:
        from benchmarks.baselines import fcfs

        return fcfs.solve(problem)
    if run.solver == CPSAT:
        from benchmarks.baselines import cpsat

        return cpsat.solve(problem, time_limit=run.time_limit, seed=run.seed)
    solution = railstitch.solve(
        problem, time_limit=run.time_limit, seed=run.seed, exact=run.solver == EXACT
    )
    return Attempt(
        status=solution.status,
        seconds=solution.seconds,
        plan=solution.plan,
        bound=solution.bound,
        first_plan_seconds=solution.first_plan_seconds,
    )


def checked_cost(problem: Displib, path: Path, plan: Plan, checker: Path | None) -> int:
    """Raises RunError if the plan fails our check or the outside one."""
    verdict = check_displib(problem, plan)
    if not verdict.ok:
        raise RunError(f"the plan fails the check: {verdict.faults[0]}")
    cost = round(verdict.cost)
    if checker is not None:
        with tempfile.TemporaryDirectory() as folder:
            solution = Path(folder) / "solution.json"
            write_solution(plan, cost, solution)
            check_outside(checker, path, solution)
    return cost


def check_outside(checker: Path, problem: Path, solution: Path) -> None:
    """Raises RunError if the checker refuses the solution."""
    python = [sys.executable] if checker.suffix == ".py" else []
    command = [*python, str(checker.resolve()), str(problem), str(solution)]
    ran = subprocess.run(command, capture_output=True, text=True)
    if ran.returncode:
        raise RunError(f"{checker.name} refuses the plan: {(ran.stdout + ran.stderr).strip()}")
