"""--clearance and --horizon, and a RAS folder as the input of `plan` and `check`."""

import json

import pytest
from typer.testing import CliRunner

from railstitch import read_problem
from railstitch.cli.app import app
from railstitch.formats.corridor import write_corridor
from tests import commands
from tests.railways import COAL, INTERMODAL, clock, corridor, eastbound, with_area
from tests.ras.folders import east, west, write_ras

FOLLOWING = corridor(eastbound("Z1", INTERMODAL), eastbound("C7", COAL))


def railstitch(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def objective(out):
    return json.loads((out / "summary.json").read_text())["objective"]


def test_a_ras_plan_made_for_head_clearance_passes_the_check_only_under_that(tmp_path):
    meet, out = write_ras(tmp_path / "meet", east("A1"), west("E1")), tmp_path / "out"
    flags = ["--clearance", "head", "--areas", 2, "--time-limit", 0.3]

    planned = commands.railstitch("plan", meet, "--out", out, *flags)

    assert objective(out) == 12.5
    assert "one territory" in planned.stdout
    check = ["check", meet, out / "plan.json"]
    assert railstitch(*check).exit_code == 1
    assert "passes the check. Cost 12.50." in railstitch(*check, "--clearance", "head").stdout
    assert "Cost 12.50." not in railstitch(*check, "--clearance", "head", "--horizon", 1).stdout


@pytest.mark.slow
def test_the_embedded_clusters_areas_plan_under_the_clearance_given(tmp_path):
    # C7 follows by 10 minutes and the separation of 2, and not by Z1's length as well.
    write_corridor(FOLLOWING, tmp_path / "corridor")
    flags = ["--clearance", "head", "--time-limit", 1]

    commands.railstitch("plan", tmp_path / "corridor", "--out", tmp_path / "out", *flags)

    assert objective(tmp_path / "out") == 12


def test_the_horizon_counts_from_the_first_areas_start(tmp_path):
    write_corridor(with_area(FOLLOWING, "Y", start=clock("07:00")), tmp_path)

    areas = read_problem(tmp_path, horizon=90).areas.values()

    assert {area.rules.horizon for area in areas} == {clock("08:30")}


@pytest.mark.parametrize(
    ("source", "flags", "words"),
    [
        ("problem.json", "--clearance tail", "a DISPLIB problem has no clearance"),
        ("problem.json", "--horizon 60", "a DISPLIB problem has no horizon"),
        ("corridor", "--clearance tail --server 127.0.0.1:0", "the rules that it has loaded"),
        ("corridor", "--clearance head", 'it is 0 in "Y"'),
        ("corridor", "--horizon 0", "give minutes above 0"),
        ("corridor", "--horizon nan", "give minutes above 0"),
    ],
)
def test_a_setting_that_cannot_apply_is_refused(tmp_path, source, flags, words):
    (tmp_path / "problem.json").write_text('{"trains": [], "objective": []}')
    write_corridor(with_area(FOLLOWING, "Y", separation=0), tmp_path / "corridor")

    result = railstitch("plan", tmp_path / source, "--out", tmp_path / "out", *flags.split())

    assert (result.exit_code, (tmp_path / "out").exists()) == (2, False)
    assert words in result.stderr


@pytest.mark.parametrize(
    ("keywords", "error"),
    [
        ({"clearance": "nose"}, ValueError),
        ({"horizon": -1}, ValueError),
        ({"horizon": "60"}, TypeError),
    ],
)
def test_read_problem_refuses_a_wrong_setting(tmp_path, keywords, error):
    with pytest.raises(error, match=next(iter(keywords))):
        read_problem(write_ras(tmp_path), **keywords)
