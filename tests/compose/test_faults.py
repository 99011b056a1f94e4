"""Containers of the demo corridor are killed, or cut off, while it plans."""

import grpc
import pytest

from railstitch.v1.change_pb2 import ACCEPTANCE_ACCEPTED, ACCEPTANCE_REPEATED
from railstitch.v1.desk_pb2 import PlanAloneRequest
from railstitch.wire.live_plan import area_plan_from_wire
from tests.compose.railway import PATIENCE, eventually


def assert_nothing_is_lost_or_doubled(railway):
    assert {area: railway.stored(area) for area in railway.desks} == railway.acknowledged


def assert_refused_for_now(railway, area, request):
    with pytest.raises(grpc.RpcError) as refusal:
        railway.desks[area].SubmitChange(request, timeout=PATIENCE)
    assert refusal.value.code() == grpc.StatusCode.UNAVAILABLE


@pytest.mark.parametrize(
    ("service", "area"), [("area-t3", "T3"), ("area-t2", "T2")], ids=["territory", "terminal"]
)
def test_an_area_is_killed_in_mid_plan(demo, service, area):
    first = demo.delay(area)
    demo.send(area, first)
    planning = demo.begin_planning()

    demo.project.kill(service)
    demo.send("T1", demo.delay("T1"))
    without = demo.settled(silent={area})
    planning.cancel()
    demo.project.start(service)

    assert any(area in notice for notice in without.notices)
    assert demo.send(area, first).acceptance == ACCEPTANCE_REPEATED
    assert demo.send(area, demo.delay(area)).acceptance == ACCEPTANCE_ACCEPTED
    assert demo.settled().revision > without.revision
    assert_nothing_is_lost_or_doubled(demo)


def test_the_orchestrator_is_killed_in_mid_plan(demo):
    before, term = demo.settled(), demo.status().term
    planning = demo.begin_planning()

    demo.project.kill("orchestrator")
    meanwhile = demo.send("T4", demo.delay("T4"))
    demo.project.start("orchestrator")

    assert planning.exception(PATIENCE).code() == grpc.StatusCode.UNAVAILABLE
    assert meanwhile.acceptance == ACCEPTANCE_ACCEPTED
    assert demo.settled().revision > before.revision
    assert demo.status().term > term
    assert_nothing_is_lost_or_doubled(demo)


def test_nats_is_killed_in_mid_plan(demo):
    first, second = demo.delay("T5"), demo.delay("T1")
    demo.send("T5", first)
    before = demo.settled()
    planning = demo.begin_planning()

    demo.project.kill("nats")
    assert_refused_for_now(demo, "T1", second)
    planning.cancel()
    demo.project.start("nats")

    assert demo.send("T5", first).acceptance == ACCEPTANCE_REPEATED
    demo.send("T1", second)
    assert demo.settled().revision > before.revision
    assert_nothing_is_lost_or_doubled(demo)


def test_an_area_is_cut_off_and_healed(demo):
    before, waiting = demo.settled(), demo.delay("T3")

    demo.project.cut_off("area-t3")
    demo.send("T1", demo.delay("T1"))
    without = demo.settled(silent={"T3"})
    eventually(lambda: demo.desk_status("T3").is_cut_off)
    assert_refused_for_now(demo, "T3", waiting)
    request = PlanAloneRequest(changes=[waiting.change], seconds=1)
    alone = area_plan_from_wire(demo.desks["T3"].PlanAlone(request, timeout=PATIENCE).plan)
    demo.project.heal("area-t3")

    assert any("T3" in notice for notice in without.notices)
    assert without.share("T3").movements == before.share("T3").movements
    assert without.share("T1").movements != before.share("T1").movements
    assert {m.train for m in alone.movements} == {m.train for m in before.share("T3").movements}
    assert alone.movements != before.share("T3").movements
    assert not demo.faults_in_share(alone, demo.acknowledged["T3"])
    demo.send("T3", waiting)
    assert not any("T3" in notice for notice in demo.settled().notices)
    assert_nothing_is_lost_or_doubled(demo)
