"""Planning a corridor with the real orchestrator and areas, in one process."""

import asyncio

from railstitch.area.endpoint import Endpoint
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.warmup import warm_up
from railstitch.model.outcome import Options
from railstitch.orchestrator.planning import plan_corridor


def plan(corridor, *, report=lambda progress: None, **options):
    warm_up()
    endpoints = {id: Endpoint(RailwaySource(area)) for id, area in corridor.areas.items()}

    def send(area, question):
        return endpoints[area].answer(question)

    return asyncio.run(plan_corridor(corridor.chart, send, Options(**options), report))


def holds(plan):
    """Where trains stand: (train, area, track, minutes)."""
    return [
        (movement.train, movement.area, passage.track, (passage.leave - passage.arrive) / 60)
        for movement in plan.movements
        for passage in movement.passages
        if passage.leave > passage.arrive
    ]
