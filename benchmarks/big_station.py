"""The synthetic station with delayed trains: how soon the best plan is proven.

Each seed delays other trains of one timetable. The planner runs as in `railstitch plan --exact`,
and the seconds include building the problem. Every cost is the check's. The exit status is 1 if a
plan fails the check, or is priced otherwise by it.
"""

import argparse
import time
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from benchmarks import command
from benchmarks.isolation import compile_once, load_solver
from benchmarks.small_corridors import areas_of, plan_in_process
from benchmarks.tables import MISSING, figure, footnote, median, share, table
from railstitch.checks.corridor import check_corridor
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Method, Options, Status
from railstitch.synthetic.station.density import conflicts
from railstitch.synthetic.station.example import LONG_PEAK, WHOLE_DAY, station, with_delays

_DELAYED = (1, 5, 10, 20, 30)
_CENT = 0.011
"""Two roundings of one cost differ by less."""


class _Published(NamedTuple):
    paths: str = MISSING
    conflicts: str = MISSING
    seconds: str = MISSING


_PAPER = {
    LONG_PEAK: _Published("798", "740 to 870", "15 to 56"),
    WHOLE_DAY: _Published("2,520", "1,460 to 1,620", "24 to 91"),
}
_SOURCE = (
    "The paper's figures are from Tables 3 and 4 of Mannino and Nakkerud: the real Oslo Central, "
    "with Gurobi on 4 cores."
)


class Result(NamedTuple):
    trains: int
    delayed: int
    seed: int
    status: Status
    cost: float | None
    bound: float | None
    seconds: float
    conflicts: int
    faults: tuple[str, ...]


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    options = {"listed_paths": not arguments.any_route, "free_choice": arguments.free_choice}
    cases = [
        (with_delays(station(trains, **options), delayed, seed=seed), delayed, seed)
        for trains, delayed, seed in product(arguments.trains, arguments.delayed, arguments.seeds)
    ]
    compile_once()
    load_solver(exact=True)
    results = [_measure(*case, arguments.time_limit) for case in cases]
    faults = [fault for result in results for fault in result.faults]
    print(
        "Synthetic station. The undisturbed timetable, with each train running as if alone:",
        table([_timetable_row(trains) for trains in arguments.trains]),
        table([_run_row(result) for result in results]),
        table([_size_row(trains, results) for trains in arguments.trains]),
        *(faults or ["Every plan passes the check."]),
        f"{_SOURCE} Time limit: {arguments.time_limit:g} s. {footnote(arguments.seeds)}",
        sep="\n\n",
    )
    return 1 if faults else 0


def _measure(corridor: Corridor, delayed: int, seed: int, time_limit: float) -> Result:
    (area,) = corridor.areas.values()
    name = f"{len(area.legs)} trains, {delayed} delayed, seed {seed}"
    options = Options(method=Method.CENTRAL, time_limit=time_limit, seed=seed, exact=True)
    began = time.monotonic()
    outcome = plan_in_process(areas_of(corridor), options)
    seconds = time.monotonic() - began
    cost, faults = None, []
    if outcome.plan is not None:
        verdict = check_corridor(corridor, outcome.plan)
        cost, faults = verdict.cost, [f"{name}: {fault}" for fault in verdict.faults]
        if verdict.ok and abs(verdict.cost - (outcome.objective or 0)) > _CENT:
            faults.append(f"{name}: the plan is priced at {outcome.objective}, not {cost}.")
    status = Status.UNKNOWN if faults else outcome.status
    command.note(f"{name}: {status} {figure(cost, 2)} after {seconds:.1f} s")
    return Result(
        trains=len(area.legs),
        delayed=delayed,
        seed=seed,
        status=status,
        cost=cost,
        bound=outcome.lower_bound,
        seconds=seconds,
        conflicts=outcome.conflicts,
        faults=tuple(faults),
    )


def _timetable_row(trains: int) -> dict[str, str]:
    (area,) = station(trains).areas.values()
    return {
        "trains": figure(trains),
        "listed paths": figure(sum(len(leg.paths) for leg in area.legs)),
        "the paper's paths": _PAPER.get(trains, _Published()).paths,
        "conflicts among them": figure(conflicts(area)),
        "among the published paths": figure(conflicts(area, published_only=True)),
    }


def _run_row(result: Result) -> dict[str, str]:
    return {
        "trains": figure(result.trains),
        "delayed": str(result.delayed),
        "seed": str(result.seed),
        "status": result.status,
        "cost": figure(result.cost, 2),
        "bound": figure(result.bound, 2),
        "seconds": figure(result.seconds, 1),
        "conflicts generated": figure(result.conflicts),
    }


def _size_row(trains: int, results: Sequence[Result]) -> dict[str, str]:
    runs = [each for each in results if each.trains == trains]
    proofs = [each.seconds for each in runs if each.status is Status.OPTIMAL]
    paper = _PAPER.get(trains, _Published())
    return {
        "trains": figure(trains),
        "proven": share(each.status is Status.OPTIMAL for each in runs),
        "seconds to the proof": _span(proofs, 1),
        "median": figure(median(proofs), 1),
        "the paper's seconds": paper.seconds,
        "conflicts generated": _span([each.conflicts for each in runs], 0),
        "the paper's conflicts": paper.conflicts,
    }


def _span(values: Sequence[float], decimals: int) -> str:
    if not values:
        return MISSING
    return f"{figure(min(values), decimals)} to {figure(max(values), decimals)}"


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("big_station", __doc__)
    add = parser.add_argument
    for flag, kind, default, text in (
        ("--trains", command.count, (LONG_PEAK, WHOLE_DAY), "the sizes"),
        ("--delayed", int, _DELAYED, "how many trains are late"),
    ):
        text = f"{text} (default {' '.join(map(str, default))})"
        add(flag, type=kind, nargs="+", default=default, metavar="N", help=text)
    add("--time-limit", type=command.seconds, default=100.0, metavar="S", help="default 100")
    add("--any-route", action="store_true", help="list no paths, so that the layout gives them")
    add(
        "--free-choice",
        action="store_true",
        help="charge nothing for another path or platform, as in the paper",
    )
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
