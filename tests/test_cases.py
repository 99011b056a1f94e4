"""Situations that break planners, followed from the input to the files that a user opens."""

import csv
import json
from dataclasses import replace

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.cli import outputs
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.formats.plan import read_plan
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure
from railstitch.model.outcome import Method, Outcome, Status
from railstitch.model.trains import Position
from railstitch.runtime.addresses import area_subject
from railstitch.runtime.store.names import Place, area_part
from tests.briefing.briefings import briefing_of_plan
from tests.commands import railstitch
from tests.planning import plan
from tests.railways import (
    START,
    clock,
    corridor_of,
    eastbound,
    km,
    one_loop,
    plan_of,
    run,
    westbound,
    with_gate,
)


def two_areas(west, east, boundary="X"):
    areas = with_gate(west, "E", boundary), with_gate(east, "W", boundary)
    return corridor_of(*areas, boundaries=[(boundary, west.id, east.id)])


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_two_trains_each_way_all_finish_with_one_loop_between_them():
    trains = eastbound("E1"), eastbound("E2"), westbound("W1"), westbound("W2")
    railway = corridor_of(one_loop(*trains))

    planned = plan(railway, time_limit=20).plan

    assert check_corridor(railway, planned).ok
    ends = {each.train: each.passages[-1].track for each in planned.movements}
    assert ends == {"E1": "east", "E2": "east", "W1": "west", "W2": "west"}


def test_a_train_on_the_only_track_clears_a_closure_and_the_clash_is_reported():
    caught = eastbound("Z1", at=START, position=Position(track="west", to_go=km(5)))
    closure = Closure(track="west", start=START, end=clock("12:00"))
    railway = corridor_of(one_loop(caught, closures=(closure,)))

    planned = plan(railway, time_limit=20).plan

    verdict = check_corridor(railway, planned)
    (notice,) = verdict.notices
    assert verdict.ok
    assert planned.movements[0].passages[0].leave == START + 5 * 60
    assert "Z1" in str(notice)
    assert "west" in str(notice)


def test_a_run_from_23_50_to_00_20_is_one_run_on_the_right_dates_in_every_file(tmp_path):
    railway = two_areas(
        one_loop(eastbound("Z1", at="23:50", leaves_by="X"), id="T1"),
        one_loop(eastbound("Z1", at=clock("00:12", 1), enters_by="X"), id="T2"),
    )
    planned = plan_of(
        railway,
        run(railway.areas["T1"], "Z1", "23:50", "west main east", {"main": 8}),
        run(railway.areas["T2"], "Z1", clock("00:20", 1), "west main east"),
    )
    outcome = Outcome(
        status=Status.FEASIBLE,
        method=Method.CENTRAL,
        areas=2,
        seconds=1,
        plan=planned,
        objective=check_corridor(railway, planned).cost,
        briefing=briefing_of_plan(railway, planned),
    )

    outputs.write(tmp_path, railway, outcome, "Night")

    passages = json.loads((tmp_path / "plan.json").read_text())["movements"][0]["passages"]
    assert passages[0]["enter"] == "2026-03-02T23:50:00-06:00"
    assert passages[-1]["leave"] == "2026-03-03T00:20:00-06:00"
    assert read_plan(tmp_path / "plan.json") == planned
    assert [row["time"] for row in rows(tmp_path / "lineups.csv")] == ["2026-03-03 00:20:00"]
    (hold,) = rows(tmp_path / "briefing" / "holds.csv")
    assert (hold["start"], hold["end"]) == ("2026-03-03 00:02:00", "2026-03-03 00:10:00")
    assert [row["train"] for row in rows(tmp_path / "briefing" / "delay_by_train.csv")] == ["Z1"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("west,W,A", "west,A,A", r"tracks\.csv, row 2: .*\"A\""),
        ("east,B,E", "east,E,B", r"trains\.csv, row 2: train \"Z1\" has no route"),
    ],
)
def test_a_track_from_a_to_a_and_a_train_with_no_route_are_named_by_row(
    tmp_path, old, new, message
):
    write_corridor(corridor_of(one_loop(eastbound("Z1"))), tmp_path)
    tracks = tmp_path / "T1" / "tracks.csv"
    tracks.write_text(tracks.read_text().replace(old, new))

    with pytest.raises(InputError, match=message):
        read_corridor(tmp_path)


def test_any_name_is_one_token_of_a_subject_and_a_safe_name_for_a_streams_folder():
    names = ("a.b", "a b", "a_b", "A_B", "a/b", "..", "*", ">", "a%2Eb", "Ås", "x" * 300, "x" * 301)
    subjects = {area_subject(name, name) for name in names}
    streams = {Place(name, area_part(name)).stream.lower() for name in names}

    assert len(subjects) == len(streams) == len(names)
    assert {subject.count(".") for subject in subjects} == {area_subject("a", "b").count(".")}
    assert not set("".join(subjects)) & set(" */>")
    assert not set("".join(streams)) & set(" */>.")
    assert max(map(len, streams)) < 255


@pytest.mark.slow
def test_odd_names_pass_through_the_services_and_stay_text_in_every_table(tmp_path):
    train, boundary = "=1+1 a.b/*", "@X.1 */>"
    railway = two_areas(
        one_loop(eastbound(train, leaves_by=boundary), id="-St. Ås"),
        one_loop(eastbound(train, at="10:22", enters_by=boundary), id="+east 2.0"),
        boundary,
    )
    railway = replace(railway, chart=replace(railway.chart, name="../A.B */>"))
    write_corridor(railway, tmp_path / "corridor")

    done = railstitch("plan", tmp_path / "corridor", "--out", tmp_path / "out")

    assert done.returncode == 0, done.stderr
    (crossing,) = read_plan(tmp_path / "out" / "plan.json").crossings
    assert (crossing.train, crossing.boundary, crossing.from_area) == (train, boundary, "-St. Ås")
    cells = {
        cell for table in tmp_path.rglob("*.csv") for row in rows(table) for cell in row.values()
    }
    assert {f"'{name}" for name in (train, boundary, *railway.areas)} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@", "-S"))]
