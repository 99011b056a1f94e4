"""Punctuality, the calls table, and a plan beside today's practice."""

import asyncio
import json
import threading

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.cli import outputs, practice
from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.stored import read_briefing
from railstitch.console.view import build_view
from railstitch.model.outcome import Method, Outcome, Status
from railstitch.model.punctuality import Punctuality
from railstitch.model.timetable import Call
from railstitch.practice.comparing import punctuality
from railstitch.practice.corridor import todays_practice
from tests.briefing.briefings import briefing_of_plan
from tests.briefing.test_reading import command
from tests.briefing.test_rules import slowed
from tests.railways import clock, corridor_of, eastbound, one_loop, plan_of, run
from tests.rules.odd_rules import odd_rules_corridor

LINE = "west main east"


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    """So that a busy machine changes no result."""
    monkeypatch.setattr(practice, "_LEAST_SECONDS", 600)


def outcome_of(railway, plan):
    return Outcome(
        status=Status.FEASIBLE,
        method=Method.CENTRAL,
        areas=len(railway.areas),
        seconds=1,
        plan=plan,
        objective=check_corridor(railway, plan).cost,
        briefing=briefing_of_plan(railway, plan),
    )


def written(out, railway, plan):
    outcome = outcome_of(railway, plan)
    comparison = asyncio.run(practice.beside_practice(railway, outcome, time_limit=0))
    outputs.write(out, railway, outcome, "Test", comparison)
    return comparison


def timetabled(late=0):
    """P1 is due at B at 10:12 and at E at 10:26, with 2 minutes to spare between them."""
    times = {"arrival": clock("10:12"), "departure": clock("10:16"), "stop": 120}
    calls = (
        Call(at="B", tracks=frozenset({"main", "loop"}), platform="loop", **times),
        Call(at="E", tracks=frozenset({"east"}), arrival=clock("10:26")),
    )
    area = one_loop(eastbound("P1", calls=calls))
    railway, stands = corridor_of(area), max(120, 240 - late) / 60
    return railway, plan_of(railway, run(area, "P1", clock("10:00") + late, LINE, {"main": stands}))


@pytest.mark.parametrize(
    ("late", "bands"),
    [(0, (1, 0, 0)), (179, (1, 0, 0)), (180, (0, 1, 0)), (360, (0, 1, 0)), (361, (0, 0, 1))],
)
def test_a_train_is_in_the_band_of_its_lateness_at_its_destination(late, bands):
    assert punctuality(*timetabled(late + 120)).bands == bands


def test_without_a_timetable_there_is_no_comparison_and_no_new_key(tmp_path):
    railway, movement = slowed()

    assert written(tmp_path, railway, plan_of(railway, movement)) is None
    assert not {"practice", "punctuality"} & set(
        json.loads((tmp_path / "summary.json").read_text())
    )
    assert (
        "From 03-02 10:00 it loses 10 min to the slow order on track west (W - A) in T1: Ballast."
    ) in command("why", tmp_path, "M1")[1]


def test_the_summary_and_the_screen_set_the_plan_beside_practice(tmp_path, capsys):
    # 6 minutes late at B costs 11, 4 at E costs 5, and 4 minutes of delay 20. Alone it is on time.
    comparison = written(tmp_path, *timetabled(late=360))
    practice.show_comparison(comparison)

    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["punctuality"] == {"on_time": 0, "late": 1, "very_late": 0}
    assert summary["practice"] == {
        "objective": 0,
        "punctuality": {"on_time": 1, "late": 0, "very_late": 0},
        "failure": None,
    }
    assert (
        "this plan 36.00 0 (0%) 1 (100%) 0 (0%) today's practice 0.00 1 (100%) 0 (0%) 0 (0%) "
        "Today's practice costs less than this plan."
    ) in " ".join(capsys.readouterr().out.split())


def test_the_calls_are_written_and_shown(tmp_path):
    written(tmp_path, *timetabled(late=60))

    rows = (tmp_path / "briefing/calls.csv").read_text().replace("2026-03-02 ", "").splitlines()
    assert rows[1:] == [
        "P1,T1,B,10:12:00,10:13:00,10:16:00,10:16:00,main,loop,1.00",
        "P1,T1,E,10:26:00,10:26:00,,10:26:00,east,,0.00",
    ]
    shown, why = command("briefing", tmp_path, "calls")[1], command("why", tmp_path, "P1")[1]
    assert "P1 B 10:12 03-02 10:13 10:16 10:16 main, not loop 1.0" in shown
    assert "Punctuality: 1 of 1 train on time" in shown
    assert "2 min for its stops and 1 min for its departure times, which is no hold" in why


@pytest.mark.parametrize("trouble", ["hangs", "breaks"])
def test_the_plan_is_written_whatever_becomes_of_the_heuristic(tmp_path, monkeypatch, trouble):
    over = threading.Event()

    def heuristic(*_, **__):
        return over.wait() if trouble == "hangs" else 1 / 0

    monkeypatch.setattr(practice, "todays_practice", heuristic)
    monkeypatch.setattr(practice, "_LEAST_SECONDS", 0.01 if trouble == "hangs" else 600)

    comparison = written(tmp_path, *timetabled())
    over.set()

    theirs = json.loads((tmp_path / "summary.json").read_text())["practice"]
    assert (theirs["objective"], theirs["punctuality"]) == (None, None)
    assert ("not done in the" if trouble == "hangs" else "broke down") in theirs["failure"]
    assert comparison.plan.punctuality == Punctuality(on_time=1, late=0, very_late=0)


@pytest.mark.parametrize("seed", range(8))
def test_every_report_of_an_odd_corridor_can_be_made_and_read(seed, tmp_path):
    railway = odd_rules_corridor(seed)
    if (plan := todays_practice(railway).plan) is None:
        assert "cannot run even alone" in todays_practice(railway).failure
        return
    outcome = outcome_of(railway, plan)  # Its costs add up to the check's.

    outputs.write(tmp_path, railway, outcome, "Odd")

    briefing = read_briefing(tmp_path)
    assert briefing == outcome.briefing
    assert {d.train: d.seconds for d in briefing.delay_by_train} == check_corridor(
        railway, plan
    ).delays
    assert all(command("briefing", tmp_path, topic)[0] == 0 for topic in Topic)
    assert all(command("why", tmp_path, each.train)[0] == 0 for each in briefing.delay_by_train)
    for train in build_view(railway, outcome, title="Odd")["graph"]["trains"]:
        times = [time for line in train["lines"] for time, _ in line]
        own = [h for h in briefing.holds if h.train == train["id"] and h.detail != "formed from"]
        assert times == sorted(times)
        assert sum(call["held"] for call in train["calls"]) == sum(hold.seconds for hold in own)
