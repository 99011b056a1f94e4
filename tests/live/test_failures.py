"""A live corridor that loses a part. The railway is that of conftest.py."""

import asyncio
import shutil
import time
from dataclasses import replace

import pytest

from railstitch.area.live.area import LiveArea
from railstitch.model.changes import DelayReport, HoldTrain, PinCrossing
from railstitch.model.layout import Closure
from railstitch.runtime.errors import AreaFailedError, ServiceError
from railstitch.runtime.live import memory, subjects, tending
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.live.protocol import EDITION, stamped
from railstitch.runtime.live.refusals import LEADER_KEY
from railstitch.runtime.requester import sending
from railstitch.runtime.store import open_area_log
from railstitch.v1 import chief_pb2, desk_pb2
from railstitch.v1.change_pb2 import ACCEPTANCE_REPEATED
from railstitch.v1.live_plan_pb2 import CLOCK_KIND_REPORTS
from railstitch.v1.roll_call_pb2 import DeskAnswer, DeskQuestion
from tests.live.corridors import PATIENCE, end_of, live_corridor, refusal
from tests.railways import clock

DELAY = DelayReport(train="Z1", seconds=600)
PIN = PinCrossing(train="C7", boundary="T1-Y", time=clock("14:00"))


def silent_in(plan):
    return [share.area for share in plan.areas if share.is_silent]


def closure(hour, track="loop"):
    return Closure(track=track, start=clock(f"{hour}:00"), end=clock(f"{hour}:30"))


async def test_an_area_cut_off_in_mid_write_is_planned_around_and_loses_nothing(live):
    live.wires["T1"].cut_after = b"unanswered"
    write = asyncio.ensure_future(live.submit("T1", DELAY, request_id="unanswered"))

    around = await live.plan_where(lambda plan: silent_in(plan) == ["T1"])

    assert any("T1" in notice for notice in around.notices)
    await live.plan_with(await live.submit("T2", closure(16)))
    await refusal(live.order(closure(16), area="T1"), "UNAVAILABLE")
    await refusal(write, "UNAVAILABLE")
    desk = live.desks["T1"]
    assert (await desk.GetAreaPlan(desk_pb2.GetAreaPlanRequest())).plan.revision == 1
    assert (await desk.PlanAlone(desk_pb2.PlanAloneRequest(seconds=0.1))).plan.movements

    live.wires["T1"].heal()

    await live.plan_where(lambda plan: plan.share("T1").heard == 1)
    again = await live.submit("T1", DELAY, request_id="unanswered")
    assert (again.acceptance, again.event.sequence) == (ACCEPTANCE_REPEATED, 1)
    healed = await live.plan_with(await live.submit("T1", closure(17)))
    assert (silent_in(healed), end_of(healed, "Z1")) == ([], clock("11:00"))


async def test_a_standby_reads_refuses_writes_and_takes_over_from_a_leader_cut_off(live):
    await live.start("standby")
    pinned = await live.plan_with(await live.order(PIN, request_id="pin"), live.standby)
    refused = await refusal(live.order(PIN, through=live.standby), "UNAVAILABLE")
    assert refused.trailing_metadata()[LEADER_KEY] == live.address_of("orchestrator")
    assert len((await live.standby.ListEvents(chief_pb2.ListEventsRequest())).events) == 1
    first_term = (await live.status_where(lambda status: True)).term

    live.wires["orchestrator"].cut()
    plan = await live.plan_with(await live.submit("T1", DELAY), live.standby)

    assert plan.revision > pinned.revision
    assert (end_of(plan, "Z1"), end_of(plan, "C7")) == (clock("11:00"), clock("14:22"))
    again = await live.order(PIN, request_id="pin", through=live.standby)
    assert again.acceptance == ACCEPTANCE_REPEATED
    assert (await live.desk_status_where("Y", lambda status: True)).term > first_term
    live.wires["orchestrator"].heal()
    deposed = await live.status_where(lambda status: status.revision >= plan.revision)
    assert (deposed.is_leader, deposed.leader) == (False, live.address_of("standby"))


async def test_an_area_refuses_an_earlier_term(live):
    late = DeskQuestion(edition=EDITION, term=0, clock=CLOCK_KIND_REPORTS, now=clock("12:00"))
    async with (
        live.nats.connection() as nats,
        sending(nats, "main", subject=subjects.desk_subject) as to_desk,
        sending(nats, "main", subject=subjects.live_subject) as to_planner,
    ):
        answer = DeskAnswer.FromString(await to_desk("T1", late.SerializeToString()))
        with pytest.raises(AreaFailedError) as raised:
            await to_planner("T1", stamped(0, b""))
        with pytest.raises(AreaFailedError) as unstamped:
            await to_planner("T1", b"?")

    assert answer == DeskAnswer(term=1)
    assert "term 0 is over" in raised.value.detail
    assert "names no term" in unstamped.value.detail
    assert (await live.desk_status_where("T1", lambda status: True)).now == clock("08:00")


async def test_nats_is_killed_and_comes_back(live):
    before = await live.plan_with(await live.submit("T1", DELAY))
    await live.stop("nats")
    await live.desk_status_where("T2", lambda status: not status.takes_changes)
    await live.status_where(lambda status: not status.is_connected)

    await refusal(live.submit("T2", closure(16)), "UNAVAILABLE")
    await refusal(live.order(PIN), "UNAVAILABLE")
    assert await live.plan_where(lambda plan: True) == before

    await live.start("nats")
    await live.desk_status_where("T2", lambda status: status.takes_changes)
    receipt = await live.submit("T2", HoldTrain(train="C7", until=clock("13:30")))
    after = await live.plan_with(receipt)

    assert (receipt.event.sequence, after.heard) == (1, 0)
    assert after.revision > before.revision
    assert (end_of(after, "Z1"), end_of(after, "C7")) == (clock("11:00"), clock("14:20"))


async def test_a_desk_restarts_from_its_snapshot_with_no_leader(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(tending, "EVENTS_A_SNAPSHOT", 4)
    monkeypatch.setattr(memory, "REMEMBERED", 2)
    async with live_corridor(folder, tmp_path) as live, live.nats.connection() as nats:
        stored = await open_area_log(nats, "main", "T1")
        receipts = [await live.submit("T1", closure(hour)) for hour in range(15, 19)]
        async with asyncio.timeout(PATIENCE):
            while await stored.snapshot() is None:  # noqa: ASYNC110
                await asyncio.sleep(0.05)
        receipts.append(await live.submit("T1", closure(19)))
        await live.stop("orchestrator")
        await live.stop("T1")

        await live.start("T1")

        status = await live.desk_status_where("T1", lambda status: status.takes_changes)
        assert (status.heard, status.revision > 0, status.is_cut_off) == (5, True, True)
        for in_force in (True, False):
            request = desk_pb2.ListAreaEventsRequest(in_force=in_force)
            events = (await live.desks["T1"].ListAreaEvents(request)).events
            assert list(events) == [each.event for each in receipts]
        oldest = await live.submit("T1", closure(15), request_id=receipts[0].event.request_id)
        assert oldest.acceptance == ACCEPTANCE_REPEATED


async def test_the_first_plan_waits_for_every_area_and_the_status_says_why(folder, tmp_path):
    async with live_corridor(folder, tmp_path, without=("Y",)) as live:
        await live.start("Y", replace(live.settings, clock=ClockKind.WALL))

        status = await live.status_where(
            lambda status: status.last_failure.reason and "--clock wall" in status.areas[1].reason
        )

        assert '"Y"' in status.last_failure.reason
        await refusal(live.chief.GetLivePlan(chief_pb2.GetLivePlanRequest()), "NOT_FOUND")
        await live.stop("Y")
        await live.start("Y")
        await live.status_where(lambda status: status.revision == 1 and status.last_failure.is_over)


async def test_a_busy_area_is_not_silent_but_one_that_keeps_failing_is(live, monkeypatch):
    usual, calls = LiveArea.replanning, []

    def slow_then_broken(area, brief):
        if area.area.id == "Y":
            calls.append(brief)
            if len(calls) > 1:
                raise ZeroDivisionError
            time.sleep(live.settings.silence_seconds + 0.5)
        return usual(area, brief)

    monkeypatch.setattr(LiveArea, "replanning", slow_then_broken)

    assert silent_in(await live.plan_with(await live.submit("T1", closure(15)))) == []
    assert silent_in(await live.plan_with(await live.submit("T1", closure(16)))) == ["Y"]
    status = await live.status_where(lambda status: True)
    assert status.areas[1].reason == "area Y failed; its log has the reason"
    monkeypatch.undo()
    assert silent_in(await live.plan_with(await live.order(closure(16, "t1"), area="Y"))) == []


async def test_a_desk_whose_log_has_lost_events_stops(live, tmp_path, monkeypatch):
    monkeypatch.setattr(tending, "SHORT_LOOKS", 1)
    await live.submit("T1", DELAY)
    await live.stop("orchestrator")
    await live.stop("nats")
    shutil.rmtree(tmp_path / "nats")
    desk = live.tasks.pop("T1")

    await live.start("nats")
    await live.start("orchestrator")

    with pytest.raises(ServiceError, match="restored or emptied"):
        await asyncio.wait_for(desk, PATIENCE)
