"""Replays a synthetic, disturbed day against the processes of `railstitch up`.

It times each event from its sending to a published plan that has it, reads each process's memory,
and then puts every published plan through the check. The same day is also run with desks planning
alone, and with trains only waiting; benchmarks/live/desks_alone.py says how.
"""

import asyncio
import math
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks import tables
from benchmarks.command import note, parser_for, run, seconds, some_of
from benchmarks.live.desks_alone import DesksAlone
from benchmarks.live.judging import SHORT_NOTICE, Judgement, judge
from benchmarks.live.record import Record
from benchmarks.live.services import Watched, watch_day
from benchmarks.tables import figure, megabytes
from railstitch.cli.live.feeding import Fortune
from railstitch.engine.warmup import warm_up
from railstitch.examples import DEMO
from railstitch.formats.corridor import read_corridor
from railstitch.model.live import NoPlanError
from railstitch.model.units import MINUTE
from railstitch.runtime.errors import ServiceError
from railstitch.synthetic.day import SimulatedDay

_WAYS = {"live": "live", "alone": "desks alone", "waiting": "only waiting"}
_QUARTERS = ("start", "1/4", "1/2", "3/4", "end")


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for("live", __doc__)
    add = parser.add_argument
    add("--corridor", type=Path, default=DEMO, metavar="DIR", help="(default the demo)")
    add("--hours", type=seconds, default=24, metavar="H", help="of the day (default 24)")
    add("--speed", type=seconds, default=120, metavar="X", help="times real time (default 120)")
    add("--trouble", type=seconds, default=1, metavar="X", help="as for replay (default 1)")
    add("--desk-seconds", type=seconds, default=0.5, metavar="S", help="a search (default 0.5)")
    add("--ways", type=some_of(*_WAYS), default=list(_WAYS), help=f"some of {','.join(_WAYS)}")
    given = parser.parse_args(argv)
    corridor = read_corridor(given.corridor)
    warm_up()
    watches: dict[int, Watched] = {}
    rows, is_sound = [], True
    for seed in given.seeds:
        day = partial(SimulatedDay, corridor, seed, hours=given.hours, trouble=given.trouble)
        for way in given.ways:
            note(f"seed {seed}, {_WAYS[way]}")
            if way == "live":
                watches[seed] = asyncio.run(watch_day(corridor, given.corridor, day(), given.speed))
                record = watches[seed].record
                is_sound &= not watches[seed].trouble
            else:
                desks = DesksAlone(corridor, given.desk_seconds if way == "alone" else 0)
                asyncio.run(desks.run(day()))
                note(f"  desks' own plans: {desks.taken} taken, {desks.deadlocked} deadlocked")
                record = desks.record
            judgement = judge(corridor, record)
            for line in (*record.refusals, *judgement.faults):
                note(f"  {line}")
            rows.append(_day_row(seed, _WAYS[way], record, judgement))
            is_sound &= not judgement.faults
    for seed, watched in watches.items():
        _print_watch(seed, watched)
    print(tables.table(rows), end="\n\n")
    print(f"{given.hours:g} synthetic hours at up to {given.speed:g} times real time.", end=" ")
    print(tables.footnote(given.seeds))
    return 0 if is_sound else 1


def _print_watch(seed: int, watched: Watched) -> None:
    counts = ", ".join(f"{watched.fortunes[each]:,} {each}" for each in Fortune)
    latencies = [
        _latency_row("all", watched.seconds),
        _latency_row("those that change the plan", watched.changing_seconds),
    ]
    memory = [_memory_row(title, sizes) for title, sizes in watched.memory.items()]
    print(f"Seed {seed}: {counts}.", tables.table(latencies), tables.table(memory), sep="\n\n")
    print()


def _latency_row(name: str, times: Sequence[float]) -> dict[str, str]:
    ordered = sorted(times)
    nearest_rank = ordered[math.ceil(0.99 * len(ordered)) - 1] if ordered else None
    return {
        "event to plan, s": name,
        "events": figure(len(times)),
        "median": figure(tables.median(times), 2),
        "99th percentile": figure(nearest_rank, 2),
        "worst": figure(tables.largest(times), 2),
    }


def _memory_row(title: str, sizes: Sequence[int | None]) -> dict[str, str]:
    last = len(_QUARTERS) - 1
    steps = {name: sizes[(len(sizes) - 1) * n // last] for n, name in enumerate(_QUARTERS)}
    figures = {**steps, "most": tables.largest(sizes)}
    return {"resident MB": title, **{name: megabytes(size) for name, size in figures.items()}}


def _day_row(seed: int, way: str, record: Record, judgement: Judgement) -> dict[str, str]:
    return {
        "planning": way,
        "seed": str(seed),
        "trains": figure(judgement.trains),
        "cost": figure(judgement.cost),
        "delay, h": figure(judgement.delay_hours, 1),
        "plans passed": f"{judgement.plans - judgement.failed}/{judgement.plans}",
        "refused": figure(len(record.refusals)),
        "set aside": figure(len(judgement.set_aside)),
        "meets": figure(judgement.meets),
        "moves of meets": figure(judgement.moved),
        f"within {SHORT_NOTICE // MINUTE} min": figure(judgement.moved_late),
    }


if __name__ == "__main__":
    try:
        run(main)
    except (ServiceError, NoPlanError) as error:
        sys.exit(str(error))
