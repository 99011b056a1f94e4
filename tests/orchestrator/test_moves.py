"""Many moves under way at once: whatever is kept, the areas hold one matched plan."""

import asyncio

import numpy as np
import pytest

from railstitch.area.endpoint import Endpoint
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.engine.chair import TRIALS, DamagedReplyError
from railstitch.engine.clock import Clock
from railstitch.engine.warmup import warm_up
from railstitch.model.outcome import Options
from railstitch.orchestrator.building import Builder
from railstitch.orchestrator.improving import next_width
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.link import Link
from railstitch.orchestrator.planning import whole_plan
from railstitch.orchestrator.run import Run, together
from railstitch.orchestrator.table import Table
from railstitch.synthetic.corridor import generate
from tests.area.odd_railways import odd_corridor
from tests.rules.odd_rules import odd_rules_corridor


def crowded(seed):
    return generate(seed=seed, trains=14, hours=5, miles=(30, 50), branches=seed % 2)


async def first_plan(corridor):
    warm_up()
    endpoints = {id: Endpoint(RailwaySource(area)) for id, area in corridor.areas.items()}
    links = [Link(id, lambda id, asked: endpoints[id].answer(asked), 1) for id in corridor.areas]
    journeys = Journeys(corridor.chart, await together(link.describe() for link in links))
    run = Run(links, journeys, Options(), Clock(600), lambda _: None)
    for link, terms in zip(links, journeys.terms(), strict=True):
        await link.open(terms, 0, TRIALS)
    table = Table(run)
    builder = Builder(run, table)
    while not await builder.start_afresh():
        pass
    table.call_it_best()
    return run, table


async def agreed_plan(corridor, run, table):
    """The verdict on the plan that the areas hold now, best or not, and what they say it costs."""
    table.chair.begin_improving()
    await table.flush()
    shares = await together(link.finish() for link in run.links)
    verdict = check_corridor(corridor, whole_plan(run.journeys, shares))
    return verdict, sum(share.cost for share in shares)


@pytest.mark.parametrize(
    ("make", "seed"),
    [(crowded, seed) for seed in range(3)]
    + [(odd_corridor, seed) for seed in range(6)]
    + [(odd_rules_corridor, seed) for seed in range(6)],
)
async def test_the_agreed_plan_passes_the_check_between_any_two_rounds(make, seed):
    corridor = make(seed)
    run, table = await first_plan(corridor)
    status = table.chair.status
    # So hot that nearly every move is kept, and upsets the others that are under way.
    status["temperature"] = status["cost"] + 1

    for _ in range(6):
        for _ in range(25):
            await table.exchange()
        verdict, cost = await agreed_plan(corridor, run, table)

        assert verdict.faults == ()
        assert cost == status["cost"]
    assert status["moves"] > 25


async def test_more_changes_are_kept_than_could_be_one_after_another():
    _, table = await first_plan(crowded(0))
    status = table.chair.status
    first_cost, built = status["cost"], status["kept"]
    status["temperature"] = first_cost / 100

    for _ in range(200):
        await table.exchange()

    # A change across these areas takes ten rounds or so from its suggestion to its keeping.
    assert status["kept"] - built > 40
    assert status["best_cost"] < first_cost


@pytest.mark.parametrize(
    "damage",
    [
        lambda words: words[:-1],
        lambda words: np.append(words, 0),
        lambda words: words + 1000,
        lambda words: -1 - words,
    ],
    ids=["short", "long", "too large", "negative"],
)
def test_a_reply_that_does_not_fit_its_request_is_refused(damage):
    async def play():
        run, table = await first_plan(crowded(0))
        for _ in range(10):
            await table.exchange()
        asked = table.chair.requests()
        replies = [(await run.links[area].obey(request))[0] for area, request in asked.items()]
        replies[0] = damage(np.frombuffer(replies[0], "<i8")).tobytes()
        table.chair.hear(replies)

    with pytest.raises(DamagedReplyError):
        asyncio.run(play())


def test_more_moves_share_a_message_when_the_network_is_slow():
    def settled_width(network_seconds):
        width = 20
        for _ in range(50):
            busy = width * 0.00004
            width = next_width(width, busy / (busy + network_seconds))
        return width

    assert settled_width(0.003) == pytest.approx(25, abs=1)
    assert settled_width(0.006) == pytest.approx(50, abs=1)
