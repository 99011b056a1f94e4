from dataclasses import replace

import pytest

from railstitch.checks.area import check_area
from railstitch.checks.least_time import least_time
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Closure, Permission
from railstitch.model.trains import Position, WorkKind
from tests.railways import (
    COAL,
    INTERMODAL,
    START,
    clock,
    eastbound,
    km,
    minutes,
    one_loop,
    run,
    terminal,
    two_loops,
    with_gate,
    with_track,
    work,
)

CREW, FUEL = WorkKind.CREW_CHANGE, WorkKind.FUEL


def least_minutes(railway):
    return least_time(railway, *railway.legs) / minutes(1)


def test_the_least_time_takes_the_fastest_permitted_route():
    railway = with_track(one_loop(eastbound("Z1")), "loop", speed=30)
    barred = (Permission(track="main", train="Z1", allowed=False),)

    assert least_minutes(railway) == 22
    assert least_minutes(replace(railway, permissions=barred)) == 24


def test_the_least_time_ignores_closures():
    closure = Closure(track="west", start=START, end=clock("20:00"))

    assert least_minutes(one_loop(eastbound("Z1"), closures=(closure,))) == 22


def test_the_least_time_is_from_any_origin_to_any_destination():
    leg = eastbound("Z1", origins=frozenset("WA"), destinations=frozenset("BE"))

    assert least_minutes(one_loop(leg)) == 2


def test_the_least_time_counts_from_a_position():
    leg = eastbound("Z1", position=Position(track="west", to_go=km(3)), max_speed=30)

    assert least_minutes(one_loop(leg)) == 2 * (3 + 2 + 10)


@pytest.mark.parametrize(("dwell", "stop"), [(0, 15), (12, 15), (20, 20)])
def test_work_is_done_during_the_dwell(dwell, stop):
    leg = eastbound("Z1", work=(work(CREW, 10), work(FUEL, 5)), min_dwell=minutes(dwell))

    assert least_minutes(terminal(leg)) == 6 + stop


def test_the_dwell_is_best_made_where_the_longest_work_is():
    jobs = (work(FUEL, 5, ["loop1"]), work(CREW, 10, ["loop2"]))

    assert (
        least_minutes(two_loops(eastbound("Z1", work=jobs, min_dwell=minutes(12)))) == 34 + 5 + 12
    )


def test_work_draws_a_train_onto_a_slower_track():
    railway = terminal(eastbound("Z1", work=(work(CREW, 10, ["t2"]),)))

    assert least_minutes(with_track(railway, "t2", speed=30)) == 8 + 10


@pytest.mark.parametrize(("length", "least"), [(12, 34 + 10), (12.5, 36 + 10)])
def test_a_train_from_a_boundary_works_only_once_it_is_wholly_inside(length, least):
    # The end of main1 is 12 km in. The other place to work is the slow second loop.
    job = work(CREW, 10, ["main1", "loop2"])
    railway = two_loops(eastbound("Z1", length=km(length), enters_by="b", work=(job,)))

    assert least_minutes(with_track(railway, "loop2", speed=30)) == least


def test_a_train_that_can_never_be_wholly_inside_still_has_a_least_time():
    leg = eastbound("Z1", length=km(5), enters_by="b", work=(work(CREW, 10),))

    assert least_minutes(terminal(leg)) == 16


def test_work_where_no_train_may_stop_leaves_no_route():
    railway = terminal(eastbound("Z1", work=(work(CREW, 10, ["west_lead"]),)))
    movement = run(
        railway, "Z1", "10:00", "west_lead t1 east_lead", {"west_lead": 10}, work_on="west_lead"
    )

    assert least_time(railway, *railway.legs) is None
    assert [fault.kind for fault in check_area(railway, [movement]).faults] == [FaultKind.STOP]


def test_a_train_may_be_held_on_a_lead_at_its_boundary():
    railway = with_gate(terminal(eastbound("Z1", leaves_by="b")), "E", "b")
    movement = run(railway, "Z1", "10:00", "west_lead t1 east_lead", {"east_lead": 10})

    assert check_area(railway, [movement]).ok


def test_two_short_stops_are_not_a_dwell():
    railway = one_loop(eastbound("Z1", min_dwell=minutes(10)))
    movement = run(railway, "Z1", "10:00", "west main east", {"west": 5, "main": 6})

    assert str(*check_area(railway, [movement]).faults) == (
        "Train Z1 on track main (A - B) in T1 at 2026-03-02 10:17:00 CST:"
        " one stop in the area must last 10 min, but its longest is 6 min."
    )


def test_work_of_zero_minutes_is_not_the_same_as_none():
    railway = terminal(eastbound("Z1", work=(work(CREW, 0),)))
    route = "west_lead t1 east_lead"

    assert check_area(railway, [run(railway, "Z1", "10:00", route, work_on="t1")]).ok
    assert not check_area(railway, [run(railway, "Z1", "10:00", route)]).ok


def test_the_cost_is_delay_lateness_and_tracks():
    # 5 minutes' delay at 10, 2 minutes after the want time at 2, and 7.50 for the loop.
    railway = with_track(
        one_loop(eastbound("Z1", INTERMODAL, want=clock("10:25"))), "loop", cost=750
    )

    verdict = check_area(railway, [run(railway, "Z1", "10:02", "west loop east", {"loop": 3})])

    assert verdict.delays == {"Z1": minutes(5)}
    assert verdict.cost == 50 + 4 + 7.5


def test_a_rule_sets_a_tracks_cost_and_the_track_stood_on_is_free():
    rules = (Permission(track="east", train_class="coal", cost=200),)
    railway = one_loop(eastbound("C7", COAL, position=Position(track="loop")), permissions=rules)
    railway = with_track(with_track(railway, "loop", cost=750), "east", cost=900)

    assert check_area(railway, [run(railway, "C7", "10:00", "loop east")]).cost == 2


def test_a_class_that_the_desk_does_not_rank_costs_100_an_hour():
    railway = one_loop(eastbound("Z1", INTERMODAL, want=START), classes={})

    assert check_area(railway, [run(railway, "Z1", "10:01", "west main east")]).cost == 1.67


def test_delay_counts_from_the_areas_start():
    railway = one_loop(eastbound("C7", COAL, at="07:00"))

    assert check_area(railway, [run(railway, "C7", "08:04", "west main east")]).cost == 4


def test_a_train_ahead_of_its_projection_earns_nothing():
    railway = with_gate(one_loop(eastbound("Z1", enters_by="b")), "W", "b")

    verdict = check_area(railway, [run(railway, "Z1", "09:00", "west main east")])

    assert (verdict.ok, verdict.cost, verdict.delays) == (True, 0, {"Z1": 0})
