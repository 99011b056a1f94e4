"""The console's benchmark."""

import pytest

from benchmarks import console
from tests.benchmarks.markdown import tables_in

pytestmark = pytest.mark.slow


def test_a_small_corridor_is_planned_drawn_and_panned(chromium, capsys, monkeypatch):
    for name, value in (("_OPENINGS", 1), ("_FRAMES", 4), ("_TERRITORIES", 1)):
        monkeypatch.setattr(console, name, value)
    monkeypatch.setattr(console, "_SLOWEST_DRAWING", 0)

    assert console.main(["--trains", "1"]) == 1

    (rows,) = tables_in(capsys.readouterr().out)
    assert [(row["trains"], row["view"]) for row in rows] == [("1", "as opened"), ("1", "whole")]
    assert all(float(row["usual frame"].replace(",", "")) > 0 for row in rows)
