"""What ten times the trains cost at the same density, in time to a first plan and in memory.

A synthetic corridor is run over ten times the hours, and made ten times as long. Each DISPLIB file
that is named is repeated in time. Every run has a new process; figures are medians over the seeds.
The time includes building the engine's problem. The memory is the peak, from reading the input to
checking the plan after a short search, above that of the idle process with the solver loaded.
"""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import railstitch
from benchmarks import command
from benchmarks.instances import name_of
from benchmarks.isolation import (
    RunError,
    compile_once,
    isolated,
    load_solver,
    peak_memory,
    present_memory,
)
from benchmarks.repeating import repeat_corridor, repeat_displib
from benchmarks.tables import figure, footnote, median, megabytes, ratio, table
from railstitch.formats.corridor import write_corridor
from railstitch.formats.displib import displib_json, read_displib
from railstitch.formats.documents import write_json
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.units import HOUR
from railstitch.synthetic.corridor import generate

_HOURS = 18
_TERRITORIES = 3
_TRAINS = 27
_CORRIDOR_SEED = 0
_MOVES = 100
_TIME_LIMIT = 600


class Size(NamedTuple):
    trains: float | None
    steps: float | None
    """The plan's passages or events. If these grow more than the trains, so does the work."""
    first_plan_seconds: float | None
    memory: float | None


def main(argv: Sequence[str] | None = None) -> int:
    parser = command.parser_for("scaling", __doc__)
    add = parser.add_argument
    add("files", type=Path, nargs="*", metavar="FILE", help="DISPLIB problems to repeat as well")
    add("--factor", type=command.count, default=10, metavar="N", help="default 10")
    add(
        "--size",
        type=command.count,
        default=2,
        metavar="N",
        help="the smaller synthetic corridors, in multiples of the demo's size (default 2)",
    )
    arguments = parser.parse_args(argv)
    cases: dict[str, Callable[[int], Corridor | Displib]] = {
        "synthetic, more hours": lambda scale: _over_more_hours(scale * arguments.size),
        "synthetic, more territories": lambda scale: _longer(scale * arguments.size),
        **{
            f"{name_of(file)}, repeated": partial(repeat_displib, read_displib(file))
            for file in arguments.files
        },
    }
    compile_once()
    rows: list[dict[str, str]] = []
    is_complete = True
    for name, make in cases.items():
        try:
            rows += _rows(name, make, arguments.factor, arguments.seeds)
        except RunError as error:
            command.note(f"{name}: {error}")
            rows.append(_row(f"{name}: failed", Size(None, None, None, None)))
            is_complete = False
    print(table(rows), footnote(arguments.seeds), sep="\n\n")
    return 0 if is_complete else 1


def _over_more_hours(scale: int) -> Corridor:
    day = generate(seed=_CORRIDOR_SEED, territories=_TERRITORIES, trains=_TRAINS, hours=_HOURS)
    return repeat_corridor(day, scale, _HOURS * HOUR)


def _longer(scale: int) -> Corridor:
    """The generator has trains start and end at terminals, so each territory is as busy."""
    return generate(
        seed=_CORRIDOR_SEED, territories=scale * _TERRITORIES, trains=scale * _TRAINS, hours=_HOURS
    )


def _rows(
    name: str, make: Callable[[int], Corridor | Displib], factor: int, seeds: Sequence[int]
) -> Iterator[dict[str, str]]:
    sizes = []
    for scale in (1, factor):
        command.note(f"{name}, x{scale}")
        sizes.append(_size_of(make(scale), seeds))
        yield _row(f"{name}, x{scale}", sizes[-1])
    small, large = sizes
    name_column, *columns = _row(name, small)
    growth = (f"**{figure(each, 1)}**" for each in map(ratio, large, small))
    yield {name_column: "**ratio**", **dict(zip(columns, growth, strict=True))}


def _row(name: str, size: Size) -> dict[str, str]:
    return {
        "problem": name,
        "trains": figure(size.trains),
        "steps in the plan": figure(size.steps),
        "first plan, s": figure(size.first_plan_seconds, 3),
        "MB above idle": megabytes(size.memory),
    }


def _size_of(problem: Corridor | Displib, seeds: Sequence[int]) -> Size:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem"
        if isinstance(problem, Corridor):
            write_corridor(problem, path)
        else:
            write_json(displib_json(problem), path)
        runs = [isolated(partial(_measure, path, seed), _TIME_LIMIT) for seed in seeds]
    return Size(*map(median, zip(*runs, strict=True)))


def _measure(path: Path, seed: int) -> Size:
    load_solver()
    idle = present_memory()
    problem = railstitch.read_problem(path)
    solution = railstitch.solve(problem, time_limit=_TIME_LIMIT, seed=seed, moves=_MOVES)
    if (plan := solution.plan) is None:
        raise RunError(" ".join([f"no plan: {solution.status}.", *solution.obstacles]))
    return Size(
        trains=len({each.train for each in plan.movements or plan.events}),
        steps=len(plan.events) + sum(len(movement.passages) for movement in plan.movements),
        first_plan_seconds=solution.first_plan_seconds,
        memory=peak_memory() - idle,
    )


if __name__ == "__main__":
    command.run(main)
