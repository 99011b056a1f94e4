"""A whole run through real services, on a NATS server whose messages are too small for it."""

import asyncio

import pytest

from benchmarks.metering import start_monitored_nats, url_of
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.formats.corridor import write_corridor
from railstitch.model.outcome import Method, Options
from railstitch.runtime.client import orchestrator_at
from railstitch.runtime.cluster import address_of, start_service
from railstitch.runtime.connection import connected
from railstitch.runtime.processes import kept_processes
from railstitch.synthetic.corridor import generate
from railstitch.wire.coordination import outline_to_wire

pytestmark = pytest.mark.slow

LARGEST_MESSAGE = 128
CORRIDOR = generate(seed=1, territories=2, trains=6, hours=6, miles=(20, 30))


@pytest.fixture(scope="module")
def orchestrator():
    async def start(processes):
        folder, settings = processes.folder / "corridor", processes.folder / "nats.conf"
        write_corridor(CORRIDOR, folder)
        settings.write_text(f"max_payload: {LARGEST_MESSAGE}\n")
        nats = url_of((await start_monitored_nats(processes, "-c", str(settings))).port)
        async with connected(nats, "test") as connection:
            assert connection.max_payload == LARGEST_MESSAGE
        for id, area in CORRIDOR.areas.items():
            services.append(start_service(processes, id, area.kind, folder / id, nats))
        services.append(start_service(processes, "chief", "orchestrator", folder, nats))
        return [await address_of(processes, each) for each in services][-1]

    services = []
    if not is_compiled():
        warm_up()
    with kept_processes() as processes:
        yield asyncio.run(start(processes))


def test_not_even_an_areas_outline_fits_in_one_message():
    outlines = (RailwaySource(area).outline() for area in CORRIDOR.areas.values())

    assert min(outline_to_wire(each).ByteSize() for each in outlines) > LARGEST_MESSAGE


@pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CENTRAL])
async def test_the_plan_still_comes_through_whole(orchestrator, method):
    # A loaded machine may need longer than the first limit for a first plan.
    for time_limit in (1, 30):
        async with orchestrator_at(orchestrator) as chief:
            outcome = await chief.plan(Options(method=method, time_limit=time_limit), print)
        if outcome.plan is not None:
            break

    verdict = check_corridor(CORRIDOR, outcome.plan)
    assert verdict.faults == ()
    assert verdict.cost == pytest.approx(outcome.objective, abs=0.01)
