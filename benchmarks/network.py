"""What distribution takes as a corridor grows: `negotiate` through real NATS and real services.

Each size is one synthetic corridor with 12 trains an area; an even size has a branch. Its services
start once. Each seed is planned twice: as they stand, and by a second orchestrator whose round
trips to NATS are made longer by a relay. Every plan is checked.

Times count from the request, when the services are ready. Messages and bytes are the NATS server's
own counts. Over several seeds, times and memory are the largest, and the rest are means. Memory is
read on Linux only. The exit status is 1 if any run ends without a checked plan.
"""

import argparse
import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks import command
from benchmarks.isolation import compile_once
from benchmarks.metering import Memory, Nats, Traffic, start_metered, start_orchestrator
from benchmarks.relay import delaying
from benchmarks.tables import (
    figure,
    footnote,
    geometric_mean,
    largest,
    mean,
    megabytes,
    ratio,
    share,
    table,
)
from railstitch.checks.corridor import check_corridor
from railstitch.formats.corridor import write_corridor
from railstitch.model.corridor import Corridor
from railstitch.model.outcome import Options, Outcome, Phase, Progress
from railstitch.runtime.client import orchestrator_at
from railstitch.runtime.cluster import address_of
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.processes import kept_processes
from railstitch.synthetic.corridor import generate

_TRAINS_AN_AREA = 12
_HOURS = 24
"""With these, a territory sees some 30 to 45 trains on its busiest day."""
_LAYOUT_SEED = 0
_FEWEST_AREAS = 3
_MILLISECOND = 0.001


class _Run(NamedTuple):
    outcome: Outcome
    cost: float | None
    """None unless there is a plan that passed."""
    alone_seconds: float | None
    """Until the areas had planned alone."""
    traffic: Traffic


@dataclass(frozen=True)
class _Size:
    areas: int
    ready_seconds: float
    memory: Memory
    near: Sequence[_Run]
    far: Sequence[_Run]


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    compile_once()
    try:
        sizes = [asyncio.run(_measure(areas, arguments)) for areas in arguments.areas]
    except ServiceError as error:
        command.note(str(error))
        return 1
    blocks = ["## Time and traffic", table([_traffic_row(size) for size in sizes])]
    blocks += ["## Peak memory, MB", table([_memory_row(size) for size in sizes])]
    if arguments.delay:
        blocks += [f"## With {arguments.delay:g} ms added to each round trip"]
        blocks += [table([_delay_row(size) for size in sizes])]
    limit = f"Time limit: {arguments.time_limit:g} s."
    print(*blocks, f"{limit} {footnote(arguments.seeds)}", sep="\n\n")
    return int(any(run.cost is None for size in sizes for run in (*size.near, *size.far)))


def corridor_of(areas: int) -> Corridor:
    return generate(
        seed=_LAYOUT_SEED,
        territories=(areas + 1) // 2,
        branches=1 - areas % 2,
        trains=_TRAINS_AN_AREA * areas,
        hours=_HOURS,
    )


async def _measure(areas: int, arguments: argparse.Namespace) -> _Size:
    corridor = corridor_of(areas)
    options = [Options(time_limit=arguments.time_limit, seed=seed) for seed in arguments.seeds]
    with kept_processes() as processes:
        folder = processes.folder / "corridor"
        write_corridor(corridor, folder)
        kinds = {area.id: area.kind for area in corridor.areas.values()}
        cluster = await start_metered(processes, folder, kinds)
        near = [await _plan(corridor, cluster.orchestrator, cluster.nats, each) for each in options]
        memory, far = cluster.memory(), []
        if arguments.delay:
            async with delaying(cluster.nats.port, arguments.delay * _MILLISECOND) as port:
                distant = await address_of(processes, start_orchestrator(processes, folder, port))
                far = [await _plan(corridor, distant, cluster.nats, each) for each in options]
    return _Size(areas, cluster.ready_seconds, memory, near, far)


async def _plan(corridor: Corridor, address: str, nats: Nats, options: Options) -> _Run:
    heard: list[Progress] = []
    before = nats.traffic()
    async with orchestrator_at(address) as orchestrator:
        outcome = await orchestrator.plan(options, heard.append)
    after = nats.traffic()
    cost, ending = None, outcome.status.value
    if outcome.plan is not None:
        verdict = check_corridor(corridor, outcome.plan)
        cost = verdict.cost if verdict.ok else None
        ending = f"cost {figure(cost)}" if verdict.ok else f"fails the check: {verdict.faults[0]}"
    command.note(f"{len(corridor.areas)} areas, seed {options.seed}: {ending}")
    alone = next((each.seconds for each in heard if each.phase is not Phase.ALONE), None)
    traffic = Traffic(after.messages - before.messages, after.size - before.size)
    return _Run(outcome, cost, alone, traffic)


def _traffic_row(size: _Size) -> dict[str, str]:
    runs = size.near
    return {
        "areas": figure(size.areas),
        "trains": figure(_TRAINS_AN_AREA * size.areas),
        "services ready, s": figure(size.ready_seconds, 1),
        "planned alone, s": figure(largest(run.alone_seconds for run in runs), 2),
        **_results(runs),
        "time, s": figure(largest(run.outcome.seconds for run in runs), 1),
        "messages": figure(mean(run.traffic.messages for run in runs)),
        "bytes": figure(mean(run.traffic.size for run in runs)),
    }


def _memory_row(size: _Size) -> dict[str, str]:
    return {
        "areas": figure(size.areas),
        "largest area": megabytes(size.memory.largest_area),
        "orchestrator": megabytes(size.memory.orchestrator),
        "all together": megabytes(size.memory.together),
    }


def _delay_row(size: _Size) -> dict[str, str]:
    ratios = (ratio(far.cost, near.cost) for near, far in zip(size.near, size.far, strict=True))
    return {
        "areas": figure(size.areas),
        **_results(size.far),
        "to the cost without": figure(geometric_mean(ratios), 3),
        "messages": figure(mean(run.traffic.messages for run in size.far)),
    }


def _results(runs: Sequence[_Run]) -> dict[str, str]:
    return {
        "first plan, s": figure(largest(run.outcome.first_plan_seconds for run in runs), 2),
        "planned": share(run.cost is not None for run in runs),
        "cost": figure(mean(run.cost for run in runs)),
    }


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("network", __doc__)
    add = parser.add_argument
    add("--areas", type=int, nargs="+", default=[5, 25, 50], metavar="N", help="default 5 25 50")
    add("--time-limit", type=command.seconds, default=30.0, metavar="S", help="default 30")
    add("--delay", type=int, default=10, metavar="MS", help="default 10; 0 leaves those runs out")
    arguments = parser.parse_args(argv)
    if min(arguments.areas) < _FEWEST_AREAS:
        parser.error(f"--areas: give {_FEWEST_AREAS} or more")
    if arguments.delay < 0:
        parser.error("--delay: give 0 or more")
    return arguments


if __name__ == "__main__":
    command.run(main)
