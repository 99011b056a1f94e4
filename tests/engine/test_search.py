import pytest

from railstitch.engine.problem import cost_of
from railstitch.engine.solve import solve
from tests.engine.reference import brute_force, faults
from tests.engine.tiny_problems import tiny_problem


@pytest.mark.parametrize("seed", range(60))
def test_the_search_is_safe_on_problems_with_every_feature(seed):
    problem = tiny_problem(seed)
    best = brute_force(problem)

    result = solve(problem, time_limit=20, seed=seed, moves=1000, workers=1)

    if best is None:
        assert result.status == "infeasible"
    else:
        assert faults(problem, result.schedule) == []
        assert result.cost == cost_of(problem, result.schedule) >= best[0]
