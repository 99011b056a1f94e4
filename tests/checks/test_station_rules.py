"""Circuits, signals, routes and formations. Every time can be worked out on paper."""

from dataclasses import replace

import pytest

from railstitch.checks.least_time import least_time
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Closure, Direction
from railstitch.model.signalling import Release, Route
from railstitch.model.timetable import Formation
from railstitch.model.trains import Position
from tests.checks.by_hand import call, cost, held, kinds, moves, station, told
from tests.railways import (
    area,
    clock,
    eastbound,
    km,
    minutes,
    node,
    track,
    westbound,
    with_track,
)

BY_P1 = moves("Z1", "10:00", "in 10:02, neck 10:03, to1 10:04, p1 10:06 10:10, off1 10:11")
BY_P2 = moves("Z1", "10:00", "in 10:02, neck 10:03, to2 10:04, p2 10:06, off2 10:07")


def closed(railway, id, start, end):
    return replace(railway, closures=(Closure(track=id, start=clock(start), end=clock(end)),))


# Circuits


def diamond(circuit="X"):
    """W-E and N-S cross on the level, and share no node."""
    tracks = [track("we", "W", "E", 1, circuit=circuit), track("ns", "N", "S", 1, circuit=circuit)]
    across = eastbound("C7", origins=frozenset("N"), destinations=frozenset("S"))
    return area([node(id, 0) for id in "WENS"], tracks, [eastbound("Z1"), across])


def test_tracks_of_one_circuit_hold_one_train_between_them():
    first, together = moves("Z1", "10:00", "we 10:01"), moves("C7", "10:01", "ns 10:02")

    assert kinds(diamond(), first, moves("C7", "10:04", "ns 10:05")) == []
    assert kinds(diamond(None), first, together) == []
    assert told(diamond(), first, together) == (
        "conflict: Trains Z1 and C7 are both on circuit X (tracks we and ns) in T1"
        " from 10:01:00 until 10:02:00."
    )


def test_a_circuit_may_have_the_name_of_another_track():
    railway = with_track(diamond(None), "ns", circuit="we")

    assert kinds(railway, moves("Z1", "10:00", "we 10:01"), moves("C7", "10:00", "ns 10:01")) == []


def test_a_closure_closes_its_track_and_not_the_circuit():
    plan = moves("Z1", "10:00", "we 10:01"), moves("C7", "10:04", "ns 10:05")

    assert kinds(closed(diamond(), "ns", "09:00", "10:04"), *plan) == []


# Routes


def routes(*ways, **fields):
    return [
        Route(id=way, tracks=tuple(way.split()), direction=Direction.FORWARD, **fields)
        for way in ways
    ]


def test_a_train_goes_from_signal_to_signal_only_by_a_listed_route():
    railway = station(eastbound("Z1"), routes=routes("in", "neck to1 p1", "off1", "off2"))
    slowed = with_track(railway, "to1", speed=30)

    assert kinds(railway, BY_P1) == []
    assert least_time(slowed, *slowed.legs) == minutes(8)
    assert told(railway, BY_P2) == (
        "route: Train Z1 on track neck (A - B) in T1 at 10:02:00:"
        " the interlocking has no route over neck, to2, p2."
    )


@pytest.mark.parametrize(
    ("release", "ends"),
    [
        (Release.SECTIONAL, ["10:03", "10:04", "10:04", "10:05", "10:11"]),
        (Release.ROUTE, ["10:11"] * 5),
    ],
)
def test_a_route_is_taken_at_once_and_given_up_by_section_or_whole(release, ends):
    railway = station(eastbound("Z1"), release=release)

    times = [held(railway, BY_P1, id) for id in ("A", "neck", "B", "to1", "p1")]

    assert times == [[f"10:02-{end}"] for end in ends]
    assert held(railway, BY_P1, "in") == ["10:00-10:03"]
    assert held(railway, BY_P1, "D")[0].startswith("10:10-")


def test_a_follower_gets_its_route_under_sectional_release_but_not_under_route_release():
    legs = eastbound("Z1"), eastbound("C7", destinations=frozenset("G"))
    follower = moves("C7", "10:05", "in 10:07, neck 10:08, to2 10:09, p2 10:11")
    whole = [*routes("in", "neck to2 p2", "off1"), *routes("neck to1 p1", release=Release.ROUTE)]

    assert kinds(station(*legs), BY_P1, follower) == []
    assert told(station(*legs, routes=whole), BY_P1, follower) == (
        "conflict: Trains Z1 and C7 both hold track neck (A - B) in T1"
        " from 10:07:00 until 10:09:00."
    )


def test_a_route_is_not_set_over_a_track_that_is_still_closed():
    # The head would reach p1 only at 10:04.
    railway = station(eastbound("Z1"))

    assert kinds(closed(railway, "p1", "09:00", "10:02"), BY_P1) == []
    assert kinds(closed(railway, "p1", "09:00", "10:03"), BY_P1) == [FaultKind.CLOSURE]


def test_a_train_that_starts_between_signals_takes_the_rest_of_the_route_as_it_moves_off():
    position = Position(track="to1", to_go=km(0.5), behind=("neck",))
    railway = station(eastbound("Z1", position=position), release=Release.ROUTE)
    movement = moves("Z1", "10:00", "to1 10:00:30, p1 10:02:30, off1 10:03:30")

    assert [held(railway, movement, id) for id in ("neck", "to1", "p1")] == [
        ["08:00-10:00:30"],
        ["08:00-10:03:30"],
        ["10:00-10:03:30"],
    ]


def test_a_reversal_gives_up_its_route_in_as_it_moves_off():
    leg = eastbound("Z1", calls=(call("P", "p1", stop=4, reverses=True),))
    railway = station(replace(leg, destinations=frozenset("W")), release=Release.ROUTE)
    way_in = "in 10:02, neck 10:03, to1 10:04, p1 10:06 10:10"
    movement = moves("Z1", "10:00", f"{way_in}, p1 10:11, to1 10:12, neck 10:13, in 10:15")

    assert cost(railway, movement) == 0
    assert held(railway, movement, "neck") == ["10:02-10:10", "10:11-10:16"]
    assert held(railway, movement, "p1") == ["10:02-10:12"]


# Signals


def test_a_train_waits_only_at_a_signal_that_allows_it():
    at_home = moves("Z1", "10:00", "in 10:02 10:03, neck 10:04, to1 10:05, p1 10:07, off1 10:08")
    beyond = moves("Z1", "10:00", "in 10:02, neck 10:03 10:04, to1 10:05, p1 10:07, off1 10:08")

    assert cost(station(eastbound("Z1")), at_home) == 5
    assert told(station(eastbound("Z1")), beyond).endswith("where there is no signal to wait at.")
    assert told(station(eastbound("Z1"), home={"may_wait": False}), at_home) == (
        "stop: Train Z1 on track in (W - A) in T1 at 10:02:00:"
        " it stands for 1 min at signal home, where no train may wait."
    )


def guarded(*legs):
    """A train bound for the home signal holds `to2` until a minute after it has got there."""
    return station(eastbound("Z1"), *legs, home={"safety_zone": ("to2",), "safety_time": 60})


def test_a_safety_zone_keeps_others_off_until_its_time_and_the_separation_have_run():
    railway = guarded(eastbound("C7", origins=frozenset("F"), destinations=frozenset("G")))
    railway = with_track(with_track(railway, "to2", circuit="K"), "p2", circuit="K")

    assert held(railway, BY_P1, "to2") == ["10:00-10:03"]
    assert kinds(railway, BY_P1, moves("C7", "10:05", "p2 10:07")) == []
    assert kinds(railway, BY_P1, moves("C7", "10:04", "p2 10:06")) == [FaultKind.SAFETY_ZONE]
    assert told(railway, BY_P1, moves("C7", "10:01", "p2 10:03")) == (
        "safety_zone: Train C7 takes circuit K (tracks to2 and p2) in T1 at 10:01:00,"
        " but train Z1 holds it as the safety zone of signal home until 10:03:00."
    )


def test_a_safety_zone_may_lie_on_a_closed_track():
    assert kinds(closed(guarded(), "to2", "09:00", "11:00"), BY_P1) == []


# Formations


def arriving(train):
    return eastbound(train, ends_on="p1", destinations=frozenset("D"))


def leaving_west(train, at="10:16"):
    return westbound(train, at=at, starts_on="p1", origins=frozenset("D"))


def leaving_east(train, at="10:16"):
    return eastbound(train, at=at, starts_on="p1", origins=frozenset("C"))


def forming(*legs):
    """Forming takes 10 minutes."""
    formation = Formation(
        track="p1",
        arriving=tuple(leg.train for leg in legs if leg.ends_on),
        leaving=tuple(leg.train for leg in legs if leg.starts_on),
        duration=minutes(10),
    )
    return station(*legs, formations=(formation,))


def later(movement, by_minutes, train=None):
    by = minutes(by_minutes)
    passages = tuple(
        replace(each, enter=each.enter + by, arrive=each.arrive + by, leave=each.leave + by)
        for each in movement.passages
    )
    return replace(movement, train=train or movement.train, passages=passages)


IN = moves("A1", "10:00", "in 10:02, neck 10:03, to1 10:04, p1 10:06")
BACK = moves("B1", "10:16", "p1 10:17, to1 10:18, neck 10:19, in 10:21")
ONWARD = moves("B2", "10:16", "p1 10:17, off1 10:18")


def test_a_turn_takes_its_time():
    assert cost(forming(arriving("A1"), leaving_west("B1")), IN, BACK) == 0
    assert told(forming(arriving("A1"), leaving_west("B1")), later(IN, 1), BACK) == (
        "formation: Train B1 on track p1 (C - D) in T1 at 10:16:00:"
        " it moves off, but forming it from train A1 takes 10 min, until 10:17:00."
    )


def test_the_track_is_never_free_between_the_trains_of_a_turn():
    stranger = westbound("C7", destinations=frozenset("C"))
    railway = forming(arriving("A1"), leaving_west("B1"), stranger)
    slips_in = moves("C7", "10:09", "off1 10:10, p1 10:12")
    turn_alone = forming(arriving("A1"), leaving_west("B1"))

    assert "both hold track p1" in told(railway, IN, BACK, slips_in)
    assert kinds(railway, IN, BACK, later(slips_in, 11)) == []
    assert kinds(closed(turn_alone, "p1", "10:10", "10:11"), IN, BACK) == [FaultKind.CLOSURE]


def test_neither_train_of_a_turn_takes_the_node_at_the_far_end():
    railway = forming(arriving("A1"), leaving_west("B1"))

    assert held(railway, IN, "D") == held(railway, BACK, "D") == []


def test_the_trains_of_a_formation_end_and_start_on_its_track():
    railway = forming(arriving("A1"), leaving_west("B1"))
    elsewhere = moves("A1", "10:00", "in 10:02, neck 10:03, to2 10:04, p2 10:06")
    from_elsewhere = moves("B1", "10:16", "p2 10:18, to2 10:19, neck 10:20, in 10:22")

    assert told(railway, elsewhere, BACK).endswith("formed from it on track p1.")
    assert told(railway, IN, from_elsewhere).endswith("it is formed on track p1.")


def test_a_coupling_lets_the_second_train_in_once_the_first_is_ready():
    railway = forming(arriving("A1"), arriving("A2"), leaving_east("B2", "10:21"))
    second, whole = later(IN, 5, "A2"), later(ONWARD, 5)
    lingers = moves("A1", "10:00", "in 10:02, neck 10:03, to1 10:04, p1 10:06 10:08")

    assert cost(railway, IN, second, whole) == 5 * 5
    assert kinds(railway, IN, later(second, 1), whole) == [FaultKind.FORMATION]
    assert told(railway, lingers, second, whole) == (
        "formation: Train A2 on track p1 (C - D) in T1 at 10:07:00:"
        " it takes the track to couple with train A1, which is not ready for it until 10:08:00."
    )


def test_the_parts_of_a_split_leave_in_turn_with_no_separation():
    # The first part's tail is off the track at 10:18.
    railway = forming(arriving("A1"), leaving_west("B1"), leaving_east("B2"))

    assert cost(railway, IN, BACK, later(ONWARD, 2)) == 2 * 5
    assert told(railway, IN, BACK, later(ONWARD, 1)) == (
        "formation: Train B2 on track p1 (C - D) in T1 at 10:17:00:"
        " it moves off, but train B1 goes first, and has not cleared the track until 10:18:00."
    )


def test_a_part_that_has_left_may_not_come_back_onto_the_other():
    turning = call("P", "off1", stop=0, reverses=True)
    returning = replace(leaving_east("B2"), calls=(turning,), destinations=frozenset("C"))
    railway = forming(arriving("A1"), returning, leaving_west("B1"))
    out_and_back = moves("B2", "10:16", "p1 10:17, off1 10:18, off1 10:18, p1 10:20")

    assert kinds(railway, IN, out_and_back, later(BACK, 30)) == [FaultKind.CONFLICT]


def test_a_part_may_stay_on_the_track_to_be_coupled_to_another_train():
    staying = replace(leaving_east("S"), ends_on="p1", destinations=frozenset("D"))
    split = Formation(track="p1", arriving=("A1",), leaving=("B1", "S"), duration=minutes(10))
    coupling = Formation(track="p1", arriving=("S", "A2"), leaving=("B2",), duration=0)
    legs = arriving("A1"), leaving_west("B1"), staying, arriving("A2"), leaving_east("B2")
    plan = IN, BACK, moves("S", "10:18", "p1 10:19"), later(IN, 30, "A2"), later(ONWARD, 20)

    assert kinds(station(*legs, formations=(coupling, split)), *plan) == []


def test_a_formation_with_a_train_missing_is_still_judged():
    railway = forming(arriving("A1"), leaving_west("B1"))

    assert kinds(railway, IN) == kinds(railway, BACK) == [FaultKind.MALFORMED]
