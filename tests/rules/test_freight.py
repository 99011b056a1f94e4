"""Freight territory rules, planned. On `one_loop` a minute costs Z1 10 and the coal train C7 1."""

from dataclasses import replace

import pytest

from railstitch.model.layout import Direction, Permission, SlowOrder
from railstitch.model.outcome import Status
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.timetable import Call
from railstitch.model.units import CENTS, HOUR
from tests.railways import (
    COAL,
    INTERMODAL,
    MANIFEST,
    clock,
    eastbound,
    minutes,
    one_loop,
    westbound,
    with_track,
    work,
)
from tests.rules.best import best, outcome_of

BY_STOPS = [replace(each, delay_cost=0, stop_cost=each.delay_cost) for each in (INTERMODAL, COAL)]
Z1, C7 = eastbound("Z1", INTERMODAL), westbound("C7", COAL)
FOLLOWER = eastbound("C7", COAL)


@pytest.mark.parametrize(("clearance", "cost"), [(Clearance.TAIL, 11), (Clearance.HEAD, 0)])
def test_at_a_meet_both_stand_a_minute_for_the_others_tail(clearance, cost):
    assert best(one_loop(Z1, C7, rules=Rulebook(clearance=clearance)), *BY_STOPS).cost == cost


@pytest.mark.parametrize(("horizon", "cost"), [(None, 13), (clock("10:05"), 5)])
def test_standing_at_the_origin_costs_until_the_horizon(horizon, cost):
    # Z1 takes 10 minutes over the first track, its tail 1, and the separation is 2.
    assert best(one_loop(Z1, FOLLOWER, rules=Rulebook(horizon=horizon)), *BY_STOPS).cost == cost


def test_lateness_stops_costing_at_the_horizon():
    late = replace(Z1, want=clock("10:00"))

    assert best(one_loop(late, rules=Rulebook(horizon=clock("10:15")))).cost == 15 * 2


def in_blocks(*legs):
    return with_track(with_track(one_loop(*legs), "west", blocks=5), "east", blocks=5)


def test_a_train_follows_one_block_behind_on_single_track():
    assert best(in_blocks(Z1, FOLLOWER)).enters("C7") == clock("10:05")


def test_blocks_do_not_let_opposing_trains_share_a_track():
    assert best(in_blocks(Z1, C7)).cost == 11


@pytest.mark.parametrize(("want", "cost"), [("10:00", 7 * 2), ("10:30", 0), ("12:00", 38 * 3)])
def test_only_time_outside_the_want_window_costs(want, cost):
    # It ends at 10:22, and standing would cost more than being early.
    windowed = replace(
        BY_STOPS[0], late_grace=minutes(15), early_grace=HOUR, early_cost=180 * CENTS
    )

    assert best(one_loop(replace(Z1, want=clock(want))), windowed).cost == cost


def test_a_train_is_held_back_where_being_early_costs_more_than_waiting():
    windowed = replace(COAL, early_cost=120 * CENTS)
    found = best(one_loop(eastbound("C7", COAL, want=clock("10:30"))), windowed)

    assert (found.ends("C7"), found.cost) == (clock("10:30"), 8)


def test_schedule_adherence_charges_what_is_over_two_hours():
    scheduled = replace(
        Z1, calls=(Call(at="A", tracks=frozenset({"west"}), arrival=clock("07:40")),)
    )

    assert (
        best(one_loop(scheduled), replace(INTERMODAL, call_costs=((2 * HOUR, 20000),))).cost == 100
    )


def unpreferred(track, cost):
    return Permission(track=track, direction=Direction.FORWARD, hourly_cost=cost * CENTS)


def test_time_on_the_unpreferred_track_is_charged_and_avoided():
    permissions = unpreferred("main", 120), unpreferred("loop", 60)
    found = best(one_loop(Z1, westbound("C7", COAL, at="12:00"), permissions=permissions))

    assert (found.tracks("Z1"), found.cost) == ("west loop east", 2)


def test_the_unpreferred_track_is_free_from_the_horizon_on():
    rules = Rulebook(horizon=clock("10:04"))
    railway = one_loop(Z1, permissions=(unpreferred("west", 60),), rules=rules)

    assert best(railway, *BY_STOPS).cost == 4


def test_two_hazmat_trains_cannot_meet_at_a_siding():
    found = best(one_loop(replace(Z1, hazmat=True), replace(C7, hazmat=True)))

    assert (found.enters("C7"), found.cost) == (clock("10:25"), 25)


@pytest.mark.parametrize(
    ("allowed", "tracks"), [(True, "west loop east"), (False, "west main east")]
)
def test_a_train_longer_than_a_siding_can_be_kept_out_of_it(allowed, tracks):
    railway = one_loop(Z1, loop_km=0.6, rules=Rulebook(long_trains_in_sidings=allowed))

    assert best(with_track(railway, "main", cost=100)).tracks("Z1") == tracks


@pytest.mark.parametrize(("other", "cost"), [(INTERMODAL, 10 + 1), (MANIFEST, 25)])
def test_a_heavy_train_takes_the_siding_only_for_some_classes(other, cost):
    rules = Rulebook(heavy_tons_per_brake=100, heavy_keeps_main_against=frozenset({MANIFEST.id}))
    on_main, heavy = eastbound("Q1", other, hazmat=True), replace(C7, tons_per_brake=125)

    assert best(one_loop(on_main, heavy, rules=rules)).cost == cost


def test_the_speed_factor_holds_on_main_tracks_only():
    found = best(one_loop(replace(Z1, speed_factor=0.5)))

    assert (found.tracks("Z1"), found.ends("Z1")) == ("west loop east", clock("10:42"))


@pytest.mark.parametrize(
    ("lifted", "limit", "ends"),
    [("10:00", None, "10:22"), ("10:05", None, "10:27"), ("12:00", 30, "10:32")],
)
def test_a_train_keeps_to_a_slow_order_or_waits_for_its_end(lifted, limit, ends):
    order = SlowOrder(track="west", speed=30, start=clock("09:00"), end=clock(lifted))
    found = best(one_loop(Z1, slow_orders=(order,)))

    assert (found.on("Z1", "west").speed_limit, found.ends("Z1")) == (limit, clock(ends))


def test_only_the_train_that_stops_loses_time_in_braking_and_starting():
    # C7 stands in the loop until Z1's tail has been off the single track for 2 minutes.
    losses = {"braking": 30, "starting": 60}
    found = best(one_loop(replace(Z1, **losses), westbound("C7", COAL, at="09:50", **losses)))
    _, loop, west = found.passages["C7"]

    assert found.ends("Z1") == clock("10:22")
    assert (loop.stops, loop.leave) == (True, clock("10:13"))
    assert (west.arrive, found.cost) == (clock("10:24"), 12)


@pytest.mark.parametrize(
    ("relief", "cost"), [(None, 130), (200 * CENTS, 130), (50 * CENTS, 13 + 50)]
)
def test_a_crew_short_of_hours_goes_first_unless_a_relief_crew_is_cheaper(relief, cost):
    short = replace(FOLLOWER, crew_limit=clock("10:25"))

    assert best(one_loop(Z1, short, rules=Rulebook(relief_crew_cost=relief))).cost == cost


def test_a_crew_need_only_reach_its_change():
    change = work(tracks=("main", "loop"))
    relieved = replace(FOLLOWER, crew_limit=clock("10:25"), work=(change,))

    assert best(one_loop(Z1, relieved)).cost == 13


def test_there_is_no_plan_for_a_crew_that_cannot_make_it():
    _, outcome = outcome_of(one_loop(replace(C7, crew_limit=clock("10:21"))))

    assert outcome.status is Status.INFEASIBLE
    assert outcome.obstacles[0].trains == ("C7",)
