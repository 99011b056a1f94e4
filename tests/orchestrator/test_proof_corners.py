"""Odd problems on which a proof or a bound could go wrong."""

from itertools import count

import pytest
from ortools.sat.python.cp_model import CpModel

from benchmarks.small_corridors import areas_of, plan_in_process
from railstitch.area.alone import plan_displib
from railstitch.area.displib.problem import to_problem
from railstitch.engine.exact import optimising
from railstitch.engine.exact.sat import Sat
from railstitch.engine.exact.solver import solve_exactly
from railstitch.engine.exact.watch import Watch
from railstitch.engine.first_plan import FirstPlan, Stuck
from railstitch.engine.limits import beyond_limits
from railstitch.engine.problem import Claim, Cost, Operation, Problem, Train
from railstitch.engine.result import Obstacle, Result
from railstitch.engine.solve import solve
from railstitch.engine.warmup import warm_up
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.errors import InputError
from railstitch.model.outcome import Method, Options, Status


@pytest.fixture(autouse=True)
def compiled():
    warm_up()


def step(resource, *successors, seconds=10, release=0, **window):
    uses = (ResourceUse(resource, release),) if resource else ()
    return DisplibOperation(min_duration=seconds, successors=successors, resources=uses, **window)


def there_and_back(**window):
    """One train, 10 s a step, over a a b a. Only its first step on `a` has a release time."""
    train = (
        step("", 1, seconds=0, start_ub=0),
        step("a", 2, release=100),
        step("a", 3),
        step("b", 4),
        step("a", 5, **window),
        step("", seconds=0),
    )
    due_at_40 = DelayTerm(train=0, operation=5, threshold=40, coeff=1)
    return Displib(trains=(train,), objective=(due_at_40,))


@pytest.mark.parametrize("method", [Method.CENTRAL, Method.NEGOTIATE])
def test_a_cut_train_does_not_wait_for_the_release_of_its_last_use_but_one(method):
    problem = there_and_back()
    assert plan_displib(problem, Options(time_limit=20)).objective == 0

    cut = plan_in_process(areas_of(problem, 2), Options(method=method, exact=True, time_limit=20))

    assert (cut.status, cut.objective, cut.lower_bound) == (Status.OPTIMAL, 0, 0)


def test_cutting_does_not_make_a_problem_with_a_plan_infeasible():
    problem = there_and_back(start_ub=50)
    assert plan_displib(problem, Options(time_limit=20)).status is Status.OPTIMAL

    cut = plan_in_process(areas_of(problem, 2), Options(exact=True, time_limit=20))

    assert cut.status is Status.OPTIMAL


def test_the_search_goes_on_when_a_group_is_too_large_for_the_exact_solver(monkeypatch):
    monkeypatch.setattr(optimising, "MOST_OPERATIONS", 0)
    train = (step("", 1, seconds=0, start_ub=0), step("a", 2), step("", seconds=0))
    terms = tuple(DelayTerm(train=each, operation=2, threshold=10, coeff=1) for each in (0, 1))
    problem = to_problem(Displib(trains=(train, train), objective=terms))

    result = solve(problem, time_limit=1, exact=True)

    assert (result.status, result.seconds > 0.5) == ("feasible", True)


def test_costs_too_large_for_the_whole_problem_are_refused_when_it_is_cut_too():
    # Each area's cost is 3.5e18, within the limit. Together they overflow 64 bits.
    train = (
        step("", 1, seconds=0, start_ub=0),
        step("a", 2, start_lb=3_500_000_000),
        step("b", 3, start_lb=3_500_000_000),
        step("c", 4, start_lb=3_500_000_000),
        step("", seconds=0),
    )
    terms = tuple(DelayTerm(train=0, operation=each, coeff=10**9) for each in (1, 2, 3))
    problem = Displib(trains=(train,), objective=terms)
    with pytest.raises(InputError):
        plan_displib(problem, Options(time_limit=2))

    with pytest.raises(InputError):
        plan_in_process(areas_of(problem, 3), Options(method=Method.CENTRAL, time_limit=2))


def test_a_bound_too_large_for_a_float_is_not_rounded_up():
    least = 2**53 + 3
    model = CpModel()
    model.minimize(model.new_int_var(least, least + 100, ""))

    assert Sat(Watch(20, None), seed=0, workers=1).minimise(model, lambda _: False).bound <= least


def one_track(*costs):
    """Two trains that both want it from 0 to 10."""
    operations = (Operation(10, (1,), claims=(Claim(0),)), Operation(0, costs=costs))
    return Problem(trains=(Train("a", operations), Train("b", operations)), resources=("track",))


def test_a_dear_cost_that_begins_long_after_the_day_does_not_overflow_the_model():
    problem = one_track(Cost(10, 1), Cost(10**12, 10**7))
    assert beyond_limits(problem) is None

    result = solve_exactly(problem, time_limit=60)

    assert (result.status, result.cost) == ("optimal", 10)


def test_a_deadlock_proven_after_the_fiftieth_attempt_is_reported(monkeypatch):
    attempts, deadlock = count(1), Obstacle(kind="deadlock", trains=(0, 1), resources=(0,))
    gave_up = Result(status="unknown", seconds=0.0)
    problem = one_track(Cost(10, 1))
    monkeypatch.setattr(FirstPlan, "attempt", lambda *_: Stuck(deadlock, next(attempts) == 64))
    monkeypatch.setattr("railstitch.engine.exact.solver.solve_exactly", lambda *_, **__: gave_up)

    assert solve(problem, time_limit=60).status == "infeasible"
