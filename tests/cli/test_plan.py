"""`railstitch plan`: its files, its words and its exit statuses."""

import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from railstitch.cli.plan import checked
from railstitch.formats.corridor import write_corridor
from railstitch.model.outcome import Method, Outcome, Status
from railstitch.model.trains import Position
from tests import railways
from tests.commands import railstitch
from tests.railways import COAL, INTERMODAL, corridor_of, eastbound, km, one_loop, westbound

# Two trains want one track for 10 s, each from time 0. The second costs 1 for each second late.
ONE_TRACK = {
    "trains": [
        [
            {"min_duration": 0, "start_ub": 0, "successors": [1]},
            {"min_duration": 10, "resources": [{"resource": "track"}], "successors": [2]},
            {"min_duration": 0, "successors": []},
        ]
    ]
    * 2,
    "objective": [
        {"type": "op_delay", "train": 0, "operation": 2, "threshold": 10, "coeff": 5},
        {"type": "op_delay", "train": 1, "operation": 2, "threshold": 10, "coeff": 1},
    ],
}


def plan(corridor, tmp_path, *flags):
    write_corridor(corridor, tmp_path / "corridor")
    flags = ["--out", tmp_path / "out", "--time-limit", 1, *flags]
    return railstitch("plan", tmp_path / "corridor", *flags)


def summary(out):
    return json.loads((out / "summary.json").read_text())


def files(out):
    return {file.name for file in out.iterdir()}


def test_one_area_is_planned_in_process_and_reports_the_method_asked(tmp_path):
    meet = corridor_of(one_loop(eastbound("Z1", INTERMODAL), westbound("C7", COAL)))

    run = plan(meet, tmp_path, "--areas", 3)

    assert run.returncode == 0, run.stderr
    assert "Starting NATS" not in run.stdout
    assert "its own 1 area, so --areas has no effect" in run.stdout
    written = {"plan.json", "lineups.csv", "summary.json", "report.html", "briefing"}
    assert files(tmp_path / "out") == written
    assert summary(tmp_path / "out")["method"] == "negotiate"


@pytest.mark.slow
def test_nose_to_nose_exits_1_names_trains_and_place_and_leaves_no_earlier_plan(tmp_path):
    corridor = railways.corridor(
        eastbound("Z1", at="08:00", position=Position(track="east", to_go=km(5)))
    )
    facing = westbound("C7", at="08:00", position=Position(track="west_lead", to_go=km(1)))
    beyond = westbound("C7", at="08:01", enters_by="T1-Y")
    for id, leg in (("Y", replace(facing, leaves_by="T1-Y")), ("T1", beyond)):
        corridor = railways.with_area(corridor, id, legs=(*corridor.areas[id].legs, leg))
    (tmp_path / "out").mkdir()
    for name in ("plan.json", "lineups.csv", "solution.json", "notes.txt"):
        (tmp_path / "out" / name).write_text("from before")

    run = plan(corridor, tmp_path, "--time-limit", 10)

    assert run.returncode == 1
    assert re.search(r"trains (Z1 and C7|C7 and Z1) .*(east|west_lead|T1-Y)", run.stderr)
    assert summary(tmp_path / "out")["status"] == "infeasible"
    assert files(tmp_path / "out") == {"summary.json", "report.html", "briefing", "notes.txt"}


def test_bad_input_exits_2_with_file_row_and_cause_before_anything_starts(tmp_path):
    write_corridor(railways.corridor(eastbound("Z1")), tmp_path / "corridor")
    for area in ("T1", "T2"):
        trains = tmp_path / "corridor" / area / "trains.csv"
        trains.write_text(trains.read_text().replace("2026-03-02T10", "2026-13-02T10"))

    run = railstitch("plan", tmp_path / "corridor", "--out", tmp_path / "out")

    assert (run.returncode, run.stdout) == (2, "")
    for area in ("T1", "T2"):
        assert re.search(rf"{area}/trains.csv, row 2: .*not a real date", run.stderr)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("flag", [("--time-limit", "nan"), ("--seed", "-1"), ("--method", "x")])
def test_a_flag_that_cannot_be_used_exits_2(tmp_path, flag):
    run = railstitch("demo", "--out", tmp_path, *flag)

    assert run.returncode == 2
    assert flag[0] in run.stderr


def test_an_out_that_is_a_file_exits_2(tmp_path):
    (tmp_path / "out").write_text("")

    run = plan(corridor_of(one_loop(eastbound("Z1"))), tmp_path)

    assert run.returncode == 2
    assert "out: cannot be written" in run.stderr


def test_a_displib_problem_too_small_to_cut_says_so_and_is_planned(tmp_path):
    problem = tmp_path / "problem.json"
    problem.write_text(json.dumps(ONE_TRACK))

    run = railstitch("plan", problem, "--out", tmp_path, "--areas", 3, "--time-limit", 1)

    assert run.returncode == 0, run.stderr
    assert "allows only 1 area, not 3" in run.stdout
    assert json.loads((tmp_path / "solution.json").read_text())["objective_value"] == 10
    assert "for train 0 to clear resource track" in railstitch("why", tmp_path, 1).stdout


@pytest.mark.slow
def test_a_real_line_cut_in_three_satisfies_displibs_checker(shared, tmp_path):
    problem = shared / "data" / "displib" / "nor2_1.json.gz"

    run = railstitch("plan", problem, "--out", tmp_path, "--areas", 3, "--time-limit", 5)

    assert run.returncode == 0, run.stderr
    assert summary(tmp_path)["areas"] == 3
    checker = [sys.executable, shared / "tools" / "check_displib.py"]
    assert subprocess.run([*checker, problem, tmp_path / "solution.json"]).returncode == 0


def outcome_with(corridor, *movements):
    return Outcome(
        status=Status.FEASIBLE,
        method=Method.NEGOTIATE,
        areas=1,
        seconds=1,
        plan=railways.plan_of(corridor, *movements),
        objective=999,
    )


def test_the_cost_that_is_written_is_the_checks():
    # A coal train's delay costs 1 a minute.
    area = one_loop(eastbound("C7", COAL))
    late = railways.run(area, "C7", "10:07", "west main east")

    assert checked(corridor_of(area), outcome_with(corridor_of(area), late)).objective == 7


def test_a_plan_that_fails_the_check_is_dropped(capsys):
    area = one_loop(eastbound("Z1"), eastbound("Z2"))
    together = [railways.run(area, train, "10:00", "west main east") for train in ("Z1", "Z2")]

    outcome = checked(corridor_of(area), outcome_with(corridor_of(area), *together))

    assert (outcome.status, outcome.plan, outcome.objective) == (Status.UNKNOWN, None, None)
    assert "Z2" in capsys.readouterr().err
