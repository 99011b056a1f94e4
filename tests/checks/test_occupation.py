from dataclasses import replace

import pytest

from railstitch.checks.area import check_area
from railstitch.checks.verdict import FaultKind
from railstitch.model.layout import Closure, Direction, Permission
from railstitch.model.trains import Position
from tests.railways import (
    area,
    clock,
    eastbound,
    km,
    minutes,
    node,
    one_loop,
    run,
    track,
    two_loops,
    westbound,
    with_gate,
    with_track,
)


def kinds(verdict):
    return [fault.kind for fault in verdict.faults]


def closed(railway, track, start, end="23:00"):
    return replace(railway, closures=(Closure(track=track, start=clock(start), end=clock(end)),))


def clears_at(railway, movement, track, time, **options):
    """Whether the tail leaves the track at exactly that time, as closures show it."""

    def clashes(start):
        verdict = check_area(closed(railway, track, start), [movement], **options)
        return bool(verdict.faults or verdict.notices)

    return clashes(clock(time) - 1) and not clashes(clock(time))


def meet(railway, wait):
    """Both reach the far end of the 2 km tracks at 10:12, and wait there."""
    return [
        run(railway, "Z1", "10:00", "west main east", {"main": wait}),
        run(railway, "C7", "10:00", "east loop west", {"loop": wait}),
    ]


def test_a_meet_keeps_the_separation_behind_each_tail():
    # Each tail is off the single track at 10:11, so the other train may have it at 10:13.
    railway = one_loop(eastbound("Z1"), westbound("C7"))

    assert check_area(railway, meet(railway, wait=1)).ok
    assert kinds(check_area(railway, meet(railway, wait=59 / 60))) == [FaultKind.SEPARATION]


def test_two_900_m_trains_cannot_meet_at_a_600_m_loop():
    railway = one_loop(
        eastbound("Z1", length=km(0.9)), westbound("C7", length=km(0.9)), loop_km=0.6
    )

    assert kinds(check_area(railway, meet(railway, wait=30))) == [FaultKind.CONFLICT]


@pytest.mark.parametrize(("length", "ok"), [(km(2), True), (km(2) + 1, False)])
def test_a_train_that_exactly_fits_clears_on_arriving(length, ok):
    railway = one_loop(eastbound("Z1", length=length), westbound("C7", length=length))

    assert check_area(railway, meet(railway, wait=2)).ok is ok


def test_two_trains_each_way_get_through_one_loop():
    railway = one_loop(eastbound("Z1"), westbound("C7"), eastbound("Z2"), westbound("C8"))
    second_pair = [
        run(railway, "Z2", "10:26", "west main east", {"main": 1}),
        run(railway, "C8", "10:26", "east loop west", {"loop": 1}),
    ]

    assert check_area(railway, [*meet(railway, wait=1), *second_pair]).ok


def test_a_head_on_names_trains_place_and_railway_time():
    railway = one_loop(eastbound("Z1"), westbound("C7"))
    movements = [
        run(railway, "Z1", "10:00", "west main east"),
        run(railway, "C7", "10:15", "east loop west"),
    ]

    assert str(*check_area(railway, movements).faults) == (
        "Trains Z1 and C7 are both on track east (B - E) in T1"
        " from 2026-03-02 10:15:00 CST until 2026-03-02 10:23:00 CST."
    )


def test_too_small_a_gap_is_told_apart_from_a_conflict():
    railway = one_loop(eastbound("Z1"), westbound("C7"))
    movements = [
        run(railway, "Z1", "10:00", "west main east"),
        run(railway, "C7", "10:24:30", "east loop west"),
    ]

    assert str(*check_area(railway, movements).faults) == (
        "Train C7 enters track east (B - E) in T1 at 2026-03-02 10:24:30 CST,"
        " 1 min 30 s after train Z1 has cleared it; the separation is 2 min."
    )


@pytest.mark.parametrize("length", [0, 1, km(1)])
def test_opposing_trains_cannot_exchange_tracks_in_one_second(length):
    # Both heads are at B at 10:12.
    railway = one_loop(eastbound("Z1", length=length), westbound("C7", length=length), separation=0)
    movements = [
        run(railway, "Z1", "10:00", "west main east"),
        run(railway, "C7", "10:02", "east main west"),
    ]

    assert kinds(check_area(railway, movements)) == [FaultKind.CONFLICT]


def test_trains_on_different_tracks_conflict_where_their_ways_cross():
    nodes = [node(id, 0) for id in ("W", "N", "X", "E", "S")]
    tracks = [track(a + b, a, b, 5) for a, b in ("WX", "XE", "NX", "XS")]
    southbound = eastbound("S1", origins=frozenset("N"), destinations=frozenset("S"))
    railway = area(nodes, tracks, [eastbound("Z1"), southbound])
    movements = [run(railway, "Z1", "10:00", "WX XE"), run(railway, "S1", "10:00:30", "NX XS")]

    (fault,) = check_area(railway, movements).faults

    assert (fault.kind, fault.places) == (FaultKind.CONFLICT, ("X",))


def test_a_close_follower_over_20_blocks_is_one_fault():
    ids = ["W", *(f"n{count}" for count in range(1, 20)), "E"]
    tracks = [track(f"b{count}", ids[count], ids[count + 1], 2) for count in range(20)]
    railway = area([node(id, 0) for id in ids], tracks, [eastbound("Z1"), eastbound("Z2")])
    line = " ".join(railway.tracks)
    movements = [run(railway, "Z1", "10:00", line), run(railway, "Z2", "10:02", line)]

    (fault,) = check_area(railway, movements).faults

    assert (fault.kind, fault.trains) == (FaultKind.CONFLICT, ("Z1", "Z2"))
    assert fault.places == tuple(railway.tracks)
    assert "too close on 20 tracks" in str(fault)


def test_two_incidents_of_one_pair_stay_two_faults():
    # Z2 follows too closely on the west track, drops back, and catches up on the east one.
    railway = two_loops(eastbound("Z1"), eastbound("Z2"))
    movements = [
        run(railway, "Z1", "10:00", "west main1 middle main2 east", {"main2": 30}),
        run(railway, "Z2", "10:05", "west loop1 middle loop2 east", {"loop1": 30}),
    ]

    assert [fault.places for fault in check_area(railway, movements).faults] == [
        ("west",),
        ("east",),
    ]


def test_a_train_is_not_hidden_by_another_that_comes_and_goes():
    # Z1 stands on the main for two hours; both followers run through it.
    railway = one_loop(eastbound("Z1"), eastbound("Z2"), eastbound("Z3"))
    movements = [
        run(railway, "Z1", "10:00", "west main east", {"main": 120}),
        run(railway, "Z2", "10:20", "west main east"),
        run(railway, "Z3", "11:00", "west main east"),
    ]

    faults = check_area(railway, movements).faults

    assert [fault.trains for fault in faults] == [("Z1", "Z2"), ("Z1", "Z3")]


def test_a_stopped_train_longer_than_its_track_blocks_the_one_behind():
    railway = one_loop(eastbound("Z1", length=km(3)))
    movement = run(railway, "Z1", "10:00", "west loop east", {"loop": 30})

    assert clears_at(railway, movement, "west", "10:43")


def test_a_tail_clears_at_the_speed_of_the_track_under_the_head():
    railway = with_track(one_loop(eastbound("Z1")), "loop", speed=30)

    assert clears_at(railway, run(railway, "Z1", "10:00", "west loop east"), "west", "10:12")


def test_a_tail_runs_off_the_end_after_the_last_stop():
    railway = one_loop(eastbound("Z1"))
    movement = run(railway, "Z1", "10:00", "west main east", {"east": 5})

    assert clears_at(railway, movement, "east", "10:28")


@pytest.mark.parametrize(
    ("onward", "clear"),
    [
        (None, "10:23:30"),
        ({"Z1": {"1": 121}}, "10:25:02"),
        ({"Z1": {"2": 121}, "Z2": {"1": 121}}, "10:23:30"),
    ],
)
def test_a_desk_clears_its_exit_at_the_pace_that_it_is_given(onward, clear):
    # 1.5 km at 121 s a kilometre is 181.5 s, rounded up.
    railway = with_gate(one_loop(eastbound("Z1", length=km(1.5), leaves_by="b")), "E", "b")
    movement = run(railway, "Z1", "10:00", "west main east")

    assert clears_at(railway, movement, "east", clear, onward=onward)


def straddling(**fields):
    """A 2 km train with its head 0.5 km into the main, and 1.5 km of it on the west track."""
    position = Position(track="main", to_go=km(1.5), behind=("west",))
    return eastbound("Z1", at="08:00", length=km(2), position=position, **fields)


def test_a_train_with_a_position_clears_the_track_behind_as_it_moves():
    railway = one_loop(straddling())

    assert clears_at(railway, run(railway, "Z1", "08:30", "main east"), "west", "08:31:30")


def test_a_train_with_a_position_holds_its_tracks_until_it_moves():
    railway = one_loop(straddling(), eastbound("Z2", at="08:00"))
    movements = [
        run(railway, "Z1", "12:00", "main east"),
        run(railway, "Z2", "08:00", "west loop east"),
    ]

    (fault,) = check_area(railway, movements).faults

    assert (fault.kind, fault.places, fault.time) == (FaultKind.CONFLICT, ("west",), clock("08:00"))


@pytest.mark.parametrize(("length", "ok"), [(km(2), True), (km(2.5), False)])
def test_a_train_that_hangs_out_of_the_area_blocks_the_node_where_it_ends(length, ok):
    tracks = [track("main", "W", "E", 2), track("loop", "W", "E", 2)]
    legs = [eastbound("Z1", length=length, position=Position(track="main")), eastbound("Z2")]
    railway = area([node("W", 0), node("E", 2)], tracks, legs)
    movements = [run(railway, "Z1", "12:00", "main"), run(railway, "Z2", "10:00", "loop")]

    assert check_area(railway, movements).ok is ok


def test_a_train_may_stand_where_it_is_and_leave_a_track_barred_to_it():
    railway = one_loop(straddling(), permissions=(Permission(track="main", allowed=False),))
    railway = with_track(railway, "main", may_wait=False, one_way=Direction.REVERSE)

    assert check_area(railway, [run(railway, "Z1", "12:00", "main east")]).ok


def test_a_train_with_a_position_starts_from_its_own_track():
    railway = one_loop(straddling())

    assert FaultKind.ROUTE in kinds(check_area(railway, [run(railway, "Z1", "09:00", "loop east")]))


def test_no_plan_gets_trains_that_stand_nose_to_nose_past_each_other():
    railway = one_loop(
        eastbound("Z1", position=Position(track="main")),
        westbound("C7", position=Position(track="east")),
    )
    for wait in (0, 1, 60):
        movements = [
            run(railway, "Z1", "10:00", "main east", {"main": wait}),
            run(railway, "C7", "10:00", "east main west"),
        ]

        assert FaultKind.CONFLICT in kinds(check_area(railway, movements))


def test_a_train_caught_by_a_closure_clears_it_with_a_notice():
    railway = closed(one_loop(straddling()), "west", "08:00", "12:00")

    verdict = check_area(railway, [run(railway, "Z1", "08:00", "main east")])

    assert verdict.ok
    assert str(*verdict.notices) == (
        "Train Z1 already stands on track west (W - A) in T1, which is closed from"
        " 2026-03-02 08:00:00 CST until 2026-03-02 12:00:00 CST;"
        " it clears the track at 2026-03-02 08:01:30 CST."
    )


def test_a_train_with_an_hours_notice_must_be_clear_of_a_closure():
    railway = closed(one_loop(straddling()), "west", "09:00")

    verdict = check_area(railway, [run(railway, "Z1", "09:00", "main east")])

    assert (kinds(verdict), verdict.notices) == ([FaultKind.CLOSURE], ())


def test_a_train_may_enter_as_a_closure_ends():
    railway = closed(one_loop(eastbound("Z1")), "west", "09:00", "10:00")

    assert check_area(railway, [run(railway, "Z1", "10:00", "west main east")]).ok


def test_a_run_over_midnight_is_told_on_the_right_dates():
    railway = closed(one_loop(eastbound("Z1")), "east", "23:00", clock("01:00", day=1))

    (fault,) = check_area(railway, [run(railway, "Z1", "23:45", "west main east")]).faults

    assert "from 2026-03-02 23:57:00 CST until 2026-03-03 00:08:00 CST" in str(fault)


def test_run_times_stay_true_over_a_clock_change():
    # On 8 March the clocks go from 02:00 to 03:00.
    railway = one_loop(eastbound("Z1"))
    at = clock("01:55", day=6)
    movement = run(railway, "Z1", at, "west main east")

    (fault,) = check_area(closed(railway, "west", at, at + minutes(1)), [movement]).faults

    assert "from 2026-03-08 01:55:00 CST until 2026-03-08 03:06:00 CDT" in str(fault)


def test_two_stations_with_one_name_are_never_merged():
    # Z1 enters at W as Z2 leaves at E.
    railway = one_loop(eastbound("Z1"), eastbound("Z2"))
    nodes = {id: replace(each, name="Alder") for id, each in railway.nodes.items()}
    movements = [
        run(railway, "Z2", "10:00", "west main east"),
        run(railway, "Z1", "10:22", "west main east"),
    ]

    assert check_area(replace(railway, nodes=nodes), movements).ok
