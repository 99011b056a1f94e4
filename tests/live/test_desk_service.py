"""A desk's live service. The railway is that of conftest.py, and its clock stands at 08:00."""

import asyncio

from railstitch.model.changes import (
    AddTrain,
    CancelTrain,
    DelayReport,
    HoldTrain,
    Lift,
    PositionReport,
    SetPriority,
)
from railstitch.model.layout import Closure
from railstitch.model.live import Habits
from railstitch.v1 import desk_pb2 as wire
from railstitch.v1.change_pb2 import ACCEPTANCE_ACCEPTED, ACCEPTANCE_OVERTAKEN, ACCEPTANCE_REPEATED
from railstitch.wire.changes import change_to_wire, event_from_wire
from tests.live.corridors import end_of, live_corridor, refusal
from tests.railways import START, clock, eastbound

HOLD = HoldTrain(train="Z1", until=clock("10:30"))


def closure(hour):
    return Closure(track="loop", start=clock(f"{hour}:00"), end=clock(f"{hour}:30"))


async def events_of(desk, **fields):
    return await desk.ListAreaEvents(wire.ListAreaEventsRequest(**fields))


async def test_a_change_reaches_the_plan_and_each_desk_sees_its_own_share(live):
    watch = live.desks["T2"].WatchAreaPlan(wire.WatchAreaPlanRequest(after_revision=1))

    receipt = await live.submit("T1", HOLD, who="Ann", revision=1)

    event = event_from_wire(receipt.event)
    assert receipt.acceptance == ACCEPTANCE_ACCEPTED
    assert (event.sequence, event.who, event.at, event.change) == (1, "Ann", START, HOLD)
    assert end_of(await live.plan_with(receipt), "Z1") == clock("11:20")
    seen = (await watch.read()).plan
    assert seen.revision == seen.changed["Z1"] == 2
    assert {each.area for each in seen.share.movements} == {"T2"}
    assert {each.boundary for each in seen.crossings} == {"Y-T2"}
    assert (await live.desks["T2"].GetAreaPlan(wire.GetAreaPlanRequest())).plan == seen


async def test_a_repeated_request_is_applied_once_even_after_a_restart(live):
    delay = DelayReport(train="Z1", seconds=600)
    receipts = await asyncio.gather(*(live.submit("T1", delay, request_id="a") for _ in range(3)))
    await live.stop("T1")
    await live.start("T1")
    await live.desk_status_where("T1", lambda status: status.takes_changes)
    receipts.append(await live.submit("T1", delay, request_id="a"))

    assert sorted(r.acceptance for r in receipts) == [
        ACCEPTANCE_ACCEPTED,
        *[ACCEPTANCE_REPEATED] * 3,
    ]
    assert all(each.event == receipts[0].event for each in receipts)
    await refusal(live.submit("T1", HOLD, request_id="a"), "ALREADY_EXISTS")
    later = await live.submit("T1", closure(15))
    assert later.event.sequence == 2
    assert end_of(await live.plan_with(later), "Z1") == clock("11:00")


async def test_a_decision_is_stale_only_if_its_own_train_was_replanned(live):
    first = await live.submit("T1", HOLD, request_id="first", revision=1)
    await live.desk_status_where("T1", lambda status: status.planned)

    stale = await refusal(live.submit("T1", CancelTrain(train="Z1"), revision=1), "ABORTED")
    early = await refusal(live.submit("T1", closure(15), revision=99), "ABORTED")

    assert '"Z1" was replanned in revision 2' in stale.details()
    assert "no revision 99" in early.details()
    assert (await live.submit("T1", HOLD, request_id="first", revision=1)).event == first.event
    await live.submit("T1", HoldTrain(train="C7", until=clock("14:00")), revision=1)
    await live.submit("T1", DelayReport(train="Z1", seconds=60), revision=1)
    assert len((await events_of(live.desks["T1"])).events) == 3


async def test_what_cannot_be_is_refused_with_the_reason_and_leaves_no_trace(live):
    for change, fields, words in [
        (CancelTrain(train="Z9"), {}, "Z9"),
        (SetPriority(train="Z1", train_class="coal"), {}, "for the corridor"),
        (HOLD, {"request_id": ""}, "request_id"),
        (HOLD, {"who": "a\nb"}, "who"),
        (HOLD, {"revision": -1}, "revision"),
        (HOLD, {"now": clock("09:00", day=2)}, "more than a day"),
        (PositionReport(train="Z1", track="nowhere", time=clock("10:05")), {}, "nowhere"),
    ]:
        error = await refusal(live.submit("T1", change, **fields), "INVALID_ARGUMENT")
        assert words in error.details()

    status = await live.desk_status_where("T1", lambda status: True)
    assert (status.heard, status.now) == (0, START)


async def test_reports_and_ticks_move_the_whole_corridors_clock(live):
    await live.submit("T1", PositionReport(train="Z1", track="main", time=clock("10:15")))
    late = await live.submit("T1", PositionReport(train="Z1", track="west", time=clock("10:01")))

    assert late.acceptance == ACCEPTANCE_OVERTAKEN
    plan = await live.plan_with(late)
    assert (plan.now, end_of(plan, "Z1")) == (clock("10:15"), clock("10:55"))
    await live.desks["Y"].MoveDeskClock(wire.MoveDeskClockRequest(now=clock("10:20")))
    await live.plan_where(lambda plan: plan.now == clock("10:20"))
    await live.desk_status_where("T2", lambda status: status.now == clock("10:20"))
    back = await live.desks["T2"].MoveDeskClock(wire.MoveDeskClockRequest(now=START))
    assert back.now == clock("10:20")


async def test_events_are_paged_watched_and_told_apart_from_those_in_force(live):
    desk = live.desks["T1"]
    await live.submit("T1", closure(15), request_id="lifted")
    await live.submit("T1", closure(16), request_id="stays")
    watch = desk.WatchAreaEvents(wire.WatchAreaEventsRequest(after_sequence=1))
    await live.submit("T1", Lift(request_id="lifted"))

    first = await events_of(desk, limit=2)
    rest = await events_of(desk, limit=2, after_sequence=2)

    assert ([each.sequence for each in first.events], first.has_more) == ([1, 2], True)
    assert ([each.sequence for each in rest.events], rest.has_more) == ([3], False)
    assert [(await watch.read()).event for _ in range(2)] == [first.events[1], rest.events[0]]
    assert list((await events_of(desk, in_force=True)).events) == [first.events[1]]


async def test_a_train_is_added_with_its_whole_leg(live):
    leg = eastbound("M3", at="16:00", destinations=frozenset({"B"}), max_speed=30.0)

    plan = await live.plan_with(await live.submit("T1", AddTrain(leg=leg)))

    assert end_of(plan, "M3") == clock("16:24")


async def test_without_nats_a_desk_reads_and_plans_alone_but_stores_nothing(folder, tmp_path):
    async with live_corridor(folder, tmp_path, without=("nats", "orchestrator", "Y", "T2")) as live:
        desk = live.desks["T1"]
        request = wire.PlanAloneRequest(changes=[change_to_wire(HOLD)], seconds=0.1)

        answer = await desk.PlanAlone(request)

        alone = answer.plan
        assert answer.good_until == answer.now + Habits().freeze
        (z1,) = (each for each in alone.movements if each.train == "Z1")
        assert z1.passages[-1].leave == clock("10:52")
        assert "has not read its log" in alone.notices[-1]
        await refusal(live.submit("T1", HOLD), "UNAVAILABLE")
        await refusal(desk.GetAreaPlan(wire.GetAreaPlanRequest()), "NOT_FOUND")
        assert not (await events_of(desk)).events
        assert not (await live.desk_status_where("T1", lambda s: s.is_cut_off)).takes_changes


async def test_the_wall_clock_cannot_be_moved(folder, tmp_path):
    async with live_corridor(folder, tmp_path, without=("Y", "T2"), clock="wall") as live:
        await live.desk_status_where("T1", lambda status: status.takes_changes)
        tick = live.desks["T1"].MoveDeskClock(wire.MoveDeskClockRequest(now=START))

        await refusal(tick, "FAILED_PRECONDITION")
        error = await refusal(live.submit("T1", HOLD, now=START), "INVALID_ARGUMENT")
        assert "--clock reports" in error.details()
