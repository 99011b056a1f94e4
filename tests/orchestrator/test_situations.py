"""Small corridors whose best plan can be worked out on paper. See tests/railways.py."""

from dataclasses import replace

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure
from railstitch.model.outcome import Method, Phase, Reason, Status
from railstitch.model.trains import Position
from tests.planning import holds, plan
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    corridor_of,
    eastbound,
    one_loop,
    westbound,
    with_area,
    with_gate,
    work,
)

both_methods = pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CENTRAL])


def checked(railway, **options):
    outcome = plan(railway, time_limit=20, **options)
    verdict = check_corridor(railway, outcome.plan)
    assert not verdict.faults
    assert outcome.objective == verdict.cost
    return outcome


def line_up(outcome, boundary):
    return [(each.train, each.time) for each in outcome.plan.crossings if each.boundary == boundary]


@both_methods
def test_a_train_alone_is_never_held_and_that_is_optimal(method):
    outcome = checked(corridor(eastbound("Z1")), method=method)

    assert (outcome.status, outcome.objective, outcome.lower_bound) == (Status.OPTIMAL, 0, 0)
    assert line_up(outcome, "T1-Y") == [("Z1", clock("10:22"))]
    assert line_up(outcome, "Y-T2") == [("Z1", clock("10:28"))]


@both_methods
def test_work_in_the_terminal_moves_the_next_desks_projection(method):
    # T2 expects Z1 at 10:28, but does not know of its ten-minute crew change.
    railway = corridor(eastbound("Z1"), in_terminal={"Z1": {"work": (work(),)}})

    outcome = checked(railway, method=method)

    assert line_up(outcome, "Y-T2") == [("Z1", clock("10:38"))]
    if method is Method.NEGOTIATE:
        (mismatch,) = outcome.mismatches
        assert (mismatch.sent.time, mismatch.expected.time) == (clock("10:38"), clock("10:28"))


@both_methods
def test_the_coal_train_waits_in_the_terminal_for_the_intermodal(method):
    # C7 is in at 10:21. Z1's tail is off the lead at 10:25, and separation is 2 minutes.
    railway = corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="09:55"))

    outcome = checked(railway, method=method)

    assert [(train, area, waited) for train, area, _, waited in holds(outcome.plan)] == [
        ("C7", "Y", 6)
    ]
    assert outcome.objective == 6


def test_desks_that_each_send_their_own_train_first_exchange_a_cut():
    # Each desk has its own train at the boundary at 10:22, and projects the other for 11:00.
    west = one_loop(
        eastbound("Z1", INTERMODAL, leaves_by="X"),
        westbound("C7", COAL, at="11:00", enters_by="X"),
        id="T1",
    )
    east = one_loop(
        westbound("C7", COAL, leaves_by="X"),
        eastbound("Z1", INTERMODAL, at="11:00", enters_by="X"),
        id="T2",
    )
    railway = corridor_of(
        with_gate(west, "E", "X"), with_gate(east, "W", "X"), boundaries=[("X", "T1", "T2")]
    )
    heard = []

    outcome = checked(railway, report=heard.append)

    (cut,) = outcome.first_cuts
    assert (cut.reason, set(cut.trains), cut.place) == (Reason.OPPOSITE_ORDERS, {"Z1", "C7"}, "X")
    assert [train for train, _ in line_up(outcome, "X")] == ["Z1", "C7"]
    assert next(each.mismatches for each in heard if each.phase is Phase.MATCHING) == 2
    assert (heard[-1].mismatches, heard[-1].cost) == (0, outcome.objective)


def test_a_late_train_is_refused_ahead_of_a_closure_and_goes_after_it():
    # T2 planned Z1 through by 10:51, ahead of the closure. With an hour's work it cannot be.
    railway = corridor(eastbound("Z1"), in_terminal={"Z1": {"work": (work(length_minutes=60),)}})
    closure = Closure(track="east", start=clock("11:00"), end=clock("13:00"))

    outcome = checked(with_area(railway, "T2", closures=(closure,)))

    assert [(cut.reason, cut.trains, cut.areas) for cut in outcome.first_cuts] == [
        (Reason.CLOSURE, ("Z1",), ("T2",))
    ]
    last = next(each for each in outcome.plan.movements if each.area == "T2").passages[-1]
    assert last.enter == clock("13:00")


@both_methods
def test_two_trains_each_way_all_finish(method):
    trains = eastbound("E1"), eastbound("E2"), westbound("W1"), westbound("W2")

    outcome = checked(corridor(*trains), method=method)

    assert len(outcome.plan.crossings) == 8


@both_methods
def test_trains_on_the_line_facing_each_other_pass_in_the_terminal(method):
    railway = corridor(
        eastbound("Z1", position=Position(track="east")),
        westbound("C7", position=Position(track="west")),
    )

    outcome = checked(railway, method=method)

    tracks = {each.passages[1].track for each in outcome.plan.movements if each.area == "Y"}
    assert tracks == {"t1", "t2"}


def facing_across_a_boundary():
    west = one_loop(
        eastbound("Z1", position=Position(track="east"), leaves_by="X"),
        westbound("C7", enters_by="X"),
        id="T1",
    )
    east = one_loop(
        westbound("C7", position=Position(track="west"), leaves_by="X"),
        eastbound("Z1", enters_by="X"),
        id="T2",
    )
    return corridor_of(
        with_gate(west, "E", "X"), with_gate(east, "W", "X"), boundaries=[("X", "T1", "T2")]
    )


@both_methods
def test_nose_to_nose_across_a_boundary_is_proven_to_have_no_plan(method):
    outcome = plan(facing_across_a_boundary(), method=method, time_limit=20)

    (cut,) = outcome.obstacles
    assert (outcome.status, outcome.plan) == (Status.INFEASIBLE, None)
    assert (set(cut.trains), cut.always) == ({"Z1", "C7"}, True)
    assert "T1" in cut.place
    assert "T2" in cut.place


def test_a_train_that_the_next_area_does_not_know_is_bad_input():
    railway = with_area(corridor(eastbound("Z1")), "T2", legs=())

    with pytest.raises(InputError, match="train Z1 leaves Y by Y-T2, but no area takes it"):
        plan(railway)


def test_a_class_that_the_corridor_does_not_rank_is_bad_input():
    railway = corridor(eastbound("Z1", COAL))
    railway = replace(railway, chart=replace(railway.chart, classes={}))

    with pytest.raises(InputError, match='train Z1 is of class "coal"'):
        plan(railway)


@both_methods
def test_a_corridor_without_trains_has_an_empty_plan(method):
    outcome = checked(corridor(), method=method)

    assert (outcome.status, outcome.plan.movements) == (Status.OPTIMAL, ())
