"""Reading a finished run: `railstitch briefing`, `railstitch why` and the orchestrator's calls."""

import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.stored import read_briefing, write_briefing
from railstitch.model.briefing import Happening, LogEntry
from railstitch.model.layout import Closure
from tests.briefing.briefings import briefing_of
from tests.railways import clock, corridor, eastbound, run, with_area, work

LINE, YARD = "west main east", "west_lead t1 east_lead"


@pytest.fixture
def briefing():
    """After its crew change Z1 waits in Y for T2's closure, and Z2 waits in T1 for Z1's track."""
    trains = eastbound("Z1"), eastbound("Z2", at="10:20")
    line = corridor(*trains, in_terminal={"Z1": {"work": (work(),)}})
    closure = Closure(track="west", start=clock("10:00"), end=clock("11:30"), reason="[b]\x1b")
    line = with_area(line, "T2", closures=(closure,))
    t1, y, t2 = line.areas.values()
    briefing = briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 62}, work_on="t1"),
        run(t2, "Z1", "11:30", LINE),
        run(t1, "Z2", "10:20", LINE, {"east": 47}),
        run(y, "Z2", "11:29", YARD, {"t1": 8}),
        run(t2, "Z2", "11:43", LINE),
    )
    end = LogEntry(seconds=1.5, round=3, happening=Happening.END, text="It is over.")
    return replace(briefing, log=(end,))


@pytest.fixture
def out(briefing, tmp_path):
    write_briefing(briefing, tmp_path, has_plan=True)
    return tmp_path


def command(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return result.exit_code, " ".join(result.output.split())


def test_the_stored_briefing_is_read_back_as_it_was(briefing, out):
    assert read_briefing(out) == read_briefing(out / "briefing") == briefing


def test_why_follows_a_hold_to_its_first_cause_and_shows_users_text_as_text(out):
    status, words = command("why", out, "Z2")

    assert status == 0
    assert (
        "03-02 10:42 train Z2 waits 47 min at E in T1 (east) for train Z1 to clear track t1 (A - B)"
        " in Y. because from 03-02 10:36 train Z1 waits 52 min at B in Y (t1) for the closure of"
        " track west (W - A) in T2: [b]\\x1b."
    ) in words


EXPECTED = {
    Topic.SUMMARY: "107.0 min, 2 trains: train Z1 waits at B in Y for the closure",
    Topic.LINEUPS: "2026-03-02 11:43:00 Z2 Y T2 1",
    Topic.DEVIATIONS: "Y Z1 03-02 10:28 03-02 11:30 +62.0 1",
    Topic.DWELL: "Y 2 7 10.0 70.0 60.0",
    Topic.CREWS: "03-02 08:56 Z1 03-02 10:26 03-02 11:28 B t1",
    Topic.DELAY: "all 107.0 107.0 535.00 0.00 0.00 535.00",
    Topic.HOLDS: "2 03-02 10:42 Z2 E, T1 47.0 for train Z1 to clear track t1 (A - B) in Y 1",
    Topic.CALLS: "Calls none",
    Topic.LOG: "1.50 s It is over.",
}


@pytest.mark.parametrize("topic", Topic)
def test_each_topic(out, topic):
    status, words = command("briefing", out, topic)

    assert status == 0
    assert EXPECTED[topic] in words


def test_a_topic_is_narrowed_and_crews_are_called_at_the_notice_given(out):
    assert "Z1" not in command("briefing", out, "delay", "--train", "Z2")[1]
    assert "03-02 09:26 Z1" in command("briefing", out, "crews", "--notice", 60)[1]
    assert "at once Z1" in command("briefing", out, "crews", "--notice", 180)[1]


def test_a_train_or_a_run_that_is_not_there_is_bad_input(out):
    assert command("why", out, "z2") == (
        2,
        f'{out}: the plan has no train "z2". Did you mean "Z2"?',
    )
    assert command("briefing", out, "holds", "--area", "T9")[0] == 2
    assert command("briefing", out / "elsewhere")[0] == 2


@pytest.mark.parametrize(
    "damage", [{"because": 99}, {"cause": None}, {"start": "noon"}, {"end": 2**60}, {"new": 1}]
)
def test_a_damaged_briefing_is_refused_by_name(out, damage):
    path = out / "briefing" / "briefing.json"
    document = json.loads(path.read_text())
    document["holds"][1] |= damage
    path.write_text(json.dumps(document))

    status, words = command("why", out, "Z2")

    assert status == 2
    assert "briefing.json: this briefing is damaged" in words


def test_without_a_plan_there_is_only_the_log(briefing, tmp_path):
    write_briefing(briefing, tmp_path, has_plan=False)

    assert {each.name for each in tmp_path.glob("briefing/*")} == {"briefing.json", "log.csv"}
    assert command("briefing", tmp_path, "log") == (0, "1.50 s It is over.")
    assert command("why", tmp_path, "Z2")[0] == 1
