"""What travels on a real NATS server while a corridor is planned: never a track layout."""

import asyncio
from contextlib import AsyncExitStack
from typing import NamedTuple

import pytest

from railstitch.area.endpoint import Endpoint
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.warmup import warm_up
from railstitch.model.outcome import Method, Options
from railstitch.orchestrator.planning import plan_corridor
from railstitch.runtime import frames
from railstitch.runtime.addresses import area_subject
from railstitch.runtime.cluster import start_nats
from railstitch.runtime.connection import connected
from railstitch.runtime.processes import kept_processes
from railstitch.runtime.requester import sending
from railstitch.runtime.responder import responding
from railstitch.synthetic.corridor import generate
from railstitch.v1.coordination_pb2 import Question

CORRIDOR = generate(seed=2, territories=2, trains=12, hours=4, miles=(30, 40))
AREA_AT = {area_subject("main", id): id for id in CORRIDOR.areas}
AFTER_PLANNING = {"finish", "take_share", "name_places", "account"}


class Call(NamedTuple):
    area: str
    question: bytes
    answer: bytes

    @property
    def what(self):
        return Question.FromString(self.question).WhichOneof("what")


def layout_of(area):
    """Its words for its tracks and places, but for those that it shares with a neighbour."""
    inner = [node for node in area.nodes.values() if node.gate is None]
    words = {*area.tracks, *(word for node in inner for word in (node.id, node.place, node.name))}
    known = [CORRIDOR.chart.name, *CORRIDOR.areas]
    known += [f"{each.id} {each.name}" for each in CORRIDOR.chart.boundaries.values()]
    known += [node.gate.track for node in area.nodes.values() if node.gate]
    return {word.encode() for word in words if len(word) > 3 and word not in " ".join(known)}


LAYOUTS = {id: layout_of(area) for id, area in CORRIDOR.areas.items()}


def given_away(area, message):
    return {word for word in LAYOUTS[area] if word in message}


@pytest.fixture(scope="module")
def nats():
    warm_up()
    with kept_processes() as processes:
        yield asyncio.run(start_nats(processes))


async def overhear(nats, **options):
    """Plans the corridor. Gives the outcome, and every call that went over the server."""
    heard = []

    async def note(message):
        heard.append(message)

    async with AsyncExitStack() as stack:
        for id, area in CORRIDOR.areas.items():
            desk = await stack.enter_async_context(connected(nats, id))
            answer = Endpoint(RailwaySource(area)).answer
            await stack.enter_async_context(responding(desk, "main", id, answer))
        tap = await stack.enter_async_context(connected(nats, "tap"))
        subscription = await tap.subscribe(">", cb=note)
        await tap.flush()
        chief = await stack.enter_async_context(connected(nats, "chief"))
        send = await stack.enter_async_context(sending(chief, "main"))
        for limit in (1.5, 30):  # A loaded machine may need longer for a first plan.
            outcome = await plan_corridor(
                CORRIDOR.chart, send, Options(time_limit=limit, **options), lambda _: None
            )
            if outcome.plan is not None:
                break
            await tap.flush()
            await asyncio.sleep(0.1)
            heard.clear()
        await tap.flush()
        await subscription.drain()
    whole = [each for each in heard if each.data not in (frames.PROBE, frames.WORKING)]
    asked = [each for each in whole if each.subject in AREA_AT]
    answers = {each.subject: each.data[1:] for each in whole if each.subject not in AREA_AT}
    # Every message is the orchestrator's question to one area, or the answer to that.
    assert len({each.reply.rsplit(".", 2)[0] for each in asked}) == 1
    assert set(answers) == {each.reply for each in asked}
    return outcome, [Call(AREA_AT[m.subject], m.data[1:], answers[m.reply]) for m in asked]


@pytest.mark.parametrize(
    "options", [{}, {"exact": True}, {"method": Method.CLASSIC}], ids=["usual", "exact", "classic"]
)
async def test_no_layout_reaches_the_orchestrator_while_planning_nor_ever_another_area(
    nats, options
):
    outcome, calls = await overhear(nats, **options)

    planning = [call for call in calls if call.what not in AFTER_PLANNING]
    assert outcome.plan is not None
    assert len(planning) > 10 * len(CORRIDOR.areas)
    assert calls[: len(planning)] == planning
    for call in planning:
        assert call.what != "disclose"
        assert not given_away(call.area, call.answer)
    for call in calls:
        for other in CORRIDOR.areas.keys() - {call.area}:
            assert not given_away(other, call.question) - LAYOUTS[call.area]


async def test_cuts_name_their_places_once_planning_is_over(nats):
    outcome, _ = await overhear(nats)

    told = [cut for cut in outcome.first_cuts if cut.areas]
    assert told
    assert all(given_away(cut.areas[0], cut.place.encode()) for cut in told)


async def test_the_same_ear_hears_every_layout_go_by_under_the_central_method(nats):
    _, calls = await overhear(nats, method=Method.CENTRAL)

    disclosed = [call for call in calls if call.what == "disclose"]
    assert {call.area for call in disclosed if given_away(call.area, call.answer)} == set(LAYOUTS)
