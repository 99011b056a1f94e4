"""Faults in a live corridor: is anything lost, is any plan unsafe, and how soon is service back?

NATS, a service for each area and two orchestrators run as real processes on loopback, under a
synthetic day's events. Clients send each request again, with the same id, until it is answered.
The faults come one at a time: in mid-write, in mid-plan or at any moment.

  territory, terminal, leader, nats   kill -9, and start it again at once
  pause                               stop the leader until the standby has taken over
  cut                                 silence an area's line to NATS until the others carry on

Service is back when an event sent to each area after the fault is in a published plan. That counts
from the fault, or for a cut from its healing. The seed fixes the faults and the day, but not what
each fault interrupts.

Afterwards the store is held against all that clients were told, and every plan in it goes through
the independent check: the whole corridor, or else the areas that answered and the boundaries
between them. The exit status is 1 on any breach, and that includes an outage over --limit.
"""

import argparse
import asyncio
from collections.abc import Sequence
from pathlib import Path

from benchmarks import command
from benchmarks.faults.run import Result, run
from benchmarks.faults.striking import Kind, Outage, schedule
from benchmarks.isolation import compile_once
from benchmarks.tables import figure, footnote, largest, median, table
from railstitch.examples import DEMO
from railstitch.formats.corridor import read_corridor
from railstitch.runtime.errors import ServiceError

_MOST_SHOWN = 20
_TITLES = {
    Kind.TERRITORY: "kill a territory",
    Kind.TERMINAL: "kill a terminal",
    Kind.LEADER: "kill the leader",
    Kind.NATS: "kill NATS",
    Kind.PAUSE: "pause the leader",
    Kind.CUT: "cut an area off",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    folder, logs = arguments.corridor.absolute(), arguments.logs
    corridor, kinds = read_corridor(folder), list(map(Kind, arguments.kinds))
    if logs:
        logs.mkdir(parents=True, exist_ok=True)
    compile_once()
    results = []
    for seed in arguments.seeds:
        if not (faults := schedule(corridor, seed, arguments.faults, kinds)):
            command.note("The corridor has no area of that kind.")
            return 2
        try:
            running = run(corridor, folder, faults, seed=seed, speed=arguments.speed, logs=logs)
            results.append(asyncio.run(running))
        except ServiceError as error:
            command.note(str(error))
            return 1
    outages = [outage for result in results for outage in result.outages]
    breaches = [breach for result in results for breach in result.breaches]
    breaches += _overruns(outages, arguments.limit)
    blocks = ["## Seconds until service is back", _outage_table(outages)]
    blocks += ["## Events and plans", table(list(map(_totals, arguments.seeds, results)))]
    blocks += [f"## Breaches: {len(breaches)}"]
    blocks += ["\n".join(f"- {each}" for each in breaches[:_MOST_SHOWN])] if breaches else []
    pace = f"The day ran at {arguments.speed:g} times real speed."
    print(*blocks, f"{pace} {footnote(arguments.seeds)}", sep="\n\n")
    return int(bool(breaches))


def _overruns(outages: Sequence[Outage], limit: float) -> list[str]:
    return [
        f"Fault {number}, {_TITLES[outage.fault.kind]}: service was away for {longest:.1f} s."
        for number, outage in enumerate(outages, 1)
        if (longest := max(outage.all, outage.others or 0)) > limit
    ]


def _outage_table(outages: Sequence[Outage]) -> str:
    groups = {
        title: some
        for kind, title in _TITLES.items()
        if (some := [outage for outage in outages if outage.fault.kind is kind])
    }
    return table([_outage_row(*group) for group in (*groups.items(), ("all", outages))])


def _outage_row(title: str, outages: Sequence[Outage]) -> dict[str, str]:
    return {
        "fault": title,
        "times": str(len(outages)),
        "in mid-plan": str(sum(outage.was_planning for outage in outages)),
        "median": figure(median(outage.all for outage in outages), 1),
        "longest": figure(largest(outage.all for outage in outages), 1),
        "other areas, median": figure(median(outage.others for outage in outages), 1),
        "other areas, longest": figure(largest(outage.others for outage in outages), 1),
    }


def _totals(seed: int, result: Result) -> dict[str, str]:
    return {
        "seed": str(seed),
        "seconds": figure(result.seconds),
        "railway hours": figure(result.railway_hours, 1),
        "events stored": figure(result.events),
        "refused": figure(len(result.testimony.refused)),
        "sent again": figure(result.testimony.retried),
        "found stored": figure(result.testimony.found_stored),
        "plans checked": figure(result.plans),
        "with a silent area": figure(result.plans_with_silence),
    }


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("faults", __doc__)
    add = parser.add_argument
    add("corridor", nargs="?", type=Path, default=DEMO, help="a folder (default: the demo)")
    add("--faults", type=command.count, default=100, metavar="N", help="a run (default 100)")
    add("--kinds", type=command.some_of(*Kind), default=list(Kind), help="with commas between")
    add("--speed", type=command.count, default=60, metavar="N", help="of the day (default 60)")
    add("--limit", type=command.seconds, default=10, metavar="S", help="of an outage (default 10)")
    add("--logs", type=Path, metavar="DIR", help="keep the processes' logs here")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
