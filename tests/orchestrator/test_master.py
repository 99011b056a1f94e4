"""`negotiate --exact`: its proofs against central's, and its clauses against real plans."""

from collections import defaultdict
from dataclasses import replace
from random import Random

import pytest

from benchmarks.small_corridors import (
    areas_of,
    plan_in_process,
    small_displib,
    small_railway,
)
from railstitch.area.master.points import Points
from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.engine.problem import Cost, cost_of
from railstitch.engine.solve import solve
from railstitch.engine.warmup import warm_up
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure
from railstitch.model.outcome import Method, Options, Reason, Status
from railstitch.model.trains import Position
from railstitch.orchestrator import negotiate
from railstitch.orchestrator.master import turns
from railstitch.orchestrator.master.groups import bound_by_groups
from railstitch.orchestrator.master.program import Program
from railstitch.orchestrator.master.proving import Master
from tests.area.central import Central
from tests.offers import broken, offer_of
from tests.railways import COAL, INTERMODAL, clock, corridor, eastbound, westbound, with_area

PATIENCE = 300

SMALL = {
    "railway 2": lambda: small_railway(2, trains=4),
    "railway 3": lambda: small_railway(3, trains=3),
    **{f"DISPLIB {seed}": lambda seed=seed: small_displib(seed, trains=3) for seed in (1, 4, 5)},
}


def exactly(areas, method=Method.NEGOTIATE):
    warm_up()
    return plan_in_process(areas, Options(method=method, exact=True, time_limit=PATIENCE))


def verdict_on(problem, plan):
    return (check_corridor if isinstance(problem, Corridor) else check_displib)(problem, plan)


@pytest.fixture
def master_alone(monkeypatch):
    """Negotiation never finds a plan, so the master must."""

    async def no_first_plan(run, table, turns):
        await turns._prove(1)
        return False

    monkeypatch.setattr(negotiate, "_first_plan", no_first_plan)


@pytest.fixture
def heard(monkeypatch):
    """The master's clauses, by area."""
    clauses, add = defaultdict(list), Program.add

    def listen(program, area, clause):
        clauses[area].append(clause)
        add(program, area, clause)

    monkeypatch.setattr(Program, "add", listen)
    return clauses


def record_schedules(source):
    """Gives a list that will hold the schedules that the source makes plans of."""
    schedules, plan = [], source.plan

    def recording(terms, schedule):
        schedules.append(schedule)
        return plan(terms, schedule)

    source.plan = recording
    return schedules


def perturbed_schedules(problem, count):
    """Schedules of the problem that are good for other costs, with trains held here and there."""
    times = [each.earliest for train in problem.trains for each in train.operations]
    longest = max(each.duration for train in problem.trains for each in train.operations)
    for seed in range(count):
        random = Random(seed)

        def changed(operation, random=random):
            held = max(times) + random.randint(0, longest)
            if operation.latest is None and random.random() < 0.03:
                operation = operation._replace(earliest=max(operation.earliest, held))
            costs = () if operation.successors else (Cost(min(times), random.randint(0, 9)),)
            return operation._replace(costs=costs, charge=random.choice((0, 0, longest)))

        trains = [replace(t, operations=tuple(map(changed, t.operations))) for t in problem.trains]
        other = replace(problem, trains=tuple(trains))
        yield solve(other, time_limit=PATIENCE, seed=seed, moves=seed, workers=1).schedule


@pytest.mark.parametrize("name", SMALL)
def test_it_proves_centrals_optimum_and_no_clause_excludes_a_real_plan(name, heard):
    problem = SMALL[name]()
    chart, sources = areas = areas_of(problem)
    planned = {id: record_schedules(source) for id, source in sources.items()}

    central, outcome = exactly(areas, Method.CENTRAL), exactly(areas)

    assert (central.status, outcome.status) == (Status.OPTIMAL, Status.OPTIMAL)
    assert outcome.objective == outcome.lower_bound == central.objective
    whole = Central(sources, chart)
    others = [whole.joined.split(each) for each in perturbed_schedules(whole.problem, 25)]
    for area, id in enumerate(chart.areas):
        points = Points(whole.pieces[id], lambda: None)
        assert heard[area] or not whole.legs[id]
        assert len(planned[id]) >= 2
        for schedule in (*planned[id], *(each[id] for each in others)):
            offer = offer_of(points, schedule)
            metered = sum(meter.cost(offer.values[at]) for at, meter in points.meters.items())
            assert not broken(heard[area], offer)
            assert metered == cost_of(whole.pieces[id].problem, schedule)


@pytest.mark.usefixtures("master_alone")
@pytest.mark.parametrize("name", ["railway 2", "DISPLIB 1", "DISPLIB 5"])
def test_the_masters_own_solution_is_a_checked_optimal_plan(name):
    problem = SMALL[name]()

    outcome = exactly(areas_of(problem))

    verdict = verdict_on(problem, outcome.plan)
    assert (outcome.status, verdict.faults) == (Status.OPTIMAL, ())
    assert outcome.objective == verdict.cost == exactly(areas_of(problem), Method.CENTRAL).objective


def test_groups_of_trains_give_a_bound_between_the_legs_alone_and_the_optimum(monkeypatch):
    masters = []
    monkeypatch.setattr(turns, "_new_master", lambda run: masters.append(Master(run)) or masters[0])
    outcome = exactly(areas_of(small_displib(0, trains=4)))
    (master,) = masters
    alone = [each for each in master._heard if len(each.clause.legs) == 1]

    least, by_groups = (
        bound_by_groups(master._run.journeys, master._sketches, clauses, master._sat(PATIENCE))
        for clauses in (alone, master._heard)
    )

    assert 0 < least < by_groups <= outcome.objective


def test_a_closure_that_no_plan_can_avoid_is_in_the_bound():
    # Z1 would be at T2's east track at 10:40. It waits 80 minutes there, at 10 a minute.
    closure = Closure(track="east", start=clock("10:00"), end=clock("12:00"))
    railway = with_area(corridor(eastbound("Z1", INTERMODAL)), "T2", closures=(closure,))

    outcome = exactly(areas_of(railway))

    assert (outcome.status, outcome.lower_bound) == (Status.OPTIMAL, 800)


def test_trains_that_face_each_other_through_a_terminal_of_one_track_have_no_plan():
    # Each area has a plan by itself, and the two do not stand at one boundary. E9 is no part of it.
    railway = corridor(
        eastbound("Z1", position=Position(track="east")),
        westbound("C7", position=Position(track="west")),
        eastbound("E9", COAL, at="15:00"),
    )
    tracks = {id: track for id, track in railway.areas["Y"].tracks.items() if id != "t2"}

    outcome = exactly(areas_of(with_area(railway, "Y", tracks=tracks)))

    (cut,) = outcome.obstacles
    assert (outcome.status, outcome.plan) == (Status.INFEASIBLE, None)
    assert (cut.reason, set(cut.trains), cut.always) == (Reason.TERMINAL_FULL, {"Z1", "C7"}, True)
    assert cut.areas == ("T1", "Y", "T2")
