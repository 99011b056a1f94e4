"""The search on small problems: against brute force, and in situations worked out on paper."""

import threading
from functools import cache

import pytest

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock
from railstitch.engine.kernel import building, moves
from railstitch.engine.polishing import polish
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
from railstitch.engine.solve import solve
from railstitch.engine.warmup import warm_up
from railstitch.synthetic.corridor import generate
from tests.area.central import CentralRailway
from tests.engine.reference import brute_force, faults
from tests.engine.tiny_problems import tiny_problem, with_horizon

AMPLE = 120
WEST, MAIN, LOOP, EAST = range(4)
PLACES = ("west", "main", "loop", "east")


@pytest.fixture(autouse=True)
def _kernel():
    warm_up()


def through(name, *stages, at=0, standing=False, rate=1):
    """A train that spends 10 s on one resource of each stage, and pays for the time it ends."""
    operations, first = [], 0
    for stage in stages:
        first += len(stage)
        following = stages[stages.index(stage) + 1] if stage is not stages[-1] else [None]
        successors = tuple(range(first, first + len(following)))
        operations += [Operation(10, successors, at, claims=(Claim(each),)) for each in stage]
    if standing:
        operations[0] = operations[0]._replace(latest=at)
    return Train(name, (*operations, Operation(0, costs=(Cost(at + 10 * len(stages), rate),))))


def eastbound(name, **fields):
    return through(name, [WEST], [MAIN, LOOP], [EAST], **fields)


def westbound(name, **fields):
    return through(name, [EAST], [MAIN, LOOP], [WEST], **fields)


def searched(*trains, **fields):
    problem = Problem(trains=trains, resources=PLACES, **fields)
    result = solve(problem, time_limit=AMPLE, moves=500)
    assert result.schedule is None or faults(problem, result.schedule) == []
    return result


def times(result, train):
    return [start.time for start in result.schedule[train]]


@cache
def corridor_problem():
    return CentralRailway(generate(seed=1, territories=2, trains=12, miles=(40, 60))).problem


@pytest.mark.parametrize("seed", range(30, 55))
def test_it_finds_the_optimum_where_sooner_is_never_dearer(seed):
    problem = tiny_problem(seed, regular=True)
    best = brute_force(problem)

    result = solve(problem, time_limit=AMPLE, seed=seed, moves=3000, workers=1)

    if best is None:
        assert result.status == "infeasible"
    else:
        assert faults(problem, result.schedule) == []
        assert result.cost == cost_of(problem, result.schedule) == best[0]


@pytest.mark.parametrize("seed", range(100, 125))
def test_it_is_safe_and_prices_rightly_with_every_feature(seed):
    problem = tiny_problem(seed, origin=1_800_000_000)
    if seed % 2:
        problem = with_horizon(problem, seed, origin=1_800_000_000)

    result = solve(problem, time_limit=AMPLE, seed=seed, moves=1000)

    if result.schedule is None:
        assert brute_force(problem) is None
    else:
        assert faults(problem, result.schedule) == []
        assert result.cost == cost_of(problem, result.schedule)


def test_opposing_trains_meet_in_the_loop():
    # W is off the east track at 15, so E waits for 5 s.
    result = searched(eastbound("E"), westbound("W", at=15))

    assert (times(result, 0), times(result, 1)) == ([0, 10, 25, 35], [15, 25, 35, 45])


def test_the_dear_train_goes_first_and_pushes_the_cheap_one():
    result = searched(eastbound("cheap"), eastbound("dear", at=5, rate=10))

    assert (times(result, 0)[0], times(result, 1)[0], result.cost) == (15, 5, 15)


def test_trains_do_not_exchange_tracks_in_an_instant():
    result = searched(through("E", [WEST], [EAST]), through("W", [EAST], [WEST]))

    assert result.cost == 20


def test_a_train_waits_for_the_end_of_closures_that_overlap():
    result = searched(eastbound("E"), closures=(Closure(EAST, 25, 60), Closure(EAST, 50, 70)))

    assert times(result, 0)[2] == 70


def test_a_link_holds_one_train_for_another():
    result = searched(through("A", [WEST]), through("B", [EAST]), links=(Link(0, 1, 1, 0, 30),))

    assert times(result, 1)[0] == 40


def test_a_train_is_held_back_rather_than_come_early_or_pay_for_waiting():
    running = Operation(10, (1,), claims=(Claim(WEST),), wait_rate=3)
    arriving = Operation(0, costs=(Cost(100, rate=1, early_rate=2),))

    result = searched(Train("A", (running, arriving)))

    assert (times(result, 0), result.status) == ([90, 100], "optimal")


def test_no_train_is_held_for_nothing_after_a_horizon():
    running = Operation(10, (1,), claims=(Claim(WEST),), wait_rate=3, wait_until=5, charge=1)
    problem = Problem(trains=(Train("A", (running, Operation(0))),), resources=PLACES)

    result = solve(problem, time_limit=AMPLE, moves=50, start_from=((Start(0, 90), Start(1, 200)),))

    assert times(result, 0) == [0, 10]


def test_trains_that_stand_facing_each_other_get_past_at_the_loop():
    result = searched(eastbound("E", standing=True), westbound("W", standing=True))

    assert (result.cost, result.status) == (0, "optimal")


def test_trains_nose_to_nose_are_a_proven_deadlock():
    bystander = through("other", [LOOP], standing=True)
    east, west = (
        through("E", [WEST], [EAST], standing=True),
        through("W", [EAST], [WEST], standing=True),
    )

    result = searched(bystander, east, west)

    assert (result.status, result.obstacle.kind) == ("infeasible", "deadlock")
    assert (result.obstacle.trains, result.obstacle.resources) == ((1, 2), (WEST, EAST))


def test_a_full_loop_with_a_train_in_front_is_a_deadlock_of_three():
    result = searched(
        through("E1", [MAIN], [EAST], standing=True),
        through("E2", [LOOP], [EAST], standing=True),
        westbound("W", standing=True),
    )

    assert (result.status, set(result.obstacle.trains)) == ("infeasible", {0, 1, 2})


@pytest.mark.parametrize("workers", [1, 2])
def test_one_seed_and_one_move_budget_repeat_exactly(workers):
    def run(seed):
        return solve(corridor_problem(), time_limit=AMPLE, seed=seed, moves=300, workers=workers)

    assert run(5).schedule == run(5).schedule != run(6).schedule


def test_each_better_plan_is_reported_and_a_stop_ends_with_the_last():
    stop, costs = threading.Event(), []

    def hear(cost, seconds):
        costs.append(cost)
        if len(costs) == 2:
            stop.set()

    result = solve(corridor_problem(), time_limit=10 * AMPLE, on_better=hear, stop=stop)

    assert costs[0] > costs[1] == costs[-1] == result.cost


def test_a_warm_start_is_never_worse_than_the_plan_it_starts_from():
    earlier = solve(corridor_problem(), time_limit=AMPLE, moves=2000)

    result = solve(corridor_problem(), time_limit=AMPLE, moves=50, start_from=earlier.schedule)

    assert result.cost <= earlier.cost


def test_polishing_reorders_what_the_plan_had_wrong():
    trains = through("cheap", [WEST]), through("dear", [WEST], rate=10)
    problem = Problem(trains=trains, resources=PLACES)
    cheap_first = (Start(0, 0), Start(1, 10)), (Start(0, 10, 1), Start(1, 20, 1))
    found = []

    polish(Board(problem), cheap_first, Clock(AMPLE), 0, lambda *better: found.append(better))

    schedule, cost = found[-1]
    assert (faults(problem, schedule), cost_of(problem, schedule), cost) == ([], 10, 10)


def test_nothing_is_left_to_compile_once_the_clock_runs():
    solve(corridor_problem(), time_limit=AMPLE, moves=50)

    assert len(building.advance.signatures) == len(moves.anneal.signatures) == 1
