"""Events that are mistyped, late or at odds with others. The railways are tests/railways.py's."""

import pytest

from railstitch import InputError
from railstitch.model.changes import AddTrain, HoldTrain, Lift
from railstitch.model.layout import SlowOrder
from tests.live.day import Day, alone, late, report
from tests.railways import clock, corridor, eastbound, minutes, westbound, with_area


@pytest.mark.parametrize("speed", [0.0, -30.0])
def test_a_slow_order_needs_a_speed_above_zero(speed):
    day = alone().at("09:00")

    with pytest.raises(InputError, match=r"speed|length"):
        day.tell("T1", SlowOrder(track="east", speed=speed, start=day.now, end=clock("18:00")))


@pytest.mark.parametrize("fields", [{"max_speed": 0.0}, {"length": 0}], ids=str)
def test_an_added_train_needs_a_speed_and_a_length(fields):
    day = alone().at("09:00")
    leg = eastbound("X", at="16:00", destinations=frozenset("B"), **fields)

    with pytest.raises(InputError, match=r"speed|length"):
        day.tell("T1", AddTrain(leg=leg))


def test_an_extra_train_does_not_push_its_namesake_in_another_area_out_of_the_plan():
    railway = corridor(eastbound("M1", at="12:00"))
    local = westbound("L1", destinations=frozenset("A"))  # On the line from 10:00 to 10:12.
    day = Day(with_area(railway, "T2", legs=(*railway.areas["T2"].legs, local))).at("10:05")
    assert day.passages("L1", "T2")

    day.tell("T1", AddTrain(leg=eastbound("L1", at="16:00", destinations=frozenset("B"))))

    plan = day.what_if()
    assert "L1" in {each.train for each in plan.share("T2").movements}
    assert "L1 that starts in T1 is left out" in plan.notices[0]


def test_a_hold_stored_while_no_plans_are_made_keeps_its_train_in_the_plan():
    day = alone().at("10:05")
    day.tell("T1", HoldTrain(train="M1", until=clock("13:00")))

    day.at("12:00").replan()  # The orchestrator is back.

    assert day.ends("M1") > clock("13:00")


def test_a_very_late_report_that_moves_the_clock_keeps_its_train_in_the_plan():
    day = alone().at("12:00")  # Under a reports clock, the report itself does this.

    day.after("T1", report("M1", "west", "12:00"))

    assert day.trains() == ["M1"]


def test_a_report_overrules_a_hold_in_the_area_before():
    day = alone().at("10:05")
    day.after("T1", HoldTrain(train="M1", until=clock("11:00")))

    plan = day.at("10:23").after("Y", report("M1", "west_lead", "10:22"))

    assert (plan.set_aside, day.ends("M1")) == (frozenset(), clock("10:50"))


def test_delays_add_up_for_a_train_that_is_not_yet_in_the_plan():
    day = Day(corridor(eastbound("M1"), eastbound("M2", at="14:00")), horizon=minutes(150))
    day.tell("T1", late("M2", 10))
    day.tell("T1", late("M2", 10))

    day.at("12:00").replan()

    assert day.ends("M2") == clock("15:10")


def test_a_delay_that_another_was_added_to_is_lifted_after_that_one():
    day = alone().at("09:00")
    day.after("T1", late("M1", 100))
    day.after("T1", late("M1", 5))

    with pytest.raises(InputError, match='"T1-2" was added to it'):
        day.tell("T1", Lift(request_id="T1-1"))
    day.tell("T1", Lift(request_id="T1-2"))
    day.after("T1", Lift(request_id="T1-1"))

    assert day.ends("M1") == clock("10:50")
