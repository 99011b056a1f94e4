"""What the commands and reports say and keep when something is not as usual."""

import errno
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

from railstitch.cli import demo, outputs
from railstitch.cli.app import app
from railstitch.cli.briefing.stored import read_briefing, write_briefing
from railstitch.cli.inputs import title_of
from railstitch.cli.plan import checked, priced_alike
from railstitch.console.live.reading import Reader
from railstitch.console.view import build_view
from railstitch.model.changes import HoldTrain
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure
from railstitch.model.outcome import Method, Outcome, Status
from railstitch.model.plan import Event, Plan
from railstitch.orchestrator.briefing.logbook import Logbook
from tests.briefing.briefings import briefing_of, briefing_of_plan
from tests.live.day import alone, late
from tests.railways import (
    COAL,
    MANIFEST,
    clock,
    corridor,
    corridor_of,
    eastbound,
    one_loop,
    plan_of,
    run,
    with_area,
)

LINE, YARD = "west main east", "west_lead t1 east_lead"


def outcome_of(plan, cost):
    status, method = Status.FEASIBLE, Method.NEGOTIATE
    return Outcome(status=status, method=method, areas=1, seconds=1, plan=plan, objective=cost)


@pytest.mark.parametrize(
    "change", [HoldTrain(train="M1", until=clock("10:20")), late("M1", 20)], ids=["hold", "delay"]
)
def test_a_train_that_a_dispatcher_keeps_is_said_to_wait_for_its_desk(change):
    day = alone()
    plan = day.after("T1", change)
    logs = {area or "": events for area, events in day.logs.items()}

    holds = Reader(day.corridor, is_whole=True).read(plan, logs).briefing.holds

    assert ["its desk" in hold.why for hold in holds] == [True]


def from_the_server():
    """It plans a coal train that sets out 7 minutes late, at 1 a minute."""
    area = one_loop(eastbound("C7", COAL))
    served = corridor_of(area)
    plan = plan_of(served, run(area, "C7", "10:07", LINE))
    outcome = outcome_of(plan, 7)
    briefing = replace(briefing_of_plan(served, plan), log=Logbook().entries(outcome))
    return replace(outcome, briefing=briefing)


def with_a_new_closure():
    closure = Closure(track="east", start=clock("10:00"), end=clock("12:00"))
    return corridor_of(one_loop(eastbound("C7", COAL), closures=(closure,)))


def test_the_report_shows_nothing_of_a_plan_that_failed_the_check():
    edited = with_a_new_closure()

    view = build_view(edited, checked(edited, from_the_server()), title="edited")

    assert view["graph"] is None
    assert (view["reports"]["holds"], view["delays"]) == ([], [])


def test_the_log_of_a_plan_that_failed_the_check_tells_of_no_final_plan(tmp_path):
    edited = with_a_new_closure()

    outputs.write(tmp_path, edited, checked(edited, from_the_server()), "edited")

    assert "fails the check" in read_briefing(tmp_path).log[-1].text


def test_a_demo_copy_that_broke_off_is_not_taken_for_an_edited_one(tmp_path, monkeypatch):
    write_bytes, written = Path.write_bytes, []

    def fill_the_disk(path, content):
        if len(written) == 3:
            raise OSError(errno.ENOSPC, "No space left on device")
        written.append(path)
        return write_bytes(path, content)

    with monkeypatch.context() as full, suppress(InputError):
        full.setattr(Path, "write_bytes", fill_the_disk)
        demo.copy_demo(tmp_path)

    assert (demo.copy_demo(tmp_path) / "corridor.toml").exists()


def one_displib_train():
    """It waits 30 s before its first track, and ends long before that costs anything."""
    operations = (
        DisplibOperation(min_duration=0, successors=(1,)),
        DisplibOperation(min_duration=60, successors=(2,), resources=(ResourceUse("a"),)),
        DisplibOperation(min_duration=60, successors=(3,), resources=(ResourceUse("b"),)),
        DisplibOperation(min_duration=0, successors=()),
    )
    term = DelayTerm(train=0, operation=3, threshold=600, coeff=1)
    problem = Displib(trains=(operations,), objective=(term,))
    starts = enumerate((0, 30, 90, 150))
    plan = Plan(events=tuple(Event(time=time, train=0, operation=n) for n, time in starts))
    return problem, outputs.with_briefing(problem, outcome_of(plan, 0))


def test_an_input_whose_name_is_not_utf8_gets_its_results(tmp_path):
    problem, outcome = one_displib_train()
    title = title_of(problem, Path("Z\udcfcrich.json"))  # Zürich in Latin-1, as from an old zip.

    outputs.write(tmp_path, problem, outcome, title)

    assert (tmp_path / "report.html").exists()


def waiting_for_t2_to_start():
    line = with_area(corridor(eastbound("Z1")), "T2", start=clock("11:00"))
    t1, y, t2 = line.areas.values()
    return briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 32}),
        run(t2, "Z1", "11:00", LINE),
    )


def test_why_and_the_delay_table_agree_on_how_long_a_train_is_held(tmp_path):
    briefing = waiting_for_t2_to_start()
    write_briefing(briefing, tmp_path, has_plan=True)

    words = CliRunner().invoke(app, ["why", str(tmp_path), "Z1"]).output

    assert briefing.delay_by_train[0].held == 0
    assert "is never held" in words


def test_a_server_with_other_prices_proves_nothing_for_this_folder(capsys):
    edited = corridor_of(one_loop(eastbound("C7", MANIFEST)))
    served = replace(from_the_server(), status=Status.OPTIMAL, lower_bound=7)

    outcome = priced_alike(checked(edited, served), served.objective)

    assert (outcome.status, outcome.objective, outcome.lower_bound) == (Status.FEASIBLE, 35, None)
    assert "other input" in capsys.readouterr().out
    assert priced_alike(served, 7) == served


def test_a_backup_does_not_replace_a_file_that_is_no_backup(tmp_path):
    mine = tmp_path / "trains.csv"
    mine.write_text("train,class\n")

    result = CliRunner().invoke(app, ["backup", str(mine), "--nats", "no address"])

    assert (result.exit_code, "is no backup" in result.stderr) == (2, True)
    assert mine.read_text() == "train,class\n"
