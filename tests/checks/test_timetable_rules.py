"""Calls, platforms, paths and reversals. Every time and sum can be worked out on paper."""

from dataclasses import replace

import pytest

from railstitch.checks.calls import calls_made
from railstitch.checks.corridor import check_corridor
from railstitch.checks.least_time import LeastTimes, least_time
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Direction, Permission
from railstitch.model.timetable import Path
from railstitch.model.units import CENTS
from tests.checks.by_hand import call, cost, held, kinds, moves, priced, run_of, told
from tests.railways import (
    clock,
    corridor,
    eastbound,
    km,
    minutes,
    one_loop,
    plan_of,
    two_loops,
    with_area,
    with_track,
)

ON_THE_MAIN = moves("Z1", "10:00", "west 10:10, main 10:12 10:13, east 10:23")
BY_THE_LOOP = moves("Z1", "10:00", "west 10:10, loop 10:12 10:13, east 10:23")


def calling(*calls, **fields):
    return one_loop(eastbound("Z1", calls=calls, **fields))


@pytest.mark.parametrize(
    ("due", "late", "total"),
    [
        ("10:20", 0, 0),
        ("10:11", 1, 0),
        ("10:09", 3, 2 * 1),
        ("10:06", 6, 2 * 1 + 3 * 3),
        ("10:02", 10, 2 * 1 + 3 * 3 + 4 * 9),
    ],
)
def test_a_minute_late_at_a_call_is_free_and_then_each_costs_1_3_and_9(due, late, total):
    railway = calling(call("B", "main loop", due, stop=1))

    assert cost(railway, ON_THE_MAIN) == total
    assert [made.lateness for made in calls_made(run_of(railway, ON_THE_MAIN))] == [minutes(late)]


def test_a_stop_lasts_its_time():
    assert told(calling(call("B", "main", stop=2)), ON_THE_MAIN) == (
        "call: Train Z1 on track main (A - B) in T1 at 10:12:00:"
        " its stop at B takes 2 min, but it stands for 1 min."
    )


def test_no_train_departs_early_and_waiting_for_its_time_is_no_delay():
    railway = calling(call("B", "main", departure="10:20", stop=1))

    assert cost(railway, moves("Z1", "10:00", "west 10:10, main 10:12 10:20, east 10:30")) == 0
    assert cost(railway, moves("Z1", "10:00", "west 10:10, main 10:12 10:21, east 10:31")) == 5
    assert told(railway, ON_THE_MAIN) == (
        "call: Train Z1 on track main (A - B) in T1 at 10:13:00:"
        " it leaves B 7 min before its time, 10:20:00."
    )


def test_a_timing_point_needs_no_stop_so_an_early_train_does_best_to_enter_later():
    railway = calling(call("A", "west", "10:15", "10:15"), braking=30, starting=30)
    rolling = moves("Z1", "10:05", "west 10:15, main 10:17, east 10:27")
    waiting = moves("Z1", "10:00", "west 10:10:30 10:15, main 10:17:30, east 10:27:30")
    early = moves("Z1", "10:04", "west 10:14, main 10:16, east 10:26")

    assert (cost(railway, rolling), cost(railway, waiting)) == (0, 2.5)
    assert kinds(railway, early) == [FaultKind.CALL]


def test_like_trains_share_a_search_but_keep_their_own_departures():
    first, second = (
        eastbound(train, calls=(call("B", "main", departure=departure, stop=1),))
        for train, departure in (("Z1", "10:05"), ("Z2", "10:30"))
    )
    railway, times = one_loop(first, second), LeastTimes()

    assert [times.of(railway, leg) for leg in railway.legs] == [minutes(23)] * 2
    assert [times.earliest_exit(railway, leg) for leg in railway.legs] == [
        clock("10:23"),
        clock("10:40"),
    ]


def test_the_earliest_exit_may_take_another_way_than_the_least_time():
    # The loop now runs on to C. That way is 2 minutes slower, but its call is 10 km further on.
    railway = two_loops(eastbound("Z1", calls=(call("B", "main1 loop1", departure="11:00"),)))
    railway = with_track(railway, "loop1", end="C", length=km(14))
    times = LeastTimes()

    assert times.of(railway, *railway.legs) == minutes(34)
    assert times.earliest_exit(railway, *railway.legs) == clock("11:12")


def test_a_departure_time_in_one_area_puts_off_the_unimpeded_end_in_the_last():
    railway = corridor(eastbound("Z1"))
    (leg,) = railway.areas["Y"].legs
    timed = replace(leg, calls=(call("B", "t1", departure="10:40", stop=0),))
    railway = with_area(railway, "Y", legs=(timed,))
    plan = plan_of(
        railway,
        moves("Z1", "10:00", "west 10:10, main 10:12, east 10:22"),
        moves("Z1", "10:22", "west_lead 10:24, t1 10:26 10:41, east_lead 10:43", "Y"),
        moves("Z1", "10:43", "west 10:53, main 10:55, east 11:05", "T2"),
    )

    verdict = check_corridor(railway, plan)

    assert (verdict.faults, verdict.delays) == ((), {"Z1": minutes(1)})


def test_calls_are_made_in_order():
    railway = calling(call("B", "main"), call("A", "west"))

    assert told(railway, ON_THE_MAIN).endswith("it leaves without its call at A, on track west.")


# Platforms


def test_platforms_go_by_direction():
    railway = with_track(calling(call("B", "main loop", stop=1)), "loop", one_way=Direction.REVERSE)

    assert cost(railway, ON_THE_MAIN) == 0
    assert kinds(railway, BY_THE_LOOP) == [FaultKind.PERMISSION]


def test_platforms_go_by_length():
    railway = calling(call("B", "main loop", stop=1), length=km(1.5))
    railway = with_track(railway, "loop", length=km(1), speed=30)

    assert cost(railway, ON_THE_MAIN) == 0
    assert told(railway, BY_THE_LOOP) == (
        "call: Train Z1 on track loop (A - B) in T1 at 10:12:00:"
        " it misses its call at B, because the track is too short for it."
    )


def test_platforms_go_by_a_trains_own_list():
    railway = calling(call("B", "loop", stop=1))

    assert cost(railway, BY_THE_LOOP) == 0
    assert told(railway, ON_THE_MAIN).endswith("it leaves without its call at B, on track loop.")


def test_a_stop_cannot_be_made_where_no_train_may_wait():
    railway = with_track(calling(call("B", "main loop", stop=0)), "main", may_wait=False)
    passing = moves("Z1", "10:00", "west 10:10, main 10:12, east 10:22")

    assert told(railway, passing).endswith("because it may not stop on this track.")


def test_a_platform_change_has_its_price():
    railway = calling(call("B", "main loop", stop=1, platform="main", change_cost=25 * CENTS))

    assert (cost(railway, ON_THE_MAIN), cost(railway, BY_THE_LOOP)) == (0, 25)


# Paths


def path(tracks, price=0):
    return Path(tracks=tuple(tracks.split()), cost=price * CENTS)


def test_a_train_takes_one_of_its_paths_at_the_lowest_price_given_for_it():
    railway = priced(calling(paths=(path("west loop east", 7), path("west loop east", 4))))

    assert cost(railway, BY_THE_LOOP) == 4
    assert told(railway, ON_THE_MAIN) == (
        "path: Train Z1 on track main (A - B) in T1 at 10:10:00:"
        " none of its listed paths comes this way."
    )


def test_a_train_does_not_end_part_of_the_way_along_its_path():
    railway = calling(paths=(path("west loop east"),), destinations=frozenset("BE"))

    assert least_time(railway, *railway.legs) == minutes(22)
    assert told(railway, moves("Z1", "10:00", "west 10:10, loop 10:12")).endswith("path goes on.")


def test_the_least_time_does_not_splice_two_paths():
    paths = path("west main1 middle loop2 east"), path("west loop1 middle main2 east")
    railway = two_loops(eastbound("Z1", paths=paths))
    railway = with_track(with_track(railway, "loop1", speed=30), "loop2", speed=20)

    assert least_time(railway, *railway.legs) == minutes(34 + 2)


# Reversal


def there_and_back(*others, **fields):
    """Calls at A, B, C and B: the ends of `west`, the first loop, the second, and the first."""
    calls = (
        call("A", "west", "10:10", stop=1),
        call("B", "main1 loop1", "10:13", stop=1),
        call("C", "main2", "10:26", stop=5, reverses=True),
        call("B", "main1 loop1", "10:41", stop=1),
    )
    leg = eastbound("Z1", calls=calls, destinations=frozenset("W"))
    return two_loops(leg, *others, **fields)


OUT = "west 10:10 10:11, main1 10:13 10:14, middle 10:24, main2 10:26 10:31"
THERE_AND_BACK = moves(
    "Z1", "10:00", f"{OUT}, main2 10:32, middle 10:42, main1 10:44 10:45, west 10:55"
)


def test_a_train_that_calls_at_a_b_c_b_has_separate_times_at_b():
    railway = there_and_back()
    made = calls_made(run_of(railway, THERE_AND_BACK))

    assert [(each.call.at, each.step.passage.arrive, each.lateness) for each in made] == [
        ("A", clock("10:10"), 0),
        ("B", clock("10:13"), 0),
        ("C", clock("10:26"), 0),
        ("B", clock("10:44"), minutes(3)),
    ]
    assert least_time(railway, *railway.legs) == minutes(55)
    assert cost(railway, THERE_AND_BACK) == 2


def test_a_reversal_keeps_its_track_and_occupies_the_line_both_ways():
    def times(id):
        return held(there_and_back(), THERE_AND_BACK, id)

    assert times("main2") == ["10:24-10:33"]
    assert times("middle") == ["10:14-10:25", "10:32-10:43"]
    assert times("C") == ["10:24-10:25", "10:32-10:33"]
    assert times("D") == []


def test_a_follower_is_caught_by_the_train_that_comes_back():
    railway = there_and_back(eastbound("C7", origins=frozenset("B")))
    follower = moves("C7", "10:27", "middle 10:37, loop2 10:39, east 10:49")

    assert told(railway, THERE_AND_BACK, follower).startswith(
        "conflict: Trains C7 and Z1 are both on track middle (B - C) in T1 from 10:32:00"
    )


def test_after_a_reversal_the_rules_read_the_new_direction():
    fares = tuple(
        Permission(track=id, direction=Direction.REVERSE, cost=50 * CENTS, hourly_cost=60 * CENTS)
        for id in ("main2", "middle")
    )
    railway = with_track(there_and_back(permissions=fares), "main2", one_way=Direction.FORWARD)

    # It enters only `middle` in reverse, and its head is 1 and 10 minutes on the two.
    assert cost(railway, THERE_AND_BACK) == 2 + 50 + 1 + 10
    assert kinds(with_track(railway, "middle", one_way=Direction.FORWARD), THERE_AND_BACK) == [
        FaultKind.PERMISSION
    ]


def test_a_train_reverses_only_at_a_call_that_says_so():
    railway = one_loop(eastbound("Z1", destinations=frozenset("W")))
    movement = moves("Z1", "10:00", "west 10:10, main 10:12, main 10:13, west 10:23")

    assert told(railway, movement).endswith("it reverses, but it has no call here that says so.")


def test_a_train_must_reverse_where_its_call_says_so():
    railway = calling(call("B", "main", stop=1, reverses=True))

    assert told(railway, ON_THE_MAIN).endswith("it must reverse at B, but does not.")
