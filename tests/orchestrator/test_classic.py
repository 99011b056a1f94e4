"""The classic method on small corridors that can be worked out on paper. See tests/railways.py."""

import asyncio
from dataclasses import replace

import pytest

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.source import DisplibSource
from railstitch.area.endpoint import Endpoint
from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.engine.warmup import warm_up
from railstitch.model.area import AreaKind
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.layout import Closure
from railstitch.model.outcome import Method, Options, Reason, Status
from railstitch.model.trains import Position, WorkKind
from railstitch.orchestrator.planning import plan_corridor
from railstitch.synthetic.corridor import generate
from tests.area.odd_railways import odd_corridor
from tests.planning import holds, plan
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    corridor_of,
    eastbound,
    minutes,
    one_loop,
    westbound,
    with_area,
    with_gate,
    with_track,
    work,
)

AMPLE = 120


def checked(railway, **options):
    outcome = plan(railway, method=Method.CLASSIC, time_limit=AMPLE, **options)
    verdict = check_corridor(railway, outcome.plan)
    assert not verdict.faults
    assert (outcome.method, outcome.objective) == (Method.CLASSIC, verdict.cost)
    return outcome


def crossing(outcome, train, boundary):
    return next(
        each.time
        for each in outcome.plan.crossings
        if (each.train, each.boundary) == (train, boundary)
    )


def in_terminal(outcome, train):
    """The train's passage over its through track."""
    return next(
        each.passages[1]
        for each in outcome.plan.movements
        if (each.train, each.area) == (train, "Y")
    )


def test_a_crew_change_that_the_next_desk_does_not_know_of_moves_its_entry():
    outcome = checked(corridor(eastbound("Z1"), in_terminal={"Z1": {"work": (work(),)}}))

    (mismatch,) = outcome.mismatches
    assert (mismatch.sent.time, mismatch.expected.time) == (clock("10:38"), clock("10:28"))
    assert crossing(outcome, "Z1", "Y-T2") == clock("10:38")
    assert (outcome.status, outcome.objective) == (Status.OPTIMAL, 0)


def test_all_the_work_is_done_in_turn_on_the_one_track_that_allows_it_all():
    events = (
        work(),
        work(WorkKind.INSPECTION, 20, tracks=["t2"]),
        work(WorkKind.YARD_WORK, 45),
    )

    outcome = checked(corridor(eastbound("Z1"), in_terminal={"Z1": {"work": events}}))

    stop = in_terminal(outcome, "Z1")
    assert (stop.track, stop.leave - stop.arrive, len(stop.work)) == ("t2", minutes(75), 3)


def test_a_dwell_longer_than_the_work_is_kept_and_covers_the_work():
    duties = {"work": (work(),), "min_dwell": minutes(25)}

    outcome = checked(corridor(eastbound("Z1"), in_terminal={"Z1": duties}))

    assert holds(outcome.plan) == [("Z1", "Y", in_terminal(outcome, "Z1").track, 25)]


@pytest.mark.parametrize(("dear", "taken"), [("t1", "t2"), ("t2", "t1")])
def test_the_cheaper_through_track_is_taken(dear, taken):
    railway = corridor(eastbound("Z1"))
    tracks = with_track(railway.areas["Y"], dear, cost=500).tracks

    assert in_terminal(checked(with_area(railway, "Y", tracks=tracks)), "Z1").track == taken


def test_work_leaves_free_the_track_that_other_work_needs():
    duties = {
        "Z1": {"work": (work(),)},
        "C7": {"work": (work(WorkKind.FUEL, tracks=["t1"]),)},
    }
    railway = corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL), in_terminal=duties)

    outcome = checked(railway)

    assert [in_terminal(outcome, train).track for train in ("Z1", "C7")] == ["t2", "t1"]
    assert outcome.objective == 0


def test_the_coal_train_waits_in_the_terminal_for_the_intermodal():
    # C7 is in at 10:21. Z1's tail is off the lead at 10:25, and separation is 2 minutes.
    outcome = checked(corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="09:55")))

    ((train, area, _, waited),) = holds(outcome.plan)
    assert (train, area, int(waited)) == ("C7", "Y", 6)


def test_bisection_takes_out_the_slack_that_adjustment_left():
    # The lead opens at 10:27, a minute after Z1 is there. Adjustment adds 6 minutes at a time.
    closure = Closure(track="east_lead", start=clock("10:00"), end=clock("10:27"))
    costs = []

    outcome = checked(
        with_area(corridor(eastbound("Z1")), "Y", closures=(closure,)),
        report=lambda progress: costs.append(progress.cost),
    )

    assert next(filter(None, costs)) == 6 * 5
    assert 0 <= crossing(outcome, "Z1", "Y-T2") - clock("10:29") < minutes(1)
    assert [each.reason for each in outcome.first_cuts] == [Reason.CLOSURE]


def test_a_train_is_brought_later_when_no_longer_stay_gets_it_into_a_full_terminal():
    # Z1 and Z2 have the two tracks for three hours each, so C7 cannot come until Z1 has left.
    yard_work = {"work": (work(WorkKind.YARD_WORK, 180),)}
    railway = corridor(
        eastbound("Z1", INTERMODAL),
        eastbound("Z2", INTERMODAL, at="10:15"),
        eastbound("C7", COAL, at="10:30"),
        in_terminal={"Z1": yard_work, "Z2": yard_work},
    )

    outcome = checked(railway)

    assert crossing(outcome, "Z1", "Y-T2") == clock("13:28")
    assert clock("13:27") <= crossing(outcome, "C7", "T1-Y") <= clock("13:37")
    assert (Reason.TERMINAL_FULL, ("C7", "Z1", "Z2")) in [
        (each.reason, each.trains) for each in outcome.first_cuts
    ]
    assert outcome.rounds > outcome.cuts > 0


def test_the_refiner_holds_the_lower_priority_train_for_the_terminals_separation():
    # T1 would send C7 13 minutes after Z1, but the terminal wants 30.
    railway = corridor(eastbound("Z1", INTERMODAL), eastbound("C7", COAL))

    outcome = checked(with_area(railway, "Y", separation=minutes(30)))

    assert (outcome.first_cuts[0].trains, outcome.first_cuts[0].place) == (("C7", "Z1"), "T1-Y")
    assert crossing(outcome, "Z1", "T1-Y") == clock("10:22")
    assert crossing(outcome, "C7", "T1-Y") >= clock("10:52")


def test_trains_on_the_line_facing_each_other_pass_in_the_terminal():
    railway = corridor(
        eastbound("Z1", position=Position(track="east")),
        westbound("C7", position=Position(track="west")),
    )

    outcome = checked(railway)

    assert {in_terminal(outcome, train).track for train in ("Z1", "C7")} == {"t1", "t2"}


def two_territories(z1=None, c7=None):
    west = one_loop(
        eastbound("Z1", INTERMODAL, leaves_by="X", position=z1),
        westbound("C7", COAL, at="11:00", enters_by="X"),
        id="T1",
    )
    east = one_loop(
        westbound("C7", COAL, leaves_by="X", position=c7),
        eastbound("Z1", INTERMODAL, at="11:00", enters_by="X"),
        id="T2",
    )
    return corridor_of(
        with_gate(west, "E", "X"), with_gate(east, "W", "X"), boundaries=[("X", "T1", "T2")]
    )


def test_with_no_terminal_between_the_coal_train_waits_in_its_own_loop():
    # C7 is at the loop's end at 10:12. Z1's tail is in beside it at 10:33.
    outcome = checked(two_territories())

    assert [(train, area, waited) for train, area, _, waited in holds(outcome.plan)] == [
        ("C7", "T2", 23)
    ]


def test_the_intermodal_gives_way_to_a_train_that_is_past_its_last_loop():
    outcome = checked(two_territories(Position(track="main"), Position(track="west")))

    assert crossing(outcome, "C7", "X") < crossing(outcome, "Z1", "X")


def test_nose_to_nose_across_a_boundary_is_proven_to_have_no_plan():
    railway = two_territories(Position(track="east"), Position(track="west"))

    outcome = plan(railway, method=Method.CLASSIC, time_limit=AMPLE)

    assert (outcome.status, outcome.plan) == (Status.INFEASIBLE, None)
    assert [set(each.trains) for each in outcome.obstacles] == [{"Z1", "C7"}]


def test_without_time_there_is_no_plan_and_no_claim():
    outcome = plan(corridor(eastbound("Z1")), method=Method.CLASSIC, time_limit=1e-6)

    assert (outcome.status, outcome.plan) == (Status.UNKNOWN, None)


def test_exact_claims_no_more_than_is_proven():
    outcome = checked(two_territories(), exact=True)

    assert (outcome.status, outcome.lower_bound) == (Status.FEASIBLE, 0)


def test_one_area_and_no_trains_are_planned_too():
    assert checked(corridor_of(one_loop(eastbound("Z1"), westbound("C7")))).objective > 0
    assert checked(corridor()).plan.movements == ()


def test_a_generated_corridor_with_a_junction_is_matched():
    railway = generate(seed=1, territories=2, branches=1, trains=10, hours=6, miles=(40, 60))

    assert checked(railway).mismatches


@pytest.mark.parametrize("seed", range(6))
def test_odd_layouts_with_terminals_side_by_side_are_matched(seed):
    railway = odd_corridor(seed, trains=3)
    areas = {id: replace(area, kind=AreaKind.TERMINAL) for id, area in railway.areas.items()}

    assert len(checked(replace(railway, areas=areas)).plan.movements) >= 3


def test_displib_trains_never_swap_tracks_across_a_cut():
    def over(*resources):
        steps = [
            DisplibOperation(min_duration=10, successors=(n + 2,), resources=(ResourceUse(each),))
            for n, each in enumerate(resources)
        ]
        entry = DisplibOperation(min_duration=0, successors=(1,))
        return entry, *steps, DisplibOperation(min_duration=0, successors=())

    terms = tuple(DelayTerm(train=n, operation=5, threshold=40, coeff=1) for n in (0, 1))
    problem = Displib(trains=(over(*"abcd"), over(*"dcba")), objective=terms)
    cutting = cut(problem, 2)
    areas = {id: Endpoint(DisplibSource(part)) for id, part in cutting.parts.items()}
    options = Options(method=Method.CLASSIC, time_limit=AMPLE)
    warm_up()

    outcome = asyncio.run(
        plan_corridor(cutting.chart, lambda id, q: areas[id].answer(q), options, lambda _: None)
    )

    verdict = check_displib(problem, outcome.plan)
    # One train waits for the whole line, and a second for the handover.
    assert (outcome.areas, verdict.faults, verdict.cost, outcome.objective) == (2, (), 41, 41)
