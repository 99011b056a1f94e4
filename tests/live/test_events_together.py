"""One event on top of another. The railways and their times are those of tests/railways.py."""

from dataclasses import replace

import pytest

from railstitch import InputError
from railstitch.model import changes
from railstitch.model.changes import HoldTrain, Lift
from railstitch.model.layout import Gate, SlowOrder
from tests.live.day import Day, alone, closed, late, report
from tests.railways import (
    clock,
    corridor,
    eastbound,
    node,
    track,
    with_area,
    with_track,
)


def test_a_slow_order_lifted_before_it_starts_leaves_the_past_alone():
    day = alone().at("10:05")
    day.after("T2", SlowOrder(track="east", speed=30, start=clock("10:30"), end=clock("18:00")))
    past = day.past("10:10")

    plan = day.at("10:10").after("T2", Lift(request_id="T2-1"))

    assert (day.past("10:10"), plan.notices, day.ends("M1")) == (past, (), clock("10:50"))


def test_a_train_that_has_left_the_plan_is_not_reported_in_vain():
    day = alone()
    day.at("12:00").replan()

    with pytest.raises(InputError, match="has left the plan"):
        day.tell("T1", report("M1", "west", "12:00"))


def test_a_report_overrules_an_earlier_delay_that_was_too_long():
    day = alone().at("10:05")
    day.after("T1", late("M1", 10))

    plan = day.at("10:15").after("T1", report("M1", "east", "10:14"))
    day.at("10:16").replan()

    assert (plan.set_aside, day.ends("M1")) == (frozenset(), clock("10:52"))


def test_a_report_overrules_a_lock():
    day = alone().at("09:00")
    day.after("T1", changes.LockTrack(train="M1", track="main"))

    day.at("10:11").after("T1", report("M1", "loop", "10:10"))

    assert "loop" in day.passages("M1")
    assert day.replan().set_aside == {("T1", "T1-1")}


def test_of_two_surprises_only_the_impossible_one_is_set_aside():
    day = Day(corridor(eastbound("M1"), eastbound("M2", at="11:00"))).at("10:11")
    other = ({"main", "loop"} - day.passages("M1").keys()).pop()
    day.tell("T1", report("M1", other, "10:10"))

    plan = day.after("T2", report("M2", "west", "10:10"))

    assert (plan.set_aside, other in day.passages("M1")) == ({("T2", "T2-1")}, True)


def test_a_hold_is_kept_though_a_new_plan_has_taken_the_train_off_that_track():
    day = alone().at("09:00")
    (own,) = {"main", "loop"} & day.passages("M1").keys()
    hold = day.areas["T1"].resolve(HoldTrain(train="M1", track=own, until=clock("11:00")), day.now)
    day.after("T1", closed(own, "09:00", "12:00"))
    day.after("T1", Lift(request_id="T1-1"))
    assert own not in day.passages("M1")

    fields = {"sequence": 3, "request_id": "slow", "who": "a desk", "at": day.now}
    day.areas["T1"].apply(changes.Event(change=hold, effect=hold, **fields))
    day.replan()

    assert day.passages("M1")[own].leave == clock("11:00")


def test_a_pin_does_not_call_back_a_follower_that_counts_on_the_train_going():
    railway = corridor(eastbound("M1"), eastbound("M2", at="10:13"))
    east = with_track(railway.areas["T1"], "east", blocks=5)
    east = with_track(east, "west", blocks=5)
    railway = with_area(railway, "T1", tracks=east.tracks)
    railway = with_area(
        railway, "T1", legs=(east.legs[0], replace(east.legs[1], entry=clock("10:06")))
    )
    day = Day(railway).at("10:21")
    past = day.past("10:21")
    assert day.passages("M2")["east"].enter < day.now

    plan = day.after(None, changes.PinCrossing(train="M1", boundary="T1-Y", time=clock("11:00")))

    assert day.past("10:21") == past
    assert "is pinned" in plan.notices[0]


def test_a_train_that_the_next_area_takes_on_another_track_is_left_out():
    railway = corridor(eastbound("M1"))
    spur = {"F": node("F", 22, gate=Gate(boundary="T1-Y", track="2"))}
    tracks = {**railway.areas["T1"].tracks, "spur": track("spur", "B", "F", 10)}
    day = Day(with_area(railway, "T1", nodes={**railway.areas["T1"].nodes, **spur}, tracks=tracks))
    for area, time in (("Y", "12:22"), ("T2", "12:28")):
        day.tell(area, changes.CopyTrain(train="X", like="M1", entry=clock(time)))

    leg = eastbound("X", at="12:00", destinations=frozenset("F"))
    (notice,) = day.after("T1", changes.AddTrain(leg=leg)).notices

    assert notice == "Train X is left out: it cannot get to a track on which Y takes it."
    assert day.tell("T1", changes.CancelTrain(train="X")).effect
