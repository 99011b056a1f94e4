"""The chiefs' live service. The railway is that of conftest.py, and its clock stands at 08:00."""

import asyncio

from railstitch.model.changes import CancelTrain, HoldTrain, Lift, PinCrossing, SetPriority
from railstitch.model.layout import Closure
from railstitch.orchestrator.chief import trials
from railstitch.v1 import chief_pb2 as wire
from railstitch.v1.change_pb2 import ACCEPTANCE_ACCEPTED, ACCEPTANCE_REPEATED
from railstitch.v1.chief_status_pb2 import ACTIVITY_REFINING, ACTIVITY_TRYING, AREA_STATE_ANSWERING
from railstitch.v1.trial_pb2 import TrialChange
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire
from tests.live.corridors import end_of, refusal
from tests.railways import clock

HOLD = HoldTrain(train="Z1", until=clock("10:30"))
PIN = PinCrossing(train="C7", boundary="T1-Y", time=clock("14:00"))
CLOSURE = Closure(track="loop", start=clock("16:00"), end=clock("17:00"))


async def trying(live, id, *changes, **fields):
    tried = [TrialChange(area=area, change=change_to_wire(change)) for area, change in changes]
    request = wire.TryChangesRequest(request_id=id, changes=tried, **fields)
    return (await live.chief.TryChanges(request)).trial


def publishing(stub, trial, id="publish"):
    return stub.PublishTrial(wire.PublishTrialRequest(request_id=id, trial_id=trial, who="Cy"))


async def record_of(stub, **fields):
    return await stub.ListEvents(wire.ListEventsRequest(**fields))


async def test_a_pin_shows_in_the_line_up_until_it_is_lifted(live):
    plan = await live.plan_with(await live.order(PIN, request_id="pin", revision=1))
    (lineup,) = (await live.chief.GetLineups(wire.GetLineupsRequest(boundary="T1-Y"))).lineups

    assert [(each.train, each.time) for each in lineup.crossings] == [
        ("Z1", clock("10:22")),
        ("C7", clock("14:00")),
    ]
    assert end_of(plan, "C7") == clock("14:22")
    assert (await live.order(PIN, request_id="pin", revision=1)).acceptance == ACCEPTANCE_REPEATED
    await refusal(
        live.order(SetPriority(train="C7", train_class="manifest"), revision=1), "ABORTED"
    )
    await live.plan_with(await live.order(Lift(request_id="pin")))
    assert not (await record_of(live.chief, in_force=True)).events


async def test_a_chief_changes_any_area_and_hears_its_refusals(live):
    receipt = await live.order(HOLD, area="T1", who="Cy", request_id="hold")

    assert (receipt.event.area, receipt.event.who) == ("T1", "Cy")
    assert end_of(await live.plan_with(receipt), "Z1") == clock("11:20")
    assert (await live.submit("T1", HOLD, request_id="hold")).acceptance == ACCEPTANCE_REPEATED
    await refusal(live.order(CancelTrain(train="Z1"), area="T1", revision=1), "ABORTED")
    for change, area, words in [
        (CancelTrain(train="Z9"), "T1", "Z9"),
        (HOLD, "T9", 'no area "T9"'),
        (HOLD, "", "for one area"),
        (PIN, "T1", "for the corridor"),
    ]:
        assert words in (await refusal(live.order(change, area=area), "INVALID_ARGUMENT")).details()


async def test_the_record_pages_through_all_logs_in_order(live):
    await live.submit("T2", CLOSURE, who="Bo")
    await live.order(PIN, who="Cy")
    await live.submit("T1", CLOSURE, who="Ann")
    await live.submit("T2", HoldTrain(train="C7", until=clock("13:10")), who="Di")

    first = await record_of(live.chief, limit=3)
    await live.stop("T2")
    rest = await record_of(live.chief, limit=3, after=first.after)

    assert ([each.who for each in first.events], first.has_more) == (["Bo", "Cy", "Ann"], True)
    assert ([each.who for each in rest.events], rest.has_more) == (["Di"], False)
    in_force = await record_of(live.chief, in_force=True, logs=["T1", "T2"])
    assert ([each.who for each in in_force.events], in_force.silent) == (["Ann"], ["T2"])


async def test_a_watch_resumes_with_the_latest_plan_and_can_carry_the_status(live):
    await live.plan_with(await live.order(PIN))
    latest = await live.plan_with(await live.submit("T1", HOLD))
    request = wire.WatchLivePlanRequest(after_revision=1, with_status=True, without_movements=True)
    watch = live.chief.WatchLivePlan(request)

    plan, status = (await watch.read()).plan, (await watch.read()).status

    assert (plan.revision, plan.cost) == (latest.revision, latest.cost)
    assert plan.crossings
    assert not any(share.movements for share in plan.areas)
    assert (await live.plan_where(lambda plan: True)).plan == latest.plan
    assert (status.is_leader, status.leader) == (True, live.address_of("orchestrator"))
    assert {each.state for each in status.areas} == {AREA_STATE_ANSWERING}
    assert [(each.heard, each.planned) for each in status.areas] == [(1, 1), (0, 0), (0, 0)]


async def test_a_what_if_leaves_the_plan_and_the_logs_alone_until_it_is_published(live):
    before = await live.plan_where(lambda plan: True)

    trial = await trying(live, "late", ("T1", HOLD), ("", PIN))

    assert {each.train: each.end_after for each in trial.comparison.trains} == {
        "Z1": clock("11:20"),
        "C7": clock("14:22"),
    }
    assert trial.comparison.cost_after > trial.comparison.cost_before == before.cost
    assert await live.plan_where(lambda plan: True) == before
    assert not (await record_of(live.chief)).events
    assert await trying(live, "late", ("T1", HOLD), ("", PIN)) == trial
    await refusal(trying(live, "late", ("", PIN)), "ALREADY_EXISTS")

    done = await publishing(live.chief, "late")
    again = await publishing(live.chief, "late")

    after = await live.plan_where(lambda plan: True)
    assert after.plan == live_plan_from_wire(trial.plan).plan
    assert done.revision == again.revision == after.revision == after.changed["Z1"] == 2
    assert [(r.event.request_id, r.acceptance) for r in done.receipts] == [
        ("publish/1", ACCEPTANCE_ACCEPTED),
        ("publish/2", ACCEPTANCE_ACCEPTED),
    ]
    assert {each.acceptance for each in again.receipts} == {ACCEPTANCE_REPEATED}
    await refusal(publishing(live.chief, "late", id="twice"), "NOT_FOUND")


async def test_a_trial_goes_stale_with_its_trains_and_with_time(live):
    await trying(live, "hold", ("T1", HOLD))
    await trying(live, "close", ("T2", CLOSURE))
    await trying(live, "pin", ("", PIN))
    await live.plan_with(await live.submit("T1", HoldTrain(train="Z1", until=clock("10:10"))))

    assert '"Z1"' in (await refusal(publishing(live.chief, "hold"), "ABORTED")).details()
    await publishing(live.chief, "pin", id="another")
    plan = await live.plan_where(lambda plan: True)
    assert (end_of(plan, "Z1"), end_of(plan, "C7")) == (clock("11:00"), clock("14:22"))
    await live.chief.MoveCorridorClock(wire.MoveCorridorClockRequest(now=clock("08:06")))
    assert "frozen" in (await refusal(publishing(live.chief, "close"), "ABORTED")).details()
    assert (await live.chief.DiscardTrial(wire.DiscardTrialRequest(trial_id="close"))).existed
    await refusal(live.chief.GetTrial(wire.GetTrialRequest(trial_id="close")), "NOT_FOUND")
    await refusal(trying(live, "bad", ("T1", CancelTrain(train="Z9"))), "INVALID_ARGUMENT")


async def test_a_publication_that_breaks_off_is_completed_by_the_next_leader(live):
    await trying(live, "both", ("T1", HOLD), ("T2", CLOSURE))
    live.wires["T1"].cut_after = b"publish/1"
    await refusal(publishing(live.chief, "both"), "UNAVAILABLE")
    live.wires["T1"].heal()
    await live.stop("orchestrator")
    await live.start("standby")
    await live.status_where(
        lambda s: s.is_leader and {each.state for each in s.areas} == {AREA_STATE_ANSWERING},
        live.standby,
    )

    done = await publishing(live.standby, "both")

    assert [each.acceptance for each in done.receipts] == [ACCEPTANCE_REPEATED, ACCEPTANCE_ACCEPTED]
    assert len((await record_of(live.standby)).events) == 2
    assert end_of(await live.plan_where(lambda plan: True, live.standby), "Z1") == clock("11:20")


async def test_a_long_search_gives_way_to_events_and_can_be_cancelled(live):
    await live.plan_with(await live.submit("T1", HoldTrain(train="Z1", until=clock("13:00"))))
    search = asyncio.ensure_future(live.chief.Replan(wire.ReplanRequest(refine_seconds=600)))
    await live.status_where(lambda status: status.activity == ACTIVITY_REFINING)

    await live.plan_with(await live.submit("T2", CLOSURE))
    what_if = asyncio.ensure_future(trying(live, "slow", ("", PIN), refine_seconds=600))
    await live.status_where(lambda status: status.activity == ACTIVITY_TRYING)
    stopped = await live.chief.CancelPlanning(wire.CancelPlanningRequest())

    assert stopped.cancelled == 2
    await refusal(what_if, "CANCELLED")
    result = await search
    assert result.was_cancelled
    assert result.cost <= result.cost_before
    await live.plan_with(await live.submit("T1", CLOSURE))


async def test_only_the_latest_trials_are_kept(live, monkeypatch):
    monkeypatch.setattr(trials, "TRIALS_KEPT", 2)

    for id in "abc":
        await trying(live, id)

    assert (await live.status_where(lambda status: True)).trials == ["b", "c"]
    assert (await publishing(live.chief, "c")).revision == 2


async def test_a_lifted_pin_lets_the_train_go(live):
    pin = PinCrossing(train="Z1", boundary="T1-Y", time=clock("11:30"))
    pinned = await live.plan_with(await live.order(pin, request_id="pin"))
    assert end_of(pinned, "Z1") == clock("11:58")

    plan = await live.plan_with(await live.order(Lift(request_id="pin")))

    assert end_of(plan, "Z1") == clock("10:50")


async def test_a_publication_that_is_refused_stores_nothing(live):
    await live.plan_with(await live.submit("T2", CLOSURE, request_id="works"))
    await trying(live, "both", ("T1", HOLD), ("T2", Lift(request_id="works")))
    await live.plan_with(await live.submit("T2", Lift(request_id="works")))

    await refusal(publishing(live.chief, "both"), "INVALID_ARGUMENT")

    assert not (await record_of(live.chief, logs=["T1"])).events
