import csv

import pytest

from benchmarks.mumbai.__main__ import main
from benchmarks.mumbai.published import read_published
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.formats.suburban.folder import read_timetable
from railstitch.model.errors import InputError

FIRST_SERVICES = 60


def test_the_untidy_rows_are_found(shared):
    published = read_published(shared / "data" / "mumbai")

    assert (published.listed, len(published.trips), len(published.links)) == (1293, 1266, 82)
    assert len(published.untidy["no times: left out"]) == 4
    assert len(published.untidy["only one time: left out"]) == 22
    assert published.untidy["times that run backwards: left out"] == ["90280"]


def test_the_early_morning_is_rebuilt_and_written(shared, tmp_path, capsys):
    source = shared / "data" / "mumbai"
    for name in ("stop_times.csv", "rake_links.csv"):
        (tmp_path / name).symlink_to(source / name)
    rows = list(csv.reader((source / "services.csv").read_text().splitlines()))
    with (tmp_path / "services.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows[: FIRST_SERVICES + 1])

    status = main(
        [str(tmp_path), "--time-limit", "1e-6", "--real-turns", f"--out={tmp_path / 'day'}"]
    )

    output, written = capsys.readouterr().out, read_timetable(tmp_path / "day")
    placed = sum(bool(service.timings) for service in written.services.values())
    assert (status, check_timetable(written).faults) == (0, ())
    assert placed > FIRST_SERVICES * 0.8
    assert f"{placed} of {len(written.services)}" in output
    assert all(words in output for words in ("Headway:", "the railway's real links", "Churchgate"))


def test_a_table_without_its_columns_is_refused(tmp_path):
    (tmp_path / "stop_times.csv").write_text("service,station\n")

    with pytest.raises(InputError, match='no column "minutes"'):
        read_published(tmp_path)
