"""Tiny problems with the shapes that a railway's horizons, turns and losses give the engine."""

import random
from dataclasses import replace

import pytest

from railstitch.engine.problem import Link, Train
from tests.engine.reference import brute_force
from tests.engine.test_exact import UNIX_TIME, solved
from tests.engine.tiny_problems import tiny_problem, with_horizon, with_no_waiting


def with_turn(problem, seed):
    """The second train is made of the first, whichever way that ends and it begins."""
    lag = random.Random(seed).randint(-3, 0)
    first, second = problem.trains[:2]
    links = (Link(0, end, 1, begin, lag) for end in first.exits() for begin in second.entries())
    return replace(problem, links=(*problem.links, *links))


def with_tails(problem, seed):
    """Many claims outlast their operation, and so overlap the train's next on the same track."""
    rng = random.Random(seed)

    def trailing(train):
        more = rng.choice((0, 1, 2))
        for operation in train.operations:
            claims = tuple(claim._replace(end=claim.end + more) for claim in operation.claims)
            lasting = all(claim.end >= 0 for claim in operation.claims)
            yield operation._replace(claims=claims) if lasting else operation

    trains = (Train(each.name, tuple(trailing(each))) for each in problem.trains)
    return replace(problem, trains=tuple(trains))


def railway_like(seed, **options):
    rng, origin = random.Random(f"shapes {seed}"), UNIX_TIME * (seed % 2)
    problem = tiny_problem(seed, origin=origin, regular=rng.random() < 0.5, **options)
    for change, share in ((with_no_waiting, 0.5), (with_turn, 0.2), (with_tails, 0.3)):
        problem = change(problem, seed) if rng.random() < share else problem
    return with_horizon(problem, seed, origin=origin) if rng.random() < 0.6 else problem


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_brute_force(seed):
    problem = railway_like(seed)
    best = brute_force(problem)

    result = solved(problem, seed=seed)

    assert (result.status, result.cost) == (("optimal", best[0]) if best else ("infeasible", None))


@pytest.mark.parametrize("seed", range(100, 112))
def test_without_deadlines_no_cheaper_schedule_is_cut_off(seed):
    problem = railway_like(seed, deadlines=False)
    best_in_sight = brute_force(problem, horizon=UNIX_TIME * (seed % 2) + 11)

    result = solved(problem)

    assert result.status in ("optimal", "infeasible")
    if best_in_sight:
        assert result.cost <= best_in_sight[0]
