"""The RAS 2012 movement-planner problem, under both readings of its separation rule.

FOLDER is a RAS folder, or holds some. Costs are dollars, as the independent check prices them.
The published costs are of Lukáš Petrovický's entry (github.com/triceo/ras12): head clearance,
heavy trains kept out of all sidings, the best of 50 runs, and for set 1 a later plan of his.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import railstitch
from benchmarks import command
from benchmarks.isolation import load_solver
from benchmarks.tables import figure, footnote, known, largest, median, ratio, share, table
from railstitch.formats.inputs import is_ras_folder, read_input
from railstitch.formats.mistakes import refusal
from railstitch.formats.overrides import Overrides
from railstitch.model.rulebook import Clearance

_CREDIT = (
    "Data: INFORMS Railway Applications Section, 2012 problem-solving competition. "
    "Published costs: Lukáš Petrovický (triceo/ras12), under head clearance."
)


class _Stated(NamedTuple):
    """What is known of a set beyond its files."""

    horizon: int | None = None
    published: int | None = None


_STATED = {
    "toy": _Stated(horizon=150),
    "set1": _Stated(published=1718),
    "set2": _Stated(published=8255),
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    folders = _folders(arguments.folder)
    load_solver(exact=arguments.exact)
    rows = [
        _row(folder, Clearance(clearance), arguments)
        for folder in folders
        for clearance in arguments.clearances
    ]
    limit = f"Time limit: {arguments.time_limit:g} s."
    print(table(rows), _CREDIT, f"{limit} {footnote(arguments.seeds)}", sep="\n\n")
    return 0


def _folders(folder: Path) -> list[Path]:
    found = [folder] if is_ras_folder(folder) else sorted(filter(is_ras_folder, folder.glob("*")))
    if not found:
        raise refusal(folder, "this is no RAS folder, and holds none.")
    return found


def _row(folder: Path, clearance: Clearance, arguments: argparse.Namespace) -> dict[str, str]:
    name = folder.resolve().name
    stated = _STATED.get(name, _Stated())
    problem = read_input(folder, Overrides(clearance=clearance, horizon=stated.horizon))
    runs = []
    for seed in arguments.seeds:
        run = railstitch.solve(
            problem, time_limit=arguments.time_limit, seed=seed, exact=arguments.exact
        )
        command.note(f"{name}, {clearance}, seed {seed}: {run.status} {figure(run.cost, 2)}")
        runs.append(run)
    costs = [run.cost for run in runs]
    published = stated.published if clearance is Clearance.HEAD else None
    return {
        "set": name,
        "clearance": clearance,
        "plans": share(cost is not None for cost in costs),
        "best, $": figure(min(known(costs), default=None), 2),
        "median, $": figure(median(costs), 2),
        "worst, $": figure(largest(costs), 2),
        "bound, $": figure(largest(run.bound for run in runs), 2),
        "published, $": figure(published),
        "median / published": figure(ratio(median(costs), published), 2),
        "first plan, s": figure(median(run.first_plan_seconds for run in runs), 2),
    }


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("ras", __doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER")
    add(
        "--clearances",
        type=command.some_of(*Clearance),
        default="head,tail",
        metavar="A,B",
        help="default head,tail",
    )
    add("--time-limit", type=command.seconds, default=30.0, metavar="S", help="default 30")
    add("--exact", action="store_true", help="also work for a lower bound")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
