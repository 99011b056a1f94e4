"""The model survives the wire."""

from dataclasses import fields

import pytest

from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import (
    Cut,
    Method,
    Mismatch,
    Options,
    Outcome,
    Phase,
    Progress,
    Reason,
    Status,
)
from railstitch.model.plan import Crossing, Event, Movement, Passage, Plan, WorkDone
from railstitch.model.trains import WorkKind
from railstitch.v1 import outcome_pb2, plan_pb2
from railstitch.wire.errors import mistakes_from_wire, mistakes_to_wire
from railstitch.wire.options import options_from_wire, options_to_wire
from railstitch.wire.outcome import (
    outcome_from_wire,
    outcome_to_wire,
    progress_from_wire,
    progress_to_wire,
)

CUTS = tuple(
    Cut(reason=reason, trains=("Z1", "C7"), areas=("T1",), place="Alder", always=True)
    for reason in Reason
)
WORK = tuple(WorkDone(kind=kind, start=2, end=3) for kind in WorkKind)
PASSAGE = Passage(track="loop", enter=1, arrive=2, leave=2**40, work=WORK)


def crossing(time):
    return Crossing(train="Z1", boundary="B", track="1", time=time, from_area="T1", to_area="Y")


def test_an_outcome_with_everything_comes_back_the_same():
    outcome = Outcome(
        status=Status.OPTIMAL,
        method=Method.CENTRAL,
        areas=3,
        seconds=1.5,
        plan=Plan(
            movements=(Movement(train="Z1", area="T1", passages=(PASSAGE,)),),
            events=(Event(time=-5, order=1, train=2, operation=3),),
            crossings=(crossing(4),),
        ),
        objective=12.25,
        lower_bound=12.0,
        first_plan_seconds=0.25,
        rounds=7,
        cuts=8,
        first_cuts=CUTS,
        mismatches=(Mismatch(sent=crossing(4), expected=crossing(9)),),
        own_plans=(Movement(train="Z1", area="Y", passages=(PASSAGE,)),),
        obstacles=CUTS[:1],
    )

    assert outcome_from_wire(outcome_to_wire(outcome)) == outcome


@pytest.mark.parametrize("known", [{}, {"plan": Plan(), "objective": 0, "lower_bound": 0}])
def test_nothing_and_zero_stay_different(known):
    outcome = Outcome(status=Status.UNKNOWN, method=Method.NEGOTIATE, areas=1, seconds=0, **known)

    assert outcome_from_wire(outcome_to_wire(outcome)) == outcome


@pytest.mark.parametrize("cost", [None, 0, 3.5])
def test_progress_comes_back_the_same(cost):
    progress = Progress(
        phase=Phase.MATCHING, seconds=0.5, round=1, mismatches=2, cuts=3, cost=cost, new_cuts=CUTS
    )

    assert progress_from_wire(progress_to_wire(progress)) == progress


@pytest.mark.parametrize(
    "kind",
    [Plan, Movement, Passage, WorkDone, Crossing, Event, Options, Progress, Cut, Mismatch, Outcome],
)
def test_every_field_of_the_model_has_one_on_the_wire(kind):
    message = getattr(plan_pb2, kind.__name__, None) or getattr(outcome_pb2, kind.__name__)

    assert {field.name for field in fields(kind)} <= set(message.DESCRIPTOR.fields_by_name)


def test_options_left_out_are_the_usual_ones():
    assert options_from_wire(outcome_pb2.Options()) == Options()


def test_options_come_back_the_same():
    options = Options(method=Method.CENTRAL, time_limit=0.5, seed=3, exact=True)

    assert options_from_wire(options_to_wire(options)) == options


@pytest.mark.parametrize(
    "bad", [{"method": 99}, {"time_limit": 0}, {"time_limit": float("inf")}, {"seed": 2**31}]
)
def test_an_option_that_cannot_be_used_is_named(bad):
    with pytest.raises(InputError, match=f"options.{next(iter(bad))}: "):
        options_from_wire(outcome_pb2.Options(**bad))


def test_one_mistake_too_long_for_its_room_is_cut_short():
    (mistake,) = mistakes_from_wire(mistakes_to_wire([Mistake("a.csv", "x" * 999, 2)], room=105))

    assert mistake == Mistake("a.csv", "x" * 100, 2)
