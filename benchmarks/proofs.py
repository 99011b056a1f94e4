"""Proofs on small synthetic corridors: negotiate and central, both with --exact, in one process.

A run is proven if it ends optimal or infeasible. Two runs contradict each other if one has a plan
that the other's bound or proof rules out; the exit status is then 1. Seconds are medians.
"""

import argparse
import math
from collections.abc import Sequence

from benchmarks import command
from benchmarks.isolation import load_solver
from benchmarks.small_corridors import areas_of, plan_in_process, small_displib, small_railway
from benchmarks.tables import figure, footnote, median, share, table
from railstitch.model.outcome import Method, Options, Outcome, Status

FAMILIES = ("railway", "displib")

Pair = tuple[Outcome, Outcome]
"""negotiate's, and central's."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    load_solver(exact=True)
    rows, is_sound = [], True
    for family in arguments.families:
        for trains in arguments.trains:
            pairs = [_both(family, trains, seed, arguments.time_limit) for seed in arguments.seeds]
            rows.append(_row(family, trains, pairs))
            is_sound &= not any(map(_contradict, pairs))
    limit = f"Time limit: {arguments.time_limit:g} s."
    print(table(rows), f"{limit} {footnote(arguments.seeds)}", sep="\n\n")
    return 0 if is_sound else 1


def _both(family: str, trains: int, seed: int, time_limit: float) -> Pair:
    problem = small_railway(seed, trains) if family == "railway" else small_displib(seed, trains)
    negotiated, central = (
        plan_in_process(
            areas_of(problem), Options(method=method, time_limit=time_limit, seed=seed, exact=True)
        )
        for method in (Method.NEGOTIATE, Method.CENTRAL)
    )
    endings = (f"{each.status} {figure(each.objective, 2)}" for each in (negotiated, central))
    command.note(f"{family}, {trains} trains, seed {seed}: {', '.join(endings)}")
    return negotiated, central


def _row(family: str, trains: int, pairs: Sequence[Pair]) -> dict[str, str]:
    negotiated, central = zip(*pairs, strict=True)
    both = [pair for pair in pairs if all(map(_is_proven, pair))]
    return {
        "corridors": family,
        "trains": str(trains),
        "negotiate proven": share(map(_is_proven, negotiated)),
        "central proven": share(map(_is_proven, central)),
        "same answer": share(one.objective == other.objective for one, other in both),
        "contradictions": str(sum(map(_contradict, pairs))),
        "negotiate, s": figure(median(each.seconds for each in negotiated), 1),
        "central, s": figure(median(each.seconds for each in central), 1),
    }


def _is_proven(outcome: Outcome) -> bool:
    return outcome.status in (Status.OPTIMAL, Status.INFEASIBLE)


def _contradict(pair: Pair) -> bool:
    floor = max(math.inf if o.status is Status.INFEASIBLE else o.lower_bound or 0 for o in pair)
    return any(each.objective is not None and each.objective < floor for each in pair)


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("proofs", __doc__)
    add = parser.add_argument
    add(
        "--families",
        type=command.some_of(*FAMILIES),
        default=",".join(FAMILIES),
        metavar="A,B",
        help=f"default {','.join(FAMILIES)}",
    )
    add("--trains", type=command.count, nargs="+", default=[4, 6], metavar="N", help="default 4 6")
    add("--time-limit", type=command.seconds, default=30.0, metavar="S", help="default 30")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
