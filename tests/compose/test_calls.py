"""The demo corridor in containers, called from outside."""

import grpc
import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.model.units import HOUR, MINUTE
from railstitch.v1.change_pb2 import Change, Closure, HoldTrain, PositionReport
from railstitch.v1.chief_pb2 import GetLivePlanRequest, ReplanRequest
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.desk_pb2 import GetAreaPlanRequest
from railstitch.v1.desk_pb2_grpc import DeskServiceStub
from railstitch.v1.orchestrator_pb2 import PlanCorridorRequest
from railstitch.v1.orchestrator_pb2_grpc import OrchestratorServiceStub
from railstitch.v1.outcome_pb2 import Options
from railstitch.wire.live_plan import area_plan_from_wire
from railstitch.wire.plan import plan_from_wire
from tests.compose.railway import PATIENCE, eventually


def passages_of(plan, area, train):
    return next(each.passages for each in plan.share(area).movements if each.train == train)


def test_the_folders_are_planned_through_the_api(demo):
    orchestrator = OrchestratorServiceStub(demo.channel("orchestrator", "chief"))

    request = PlanCorridorRequest(options=Options(time_limit=3))
    *_, last = orchestrator.PlanCorridor(request, timeout=PATIENCE)

    plan = plan_from_wire(last.outcome.plan)
    assert {movement.area for movement in plan.movements} == set(demo.corridor.areas)
    assert not check_corridor(demo.corridor, plan).faults


def test_the_chief_has_the_live_plan_made_again(demo):
    before = demo.settled()

    answer = demo.chief.Replan(ReplanRequest(refine_seconds=1), timeout=PATIENCE)

    assert demo.plan().revision >= answer.revision > before.revision
    assert answer.cost <= answer.cost_before


def test_the_desks_events_change_the_plan_and_each_desk_gets_its_share(demo):
    before = demo.settled()
    second = passages_of(before, "T1", "M106")[1]
    late = PositionReport(train="M106", track=second.track, time=second.enter + 8 * MINUTE)
    hold = HoldTrain(train="M118", until=passages_of(before, "T1", "M118")[0].enter + HOUR)
    busy = max((m.passages[1] for m in before.share("T3").movements), key=lambda p: p.enter)
    closure = Closure(track=busy.track, start=busy.enter - MINUTE, end=busy.enter + 30 * MINUTE)

    receipt = demo.send("T1", demo.request(Change(position=late)))
    demo.send("T1", demo.request(Change(hold=hold)))
    demo.send("T3", demo.request(Change(closure=closure)))
    after = demo.settled()

    assert receipt.event.who == "desk-T1"
    assert passages_of(after, "T1", "M106")[1].enter == late.time
    assert passages_of(after, "T1", "M118")[-1].enter > hold.until
    on_track = (p for m in after.share("T3").movements for p in m.passages if p.track == busy.track)
    assert all(p.leave <= closure.start or p.enter >= closure.end for p in on_track)
    for area, desk in demo.desks.items():
        eventually(lambda area=area: demo.desk_status(area).revision == after.revision)
        share = desk.GetAreaPlan(GetAreaPlanRequest(), timeout=PATIENCE).plan.share
        assert area_plan_from_wire(share).movements == after.share(area).movements


def test_a_stranger_and_another_areas_desk_are_refused(demo):
    stranger = ChiefServiceStub(demo.channel("orchestrator", None))
    neighbour = DeskServiceStub(demo.channel("area-t1", "desk-T3"))

    with pytest.raises(grpc.RpcError) as no_certificate:
        stranger.GetLivePlan(GetLivePlanRequest(), timeout=PATIENCE)
    with pytest.raises(grpc.RpcError) as wrong_desk:
        neighbour.SubmitChange(demo.delay("T1"), timeout=PATIENCE)

    assert no_certificate.value.code() == grpc.StatusCode.UNAVAILABLE
    assert wrong_desk.value.code() == grpc.StatusCode.PERMISSION_DENIED


def test_the_commands_at_the_head_of_the_file_show_the_plan(demo):
    corridor = demo.project.tool("chief", "plan").stdout
    area = demo.project.tool("desk-t1", "plan").stdout

    assert "T5" in corridor
    assert "Z110" in area
