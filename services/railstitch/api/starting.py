"""An earlier solution, as a schedule for the engine to start from."""

import os
from itertools import groupby
from pathlib import Path

from railstitch.api.posing import Posed, Problem
from railstitch.api.solution import Solution
from railstitch.checks.displib import check_displib
from railstitch.engine.problem import Schedule, Start
from railstitch.formats.displib import read_solution
from railstitch.formats.mistakes import Mistakes
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib


def schedule_from(
    start: Solution | str | os.PathLike[str], problem: Problem, posed: Posed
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
