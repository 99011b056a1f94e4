"""What events do to a live plan. The railways and their times are those of tests/railways.py."""

import pytest

from railstitch import InputError
from railstitch.area.live.comparing import compare
from railstitch.model import changes
from railstitch.model.changes import HoldTrain, Lift, LockMeet
from railstitch.model.layout import SlowOrder
from railstitch.model.live import Excuse
from tests.live.day import Day, alone, closed, late, report
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    corridor_of,
    eastbound,
    minutes,
    one_loop,
    two_loops,
    westbound,
)


def meeting(**habits):
    """Z1 runs through. C7 reaches the east loop at 10:22, and leaves it at 10:25."""
    legs = eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="10:08")
    return Day(corridor_of(two_loops(*legs)), **habits)


def waits_at(day, train):
    return [track[-1] for track, each in day.passages(train).items() if each.leave > each.arrive]


# Reports


def test_a_train_reported_on_time_changes_nothing():
    day = alone()
    before = day.plan

    after = day.at("10:01").after("T1", report("M1", "west", "10:00"))

    assert (after.plan, after.changed, after.share("T1").heard) == (before.plan, {"M1": 1}, 1)


def test_a_late_report_moves_the_rest_of_the_journey_through_every_area():
    day = alone().at("10:20")

    plan = day.after("T1", report("M1", "east", "10:19"))

    assert [each.time for each in plan.crossings] == [clock("10:29"), clock("10:35")]
    assert (day.ends("M1"), plan.cost, plan.changed) == (clock("10:57"), 35, {"M1": 2})


def test_a_late_entry_corrects_the_area_before_too():
    day = alone().at("10:40")

    day.after("T2", report("M1", "west", "10:38"))

    assert day.passages("M1", "Y")["east_lead"].leave == clock("10:38")


def test_delays_add_up_and_count_once_however_often_it_replans():
    day = alone().at("10:05")
    day.tell("T1", late("M1", 4))
    day.tell("T1", late("M1", 6))

    day.replan()
    day.at("10:15").replan()

    assert day.ends("M1") == clock("11:00")


def test_a_repeated_or_overtaken_report_has_no_effect():
    day = alone().at("10:20")
    day.tell("T1", report("M1", "east", "10:15"))

    assert day.tell("T1", report("M1", "east", "10:15")).effect is None
    assert day.tell("T1", report("M1", "west", "10:03")).effect is None


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (report("M2", "west", "10:00"), 'no train "M2". Use "M1"'),
        (report("M1", "wets", "10:00"), 'no track "wets"'),
        (report("M1", "east", "10:30"), "still to come"),
        (report("M1", "east", "10:08"), 'before .*10:12:00.*, as it was on track "west"'),
        (HoldTrain(train="M1", track="west", until=clock("11:00")), "too late to hold"),
        (HoldTrain(train="M1", until=clock("10:00")), "is past"),
        (changes.CancelTrain(train="M1"), "has come into this area"),
        (changes.LockTrack(train="M1", track="west"), "any more"),
        (changes.CopyTrain(train="M1", like="M1", entry=clock("12:00")), "already knows"),
        (closed("east", "11:00", "10:50"), "must end after it starts"),
        (Lift(request_id="nothing"), 'no request "nothing" is in force'),
        (late("M1", -1), "more than 0"),
    ],
)
def test_what_cannot_be_is_refused_with_the_reason(change, reason):
    day = alone().at("10:11")
    day.tell("T1", report("M1", "west", "10:00"))

    with pytest.raises(InputError, match=reason):
        day.at("10:20").tell("T1", change)


def test_a_train_cannot_be_reported_behind_where_it_last_was():
    day = alone().at("10:20")
    day.tell("T1", report("M1", "east", "10:12"))

    with pytest.raises(InputError, match='cannot be on track "west" any more'):
        day.tell("T1", report("M1", "west", "10:15"))


def test_a_train_that_took_another_track_is_planned_from_there():
    day = alone().at("10:11")
    other = ({"main", "loop"} - day.passages("M1").keys()).pop()

    plan = day.after("T1", report("M1", other, "10:10"))

    assert (day.passages("M1")[other].enter, plan.set_aside) == (clock("10:10"), frozenset())


def test_a_train_that_went_out_of_turn_is_planned_first():
    day = Day(corridor(eastbound("Z1", INTERMODAL), eastbound("C7", COAL)))
    assert day.passages("C7")["west"].enter == clock("10:13")

    day.at("10:02").after("T1", report("C7", "west", "10:01"))

    assert day.passages("C7")["west"].enter == clock("10:01")
    assert day.passages("Z1")["west"].enter == clock("10:14")


def test_a_report_that_no_plan_can_keep_is_set_aside_and_the_plan_says_so():
    day = alone().at("10:10")

    plan = day.after("T2", report("M1", "west", "10:09"))

    assert (plan.set_aside, day.ends("M1")) == ({("T2", "T2-1")}, clock("10:50"))
    assert "set aside" in plan.share("T2").notices[0]
    assert not day.after("T2", Lift(request_id="T2-1")).set_aside


# Holds, closures and slow orders


def test_a_hold_stops_a_train_at_the_next_place_until_it_is_lifted():
    day = alone().at("10:05")

    day.after("T1", HoldTrain(train="M1", until=clock("11:00")))
    assert day.passages("M1")["west"].leave == clock("11:00")

    day.at("10:30").after("T1", Lift(request_id="T1-1"))
    assert day.passages("M1")["west"].leave == clock("10:35")  # After the frozen minutes.


def test_a_train_waits_for_a_closure_ahead_and_its_past_stays():
    day = alone()
    past = day.past("10:15")

    day.at("10:15").after("T2", closed("east", "10:00", "11:30"))

    assert (day.ends("M1"), day.past("10:15")) == (clock("11:40"), past)


def test_a_train_on_a_track_as_it_closes_clears_it_and_the_clash_is_told():
    day = alone().at("10:05")

    share = day.after("T1", closed("west", "10:05", "12:00")).share("T1")

    assert (day.ends("M1"), share.excuses) == (clock("10:50"), (Excuse("M1", "west"),))
    assert "closed" in share.notices[0]
    assert day.at("10:30").replan().share("T1").excuses == share.excuses


def test_a_train_keeps_to_a_slow_order_ahead_but_not_to_one_it_is_already_in():
    day = alone().at("10:05")
    for each in ("west", "east"):
        day.tell("T1", SlowOrder(track=each, speed=30, start=day.now, end=clock("18:00")))

    day.replan()

    assert day.ends("M1") == clock("11:00")


# Steadiness and locks


@pytest.mark.parametrize(("steadiness", "loop"), [(0, "1"), (minutes(60), "2")])
def test_a_meet_moves_only_for_a_gain_worth_having(steadiness, loop):
    # With Z1 14 minutes late, C7 can reach the west loop for it, and wait less there.
    day = meeting(steadiness=steadiness)
    assert waits_at(day, "C7") == ["2"]

    day.at("09:00").tell("T1", late("Z1", 20))
    day.replan()
    day.replan(refine_seconds=0.2)

    assert waits_at(day, "C7") == [loop]


def test_a_locked_meet_stays_whatever_it_costs():
    day = meeting(steadiness=0).at("09:00")

    assert day.tell("T1", LockMeet(train="C7", other="Z1")).effect.track.endswith("2")
    day.after("T1", late("Z1", 20))
    day.replan(refine_seconds=0.2)

    assert "2" in waits_at(day, "C7")
    assert "1" not in waits_at(day, "C7")


def test_a_meet_can_be_locked_at_another_loop():
    day = meeting().at("09:00")

    plan = day.after("T1", LockMeet(train="Z1", other="C7", track="loop1"))

    assert not plan.set_aside
    assert day.passages("Z1")["loop1"].leave == clock("10:33")


def test_a_locked_track_is_taken_by_a_train_on_the_line():
    day = alone().at("10:05")
    other = ({"main", "loop"} - day.passages("M1", "T2").keys()).pop()

    day.after("T2", changes.LockTrack(train="M1", track=other))

    assert (other in day.passages("M1", "T2"), day.ends("M1")) == (True, clock("10:50"))


# Trains that come and go


def test_an_extra_train_is_planned_once_every_desk_has_it():
    day = alone().at("09:00")

    def extra(area, time):
        return day.after(area, changes.CopyTrain(train="X", like="M1", entry=clock(time)))

    assert extra("T1", "12:00").notices == (
        "Train X is left out: it is bound for Y, which does not have it.",
    )
    extra("Y", "12:22")
    assert (extra("T2", "12:28").notices, day.ends("X")) == ((), clock("12:50"))


def test_a_cancelled_train_leaves_its_path_to_the_next():
    legs = eastbound("Z1", INTERMODAL), eastbound("C7", COAL)
    day = Day(corridor_of(one_loop(*legs))).at("09:00")

    assert day.after("T1", changes.CancelTrain(train="Z1")).cost == 0
    assert day.trains() == ["C7"]


def test_a_train_on_the_line_that_a_later_desk_cancels_is_planned_to_that_boundary():
    day = alone().at("10:05")

    plan = day.after("T2", changes.CancelTrain(train="M1"))
    assert (day.ends("M1"), "only in part" in plan.notices[0]) == (clock("10:28"), True)

    day.at("10:40").after("T2", Lift(request_id="T2-1"))
    assert day.ends("M1") == clock("11:07")


def test_trains_join_the_plan_at_the_horizon_and_leave_it_an_hour_after_their_end():
    day = Day(corridor(eastbound("M1"), eastbound("M2", at="14:00")), horizon=minutes(150))
    assert day.trains() == ["M1"]
    day.at("10:05").after("T1", late("M1", 2))

    plan = day.at("12:00").replan()

    assert (day.trains(), plan.retired, plan.retired_cost) == (["M2"], {"M1"}, 10)
    assert day.areas["T1"].in_force() == ()


# The chief


def test_a_higher_priority_puts_a_train_first():
    day = Day(corridor(eastbound("M1"), eastbound("C7", COAL))).at("09:00")

    day.after(None, changes.SetPriority(train="C7", train_class="intermodal"))
    day.replan(refine_seconds=0.3)

    assert day.ends("C7") == clock("10:50")


def test_a_pinned_crossing_is_kept_or_the_plan_says_by_how_much_it_is_not():
    day = alone().at("10:05")

    plan = day.after(None, changes.PinCrossing(train="M1", boundary="Y-T2", time=clock("10:40")))
    assert (plan.crossings[1].time, plan.notices) == (clock("10:40"), ())

    (notice,) = day.after("T1", late("M1", 20)).notices
    assert "but does so at 2026-03-02 10:48:00" in notice


def test_a_what_if_is_compared_and_leaves_no_trace():
    day = alone().at("10:05")

    trial = day.what_if(trial={"T2": [closed("east", "10:30", "11:00")]})

    (train,) = compare(day.plan, trial).trains
    assert (train.end_after - train.end_before, train.cost_after) == (minutes(20), 100)
    assert day.replan().cost == 0


# Silence


def test_the_others_plan_around_a_silent_area_and_match_it_again_when_it_is_back():
    day = alone().at("10:05")
    day.silent = {"Y"}

    plan = day.after("T1", late("M1", 5))

    assert [each.time for each in plan.crossings] == [clock("10:27"), clock("10:28")]
    assert plan.share("Y").is_silent
    assert "Area Y is silent" in plan.notices[0]
    assert "Y has not agreed" in plan.notices[1]

    day.silent = set()
    assert (day.replan().notices, day.ends("M1")) == ((), clock("10:55"))


def test_a_desk_that_is_cut_off_plans_its_own_area_around_the_agreed_crossings():
    day = alone().at("10:05")

    share = day.areas["T2"].plan_alone(day.now, 0.2, day.habits, [closed("east", "10:30", "11:00")])

    (movement,) = share.movements
    assert (movement.passages[0].enter, movement.passages[-1].leave) == (
        clock("10:28"),
        clock("11:10"),
    )
