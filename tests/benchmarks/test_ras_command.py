"""The RAS benchmark."""

import pytest

from benchmarks import ras
from tests.benchmarks.markdown import tables_in
from tests.ras.folders import east, west, write_ras

pytestmark = pytest.mark.slow


def test_each_set_is_priced_under_both_clearances(tmp_path, capsys):
    write_ras(tmp_path / "meet", east("A1"), west("E1"))

    status = ras.main([str(tmp_path), "--time-limit", "0.2"])

    (rows,) = tables_in(capsys.readouterr().out)
    assert status == 0
    assert [
        (row["set"], row["clearance"], row["best, $"], row["published, $"]) for row in rows
    ] == [
        ("meet", "head", "12.50", "-"),
        ("meet", "tail", "25.00", "-"),
    ]
