"""Seeded synthetic corridors that are small enough for a proof, and planning them in process."""

import asyncio
from collections.abc import Awaitable, Mapping
from random import Random
from typing import NamedTuple

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.source import DisplibSource
from railstitch.area.endpoint import Endpoint
from railstitch.area.railway.source import RailwaySource
from railstitch.area.source import Source
from railstitch.model.corridor import Chart, Corridor
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.outcome import Options, Outcome
from railstitch.orchestrator.planning import plan_corridor
from railstitch.synthetic.corridor import generate


class Areas(NamedTuple):
    chart: Chart
    sources: Mapping[str, Source]


def small_railway(seed: int, trains: int) -> Corridor:
    """Two or three short territories with terminals between, work, closures and standing trains."""
    return generate(
        seed=seed,
        territories=2 + seed % 2,
        trains=trains,
        hours=2,
        miles=(20, 40),
        through_tracks=2,
    )


def small_displib(seed: int, trains: int, longest: int = 9) -> Displib:
    """A line of single track and loops, where most handovers take no time. It may have no plan.

    No operation takes more than `longest`.
    """
    random = Random(seed)
    line = [[f"s{at}{side}" for side in "ab"[: random.choice((1, 2))]] for at in range(6)]
    paths, objective = [], []
    for train in range(trains):
        way = line[random.randint(0, 1) : random.randint(5, 6)][:: random.choice((1, -1))]
        paths.append(_train(random, way, longest))
        last = len(paths[-1]) - 1
        for operation in (last, random.randint(1, last)):
            objective.append(
                DelayTerm(
                    train=train,
                    operation=operation,
                    threshold=random.randint(0, len(way) * longest // 2),
                    coeff=random.randint(operation == last, 3),
                    increment=random.choice((0, 0, 5)),
                )
            )
    return Displib(trains=tuple(paths), objective=tuple(objective))


def _train(random: Random, way: list[list[str]], longest: int) -> tuple[DisplibOperation, ...]:
    firsts = [1 + sum(map(len, way[:at])) for at in range(len(way) + 1)]
    stages = [tuple(range(*firsts[at : at + 2])) for at in range(len(way))] + [(firsts[-1],)]
    stands_on = (ResourceUse(random.choice(way[0])),) if random.random() < 0.3 else ()
    operations = [
        DisplibOperation(min_duration=0, successors=stages[0], start_ub=0, resources=stands_on)
    ]
    for at, tracks in enumerate(way):
        ready = 0 if at else random.randint(0, longest)
        duration, release = random.randint(0, longest), random.choice((0, 0, 0, 1))
        operations += [
            DisplibOperation(
                min_duration=duration + random.choice((0, 0, 1)),
                successors=stages[at + 1],
                start_lb=ready,
                resources=(ResourceUse(track, release),),
            )
            for track in tracks
        ]
    return (*operations, DisplibOperation(min_duration=0, successors=()))


def areas_of(problem: Corridor | Displib, count: int = 3) -> Areas:
    """A DISPLIB problem is cut into `count` areas."""
    if isinstance(problem, Corridor):
        return Areas(problem.chart, {id: RailwaySource(each) for id, each in problem.areas.items()})
    cutting = cut(problem, count)
    return Areas(cutting.chart, {id: DisplibSource(part) for id, part in cutting.parts.items()})


def plan_in_process(areas: Areas, options: Options) -> Outcome:
    endpoints = {id: Endpoint(source) for id, source in areas.sources.items()}

    def send(area: str, question: bytes) -> Awaitable[bytes]:
        return endpoints[area].answer(question)

    return asyncio.run(plan_corridor(areas.chart, send, options, lambda _: None))
