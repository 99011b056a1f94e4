"""The synthetic passenger line with random delays: the planner, the compact model, and practice.

Each seed gives other delays to one line and timetable. The planner runs as in `railstitch plan
--exact`. The compact model is Lamorgese and Mannino's, and is told the cost of today's practice as
a ceiling. Every cost is the check's. The exit status is 1 if a plan fails the check, or if a bound
or a proof rules out another method's plan. Seconds include building the model. `alone` is
what the delays would cost if no train were ever in another's way.
"""

import argparse
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks import command
from benchmarks.baselines.compact import solve_compact
from benchmarks.baselines.line_runs import cost_alone
from benchmarks.isolation import compile_once, load_solver
from benchmarks.small_corridors import areas_of, plan_in_process
from benchmarks.tables import MISSING, figure, footnote, mean, median, ratio, share, table
from railstitch.checks.corridor import check_corridor
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Method, Options, Status
from railstitch.model.plan import Plan
from railstitch.practice.comparing import punctuality
from railstitch.practice.corridor import todays_practice
from railstitch.synthetic.line import example
from railstitch.synthetic.line.delays import with_random_delays

PLANNER, COMPACT, PRACTICE = "planner", "compact", "practice"
BANDS = ("under 3 min late", "3 to 6", "over 6")

_RUNS = 10
_CENT = 0.011
"""Two roundings of one cost differ by less."""
_HEADING = (
    "Synthetic line: {km} km, {stations} stations, {trains} trains, {hours} h, delays x{often}."
)
_PAPER = "The paper proves 79 to 89 per cent within 60 s, on a real line with 63 to 76 trains."


class Result(NamedTuple):
    status: Status
    seconds: float
    cost: float | None = None
    bound: float | None = None
    bands: tuple[int, int, int] | None = None
    faults: tuple[str, ...] = ()


Results = dict[str, Result]
"""On one seed's delays, by method."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    size = {name: getattr(arguments, name) for name in ("km", "stations", "trains", "hours")}
    line = example.passenger_line(**size)
    limits = {PLANNER: arguments.time_limit}
    if not arguments.no_compact:
        limits[COMPACT] = arguments.compact_limit
    compile_once()
    load_solver(exact=True)
    runs, rows, faults = [], [], []
    for seed in arguments.seeds:
        delayed = with_random_delays(line, seed, often=arguments.often)
        runs.append(results := _compare(delayed, limits, seed))
        rows.append(_seed_row(seed, cost_alone(delayed), results))
        endings = (f"{name} {r.status} {figure(r.cost, 2)}" for name, r in results.items())
        command.note(f"seed {seed}: {', '.join(endings)}")
        faults += [f"Seed {seed}: {fault}" for fault in faults_in(results)]
    print(
        _HEADING.format(**vars(arguments)),
        table(rows),
        table([_method_row(name, limits.get(name), runs) for name in runs[0]]),
        *(faults or ["No method contradicts another."]),
        f"{_PAPER} {footnote(arguments.seeds)}",
        sep="\n\n",
    )
    return 1 if faults else 0


def _compare(line: Corridor, limits: dict[str, float], seed: int) -> Results:
    began = time.monotonic()
    practised = todays_practice(line)
    status = Status.UNKNOWN if practised.plan is None else Status.FEASIBLE
    practice = _checked(line, began, status, practised.plan, practised.cost, None)

    began = time.monotonic()
    options = Options(method=Method.CENTRAL, time_limit=limits[PLANNER], seed=seed, exact=True)
    ours = plan_in_process(areas_of(line), options)
    planner = _checked(line, began, ours.status, ours.plan, ours.objective, ours.lower_bound)
    if COMPACT not in limits:
        return {PLANNER: planner, PRACTICE: practice}

    began = time.monotonic()
    answer = solve_compact(line, limits[COMPACT], ceiling=practice.cost, seed=seed)
    return {PLANNER: planner, COMPACT: _checked(line, began, *answer), PRACTICE: practice}


def _checked(
    line: Corridor,
    began: float,
    status: Status,
    plan: Plan | None,
    cost: float | None,
    bound: float | None,
) -> Result:
    """`cost` is the method's own."""
    seconds = time.monotonic() - began
    if plan is None or cost is None:
        return Result(status, seconds, bound=bound)
    verdict = check_corridor(line, plan)
    if not verdict.ok:
        return Result(Status.UNKNOWN, seconds, faults=tuple(map(str, verdict.faults)))
    kept = punctuality(line, plan)
    bound = cost if status is Status.OPTIMAL else bound
    faults = (f"It is priced at {cost}, not {verdict.cost}.",) * (verdict.cost > cost + _CENT)
    return Result(status, seconds, verdict.cost, bound, kept.bands if kept else None, faults)


def faults_in(results: Results) -> Iterator[str]:
    for name, result in results.items():
        yield from (f"the plan of {name} fails the check. {fault}" for fault in result.faults)
        for other, cost in ((other, r.cost) for other, r in results.items() if r.cost is not None):
            if result.status is Status.INFEASIBLE:
                yield f"{name} says that there is no plan, but {other} has one."
            elif cost < (result.bound or 0) - _CENT:
                yield f"{name} has the bound {result.bound}, but the plan of {other} costs {cost}."


def _seed_row(seed: int, alone: float, results: Results) -> dict[str, str]:
    row = {"seed": str(seed), "alone": figure(alone, 2)}
    for name, result in results.items():
        row[name] = figure(result.cost, 2)
        if name != PRACTICE:
            is_proven = result.status is Status.OPTIMAL
            row[f"{name} bound"] = "proven" if is_proven else figure(result.bound, 2)
            row[f"{name}, s"] = figure(result.seconds, 1)
    return row


def _method_row(name: str, limit: float | None, runs: Sequence[Results]) -> dict[str, str]:
    """Costs and punctuality are over the seeds for which the method has a plan."""
    results = [each[name] for each in runs]
    proven = (each.status is Status.OPTIMAL and each.seconds <= (limit or 0) for each in results)
    trains = [sum(each.bands[n] for each in results if each.bands) for n in range(len(BANDS))]
    return {
        "method": name,
        "limit, s": MISSING if limit is None else f"{limit:g}",
        "plans": share(each.cost is not None for each in results),
        "proven in time": MISSING if limit is None else share(proven),
        "median, s": figure(median(each.seconds for each in results), 1),
        "mean cost": figure(mean(each.cost for each in results)),
        **{
            f"{band}, %": figure(ratio(100 * count, sum(trains)), 1)
            for band, count in zip(BANDS, trains, strict=True)
        },
    }


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("line", __doc__, _RUNS)
    add = parser.add_argument
    for flag, limit, whose in (("--time-limit", 10, "planner"), ("--compact-limit", 60, "model")):
        text = f"for the {whose} (default {limit})"
        add(flag, type=command.seconds, default=float(limit), metavar="S", help=text)
    add("--no-compact", action="store_true", help="leave the compact model out")
    for flag, default in (
        ("--km", example.KM),
        ("--stations", example.STATIONS),
        ("--trains", example.TRAINS),
        ("--hours", example.HOURS),
    ):
        add(flag, type=command.count, default=default, metavar="N", help=f"default {default}")
    add("--often", type=command.count, default=1, metavar="N", help="delay N times as many trains")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
