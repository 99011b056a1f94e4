"""The big station's benchmark."""

from dataclasses import replace

import pytest

from benchmarks import big_station
from tests.benchmarks.markdown import tables_in

pytestmark = pytest.mark.slow

TINY = ["--trains", "12", "--delayed", "0", "4"]


def test_each_run_is_proven_and_set_beside_the_paper(capsys):
    assert big_station.main(TINY) == 0

    (timetable,), runs, (size,) = tables_in(capsys.readouterr().out)
    assert (timetable["trains"], size["proven"], size["the paper's seconds"]) == ("12", "2/2", "-")
    assert [(run["delayed"], run["status"]) for run in runs] == [("0", "optimal"), ("4", "optimal")]
    assert float(runs[1]["bound"]) == float(runs[1]["cost"]) > float(runs[0]["cost"])


def test_a_plan_that_the_check_prices_otherwise_fails_the_command(capsys, monkeypatch):
    plan = big_station.plan_in_process
    monkeypatch.setattr(
        big_station, "plan_in_process", lambda *given: replace(plan(*given), objective=1e6)
    )

    assert big_station.main(["--trains", "3", "--delayed", "1"]) == 1
    assert "the plan is priced at 1000000.0" in capsys.readouterr().out
