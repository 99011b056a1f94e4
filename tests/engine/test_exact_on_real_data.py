import pytest

from railstitch.area.displib.problem import to_problem
from railstitch.engine.exact.solver import solve_exactly
from railstitch.formats.displib import read_displib
from tests.engine.reference import faults


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("displib/tiny/headway1.json", 34),
        ("displib/tiny/swapping1.json", 30),
        ("displib/tiny/swapping2.json", 15),
        ("displib/nor1_critical_1.json.gz", 2416),
        ("displib/smi_close_0.json.gz", 679),
        ("displib/smi_headway_0.json.gz", 1483),
        ("lines/origB9.json.gz", 5967),
        ("lines/trackA5.json.gz", 2773),
    ],
)
def test_the_published_cost_is_found_and_proven(shared, name, optimum):
    problem = to_problem(read_displib(shared / "data" / name))

    result = solve_exactly(problem, time_limit=120)

    assert (result.status, result.cost, result.bound) == ("optimal", optimum, optimum)
    assert faults(problem, result.schedule) == []


@pytest.mark.parametrize("name", ["infeasible1.json", "infeasible2.json"])
def test_a_problem_published_as_having_no_plan_is_proven_so(shared, name):
    problem = to_problem(read_displib(shared / "data/displib/tiny" / name))

    result = solve_exactly(problem, time_limit=120)

    assert (result.status, result.obstacle.trains) == ("infeasible", (0, 1))
