"""What is beyond a stated limit is refused before it is kept."""

import gzip
import tracemalloc
from zipfile import ZIP_BZIP2

import pytest

from railstitch.formats import archives, documents, limits, workbooks
from railstitch.formats.archives import open_archive
from railstitch.formats.displib import read_displib
from railstitch.formats.limits import MEGABYTE
from railstitch.formats.scanning import scan_table
from railstitch.model.errors import InputError
from tests.formats.saving import column, edit_sheet, pack, parts_of, workbook


def refusal_and_memory(read, path):
    tracemalloc.start()
    try:
        with pytest.raises(InputError) as caught:
            read(path)
        return str(caught.value), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(("read", "limit"), [(read_displib, 256), (column, 64)])
def test_a_small_file_that_unpacks_to_gigabytes_takes_little_memory(tmp_path, read, limit):
    (tmp_path / "bomb").write_bytes(gzip.compress(b" " * MEGABYTE) * 4096)

    message, memory = refusal_and_memory(read, tmp_path / "bomb")

    assert f"limit of {limit} MB" in message
    assert memory < 16 * MEGABYTE


def test_a_workbook_is_refused_by_its_unpacked_size(tmp_path):
    path = workbook(tmp_path / "t.xlsx", ["name"])
    pack(path, parts_of(path) | {"xl/more.xml": bytes(limits.LARGEST_TABLE)})

    message, memory = refusal_and_memory(column, path)

    assert "limit of 64 MB" in message
    assert memory < 16 * MEGABYTE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "no spreadsheet wrote"),
        (b'<row r="2"', b'<row r="2000000000"', "limit of 1,048,576 rows"),
        (b"<sheetData>", b"<a/>" * 5000 + b"<sheetData>", "limit of 5,000 XML tags"),
    ],
    ids=["entities", "rows", "tags"],
)
def test_a_workbook_cannot_grow_as_it_is_parsed(tmp_path, monkeypatch, old, new, message):
    monkeypatch.setattr(workbooks, "MOST_WORKBOOK_TAGS", 5000)

    with pytest.raises(InputError, match=message):
        column(edit_sheet(workbook(tmp_path / "t.xlsx", ["name"], ["A"]), old, new))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name" + "\n" * (limits.MOST_ROWS + 1), "limit of 1,048,576 rows"),
        ("name" + "," * limits.MOST_COLUMNS, "row 1: there are more columns than the limit"),
        ("name\n" + "a," * limits.LONGEST_LINE, "row 2: the row is longer than the limit"),
        ("name\n" + "a" * 200_000, "row 2: a cell is longer than the limit"),
        ("name\n" + "a|b\n" * 5000, "1,000 rows have mistakes, so the rest is not read"),
    ],
    ids=["rows", "columns", "line", "cell", "mistakes"],
)
def test_a_table_has_limits(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)

    with pytest.raises(InputError, match=message):
        column(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a" + ".a" * 100_000 + " = 1", "nested too deeply"),
        ("a = " + "[" * 100, "nested too deeply"),
        ("a = " + "[\n" * 5000, "nested too deeply"),
        ("horizon = 0x" + "f" * 10_000, "must be one word, number or time"),
        ("#" * MEGABYTE, "limit of 1 MB"),
    ],
    ids=["dotted key", "lists", "lists over lines", "number", "size"],
)
def test_settings_have_limits(folder, line, message):
    folder.add("west/area.toml", line)

    assert message in folder.mistake()


def test_json_values_are_counted_before_they_are_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(documents, "MOST_JSON_VALUES", 1000)
    (tmp_path / "p.json").write_text("[" + "[]," * 1000 + "[]]")

    with pytest.raises(InputError, match="limit of 1,000 values"):
        read_displib(tmp_path / "p.json")


def names_in(path, *limit):
    with open_archive(path, *limit) as members:
        return list(members)


def test_an_archive_has_limits(tmp_path, monkeypatch):
    path, files = tmp_path / "a.zip", {"a/": "", "a/b": bytes(MEGABYTE), "__MACOSX/b": "", "c": "c"}
    assert names_in(pack(path, files)) == ["a/b", "c"]

    with pytest.raises(InputError, match="limit of 1 MB"):
        names_in(path, MEGABYTE)
    with pytest.raises(InputError, match="Pack it again with Deflate"):
        names_in(pack(path, {"c": "c"}, ZIP_BZIP2))
    monkeypatch.setattr(archives, "MOST_MEMBERS", 3)
    with pytest.raises(InputError, match="limit of 3 files"):
        names_in(pack(path, files))


def test_a_large_table_is_scanned_from_an_archive_in_little_memory(tmp_path):
    text = "Title\nOther;Stop ID;trip_id\n" + f"{'x' * 4000}; Köln ;007\n" * 6000
    path = pack(tmp_path / "feed.zip", {"times.txt": text.encode("cp1252")})

    tracemalloc.start()
    try:
        with open_archive(path) as members:
            rows = list(scan_table(members["times.txt"], ["trip_id", "stop_id"], ["absent"]))
        memory = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()

    assert (len(rows), rows[0]) == (6000, (3, ["007", "Köln", ""]))
    assert memory < len(text) * 2 / 3
