"""Timetabled trains, planned. `one_loop` has a station with the platforms `main` and `loop`."""

from dataclasses import replace

import pytest

from railstitch.model.layout import Direction
from railstitch.model.timetable import Call
from railstitch.model.units import CENTS
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    eastbound,
    km,
    minutes,
    one_loop,
    westbound,
    with_track,
    work,
)
from tests.rules.best import best

BY_CALLS = replace(INTERMODAL, delay_cost=0)


def call(tracks="main loop", **fields):
    return Call(at="station", tracks=frozenset(tracks.split()), **fields)


def test_a_train_does_not_leave_early_and_that_wait_is_no_delay():
    found = best(one_loop(eastbound("P1", calls=(call(stop=60, departure=clock("10:20")),))))

    assert (found.passages["P1"][1].leave, found.cost) == (clock("10:20"), 0)


@pytest.mark.parametrize(("late", "cost"), [(1, 0), (3, 2), (6, 2 + 9), (8, 2 + 9 + 18)])
def test_each_minute_late_costs_0_1_3_and_then_9(late, cost):
    calls = (call(stop=60, arrival=clock("10:12") - minutes(late)),)

    assert best(one_loop(eastbound("P1", INTERMODAL, calls=calls)), BY_CALLS).cost == cost


def test_lateness_is_charged_at_every_call():
    calls = call("west", arrival=clock("10:07")), call("east", arrival=clock("10:19"))

    assert best(one_loop(eastbound("P1", INTERMODAL, calls=calls)), BY_CALLS).cost == 2 + 2


@pytest.mark.parametrize(("stop", "ends"), [(None, "10:22"), (0, "10:24")])
def test_a_stop_of_zero_minutes_is_not_no_stop(stop, ends):
    found = best(one_loop(eastbound("P1", braking=60, starting=60, calls=(call(stop=stop),))))

    assert found.ends("P1") == clock(ends)
    assert found.passages["P1"][1].stops is (stop is not None)


def test_work_is_done_during_a_call():
    leg = eastbound("P1", calls=(call(stop=minutes(4)),), work=(work(tracks=("main", "loop")),))
    found = best(one_loop(leg))

    assert (found.ends("P1"), found.cost) == (clock("10:32"), 0)


def meeting(first, second):
    return one_loop(eastbound("P1", INTERMODAL, **first), westbound("P2", COAL, **second))


def test_platforms_go_by_direction():
    railway = meeting({"calls": (call(stop=120),)}, {"calls": (call(stop=120),)})
    found = best(with_track(railway, "main", one_way=Direction.REVERSE))

    assert (found.tracks("P1"), found.tracks("P2")) == ("west loop east", "east main west")


def test_two_trains_that_fit_only_one_of_two_platforms_cannot_both_call():
    # P2 waits outside while P1 takes 22 minutes and 2 for its stop, 1 for its tail, 2 to separate.
    railway = meeting({"calls": (call(stop=120),)}, {"calls": (call(stop=120),)})

    assert best(railway).cost == 0
    assert best(with_track(railway, "loop", length=km(0.9))).cost == 27


def test_two_trains_listed_for_one_platform_cannot_meet_there():
    listed = {"calls": (call("main", stop=120),)}

    assert best(meeting(listed, listed)).cost == 27


def test_the_cheaper_train_changes_platform():
    def planned(cost):
        return {"calls": (call(stop=120, platform="main", change_cost=cost * CENTS),)}

    found = best(meeting(planned(3), planned(5)))

    assert (found.tracks("P1"), found.cost) == ("west loop east", 3)


def test_a_train_that_calls_at_a_b_c_b_holds_the_track_where_it_reverses_both_ways():
    calls = call("main", stop=60), call("east", stop=300, reverses=True), call("main", stop=60)
    shuttle = eastbound("P1", INTERMODAL, calls=calls, destinations=frozenset({"W"}))
    found = best(one_loop(shuttle, eastbound("C7", COAL)))
    times = [(each.track, each.arrive, each.leave) for each in found.passages["P1"][1:5]]

    assert times == [
        ("main", clock("10:12"), clock("10:13")),
        ("east", clock("10:23"), clock("10:28")),
        ("east", clock("10:37"), clock("10:37")),  # 10 km less its own length
        ("main", clock("10:39"), clock("10:40")),
    ]
    assert found.on("C7", "east").enter == clock("10:40")
