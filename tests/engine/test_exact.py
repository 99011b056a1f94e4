import threading

import pytest

from railstitch.engine.exact.solver import solve_exactly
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
from railstitch.engine.result import Obstacle
from tests.engine.reference import brute_force, faults
from tests.engine.tiny_problems import tiny_problem

#              loop 1
#   west ----<        >---- east      spur
#              loop 2
WEST, EAST, LOOP_1, LOOP_2, SPUR = range(5)
PLACES = ("west", "east", "loop 1", "loop 2", "spur")
LOOP = (LOOP_1, LOOP_2)
UNIX_TIME = 1_800_000_000


def train(*places, standing=False, ready=0, rate=1, deadline=None):
    """Takes 10 s over each place, or one of a tuple of them, and pays for each second lost."""
    stages = [place if isinstance(place, tuple) else (place,) for place in places]
    operations = []
    for step, stage in enumerate(stages):
        first = len(operations) + len(stage)
        width = len(stages[step + 1]) if step + 1 < len(stages) else 1
        latest = ready if standing and not operations else None
        operations += [
            Operation(10, tuple(range(first, first + width)), ready, latest, (Claim(track),))
            for track in stage
        ]
    late = Cost(ready + 10 * len(places), rate)
    return Train("train", (*operations, Operation(0, latest=deadline, costs=(late,))))


def railway(*trains, **rest):
    return Problem(trains=trains, resources=PLACES, **rest)


def solved(problem, **options):
    """Whatever is reported on the way is checked too."""
    bounds = []

    def check(schedule, cost):
        assert faults(problem, schedule) == []
        assert cost == cost_of(problem, schedule)

    result = solve_exactly(
        problem, time_limit=60, on_schedule=check, on_bound=bounds.append, **options
    )
    if result.status == "optimal":
        check(result.schedule, result.cost)
        assert max(bounds, default=0) == result.bound == result.cost
    return result


def test_opposing_trains_meet_in_the_loop_without_delay():
    result = solved(railway(train(WEST, LOOP, EAST), train(EAST, LOOP, WEST)))

    assert (result.status, result.cost) == ("optimal", 0)
    assert result.schedule[0][1].operation != result.schedule[1][1].operation


def test_trains_cannot_swap_tracks_so_the_cheaper_one_waits_outside():
    result = solved(railway(train(WEST, EAST, rate=3), train(EAST, WEST, rate=2)))

    assert result.cost == 2 * 20


def test_three_trains_cannot_rotate_in_an_instant():
    ring = [(WEST, EAST), (EAST, SPUR), (SPUR, WEST)]

    result = solved(railway(*(train(*places, standing=True) for places in ring)))

    assert result.obstacle == Obstacle(
        kind="deadlock", trains=(0, 1, 2), resources=(WEST, EAST, SPUR)
    )


def test_a_full_loop_cannot_exchange_a_train_with_the_line():
    westbound = [train(track, WEST, standing=True) for track in LOOP]

    result = solved(railway(*westbound, train(WEST, LOOP, EAST, standing=True)))

    assert result.obstacle == Obstacle(kind="deadlock", trains=(0, 1, 2), resources=(WEST, *LOOP))


def test_the_third_train_waits_for_one_of_two_tracks():
    assert solved(railway(train(LOOP), train(LOOP), train(LOOP))).cost == 10


def test_a_train_leaves_free_the_track_that_a_later_one_cannot_do_without():
    # If the first two took the loop, the third would wait. One of them takes the spur instead.
    either = [train((LOOP_1, SPUR)), train((LOOP_2, SPUR), ready=1), train(LOOP, ready=2)]

    assert solved(railway(*either)).cost == 0


def test_only_the_two_trains_nose_to_nose_are_named():
    bystanders = [train(track, standing=True) for track in (LOOP_1, LOOP_2, SPUR)]
    facing = [train(WEST, EAST, standing=True), train(EAST, WEST, standing=True)]

    result = solved(railway(*bystanders, *facing, train(SPUR, WEST)))

    assert (result.status, result.schedule) == ("infeasible", None)
    assert result.obstacle == Obstacle(kind="deadlock", trains=(3, 4), resources=(WEST, EAST))


def test_a_closure_that_outlasts_a_deadline_is_named():
    problem = railway(train(SPUR), train(WEST, EAST, deadline=50), closures=(Closure(EAST, 5, 45),))

    assert solved(problem).obstacle == Obstacle(kind="closure", trains=(1,), resources=(EAST,))


def test_a_deadline_too_soon_for_the_run_is_named():
    problem = railway(train(SPUR), train(WEST, EAST, deadline=19))

    assert solved(problem).obstacle == Obstacle(kind="window", trains=(1,), resources=())


def test_a_train_may_clear_in_the_second_that_a_closure_begins():
    assert solved(railway(train(WEST), closures=(Closure(WEST, 10, 99),))).cost == 0


def test_a_train_that_stays_for_ever_goes_last():
    stabled = Train("stabled", (Operation(0, claims=(Claim(WEST),), costs=(Cost(0, 5),)),))

    assert solved(railway(stabled, train(WEST))).cost == 5 * 10


def test_links_in_a_circle_have_no_schedule():
    links = (Link(0, 0, 1, 0, lag=1), Link(1, 0, 0, 0))

    result = solved(railway(train(WEST), train(EAST), train(SPUR), links=links))

    assert result.obstacle == Obstacle(kind="window", trains=(0, 1), resources=())


def test_a_wait_of_a_year_is_found_at_unix_times_and_high_rates():
    year = 365 * 86_400
    trains = [train(WEST, EAST, ready=UNIX_TIME, rate=100_000) for _ in range(2)]
    closure = Closure(EAST, UNIX_TIME, UNIX_TIME + 10 + year)

    assert solved(railway(*trains, closures=(closure,))).cost == 100_000 * (2 * year + 10)


def test_no_trains_cost_nothing():
    result = solved(railway())

    assert (result.status, result.schedule, result.cost) == ("optimal", (), 0)


def test_an_optimal_incumbent_is_proven_and_given_back():
    best = ((Start(0, 0), Start(1, 10)), (Start(0, 10, order=1), Start(1, 20)))

    result = solved(railway(train(WEST), train(WEST)), incumbent=lambda: best)

    assert (result.status, result.schedule) == ("optimal", best)


def test_a_stop_keeps_what_was_found():
    stop = threading.Event()
    problem = railway(*(train(WEST, EAST, rate=rate) for rate in range(1, 9)))

    result = solve_exactly(problem, time_limit=60, stop=stop, on_schedule=lambda *_: stop.set())

    assert result.status == "feasible"
    assert faults(problem, result.schedule) == []
    assert result.bound < result.cost


def test_with_no_time_nothing_is_claimed():
    result = solve_exactly(railway(train(WEST), train(WEST)), time_limit=0)

    assert (result.status, result.schedule, result.bound) == ("unknown", None, 0)


@pytest.mark.parametrize("seed", range(80))
def test_it_agrees_with_brute_force(seed):
    problem = tiny_problem(seed, origin=UNIX_TIME * (seed % 2))
    best = brute_force(problem)

    result = solved(problem, seed=seed, workers=2 if seed % 5 == 0 else 1)

    assert (result.status, result.cost) == (("optimal", best[0]) if best else ("infeasible", None))


@pytest.mark.parametrize("seed", range(100, 120))
def test_without_deadlines_no_cheaper_schedule_is_cut_off(seed):
    problem = tiny_problem(seed, deadlines=False)
    best_in_sight = brute_force(problem, horizon=11)

    result = solved(problem)

    assert result.status in ("optimal", "infeasible")
    if best_in_sight:
        assert result.cost <= best_in_sight[0]


def test_two_routes_over_the_same_circuits_are_one_conflict():
    # The circuits are freed one by one, the last after 30 s. The third train is never in the way.
    route = tuple(Claim(each, 0, 10 * (each + 1), from_start=True) for each in (WEST, EAST, LOOP_1))
    trains = (
        Train("train", (Operation(30, (1,), ready, claims=route), Operation(0, costs=(late,))))
        for ready in (0, 5, 100)
        for late in [Cost(ready + 30, 1)]
    )

    result = solved(railway(*trains))

    assert (result.cost, result.conflicts) == (30 - 5, 1)
