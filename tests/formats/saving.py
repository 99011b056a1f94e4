"""Saving tables as workbooks, and reading a small table back."""

import csv
import io
from datetime import datetime, time
from zipfile import ZIP_DEFLATED, ZipFile

from railstitch.formats import cells
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.quantities import DISTANCES
from railstitch.formats.rows import Column
from railstitch.formats.tables import read_table
from tests.railways import TIME_ZONE

COLUMNS = (
    Column("name", cells.name, required=True),
    Column("length", cells.length, units=DISTANCES),
    Column("entry", cells.time),
    Column("open", cells.yes_or_no),
)


def column(path, name="name", habits=None):
    mistakes = Mistakes()
    table = read_table(path, COLUMNS, mistakes, TIME_ZONE, habits)
    mistakes.raise_any()
    return [row[name] for row in table]


def workbook(path, *rows, merged=None, **sheets):
    """A cell is a value, or a value and its number format."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, lines in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(title)
        for number, line in enumerate(lines, start=1):
            for place, cell in enumerate(line, start=1):
                value, number_format = cell if isinstance(cell, tuple) else (cell, None)
                made = sheet.cell(number, place, value)
                made.number_format = number_format or made.number_format
        if merged:
            sheet.merge_cells(merged)
    book.save(path)
    return path


def as_workbook(table):
    """In place of a CSV file, with numbers and times as a spreadsheet keeps them."""
    rows = [list(map(_typed, row)) for row in csv.reader(io.StringIO(table.read_text()))]
    table.unlink()
    return workbook(table.with_suffix(".xlsx"), *rows)


def _typed(text):
    if text.isdigit():
        return int(text), "0" * len(text)
    for read in (float, datetime.fromisoformat, time.fromisoformat):
        try:
            return read(text)
        except ValueError:
            continue
    return text or None


def parts_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(path, parts, method=ZIP_DEFLATED):
    with ZipFile(path, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def edit_sheet(path, old, new):
    parts, name = parts_of(path), "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
    assert old in parts[name]
    return pack(path, parts | {name: parts[name].replace(old, new)})
