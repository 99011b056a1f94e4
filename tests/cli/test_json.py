"""--json prints one line, and nothing else, on standard output."""

import csv
import json
import signal
import subprocess
from pathlib import Path

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.stored import write_briefing
from railstitch.formats.corridor import write_corridor
from railstitch.formats.plan import write_plan
from railstitch.model.layout import Closure
from tests import railways
from tests.briefing.briefings import briefing_of
from tests.commands import COMMAND, PATIENCE, railstitch
from tests.railways import COAL, TIME_ZONE, clock, corridor_of, eastbound, one_loop, plan_of, run

SAMPLE = Path(__file__).parents[1] / "released" / "format1"
LINE, YARD = "west main east", "west_lead t1 east_lead"


def answer(*arguments, status=0):
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return the_line(result.stdout)


def the_line(printed):
    (line,) = printed.splitlines()
    document = json.loads(line)
    assert document.pop("format") == 1
    return document


@pytest.fixture
def out(tmp_path):
    """Z1 waits in Y for T2's closure, and Z2 waits in T1 for Z1's track."""
    line = railways.corridor(eastbound("Z1"), eastbound("Z2", at="10:20"))
    closure = Closure(track="west", start=clock("10:00"), end=clock("11:30"))
    line = railways.with_area(line, "T2", closures=(closure,))
    t1, y, t2 = line.areas.values()
    briefing = briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 62}),
        run(t2, "Z1", "11:30", LINE),
        run(t1, "Z2", "10:20", LINE, {"east": 47}),
        run(y, "Z2", "11:29", YARD, {"t1": 8}),
        run(t2, "Z2", "11:43", LINE),
    )
    write_briefing(briefing, tmp_path, has_plan=True)
    return tmp_path


def test_check_names_each_faults_trains_place_and_time(tmp_path):
    area = one_loop(eastbound("C1", COAL), eastbound("C2", COAL))
    runs = run(area, "C1", "10:00", LINE), run(area, "C2", "10:01", LINE)
    write_corridor(corridor_of(area), tmp_path / "corridor")
    write_plan(plan_of(corridor_of(area), *runs), TIME_ZONE, tmp_path / "plan.json")

    verdict = answer("check", tmp_path / "corridor", tmp_path / "plan.json", status=1)

    first = verdict["faults"][0]
    assert (verdict["passes"], verdict["cost"], verdict["notices"]) == (False, 1, [])
    assert (first["trains"], first["time"]) == (["C1", "C2"], "2026-03-02 10:01:00")
    assert "west" in first["places"]


@pytest.mark.parametrize("topic", Topic)
def test_a_topic_has_the_rows_and_columns_of_its_files(out, topic):
    tables = answer("briefing", out, topic)

    assert tables.pop("time_zone") == TIME_ZONE
    assert tables
    for name in tables.keys() - {"lineups"}:
        with (out / "briefing" / f"{name}.csv").open(encoding="utf-8-sig") as file:
            assert [list(row) for row in tables[name]] == [list(r) for r in csv.DictReader(file)]


def test_a_narrowed_topic_has_only_those_rows(out):
    crossings = answer("briefing", out, "lineups", "--train", "Z2", "--area", "T2")["lineups"]
    delay = answer("briefing", out, "delay", "--train", "Z1", "--area", "Y")

    assert [(each["train"], each["time"]) for each in crossings] == [("Z2", "2026-03-02 11:43:00")]
    assert [each["held_minutes"] for each in delay["delays"]] == [62]
    assert "delay_by_class" not in delay


def test_why_has_the_trains_holds_and_those_behind_them(out):
    first, second = answer("why", out, "Z1"), answer("why", out, "Z2")

    (closure,) = first["holds"]
    assert (closure["cause"], closure["minutes"], closure["because"]) == ("closure", 62, None)
    assert second["delay"]["train"] == "Z2"
    assert second["holds"][0] == closure
    assert second["holds"][1]["because"] == closure["hold"]


def test_secure_lists_the_holders(tmp_path):
    holders = answer("secure", SAMPLE / "corridor", "--out", tmp_path, "--chief", "ann")["holders"]

    (ann,) = (each for each in holders if each["role"] == "chief")
    assert (ann["state"], ann["has_key"]) == ("new", True)
    assert (tmp_path / ann["folder"]).is_dir()


def test_plan_prints_its_summary_and_tells_the_rest_on_standard_error(tmp_path):
    write_corridor(corridor_of(one_loop(eastbound("Z1"))), tmp_path / "corridor")

    result = railstitch("plan", "corridor", "--out", "out", "--json", cwd=tmp_path)

    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (result.returncode, summary["objective"]) == (0, 0)
    assert {"format": 1, **the_line(result.stdout)} == summary
    assert "1 area, 1 train" in result.stderr


@pytest.mark.slow
def test_up_prints_addresses_that_health_finds_ready(tmp_path):
    write_corridor(corridor_of(one_loop(eastbound("Z1"))), tmp_path / "corridor")
    command = [*COMMAND, "up", "corridor", "--data", "data", "--port", "0", "--json"]

    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as up:
        try:
            site = the_line(up.stdout.readline())
            assert answer("health", site["orchestrator"], "--wait", PATIENCE)["ready"]
            assert answer("health", site["console"], "--wait", PATIENCE)["ready"]
            unknown = answer("health", site["orchestrator"], "--service", "none", status=1)
        finally:
            up.send_signal(signal.SIGINT)

    assert (unknown["ready"], unknown["trouble"]) == (False, "has no service of that name.")
