"""Pieces joined into one problem, and its schedule shared out again."""

import pytest

from railstitch.area.joining import join
from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import (
    Claim,
    Closure,
    Cost,
    Link,
    Operation,
    Problem,
    Start,
    Train,
    cost_of,
)
from railstitch.model.errors import InputError

JOURNEY = [("T1", 0), ("T2", 0)]


def west():
    """The train leaves by boundary track 1 after `a`, or by 2 after `b`."""
    operations = (
        Operation(10, (1, 2)),
        Operation(20, (3,), claims=(Claim(0),)),
        Operation(30, (4,), claims=(Claim(1),)),
        Operation(0, latest=900, claims=(Claim(0, 0, 5, True),), costs=(Cost(25, rate=2),)),
        Operation(0, claims=(Claim(1, 0, 5, True),)),
    )
    problem = Problem(trains=(Train("Z1", operations),), resources=("a", "b"))
    return Piece(problem, (Gates({}, {3: "1", 4: "2"}),))


def east(track="1"):
    """Z1 enters by one boundary track, into `c` or into `d`. The local L2 stays in the area."""
    operations = (
        Operation(40, (2,), earliest=7, claims=(Claim(0),), charge=3),
        Operation(50, (2,), earliest=7, claims=(Claim(1),)),
        Operation(0, costs=(Cost(0, rate=1),)),
    )
    problem = Problem(
        trains=(Train("Z1", operations), Train("L2", (Operation(0),))),
        resources=("c", "d"),
        closures=(Closure(1, 100, 200),),
        links=(Link(0, 1, 1, 0, lag=60),),
    )
    return Piece(problem, (Gates({0: track, 1: track}, {}), Gates({}, {})))


def joined():
    return join({"T1": west(), "T2": east()}, [[("T2", 1)], JOURNEY])


def test_an_exit_and_each_entry_on_its_track_are_one_operation_and_the_rest_is_pruned():
    tail, late = Claim(0, 0, 5, True), (Cost(25, rate=2),)

    assert joined().problem.trains[1].operations == (
        Operation(10, (1,)),
        Operation(20, (2, 3), claims=(Claim(0),)),
        Operation(40, (4,), 7, 900, claims=(tail, Claim(2)), costs=late, charge=3),
        Operation(50, (4,), 7, 900, claims=(tail, Claim(3)), costs=late),
        Operation(0, costs=(Cost(0, rate=1),)),
    )


def test_resources_closures_and_links_are_carried_over():
    whole = joined()

    assert whole.problem.resources == ("a in T1", "b in T1", "c in T2", "d in T2")
    assert whole.problem.closures == (Closure(3, 100, 200),)
    assert whole.problem.links == (Link(1, 3, 0, 0, lag=60),)


def test_both_sides_get_the_crossing_and_their_costs_add_up():
    whole = joined()
    schedule = (Start(0, 5),), (Start(0, 0), Start(1, 10), Start(2, 30, order=4), Start(4, 70))
    shares = whole.split(schedule)

    assert shares == {
        "T1": ((Start(0, 0), Start(1, 10), Start(3, 30, order=4)),),
        "T2": ((Start(0, 30, order=4), Start(2, 70)), (Start(0, 5),)),
    }
    assert cost_of(west().problem, shares["T1"]) == 10
    assert cost_of(east().problem, shares["T2"]) == 73
    assert cost_of(whole.problem, schedule) == 83


def test_legs_with_no_boundary_track_in_common_are_refused():
    with pytest.raises(InputError, match="train Z1 has no route through T1, T2"):
        join({"T1": west(), "T2": east(track="3")}, [JOURNEY, [("T2", 1)]])


def test_no_leg_may_be_left_out():
    with pytest.raises(ValueError, match="each leg"):
        join({"T1": west(), "T2": east()}, [JOURNEY])
