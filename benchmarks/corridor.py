"""What negotiating costs: run `railstitch plan` with each method, and compare with central.

An input is anything that `railstitch plan` takes; the default is the synthetic demo corridor. Over
several seeds, cost, rounds and cuts are means, and the time to the first matched plan is the
longest. The ratio is the geometric mean of cost / central's cost with the same seed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from benchmarks import command
from benchmarks.instances import name_of
from benchmarks.isolation import SPARE_SECONDS
from benchmarks.tables import figure, footnote, geometric_mean, largest, mean, ratio, share, table
from railstitch.examples import DEMO
from railstitch.model.outcome import Method

Summary = Mapping[str, Any]
"""A run's summary.json. Empty if it wrote none."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    rows, is_complete = [], True
    for path in arguments.inputs or [DEMO]:
        runs = {
            method: [_plan(path, method, seed, arguments) for seed in arguments.seeds]
            for method in arguments.methods
        }
        rows += rows_of(name_of(path.resolve()), runs)
        is_complete &= all(run.get("objective") is not None for m in runs for run in runs[m])
    limit = f"Time limit: {arguments.time_limit:g} s."
    print(table(rows), f"{limit} {footnote(arguments.seeds)}", sep="\n\n")
    return 0 if is_complete else 1


def _plan(path: Path, method: str, seed: int, arguments: argparse.Namespace) -> Summary:
    """A command that is killed takes its services with it."""
    name = f"{path.name}, {method}, seed {seed}"
    with tempfile.TemporaryDirectory() as out:
        line = [sys.executable, "-m", "railstitch", "plan", str(path), "--out", out]
        line += ["--method", method, "--seed", str(seed), "--time-limit", str(arguments.time_limit)]
        line += [] if arguments.areas is None else ["--areas", str(arguments.areas)]
        patience = arguments.time_limit + SPARE_SECONDS
        try:
            ran = subprocess.run(line, capture_output=True, text=True, timeout=patience)
        except subprocess.TimeoutExpired:
            command.note(f"{name}: no answer after {patience:g} s")
            return {}
        file = Path(out) / "summary.json"
        summary: Summary = json.loads(file.read_text()) if file.exists() else {}
    ending = ran.stderr.strip() if ran.returncode else f"cost {figure(summary['objective'])}"
    command.note(f"{name}: {ending}")
    return summary


def rows_of(name: str, runs: Mapping[str, Sequence[Summary]]) -> list[dict[str, str]]:
    """`runs` has each method's summaries, in the same order of seeds."""

    def of(method: str, key: str) -> list[float | None]:
        return [summary.get(key) for summary in runs.get(method, ())]

    central = of(Method.CENTRAL, "objective")
    return [
        {
            "input": name,
            "method": method,
            "areas": figure(largest(of(method, "areas"))),
            "planned": share(cost is not None for cost in of(method, "objective")),
            "cost": figure(mean(of(method, "objective"))),
            "to central": figure(geometric_mean(map(ratio, of(method, "objective"), central)), 3),
            "first plan, s": figure(largest(of(method, "first_plan_seconds")), 2),
            "rounds": figure(mean(of(method, "rounds"))),
            "cuts": figure(mean(of(method, "cuts"))),
        }
        for method in runs
    ]


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("corridor", __doc__)
    add = parser.add_argument
    add("inputs", type=Path, nargs="*", metavar="INPUT")
    add("--areas", type=command.count, metavar="N", help="cut DISPLIB inputs into so many areas")
    add(
        "--methods",
        type=command.some_of(*Method),
        default="negotiate,central",
        metavar="A,B",
        help="default negotiate,central",
    )
    add("--time-limit", type=command.seconds, default=10.0, metavar="S", help="default 10")
    arguments = parser.parse_args(argv)
    for path in arguments.inputs:
        if not path.exists():
            parser.error(f"there is no file or folder {path}")
    return arguments


if __name__ == "__main__":
    command.run(main)
