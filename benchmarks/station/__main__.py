"""Solve in-station dispatching instances with the engine, and check each schedule.

For one .dzn file, the last line is the sum of the trains' end times. For a folder, a table sets
each sum beside the best known in its optima.csv. The exit status is 1 without a checked schedule.

The instances are by Schutt, Cardellini, Dekker, Harabor, Maratea and Vallati (CP 2025).
"""

import argparse
import csv
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import command
from benchmarks.station.check import faults, sum_of_ends
from benchmarks.station.instance import read_instance
from benchmarks.station.model import Model
from benchmarks.tables import figure, footnote, share, table
from railstitch.engine.limits import beyond_limits
from railstitch.engine.solve import solve
from railstitch.engine.warmup import warm_up
from railstitch.formats.files import read_text
from railstitch.formats.mistakes import refusal

CREDIT = "Instances: Schutt, Cardellini, Dekker, Harabor, Maratea and Vallati (CP 2025)."


class Known(NamedTuple):
    total: int
    is_proven: bool


class Run(NamedTuple):
    status: str
    total: int | None
    """The checked sum of end times."""
    seconds: float
    reached_at: float | None
    """When the sum was first as low as the one to reach."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    if arguments.path.is_dir():
        return _compare(arguments)
    run = _run(arguments.path, arguments)
    print(CREDIT, f"{arguments.path.stem}: {run.status} after {run.seconds:.1f} s", sep="\n")
    if run.total is not None:
        print(run.total)
    return int(run.total is None)


def _run(path: Path, arguments: argparse.Namespace, to_reach: int | None = None) -> Run:
    services = read_instance(path)
    model, stop, reached = Model(services), threading.Event(), []
    if cause := beyond_limits(model.problem):
        raise refusal(path, cause)

    def hear(cost: int, seconds: float) -> None:
        if to_reach is not None and model.least_sum + cost <= to_reach:
            reached.append(seconds)
            if arguments.stop_at_best:
                stop.set()

    warm_up()
    limit, seed = arguments.time_limit, arguments.seed
    result = solve(
        model.problem, time_limit=limit, seed=seed, exact=True, on_better=hear, stop=stop
    )
    if result.schedule is None:
        return Run(result.status, None, result.seconds, None)
    choices = model.choices(result.schedule)
    if fault := next(faults(services, choices), None):
        return Run(f"faulty ({fault})", None, result.seconds, None)
    total = sum_of_ends(services, choices)
    return Run(result.status, total, result.seconds, min(reached, default=None))


def _compare(arguments: argparse.Namespace) -> int:
    paths, known = sorted(arguments.path.glob("*.dzn")), _known(arguments.path / "optima.csv")
    if not paths:
        raise refusal(arguments.path, "this folder has no .dzn files.")
    runs = {}
    for path in paths:
        best = known.get(path.stem)
        runs[path.stem] = run = _run(path, arguments, best and best.total)
        command.note(f"{path.stem}: {run.status}, {figure(run.total)}")
    reached = share(run.reached_at is not None for name, run in runs.items() if name in known)
    print(
        table([_row(name, run, known.get(name)) for name, run in runs.items()]),
        f"As good as the best known: {reached}, with {arguments.time_limit:g} s for each.",
        f"{CREDIT} {footnote([arguments.seed])}",
        sep="\n\n",
    )
    return int(any(run.total is None for run in runs.values()))


def _row(name: str, run: Run, best: Known | None) -> dict[str, str]:
    return {
        "instance": name,
        "best known": figure(best and best.total),
        "proven": "yes" if best and best.is_proven else "no",
        "sum of end times": figure(run.total),
        "status": run.status,
        "reached at (s)": figure(run.reached_at, 2),
        "ended at (s)": figure(run.seconds, 1),
    }


def _known(path: Path) -> dict[str, Known]:
    known = {}
    for number, row in enumerate(csv.DictReader(read_text(path).splitlines()), 2):
        name, total = row.get("instance"), row.get("sum_of_end_times") or ""
        if not name or not total.isdecimal():
            cause = 'give an "instance", and a whole number as its "sum_of_end_times".'
            raise refusal(path, cause, number)
        known[name] = Known(int(total), row.get("proven") == "1")
    return known


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.station",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("path", type=Path, metavar="FILE.dzn|FOLDER")
    add("--time-limit", type=command.seconds, default=25.0, metavar="S", help="default 25")
    add("--seed", type=command.seed, default=0, metavar="N", help="default 0")
    add("--stop-at-best", action="store_true", help="in a folder, end each run at the best known")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
