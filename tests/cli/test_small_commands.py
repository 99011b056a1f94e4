"""`check`, `generate` and --version."""

import json
from importlib.metadata import version

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.formats.plan import write_plan
from tests.railways import COAL, TIME_ZONE, corridor_of, eastbound, one_loop, plan_of, run

# One train runs for 10 s, and costs 2 for each second that it ends after time 4.
PROBLEM = {
    "trains": [[{"min_duration": 10, "successors": [1]}, {"min_duration": 0, "successors": []}]],
    "objective": [{"type": "op_delay", "train": 0, "operation": 1, "threshold": 4, "coeff": 2}],
}
EVENTS = [{"time": 0, "train": 0, "operation": 0}, {"time": 10, "train": 0, "operation": 1}]


def railstitch(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def write_json(path, document):
    path.write_text(json.dumps(document))
    return path


@pytest.mark.parametrize(
    ("second", "status", "words"),
    [("11:00", 0, "passes the check. Cost 60."), ("10:01", 1, "C1 and C2")],
)
def test_check_passes_a_follower_an_hour_behind_but_not_a_minute(tmp_path, second, status, words):
    area = one_loop(eastbound("C1", COAL), eastbound("C2", COAL))
    runs = [run(area, "C1", "10:00", "west main east"), run(area, "C2", second, "west main east")]
    write_corridor(corridor_of(area), tmp_path / "corridor")
    write_plan(plan_of(corridor_of(area), *runs), TIME_ZONE, tmp_path / "plan.json")

    result = railstitch("check", tmp_path / "corridor", tmp_path / "plan.json")

    assert result.exit_code == status
    assert words in result.stdout


@pytest.mark.parametrize(("stated", "status"), [(12, 0), (11, 1)])
def test_check_holds_a_displib_solution_to_the_cost_that_it_states(tmp_path, stated, status):
    problem = write_json(tmp_path / "problem.json", PROBLEM)
    solution = write_json(tmp_path / "s.json", {"objective_value": stated, "events": EVENTS})

    result = railstitch("check", problem, solution)

    assert result.exit_code == status
    assert "Cost 12." in result.stdout


def test_check_refuses_a_displib_solution_for_a_corridor(tmp_path):
    write_corridor(corridor_of(one_loop(eastbound("Z1"))), tmp_path / "corridor")
    solution = write_json(tmp_path / "s.json", {"objective_value": 12, "events": EVENTS})

    result = railstitch("check", tmp_path / "corridor", solution)

    assert result.exit_code == 2
    assert "is a corridor" in result.stderr


def test_generate_writes_a_corridor_of_the_size_asked_but_never_over_another(tmp_path):
    first = railstitch("generate", "--out", tmp_path, "--territories", 2, "--trains", 5)
    second = railstitch("generate", "--out", tmp_path)

    assert (first.exit_code, second.exit_code) == (0, 2)
    assert "synthetic" in first.stdout
    assert len(read_corridor(tmp_path).areas) == 3


def test_version():
    assert railstitch("--version").stdout == f"railstitch {version('railstitch')}\n"
