"""An .xlsx workbook stands in for any CSV file."""

import shutil
from datetime import date, datetime, time

import pytest

from railstitch.formats.inputs import read_input
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.suburban.folder import read_timetable
from railstitch.formats.suburban.schema import SERVICES
from railstitch.formats.tables import read_table
from railstitch.model.errors import InputError
from tests.formats.saving import as_workbook, column, edit_sheet, workbook
from tests.railways import clock
from tests.ras.folders import ONE_SIDING, east, write_ras


@pytest.fixture
def path(tmp_path):
    return tmp_path / "trains.xlsx"


@pytest.mark.parametrize("sample", ["folder", "branch"])
def test_a_corridor_of_workbooks_is_the_same_corridor(request, sample):
    folder = request.getfixturevalue(sample)
    corridor = folder.read()
    for table in sorted(folder.path.rglob("*.csv")):
        as_workbook(table)

    assert folder.read() == corridor


def test_a_number_is_the_name_that_the_sheet_shows(path):
    names = "007", (7, "000"), 7, (1.1, "0.00"), (7, '"IC "000'), "NO"
    workbook(path, ["Name"], *([name] for name in names))

    assert column(path) == ["007", "007", "7", "1.10", "IC 007", "NO"]


def test_a_number_counts_in_full_however_it_is_shown_and_whatever_the_text_cells_use(path):
    workbook(path, ["name", "length_m"], ["A", (1.255, "0")], ["B", "2,5"], ["C", 0.1 + 0.2])

    assert column(path, "length") == [1255, 2500, 300]


def test_times_and_truth_values_are_read_under_a_title(path):
    entry = datetime(2026, 3, 2, 14, 29, 59, 999_000), "m/d/yy h:mm"
    workbook(path, ["Trains"], [], ["name", "entry", "open"], ["A", entry, True], ["B", None, 0])

    assert column(path, "entry") == [clock("14:30"), None]
    assert column(path, "open") == [True, False]


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("name", date(2026, 3, 1), "is a date or a time, where a name belongs. Format the column"),
        ("name", (12000, "0.00E+00"), "the name is unclear"),
        ("name", 1234567890123456789, "the name is unclear"),
        ("entry", date(2026, 3, 2), "is not a date with a time"),
        ("entry", 46083.5, "is not a date with a time"),
        ("length_m", time(0, 15), '"00:15:00" is not a number'),
        ("length_m", "1,250", "ambiguous"),
        ("length_m", "=1+1", "is a formula without a saved value"),
        ("name", "#REF!", 'holds the error "#REF!"'),
    ],
)
def test_a_cell_in_doubt_is_refused_by_its_row(path, heading, cell, message):
    others = [] if heading == "name" else ["name"]
    workbook(path, [heading, *others], [], [cell, *others])

    with pytest.raises(InputError, match=f"trains.xlsx, row 3: {heading} .*{message}"):
        column(path)


def test_a_formula_gives_its_saved_value_and_one_in_a_note_needs_none(path):
    workbook(path, ["name", "length_m", "note"], ["A", "=1+1", "=3"], ["B", '=""'])
    edit_sheet(path, b"<f>1+1</f><v></v>", b"<f>1+1</f><v>2</v>")
    edit_sheet(path, b'<c r="B3">', b'<c r="B3" t="str">')

    assert column(path, "length") == [2000, None]


def test_a_cell_merged_over_rows_counts_in_each(path):
    workbook(path, ["name", "length_m"], ["A", 5], ["B"], ["C"], merged="B2:B3")

    assert column(path, "length") == [5000, 5000, None]


def test_a_wrongly_stated_size_cuts_nothing_off(path):
    edit_sheet(workbook(path, ["name"], ["A"], ["B"]), b'ref="A1:A3"', b'ref="A1:A2"')

    assert column(path) == ["A", "B"]


def test_of_several_sheets_it_is_the_one_with_the_table_or_with_its_name(path):
    monday, tuesday = [["name"], ["A"]], [["name"], ["B"]]

    assert column(workbook(path, Cover=[["Our trains"]], Monday=monday)) == ["A"]
    assert column(workbook(path, Monday=monday, Trains=tuesday)) == ["B"]
    with pytest.raises(InputError, match=r'"Monday" and "Tuesday" each hold .* "trains"'):
        column(workbook(path, Monday=monday, Tuesday=tuesday))


def test_a_workbook_and_its_export_must_agree(folder):
    corridor, table = folder.read(), folder.path / "west" / "trains.csv"
    export = table.read_text()
    as_workbook(table)
    table.write_text(export)
    assert folder.read() == corridor

    folder.edit("west/trains.csv", "23:50", "23:51")
    assert folder.mistake().startswith("west/trains.xlsx: trains.csv is here too, and says")


def test_a_later_table_in_a_workbook_is_not_overlooked_by_format_1(branch):
    as_workbook(branch.path / "line" / "slow_orders.csv")
    branch.edit("line/area.toml", "format = 2", "format = 1")

    assert any("slow_orders.xlsx: this table is not part of" in each for each in branch.mistakes())


def test_what_is_no_workbook_is_refused(path):
    path.write_text("name\nA\n")

    with pytest.raises(InputError, match=r"not an \.xlsx workbook"):
        column(path)


@pytest.mark.parametrize("read", [read_input, read_timetable])
def test_ras_and_timetable_folders_may_be_workbooks_too(samples, tmp_path, read):
    folder = tmp_path / "folder"
    if read is read_timetable:
        shutil.copytree(samples.with_name("timetable1"), folder)
    else:
        write_ras(folder, east("A1"))
    before = read(folder)
    for table in sorted(folder.glob("*.csv")):
        as_workbook(table)

    assert read(folder) == before


def test_a_mistake_names_the_workbook_that_lacks_a_name(folder):
    as_workbook(folder.path / "west" / "nodes.csv")
    folder.edit("west/trains.csv", "alder", "aldr")

    assert '"aldr", which nodes.xlsx does not have' in folder.mistakes()[0]


WINDOW = ["2026-03-03T04:00", "2026-03-03T05:00"]


def test_an_old_export_is_not_planned_beside_a_workbook_with_a_slip(folder):
    path = folder.path / "west" / "closures.xlsx"
    workbook(path, ["track", "start", "ends"], ["cedar_main", *WINDOW])

    with pytest.raises(InputError, match=r"closures\.xlsx"):
        folder.read()


def test_a_slip_on_the_sheet_named_as_the_file_does_not_choose_another_sheet(folder):
    (folder.path / "west" / "closures.csv").unlink()
    workbook(
        folder.path / "west" / "closures.xlsx",
        closures=[["track", "start", "ends"], ["cedar_main", *WINDOW]],
        LastWeek=[["track", "start", "end"], ["birch_main", *WINDOW]],
    )

    with pytest.raises(InputError, match="ends"):
        folder.read()


def test_a_merged_cell_counts_below_an_empty_row(tmp_path):
    path = workbook(tmp_path / "t.xlsx", ["name", "length_m"], ["A", 5], [], ["C"], merged="B2:B4")

    assert column(path, "length") == [5000, 5000]


def test_a_time_past_midnight_is_read_in_a_column_formatted_as_a_clock(tmp_path):
    wanted = 25 * 3600 + 10 * 60
    rows = ["service", "pattern", "wanted"], ["S", "P", (wanted / 86400, "hh:mm")]
    mistakes = Mistakes()

    table = read_table(workbook(tmp_path / "services.xlsx", *rows), SERVICES.columns, mistakes)

    mistakes.raise_any()
    assert table.rows[0]["wanted"] == wanted


@pytest.mark.parametrize("y", [(-0.5, "0.00"), 1 / 3])
def test_a_ras_column_that_is_not_used_is_not_judged(tmp_path, y):
    path = tmp_path / "ras"
    write_ras(path, east("A1"))
    before = read_input(path)
    (path / "input_rail_node.csv").unlink()
    rows = ([node, node, x, y] for node, x in ONE_SIDING[0].items())
    workbook(path / "input_rail_node.xlsx", ["name", "node_id", "location_x", "location_y"], *rows)

    assert read_input(path) == before
