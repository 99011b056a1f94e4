"""A freight territory's rules and costs. Every time and sum can be worked out on paper."""

from dataclasses import replace

import pytest

from railstitch.checks.area import check_area
from railstitch.checks.cost import RunCost, run_cost
from railstitch.checks.least_time import least_time
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Direction, Permission, SlowOrder
from railstitch.model.plan import WorkDone
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.trains import Position, WorkKind
from railstitch.model.units import CENTS, COST_SCALE, HOUR, MILE, Units
from tests.checks.by_hand import call, cost, held, kinds, moves, priced, run_of, told
from tests.railways import (
    COAL,
    INTERMODAL,
    MANIFEST,
    clock,
    eastbound,
    km,
    minutes,
    one_loop,
    westbound,
    with_gate,
    with_track,
    work,
)

ON_THE_MAIN = moves("Z1", "10:00", "west 10:10, main 10:12, east 10:22")
BY_THE_LOOP = moves("Z1", "10:00", "west 10:10, loop 10:12, east 10:22")
HELD_TWICE = moves("Z1", "10:03", "west 10:13, loop 10:15 10:20, east 10:30")
HEAD = Rulebook(clearance=Clearance.HEAD)

# Costs


@pytest.mark.parametrize(("rate", "total"), [(10, 80), (2, 16)])
def test_standing_costs_by_class_and_at_the_origin_too(rate, total):
    assert cost(priced(one_loop(eastbound("Z1")), stop_cost=rate), HELD_TWICE) == total


def test_a_train_that_comes_late_over_a_boundary_has_not_stood_here():
    railway = with_gate(one_loop(eastbound("Z1", enters_by="b")), "W", "b")

    assert cost(priced(railway, stop_cost=10), HELD_TWICE) == 50


@pytest.mark.parametrize(
    ("want", "total"),
    [("11:30", 8 * 1), ("11:22", 0), ("10:22", 0), ("09:52", 0), ("09:45", 7 * 2)],
)
def test_a_want_time_is_free_from_an_hour_early_to_half_an_hour_late(want, total):
    railway = one_loop(eastbound("Z1", want=clock(want)))
    railway = priced(railway, early_cost=1, early_grace=HOUR, late_cost=2, late_grace=minutes(30))

    assert cost(railway, ON_THE_MAIN) == total


def test_schedule_adherence_is_charged_beyond_two_hours_at_each_node():
    # It is 2 h 10 min late at A, and 2 h 2 min late at E.
    calls = call("A", "west", "08:00"), call("E", "east", "08:20")
    railway = priced(one_loop(eastbound("Z1", calls=calls)), call_costs=((2 * HOUR, 300 * CENTS),))

    assert cost(railway, ON_THE_MAIN) == (10 + 2) * 5


@pytest.mark.parametrize(("way", "total"), [(Direction.FORWARD, 7), (Direction.REVERSE, 0)])
def test_time_on_a_track_that_is_not_preferred_costs_running_or_standing(way, total):
    fare = Permission(track="loop", direction=way, hourly_cost=60 * CENTS)

    assert cost(priced(one_loop(eastbound("Z1"), permissions=(fare,))), HELD_TWICE) == total


def test_a_train_pays_by_the_hour_for_the_track_where_it_starts():
    fare = Permission(track="loop", hourly_cost=60 * CENTS, cost=900)
    leg = eastbound("Z1", position=Position(track="loop", to_go=km(1)))
    movement = moves("Z1", "10:04", "loop 10:05, east 10:15")

    assert cost(priced(one_loop(leg, permissions=(fare,))), movement) == 4 + 1


@pytest.mark.parametrize(
    ("horizon", "delay", "parts"),
    [
        ("23:00", 8, RunCost(10, 0, 3, 8, 7 + 9, 0)),
        ("10:25", 3, RunCost(5, 0, 3, 8, 7 + 9, 0)),
        ("10:14", 0, RunCost(0, 0, 2, 3, 1 + 9, 0)),
        ("09:00", 0, RunCost(0, 0, 0, 0, 9, 0)),
    ],
)
def test_after_the_horizon_only_fixed_charges_count(horizon, delay, parts):
    # Every rate is 1 a minute, and entering the loop costs 9.
    leg = eastbound("Z1", want=clock("10:20"), calls=(call("B", "main loop", "10:12"),))
    fare = Permission(track="loop", hourly_cost=60 * CENTS, cost=9 * CENTS)
    railway = one_loop(leg, permissions=(fare,), rules=Rulebook(horizon=clock(horizon)))
    railway = priced(railway, delay_cost=1, late_cost=1, stop_cost=1, call_costs=((0, 60 * CENTS),))

    by_part = run_cost(run_of(railway, HELD_TWICE), railway.ranking(leg))

    assert by_part == tuple(part * COST_SCALE for part in parts)
    assert cost(railway, HELD_TWICE) == delay + parts.total
    assert check_area(railway, [HELD_TWICE]).delays == {"Z1": minutes(8)}


# Sidings


def test_a_hazmat_train_stays_out_of_sidings():
    railway = one_loop(eastbound("Z1", hazmat=True))

    assert cost(railway, ON_THE_MAIN) == 0
    assert told(railway, BY_THE_LOOP) == (
        "permission: Train Z1 on track loop (A - B) in T1 at 10:10:00:"
        " it carries dangerous goods, and may enter no siding."
    )


def test_a_train_longer_than_a_siding_stays_out_where_the_rulebook_says_so():
    strict = Rulebook(long_trains_in_sidings=False)
    fits, too_long = eastbound("Z1", length=km(2)), eastbound("Z1", length=km(2) + 1)

    assert cost(one_loop(fits, rules=strict), BY_THE_LOOP) == 0
    assert cost(one_loop(too_long), BY_THE_LOOP) == 0
    assert "it is longer than the siding" in told(one_loop(too_long, rules=strict), BY_THE_LOOP)


def heavy_meet(other_class=COAL, tons=101):
    rules = Rulebook(heavy_tons_per_brake=100, heavy_keeps_main_against=frozenset({"coal"}))
    return one_loop(eastbound("Z1", tons_per_brake=tons), westbound("C7", other_class), rules=rules)


def meeting(heavy_on, other_on):
    return (
        moves("Z1", "10:00", f"west 10:10, {heavy_on} 10:12 10:13, east 10:23"),
        moves("C7", "10:00", f"east 10:10, {other_on} 10:12 10:13, west 10:23"),
    )


def test_a_heavy_train_does_not_take_the_siding_for_a_lesser_one():
    assert kinds(heavy_meet(), *meeting("main", "loop")) == []
    assert told(heavy_meet(), *meeting("loop", "main")) == (
        "heavy: Train Z1 on track loop (A - B) in T1 at 10:10:00: it is too heavy to take"
        " the siding for train C7, of class coal, which is beside it on track main (A - B)."
    )


@pytest.mark.parametrize("railway", [heavy_meet(INTERMODAL), heavy_meet(tons=100)])
def test_the_heavy_rule_binds_only_above_the_weight_and_against_the_named_classes(railway):
    assert kinds(railway, *meeting("loop", "main")) == []


def test_the_lesser_train_may_come_beside_the_siding_as_the_heavy_tail_leaves_it():
    railway = heavy_meet()
    follower = eastbound("C7", COAL, origins=frozenset("A"), destinations=frozenset("B"))
    railway = replace(railway, legs=(railway.legs[0], follower))

    assert kinds(railway, BY_THE_LOOP, moves("C7", "10:13", "main 10:15")) == []
    assert FaultKind.HEAVY in kinds(railway, BY_THE_LOOP, moves("C7", "10:12:59", "main 10:14:59"))


# Clearance and blocks


def test_clearance_counts_from_the_tail_or_from_the_head():
    by_tail, by_head = one_loop(eastbound("Z1")), one_loop(eastbound("Z1"), rules=HEAD)

    assert [held(by_tail, ON_THE_MAIN, id) for id in ("west", "A")] == [
        ["10:00-10:11"],
        ["10:10-10:11"],
    ]
    assert [held(by_head, ON_THE_MAIN, id) for id in ("west", "A")] == [
        ["10:00-10:10"],
        ["10:10-10:10"],
    ]


def test_a_follower_that_is_clear_of_the_head_may_be_too_close_to_the_tail():
    railway = one_loop(eastbound("Z1"), eastbound("C7"))
    follower = moves("C7", "10:12", "west 10:22, main 10:24, east 10:34")

    assert kinds(replace(railway, rules=HEAD), ON_THE_MAIN, follower) == []
    assert kinds(railway, ON_THE_MAIN, follower) == [FaultKind.SEPARATION] * 2
    assert FaultKind.SEPARATION in kinds(
        replace(railway, rules=HEAD, separation=minutes(2) + 1), ON_THE_MAIN, follower
    )


def test_under_head_clearance_a_standing_train_covers_nothing_behind_its_head():
    leg = eastbound("Z1", length=km(3), position=Position(track="loop", behind=("west",)))
    movement = moves("Z1", "10:00", "loop 10:00, east 10:10")

    assert held(one_loop(leg), movement, "west") == ["08:00-10:01"]
    assert held(one_loop(leg, rules=HEAD), movement, "west") == []


def in_blocks(*legs, **fields):
    """The 10 km tracks have five blocks of 2 km."""
    return with_track(with_track(one_loop(*legs, **fields), "west", blocks=5), "east", blocks=5)


def test_trains_follow_each_other_a_block_a_length_and_the_separation_apart():
    railway = in_blocks(eastbound("Z1"), eastbound("C7"))
    in_time = moves("C7", "10:05", "west 10:15, main 10:17, east 10:27")
    too_soon = moves("C7", "10:04:59", "west 10:14:59, main 10:16:59, east 10:26:59")

    assert held(railway, ON_THE_MAIN, "west")[:2] == ["10:00-10:03", "10:02-10:05"]
    assert kinds(railway, ON_THE_MAIN, in_time) == []
    assert told(railway, ON_THE_MAIN, too_soon) == (
        "separation: Train C7 enters block 1 of track west (W - A) in T1 at 10:04:59,"
        " 1 min 59 s after train Z1 has cleared it; the separation is 2 min. They are too close"
        " on 3 tracks, from track west (W - A) in T1 to track east (B - E) in T1."
    )


@pytest.mark.parametrize("rules", [Rulebook(), HEAD])
def test_blocks_do_not_let_opposing_trains_through_each_other(rules):
    railway = in_blocks(eastbound("Z1"), westbound("C7"), rules=rules)
    opposing = moves("C7", "10:10", "east 10:20, loop 10:22, west 10:32")

    assert "of track east (B - E)" in told(railway, ON_THE_MAIN, opposing)


def test_a_position_covers_the_blocks_under_the_train_and_no_others():
    # The head is 4.5 km in, so the tail is half a kilometre into the second block.
    railway = in_blocks(eastbound("Z1", position=Position(track="west", to_go=km(5.5))))
    movement = moves("Z1", "10:00", "west 10:05:30, main 10:07:30, east 10:17:30")

    assert held(railway, movement, "west") == [
        "08:00-10:00:30",
        "08:00-10:02:30",
        "10:01:30-10:04:30",
        "10:03:30-10:06:30",
    ]


# Slow orders


def slowed(start, end, **fields):
    order = SlowOrder(track="west", speed=30, start=clock(start), end=clock(end), reason="heat")
    return one_loop(eastbound("Z1"), slow_orders=(order,), **fields)


def at_half_speed(limit=30):
    return moves("Z1", "10:00", "west 10:20, main 10:22, east 10:32", west={"speed_limit": limit})


def test_a_slow_order_binds_over_the_whole_track_and_its_time_is_delay():
    railway = slowed("10:09", "11:00")

    assert cost(railway, at_half_speed()) == 10 * 5
    assert told(railway, ON_THE_MAIN) == (
        "slow_order: Train Z1 on track west (W - A) in T1 at 10:09:00: it runs at 60 km/h,"
        " but a slow order allows 30 km/h from 10:09:00 until 11:00:00 (heat)."
    )


@pytest.mark.parametrize("times", [("09:00", "10:00"), ("10:10", "11:00")])
def test_a_slow_order_does_not_bind_a_head_that_is_just_clear_of_it(times):
    assert cost(slowed(*times), ON_THE_MAIN) == 0


def test_the_tail_clears_at_the_slow_orders_speed():
    leg = westbound("Z1")
    railway = replace(slowed("09:00", "11:00"), legs=(leg,))
    movement = moves("Z1", "10:00", "east 10:10, main 10:12, west 10:32", west={"speed_limit": 30})

    assert held(railway, movement, "main") == ["10:10-10:14"]


@pytest.mark.parametrize("limit", [29, 0, -1, 1e-320, float("nan"), float("inf")])
def test_a_train_keeps_only_to_a_limit_that_a_slow_order_sets(limit):
    assert set(kinds(slowed("12:00", "13:00"), at_half_speed(limit))) == {
        FaultKind.SLOW_ORDER,
        FaultKind.TIMING,
    }


def test_speeds_are_told_in_the_railways_units():
    railway = slowed("09:00", "11:00", units=Units.IMPERIAL)
    order = replace(railway.slow_orders[0], speed=25 * MILE / km(1))

    assert "allows 25 mph" in told(replace(railway, slow_orders=(order,)), ON_THE_MAIN)


# Stopping and starting

LOSSES = {"braking": minutes(1), "starting": minutes(2)}


def test_a_stop_loses_time_in_braking_and_in_starting():
    railway = one_loop(eastbound("Z1", **LOSSES))
    stopping = moves("Z1", "10:00", "west 10:10, loop 10:13 10:18, east 10:30")
    no_start = moves("Z1", "10:00", "west 10:10, loop 10:13 10:18, east 10:28")

    assert cost(railway, ON_THE_MAIN) == 0
    assert cost(railway, stopping) == (1 + 5 + 2) * 5
    assert held(railway, stopping, "west") == ["10:00-10:11:30"]
    assert held(railway, stopping, "loop") == ["10:10-10:21"]
    assert told(railway, no_start) == (
        "timing: Train Z1 on track east (B - E) in T1 at 10:18:00:"
        " the run takes 12 min with 2 min for starting, but the plan gives it 10 min."
    )


def test_a_stop_of_zero_minutes_and_no_stop_stay_different():
    stopping, passing = (
        one_loop(eastbound("Z1", calls=(call("B", "main", stop=stop),), **LOSSES))
        for stop in (0, None)
    )
    with_losses = moves("Z1", "10:00", "west 10:10, main 10:13, east 10:25")
    flagged = moves("Z1", "10:00", "west 10:10, main 10:13, east 10:25", main={"stops": True})

    assert (cost(stopping, with_losses), cost(passing, ON_THE_MAIN)) == (0, 0)
    assert cost(passing, flagged) == 3 * 5
    assert kinds(stopping, ON_THE_MAIN) == kinds(passing, with_losses) == [FaultKind.TIMING] * 2


def test_a_stop_of_zero_minutes_needs_a_waiting_track():
    railway = with_track(one_loop(eastbound("Z1")), "main", may_wait=False)
    flagged = moves("Z1", "10:00", "west 10:10, main 10:12, east 10:22", main={"stops": True})

    assert told(railway, flagged).endswith("10:12:00: it stops where no train may wait.")


def test_a_train_with_a_position_starts_from_a_stand():
    railway = one_loop(eastbound("Z1", position=Position(track="loop"), **LOSSES))

    assert cost(railway, moves("Z1", "10:00", "loop 10:00, east 10:12")) == 0


def test_a_hold_at_a_boundary_loses_no_time_but_work_there_does():
    held_there, working = (
        with_gate(one_loop(eastbound("Z1", leaves_by="b", **LOSSES, **duty)), "E", "b")
        for duty in ({}, {"work": (work(WorkKind.FUEL, 5, ["east"]),)})
    )

    assert cost(held_there, moves("Z1", "10:00", "west 10:10, main 10:12, east 10:22 10:27")) == 25
    assert least_time(working, *working.legs) == minutes(22 + 1 + 5)


def test_the_least_time_does_two_jobs_in_one_stop_to_save_the_losses():
    jobs = work(WorkKind.FUEL, 5, ["west", "loop"]), work(WorkKind.INSPECTION, 5, ["main", "loop"])
    railway = with_track(one_loop(eastbound("Z1", work=jobs, **LOSSES)), "loop", speed=30)

    assert least_time(railway, *railway.legs) == minutes(24 + 10 + 3)


# Crews


def test_a_crew_must_be_out_of_the_area_by_its_limit():
    assert cost(one_loop(eastbound("Z1", crew_limit=clock("10:22"))), ON_THE_MAIN) == 0
    assert told(one_loop(eastbound("Z1", crew_limit=clock("10:21"))), ON_THE_MAIN) == (
        "crew: Train Z1 on track east (B - E) in T1 at 10:22:00:"
        " it leaves the area 1 min after its crew's limit, 10:21:00."
    )


@pytest.mark.parametrize(("limit", "faults"), [("10:12", []), ("10:11:59", [FaultKind.CREW])])
def test_a_crew_that_is_changed_need_only_reach_the_change(limit, faults):
    leg = eastbound("Z1", crew_limit=clock(limit), work=(work(tracks=["loop"]),))
    done = WorkDone(kind=WorkKind.CREW_CHANGE, start=clock("10:12"), end=clock("10:22"))
    movement = moves(
        "Z1", "10:00", "west 10:10, loop 10:12 10:22, east 10:32", loop={"work": (done,)}
    )

    assert kinds(one_loop(leg), movement) == faults


@pytest.mark.parametrize(
    ("limit", "price", "notices"), [("10:22", 800, 0), ("10:21", 800, 1), ("10:21", 0, 1)]
)
def test_with_a_price_for_relief_a_late_crew_is_a_notice(limit, price, notices):
    rules = Rulebook(relief_crew_cost=price * CENTS, horizon=clock("09:00"))
    railway = one_loop(eastbound("Z1", MANIFEST, crew_limit=clock(limit)), rules=rules)

    verdict = check_area(railway, [ON_THE_MAIN])

    assert (verdict.ok, verdict.cost) == (True, price * notices)
    assert [notice.kind for notice in verdict.notices] == [FaultKind.CREW] * notices
