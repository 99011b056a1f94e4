"""The search with links: trains that may not wait, and trains that keep a track for others."""

import pytest

from railstitch.engine.board import Board
from railstitch.engine.clock import Clock
from railstitch.engine.first_plan import FirstPlan
from railstitch.engine.ordering import Turns
from railstitch.engine.problem import Claim, Closure, Cost, Link, Operation, Problem, Train, cost_of
from railstitch.engine.solve import solve
from railstitch.engine.warmup import warm_up
from tests.engine.reference import brute_force, faults
from tests.engine.tiny_problems import shuttles, tiny_problem, with_no_waiting

AMPLE = 120
WEST, MIDDLE, EAST = range(3)
PLACES = ("west", "middle", "east")


@pytest.fixture(autouse=True)
def _kernel():
    warm_up()


def on(resource, *successors, duration=10, **fields):
    return Operation(duration, successors, claims=(Claim(resource),), **fields)


def ending(due=0):
    return Operation(0, costs=(Cost(due, 1),))


def first_plan(problem, attempts=1):
    board = Board(problem)
    first = FirstPlan(board, 0)
    assert any(first.attempt(Clock(AMPLE)) is None for _ in range(attempts))
    assert faults(problem, board.schedule()) == []
    return board


def times(schedule, train):
    return [start.time for start in schedule[train]]


ROLLING = Train("rolling", (on(WEST, 1), on(MIDDLE, 2), on(EAST, 3), ending()))
NO_WAITING = Link(0, 1, 0, 0, -10), Link(0, 2, 0, 1, -10)


def test_a_train_that_may_not_wait_on_the_way_sets_out_later():
    closures = Closure(EAST, 0, 50), Closure(WEST, 35, 45)
    problem = Problem(trains=(ROLLING,), resources=PLACES, links=NO_WAITING, closures=closures)

    assert times(first_plan(problem).schedule(), 0) == [45, 55, 65, 75]


def test_a_train_that_cannot_roll_through_takes_the_way_with_a_stop():
    operations = on(WEST, 1, 2, latest=0), on(MIDDLE, 3), on(MIDDLE, 3, duration=15), on(EAST, 4)
    problem = Problem(
        trains=(Train("A", (*operations, ending())),),
        resources=PLACES,
        links=(Link(0, 1, 0, 0, -10), Link(0, 2, 0, 0, -10), Link(0, 3, 0, 1, -10)),
        closures=(Closure(EAST, 0, 22),),
    )

    assert times(first_plan(problem).schedule(), 0) == [0, 10, 25, 35]


def test_a_push_goes_back_along_a_train_that_may_not_wait_and_is_undone_with_its_cause():
    fixed = Train("fixed", (Operation(0, (1,)), on(EAST, 2, earliest=15, latest=15), ending()))
    board = Board(Problem(trains=(ROLLING, fixed), resources=PLACES, links=NO_WAITING))
    board.set_out([])

    assert board.advance(0)
    assert board.advance(1, tolerance=10_000)
    assert times(board.schedule(), 0) == [5, 15, 25, 35]
    assert board.withdraw(1)
    assert times(board.schedule(), 0) == [0, 10, 20, 30]


def test_a_link_back_to_an_operation_also_holds_on_a_path_with_another_between_them():
    operations = on(WEST, 1, 2), on(MIDDLE, 2), Operation(0, earliest=50)
    links = Link(0, 1, 0, 0, -10), Link(0, 2, 0, 0, -25)
    problem = Problem(trains=(Train("A", operations),), resources=PLACES, links=links)

    assert times(first_plan(problem).schedule(), 0)[0] == 25


@pytest.mark.parametrize("seed", [*range(200, 215), 301, 314, 451, 459])
def test_it_finds_the_optimum_where_trains_may_not_wait(seed):
    problem = with_no_waiting(tiny_problem(seed, regular=True), seed)
    best = brute_force(problem)

    result = solve(problem, time_limit=AMPLE, seed=seed, moves=3000, workers=1)

    assert result.cost == (best and best[0])
    assert best is None or faults(problem, result.schedule) == []


def test_a_turning_train_keeps_its_platform_until_the_next_has_left_it():
    # The rake is in at 20, may leave at 120, and is off the platform at 125 and the west at 135.
    arriving = Train("in", (on(WEST, 1), on(MIDDLE, 2), on(MIDDLE, 3, duration=0), Operation(0)))
    leaving = Train("out", (Operation(5, (1,)), on(WEST, 2), ending()))
    other = Train("other", (on(WEST, 1, earliest=15), on(MIDDLE, 2), ending()))
    links = Link(1, 2, 0, 0, 100), Link(0, 1, 1, 3)

    board = first_plan(Problem(trains=(leaving, arriving, other), resources=PLACES, links=links))

    assert [times(board.schedule(), train) for train in range(3)] == [
        [120, 125, 135],
        [0, 10, 20, 125],
        [135, 145, 155],
    ]


@pytest.mark.parametrize(("rakes", "latest"), [(5, None), (4, 1500)])
@pytest.mark.parametrize("seed", range(3))
def test_many_turns_get_a_plan_in_a_few_attempts_which_moves_improve(seed, rakes, latest):
    problem = shuttles(seed, rakes, trips=12, latest=latest)
    board = first_plan(problem, attempts=3)
    first_cost = board.cost

    board.start_annealing()
    board.anneal(1000, 0)

    assert faults(problem, board.schedule()) == []
    assert cost_of(problem, board.schedule()) == board.cost < first_cost


def test_a_claim_that_outlasts_the_trains_next_one_still_keeps_others_out():
    zone = Operation(10, (1,), latest=0, claims=(Claim(EAST, 0, 60, from_start=True),))
    first = Train("first", (zone, on(EAST, 2), ending()))
    second = Train("second", (on(EAST, 1), ending()))

    result = solve(Problem(trains=(first, second), resources=PLACES), time_limit=AMPLE, moves=200)

    assert times(result.schedule, 1) == [60, 70]


def test_a_train_has_its_turn_when_the_one_that_it_waits_for_has_arrived():
    turns = Turns({0: 0, 1: 10, 2: 20, 3: 40}, after={1: {0}})

    while (train := turns.next()) is not None:
        turns.done(train, arrival=30)

    assert list(turns.arrivals) == [0, 2, 1, 3]


def test_a_train_that_makes_way_takes_those_that_wait_for_it_along():
    turns = Turns({0: 0, 1: 10, 2: 20, 3: 40}, after={2: {0}})
    for _ in range(3):
        turns.done(turns.next(), arrival=0)

    assert turns.make_way(turns.next(), {0}) == [2, 0]
    while (train := turns.next()) is not None:
        turns.done(train, arrival=0)
    assert list(turns.arrivals) == [1, 3, 0, 2]
