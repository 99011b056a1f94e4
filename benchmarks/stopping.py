"""How long after a request to stop `railstitch.solve` returns, with and without exact.

Every run has a new process. The wait is counted from when the request was due, and includes
putting the plan together and checking it. Over several seeds it is the longest.
"""

import threading
import time
from collections.abc import Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import railstitch
from benchmarks import command
from benchmarks.instances import name_of
from benchmarks.isolation import RunError, compile_once, isolated, load_solver
from benchmarks.tables import figure, footnote, largest, share, table
from railstitch.model.outcome import LONGEST_TIME_LIMIT

_SPARE_LIMIT = 60
"""The time limit lies so far beyond the request."""


class Stop(NamedTuple):
    wait: float | None
    """None if the run had ended by itself."""
    has_plan: bool


def main(argv: Sequence[str] | None = None) -> int:
    parser = command.parser_for("stopping", __doc__)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="or a corridor folder")
    parser.add_argument(
        "--after",
        type=command.seconds,
        nargs="+",
        default=[0.1, 1, 4, 8],
        metavar="S",
        help="when to ask; one run each (default 0.1 1 4 8)",
    )
    arguments = parser.parse_args(argv)
    for file in arguments.files:
        railstitch.read_problem(file)
    compile_once()
    rows = []
    for file, exact, after in product(arguments.files, (False, True), arguments.after):
        command.note(f"{file.name}, {'exact' if exact else 'search'}, stop after {after:g} s")
        runs = (partial(_measure, file, exact, after, seed) for seed in arguments.seeds)
        try:
            stops = [isolated(run, after) for run in runs]
        except RunError as error:
            command.note(str(error))
            return 1
        rows.append(_row(name_of(file.resolve()), exact, after, stops))
    print(table(rows), footnote(arguments.seeds), sep="\n\n")
    return 0


def _row(name: str, exact: bool, after: float, stops: Sequence[Stop]) -> dict[str, str]:
    wait = largest(stop.wait for stop in stops)
    return {
        "problem": name,
        "exact": "yes" if exact else "no",
        "asked after, s": f"{after:g}",
        "returned after another, s": "ended first" if wait is None else figure(wait, 3),
        "planned": share(stop.has_plan for stop in stops),
    }


def _measure(file: Path, exact: bool, after: float, seed: int) -> Stop:
    problem = railstitch.read_problem(file)
    load_solver(exact=exact)
    limit = min(after + _SPARE_LIMIT, LONGEST_TIME_LIMIT)
    stop = threading.Event()
    timer = threading.Timer(after, stop.set)
    due = time.monotonic() + after
    timer.start()
    solution = railstitch.solve(problem, time_limit=limit, seed=seed, exact=exact, stop=stop)
    wait = time.monotonic() - due
    timer.cancel()
    return Stop(wait if wait >= 0 else None, solution.plan is not None)


if __name__ == "__main__":
    command.run(main)
