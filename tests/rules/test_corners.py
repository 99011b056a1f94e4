"""Rules that meet in odd ways: formations at switches, many slow orders, work of no time."""

from dataclasses import replace

import pytest

import railstitch
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.verdict import FaultKind
from railstitch.formats.corridor import write_corridor
from railstitch.model.layout import Direction, SlowOrder, TrackKind
from railstitch.model.plan import WorkDone
from railstitch.model.signalling import Signal
from railstitch.model.timetable import Formation
from railstitch.model.trains import WorkKind
from tests.checks.by_hand import call, kinds, moves, station
from tests.railways import (
    area,
    clock,
    corridor_of,
    eastbound,
    km,
    minutes,
    node,
    track,
    westbound,
    work,
)
from tests.rules.best import best


def solved_from_its_folder(railway, folder):
    write_corridor(corridor_of(railway), folder)
    return railstitch.solve(railstitch.read_problem(folder), exact=True, time_limit=20)


def at(*nodes):
    return frozenset(nodes)


def test_the_parts_of_a_split_keep_their_separation_at_the_switch_where_they_part(tmp_path):
    # N1's tail is off B at 10:09. S2 could be there 36 s later, but must leave 2 min.
    nodes = [node("W", 0), node("A", 2), node("B", 3), node("N", 5), node("S", 5)]
    tracks = [
        track("in", "W", "A", 2),
        track("p", "A", "B", 1, TrackKind.PLATFORM),
        track("north", "B", "N", 2),
        track("south", "B", "S", 2),
    ]
    part = {"at": "10:08", "length": km(0.4), "starts_on": "p", "origins": at("A")}
    legs = (
        eastbound("U", length=km(0.8), ends_on="p", destinations=at("B")),
        eastbound("N1", destinations=at("N"), **part),
        eastbound("S2", destinations=at("S"), **part),
    )
    split = Formation(track="p", arriving=("U",), leaving=("N1", "S2"), duration=minutes(5))

    solution = solved_from_its_folder(area(nodes, tracks, legs, formations=(split,)), tmp_path)

    assert solution.status == "optimal"


def test_trains_that_couple_keep_their_separation_at_the_switch_where_they_join(tmp_path):
    # N1's tail is off A at 10:02:24 and it ends at 10:03. S2 could be let in 36 s after.
    nodes = [node("N", 0), node("S", 0), node("A", 2), node("B", 3), node("E", 5)]
    tracks = [
        track("north", "N", "A", 2),
        track("south", "S", "A", 2),
        track("p", "A", "B", 1, TrackKind.PLATFORM),
        track("out", "B", "E", 2),
    ]
    part = {"length": km(0.4), "ends_on": "p", "destinations": at("B")}
    legs = (
        eastbound("N1", origins=at("N"), **part),
        eastbound("S2", origins=at("S"), **part),
        eastbound("U", length=km(0.8), starts_on="p", origins=at("A")),
    )
    coupling = Formation(track="p", arriving=("N1", "S2"), leaving=("U",), duration=minutes(5))

    solution = solved_from_its_folder(area(nodes, tracks, legs, formations=(coupling,)), tmp_path)

    assert solution.status == "optimal"


def test_a_part_that_stays_to_be_coupled_is_refused_and_not_called_infeasible(tmp_path):
    # tests/checks/test_station_rules.py passes a plan for this very railway.
    ending = {"ends_on": "p1", "destinations": at("D")}
    formed = {"at": "10:16", "starts_on": "p1"}
    legs = (
        eastbound("A1", **ending),
        westbound("B1", origins=at("D"), **formed),
        eastbound("S", origins=at("C"), **formed, **ending),
        eastbound("A2", **ending),
        eastbound("B2", origins=at("C"), **formed),
    )
    split = Formation(track="p1", arriving=("A1",), leaving=("B1", "S"), duration=minutes(10))
    coupling = Formation(track="p1", arriving=("S", "A2"), leaving=("B2",), duration=0)

    with pytest.raises(railstitch.InputError, match="S stays on track p1"):
        solved_from_its_folder(station(*legs, formations=(split, coupling)), tmp_path)


def test_one_slow_order_over_a_whole_throat_does_not_double_the_graph_with_each_track():
    count = 20
    nodes = [node(id, n / 10) for n, id in enumerate(["W", *map(str, range(1, count)), "E"])]
    tracks = [
        track(f"t{n}", nodes[n].id, nodes[n + 1].id, 0.1, may_wait=False) for n in range(count)
    ]
    orders = tuple(
        SlowOrder(track=each.id, speed=30.0, start=clock("08:00"), end=clock("18:00"))
        for each in tracks
    )
    leg = eastbound("Z1")

    railway = area(nodes, tracks, [leg], slow_orders=orders)

    assert len(RailwaySource(railway).graph(leg).operations) < 500
    assert best(railway).ends("Z1") == clock("10:00") + count * 12


def test_work_of_no_minutes_is_a_stop_and_needs_a_signal_to_wait_at():
    # The neck has a signal eastbound only, so the reader accepts it for work. It is done westbound.
    railway = station(
        eastbound(
            "Z1",
            destinations=at("W"),
            calls=(call("D", "p1", stop=0, reverses=True),),
            work=(work(WorkKind.INSPECTION, 0, ("neck",)),),
        )
    )
    signals = (
        *railway.signalling.signals,
        Signal(id="N", track="neck", direction=Direction.FORWARD),
    )
    railway = replace(railway, signalling=replace(railway.signalling, signals=signals))
    there_and_back = "in 10:02, neck 10:03, to1 10:04, p1 10:06, p1 10:07, to1 10:08, neck 10:09"
    movement = moves("Z1", "10:00", f"{there_and_back}, in 10:11")
    *before, neck, last = movement.passages
    done = WorkDone(kind=WorkKind.INSPECTION, start=neck.arrive, end=neck.arrive)
    movement = replace(movement, passages=(*before, replace(neck, work=(done,)), last))

    assert kinds(railway, movement) == [FaultKind.STOP]
