"""Holds and costs under timetables, signals, formations and freight rules. Plans are by hand."""

from dataclasses import replace

import pytest

from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.plan import Movement, Passage
from railstitch.model.rulebook import Rulebook
from railstitch.model.signalling import Release
from railstitch.model.timetable import Call, Formation
from railstitch.model.trains import Position
from railstitch.model.units import CENTS
from tests.briefing.briefings import briefing_of, told
from tests.railways import (
    COAL,
    MANIFEST,
    START,
    clock,
    corridor,
    corridor_of,
    eastbound,
    minutes,
    one_loop,
    run,
    with_area,
    with_track,
)
from tests.rules.test_stations import arriving, calling, leaving, station

LINE, YARD = "west main east", "west_lead t1 east_lead"
BY_P1, BY_P2 = "in w1 p1 e1 out", "in w2 p2 e2 out"


def holds(area, *movements):
    found = told(briefing_of(corridor_of(area), *movements).holds)
    return [(train, length, why) for train, _, _, length, why in found]


def call(tracks="main loop", **fields):
    return Call(at="B", tracks=frozenset(tracks.split()), **fields)


def ranked(railway, **fields):
    classes = {**railway.chart.classes, MANIFEST.id: replace(MANIFEST, **fields)}
    return replace(railway, chart=replace(railway.chart, classes=classes))


def test_a_stop_and_the_wait_for_a_departure_time_are_no_hold_but_what_is_left_is():
    # In at 10:12. It stops for 1 minute, waits 7 for its time, and stands 3 more.
    area = one_loop(eastbound("P1", calls=(call(stop=60, departure=clock("10:20")),)))

    briefing = briefing_of(corridor_of(area), run(area, "P1", "10:00", LINE, {"main": 11}))

    assert [(hold.start, hold.seconds) for hold in briefing.holds] == [(clock("10:20"), 180)]
    assert [(each.stop, each.wait) for each in briefing.calls] == [(60, 420)]
    assert (briefing.delays[0].seconds, briefing.delays[0].held) == (180, 180)


def test_waiting_further_back_for_a_timing_point_is_named_and_is_no_delay():
    area = one_loop(eastbound("P1", calls=(call(departure=clock("10:20")),)))

    briefing = briefing_of(corridor_of(area), run(area, "P1", "10:08", LINE))

    assert told(briefing.holds) == [("P1", "T1", "W", 8, "for its departure time at B")]
    assert (briefing.delays[0].seconds, briefing.delays[0].held) == (0, 0)


def test_time_to_spare_before_a_departure_is_put_down_to_a_train_only_while_that_is_in_the_way():
    # P1 could follow M2 at 10:13, sets out at 10:20, and still waits at B.
    p1 = eastbound("P1", calls=(call(stop=60, departure=clock("10:40")),))
    area = one_loop(p1, eastbound("M2"))
    movements = run(area, "M2", "10:00", LINE), run(area, "P1", "10:20", LINE, {"main": 8})

    assert holds(area, *movements) == [
        ("P1", 13, "for train M2 to clear track west (W - A)"),
        ("P1", 7, "for its departure time at B"),
    ]


def test_a_train_behind_one_that_waits_for_its_time_is_told_so():
    # P1 leaves B at 10:40, its tail at 10:41. M2 is at A from 10:23 until 10:43.
    first = eastbound("P1", calls=(call("main", departure=clock("10:40")),))
    area = one_loop(first, eastbound("M2", at="10:13"))
    p1 = run(area, "P1", "10:00", LINE, {"main": 28})
    m2 = run(area, "M2", "10:13", LINE, {"west": 20, "main": 8})

    assert holds(area, p1, m2)[0] == (
        "M2",
        20,
        "for the departure time of train P1 on track main (B)",
    )


def test_a_follower_waits_only_for_the_first_block():
    # The first of five blocks is clear of Z1's tail at 10:03, and 2 minutes follow.
    ends = {"destinations": frozenset("A")}
    area = with_track(one_loop(eastbound("Z1", **ends), eastbound("Z2", **ends)), "west", blocks=5)

    assert holds(area, run(area, "Z1", "10:00", "west"), run(area, "Z2", "10:05", "west")) == [
        ("Z2", 5, "for train Z1 to clear track west (W - A)")
    ]


def test_a_route_that_is_released_whole_keeps_its_circuit_from_a_train_on_the_other_leg():
    # Z1 has `in` until 10:03, and the switch until its tail is off the platform at 10:07.
    area = station(eastbound("Z1"), eastbound("C7", at="10:03"), release=Release.ROUTE)
    z1, c7 = run(area, "Z1", "10:00", BY_P1), run(area, "C7", "10:03", BY_P2, {"in": 1})

    ((train, length, why),) = holds(area, z1, c7)

    assert (train, length) == ("C7", 1)
    assert why == "for train Z1 to clear circuit west on track w1 (A - P1w)"


def test_a_safety_zone_is_put_down_to_the_train_that_holds_it():
    # Z1 is at its signal at 10:05, and its zone is held 2 minutes more.
    standing = eastbound("C7", COAL, at="10:03", position=Position(track="p2"))
    signal = {"track": "p1", "safety_zone": ("e1",), "safety_time": 120}
    area = station(calling("Z1", MANIFEST, "p1", 10), standing, signal=signal)
    z1, c7 = run(area, "Z1", "10:00", BY_P1, {"p1": 10}), run(area, "C7", "10:07", "p2 e2 out")

    zone = "the safety zone of signal p1> on track e1 (P1e - B)"
    assert holds(area, z1, c7) == [("C7", 4, f"for train Z1 to clear {zone}")]


def test_a_heavy_train_waits_to_take_the_siding_until_the_main_beside_it_is_clear():
    # Q1 stands on the main until 10:20, and its tail is off at 10:21.
    rules = Rulebook(heavy_tons_per_brake=100, heavy_keeps_main_against=frozenset({MANIFEST.id}))
    q1 = eastbound("Q1", at="10:20", position=Position(track="main"))
    area = one_loop(q1, eastbound("C7", COAL, tons_per_brake=125), rules=rules)
    c7 = run(area, "C7", "10:00", "west loop east", {"west": 11, "loop": 10})

    assert holds(area, run(area, "Q1", "10:20", "main east"), c7)[0] == (
        ("C7", 11, "for train Q1 to clear track main (A - B), by the heavy-train rule")
    )


def from_p1(train, at):
    """Half a kilometre long and westbound: 1.5 km to the platform's end, and 3 km more."""
    times = [clock(at) + minutes(each) for each in (0, 1.5, 2.5, 4.5)]
    steps = zip(("p1", "w1", "in"), times, times[1:], strict=False)
    passages = tuple(Passage(track=id, enter=a, arrive=b, leave=b) for id, a, b in steps)
    return Movement(train=train, area="T1", passages=passages)


def test_a_turn_is_named_and_leads_on_to_what_made_the_rake_late():
    # A1 waits 8 minutes for the platform and is in at 10:13. D1 is ready 10 minutes later.
    turn = Formation(track="p1", arriving=("A1",), leaving=("D1",), duration=minutes(10))
    closures = (Closure(track="p1", start=START, end=clock("10:10")),)
    trains = arriving("A1", "10:00"), replace(leaving("D1"), entry=clock("10:15"))
    area = station(*trains, formations=(turn,), closures=closures)
    a1 = run(area, "A1", "10:00", "in w1 p1", {"in": 8})

    found = briefing_of(corridor_of(area), a1, from_p1("D1", "10:23")).holds

    assert [(each.train, each.seconds / 60, each.why, each.because) for each in found] == [
        ("A1", 8, "for the closure of track p1 (P1w - P1e)", None),
        ("D1", 8, "to be formed from train A1", 1),
    ]


def slow(end):
    return (SlowOrder(track="west", speed=30, start=START, end=clock(end), reason="Ballast"),)


def test_waiting_for_a_slow_order_to_end_is_named():
    area = one_loop(eastbound("M1"), slow_orders=slow("10:04"))

    assert holds(area, run(area, "M1", "10:04", LINE)) == [
        ("M1", 4, "for the end of the slow order on track west (W - A): Ballast")
    ]


def slowed():
    """M1 takes 20 minutes over `west` instead of 10."""
    area = one_loop(eastbound("M1"), slow_orders=slow("12:00"))
    onward = run(area, "M1", "10:20", "main east")
    times = {"enter": clock("10:00"), "arrive": clock("10:20"), "leave": clock("10:20")}
    first = Passage(track="west", speed_limit=30, **times)
    return corridor_of(area), replace(onward, passages=(first, *onward.passages))


def test_time_lost_under_a_slow_order_is_named():
    (slowing,) = briefing_of(*slowed()).slowings

    assert (slowing.place, slowing.reason, slowing.seconds) == (
        "track west (W - A)",
        "Ballast",
        600,
    )


def test_waiting_so_as_not_to_be_early_is_named():
    area = one_loop(eastbound("M1", want=clock("10:30")))
    railway = ranked(corridor_of(area), early_cost=600 * CENTS)

    briefing = briefing_of(railway, run(area, "M1", "10:08", LINE))

    assert told(briefing.holds) == [("M1", "T1", "W", 8, "so as not to be early at E")]


def test_calls_stops_earliness_and_platform_changes_each_have_their_cost():
    # 4 minutes late costs 2 + 3, standing 2 minutes 4, 6 minutes early 6, and the platform 7.
    stop = call(stop=120, arrival=clock("10:08"), platform="loop", change_cost=7 * CENTS)
    area = one_loop(eastbound("P1", calls=(stop,), want=clock("10:30")))
    railway = ranked(corridor_of(area), stop_cost=120 * CENTS, early_cost=60 * CENTS)

    (delay,) = briefing_of(railway, run(area, "P1", "10:00", LINE, {"main": 2})).delays

    assert (delay.call_cost, delay.stop_cost, delay.early_cost) == (500, 400, 600)
    assert (delay.other_cost, delay.cost) == (700, 2200)


@pytest.mark.parametrize(
    ("horizon", "costs"), [("12:00", [20, 30, 0]), ("10:55", [10, 15, 0]), ("10:45", [0, 0, 0])]
)
def test_areas_share_the_delay_that_is_charged_before_the_horizon(horizon, costs):
    # It loses 4 minutes in T1 and 6 in Y, at 5 a minute, and could have ended at 10:50.
    line = with_area(corridor(eastbound("M1")), "T2", rules=Rulebook(horizon=clock(horizon)))
    t1, y, t2 = line.areas.values()
    movements = run(t1, "M1", "10:04", LINE), run(y, "M1", "10:26", YARD, {"t1": 6})

    briefing = briefing_of(line, *movements, run(t2, "M1", "10:38", LINE))

    assert [each.cost / CENTS for each in briefing.delay_by_area] == costs
