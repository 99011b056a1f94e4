"""`railstitch convert`."""

import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from railstitch import read_problem, solve
from railstitch.cli import new_folder
from railstitch.cli.app import app
from tests.ras.folders import DOUBLE_TRACK, east, west, write_ras


def convert(source, out, *flags):
    return CliRunner().invoke(app, ["convert", str(source), "--out", str(out), *flags])


@pytest.fixture
def meet(tmp_path):
    """It costs $25."""
    return write_ras(tmp_path / "meet", east("A1"), west("E1"), windows=["4,5,60,90"])


@pytest.mark.parametrize("is_there", [False, True])
def test_a_ras_folder_becomes_the_same_problem_as_a_corridor_folder(meet, tmp_path, is_there):
    out = tmp_path / "corridor"
    if is_there:
        out.mkdir()

    result = convert(meet, out, "--clearance", "head", "--horizon", "150")

    assert result.exit_code == 0
    assert read_problem(out) == read_problem(meet, clearance="head", horizon=150)
    assert not list(tmp_path.rglob(".*"))


@pytest.mark.parametrize("target", ["corridor", "displib"])
def test_nothing_is_written_over_a_folder_with_files(meet, target):
    before = sorted(meet.iterdir())

    result = convert(meet, meet, "--to", target)

    assert result.exit_code == 2
    assert sorted(meet.iterdir()) == before


def test_a_folder_that_cannot_be_finished_is_not_left_behind(meet, tmp_path, monkeypatch):
    def run_out_of_space(corridor, folder):
        (folder / "corridor.toml").touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(new_folder, "write_corridor", run_out_of_space)

    result = convert(meet, tmp_path / "corridor")

    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [meet])
    assert "No space left" in result.stderr


@pytest.mark.parametrize("name", ["meet.json", "meet.json.gz"])
def test_an_outside_checker_prices_the_displib_problem_as_the_railway(shared, meet, tmp_path, name):
    result = convert(meet, tmp_path / name)
    solve(read_problem(tmp_path / name), moves=300, workers=1).write(tmp_path / "solution.json")

    checker = [sys.executable, shared / "tools" / "check_displib.py"]
    objective = subprocess.check_output([*checker, tmp_path / name, tmp_path / "solution.json"])

    assert "It holds every rule" in result.stdout
    assert "cost = objective / 48." in result.stdout
    assert int(objective) == 25 * 48


def test_a_rule_that_displib_cannot_hold_is_dropped_only_on_request(tmp_path):
    source = write_ras(tmp_path / "double", east("A1"), layout=DOUBLE_TRACK)
    out = tmp_path / "double.json"

    refused = convert(source, out)

    assert (refused.exit_code, out.exists()) == (2, False)
    assert "unpreferred main" in refused.stderr
    assert "--drop-rules" in refused.stderr

    written = convert(source, out, "--drop-rules")

    assert written.exit_code == 0
    assert "unpreferred main" in written.stdout
    assert len(json.loads(out.read_text())["trains"]) == 1


def test_a_displib_problem_cannot_be_converted(tmp_path):
    (tmp_path / "problem.json").write_text('{"trains": [], "objective": []}')

    result = convert(tmp_path / "problem.json", tmp_path / "corridor")

    assert result.exit_code == 2
    assert "no railway to convert" in result.stderr
