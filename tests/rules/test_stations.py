"""Signals, routes and formations, planned. A minute costs Z1 10 and the coal train C7 1."""

from dataclasses import replace

import pytest

from railstitch.model.layout import Closure, Direction, TrackKind
from railstitch.model.signalling import Release, Route, Signal, Signalling
from railstitch.model.timetable import Call, Formation, Path
from railstitch.model.trains import Position
from railstitch.model.units import CENTS
from tests.railways import (
    COAL,
    INTERMODAL,
    START,
    area,
    clock,
    eastbound,
    km,
    minutes,
    node,
    track,
    westbound,
)
from tests.rules.best import best

FORWARD, REVERSE = Direction


def station(*legs, signal=None, routes=(), release=Release.SECTIONAL, **fields):
    """8 minutes from end to end, with no separation. `signal` changes one eastbound signal.

    Signals stand before the switches both ways. w1 and w2 are one circuit, and so are e1 and e2.

                   +- w1 1 km - P1w - p1 2 km - P1e - e1 1 km -+
    W - in 2 km - A                                             B - out 2 km - E
                   +- w2 1 km - P2w - p2 2 km - P2e - e2 1 km -+
    """
    posts = {"W": 0, "A": 2, "P1w": 3, "P2w": 3, "P1e": 5, "P2e": 5, "B": 6, "E": 8}
    tracks = [track("in", "W", "A", 2), track("out", "B", "E", 2)]
    for n in "12":
        tracks += [
            track(f"w{n}", "A", f"P{n}w", 1, TrackKind.SWITCH, circuit="west"),
            track(f"p{n}", f"P{n}w", f"P{n}e", 2, TrackKind.PLATFORM),
            track(f"e{n}", f"P{n}e", "B", 1, TrackKind.SWITCH, circuit="east"),
        ]
    east = {id: Signal(id=f"{id}>", track=id, direction=FORWARD) for id in ("in", "p1", "p2")}
    west = [Signal(id=f"<{id}", track=id, direction=REVERSE) for id in ("out", "p1", "p2")]
    if signal:
        east[signal["track"]] = replace(east[signal["track"]], **signal)
    signalling = Signalling(signals=(*east.values(), *west), routes=routes, release=release)
    nodes = [node(*each) for each in posts.items()]
    return area(nodes, tracks, legs, separation=0, signalling=signalling, **fields)


def calling(train, train_class, platform, stop_minutes, **fields):
    call = Call(at="P", tracks=frozenset({platform}), stop=minutes(stop_minutes))
    return eastbound(train, train_class, calls=(call,), **fields)


def route(tracks, **fields):
    return Route(id=tracks, tracks=tuple(tracks.split()), direction=FORWARD, **fields)


Z1 = calling("Z1", INTERMODAL, "p1", 10)
P1_CLOSED = (Closure(track="p1", start=START, end=clock("10:10")),)


@pytest.mark.parametrize(
    ("release", "set_at"), [(Release.SECTIONAL, "10:05"), (Release.ROUTE, "10:16")]
)
def test_the_switch_is_free_behind_the_tail_or_only_once_the_whole_route_is(release, set_at):
    # Z1's tail is off the switch at 10:04, and off the platform at 10:16.
    found = best(station(Z1, eastbound("C7", COAL), release=release))

    assert found.passages["C7"][1].enter == clock(set_at)


def test_one_route_can_have_route_release():
    routes = (
        route("in"),
        route("w1 p1", release=Release.ROUTE),
        *map(route, ("w2 p2", "e1 out", "e2 out")),
    )

    assert best(station(Z1, eastbound("C7", COAL), routes=routes)).cost == 14


def test_a_route_is_taken_whole_at_its_signal():
    assert best(station(Z1, closures=P1_CLOSED)).on("Z1", "w1").enter == clock("10:10")


def test_a_train_that_may_not_wait_at_a_signal_waits_before_the_one_behind():
    no_wait = {"track": "in", "may_wait": False}

    assert best(station(Z1, signal=no_wait, closures=P1_CLOSED)).enters("Z1") == clock("10:08")


@pytest.mark.parametrize(("zone", "leaves"), [((), "10:03"), (("e1",), "10:07")])
def test_a_safety_zone_holds_the_switch_beyond_the_signal(zone, leaves):
    # Z1 takes its route at 10:02 and is at the signal at 10:05. The zone is held 2 minutes more.
    standing = eastbound("C7", COAL, at="10:03", position=Position(track="p2"))
    signal = {"track": "p1", "safety_zone": zone, "safety_time": 120}

    assert best(station(Z1, standing, signal=signal)).on("C7", "e2").enter == clock(leaves)


def test_only_listed_routes_are_taken():
    railway = station(eastbound("Z1"), routes=tuple(map(route, ("in", "w1 p1", "w2 p2", "e2 out"))))

    assert best(railway).tracks("Z1") == "in w2 p2 e2 out"


def test_a_train_takes_the_cheapest_of_its_paths_or_else_any_way_in_the_layout():
    def path(n, cost):
        return Path(tracks=("in", f"w{n}", f"p{n}", f"e{n}", "out"), cost=cost * CENTS)

    def cost_with(*paths):
        return best(station(eastbound("C7", COAL, paths=paths), closures=P1_CLOSED)).cost

    # Waiting for platform 1 takes 8 minutes.
    assert [cost_with(), cost_with(path(1, 0)), cost_with(path(1, 0), path(2, 5))] == [0, 8, 5]


def test_a_timing_point_inside_a_route_is_priced_as_the_train_passes():
    point = Call(at="P1w", tracks=frozenset({"w1", "w2"}), arrival=clock("10:00"))

    assert best(station(eastbound("Z1", calls=(point,)))).cost == 2


def arriving(train, at):
    ends = {"destinations": frozenset({"P1e"}), "ends_on": "p1"}
    return eastbound(train, INTERMODAL, at, length=km(0.5), **ends)


def leaving(train, way=westbound):
    near = "P1e" if way is westbound else "P1w"
    return way(train, INTERMODAL, length=km(0.5), origins=frozenset({near}), starts_on="p1")


def formed(coming, going, *others):
    names = [tuple(leg.train for leg in legs) for legs in (coming, going)]
    formation = Formation(track="p1", arriving=names[0], leaving=names[1], duration=minutes(10))
    return best(station(*coming, *going, *others, formations=(formation,)))


def test_a_turning_rake_keeps_its_platform_until_it_has_left():
    # It is in at 10:05, and its tail is off 2 minutes after it moves at 10:15.
    found = formed(
        [arriving("A1", "10:00")], [leaving("D1", eastbound)], calling("C7", COAL, "p1", 1)
    )

    assert found.enters("D1") == clock("10:15")
    assert found.on("C7", "w1").enter == clock("10:17")


def test_a_coupled_train_leaves_once_its_last_part_is_in_and_joined():
    found = formed([arriving("A1", "10:00"), arriving("A2", "10:10")], [leaving("D1")])

    assert (found.ends("A2"), found.enters("D1")) == (clock("10:15"), clock("10:25"))


def test_the_parts_of_a_split_train_leave_one_after_the_other():
    found = formed([arriving("A1", "10:00")], [leaving("D1", eastbound), leaving("D2")])

    assert (found.enters("D1"), found.enters("D2")) == (clock("10:15"), clock("10:17"))
