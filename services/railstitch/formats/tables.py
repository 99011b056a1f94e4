"""The one reader of tables, however a spreadsheet or an editor saved them."""

import csv
import io
import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.cells import LIST_MARK, NUMERIC, Cell
from railstitch.formats.files import read_text
from railstitch.formats.mistakes import Mistakes, listed, quoted, refusal, suggestion
from railstitch.formats.numbers import Notation, notation_of
from railstitch.formats.quantities import Unit
from railstitch.formats.rows import Column, Row, Table
from railstitch.formats.sheets import unguarded
from railstitch.model.errors import InputError

NOTE = "note"
"""Every table may have this column, for its keeper's own remarks."""

_USUAL_DECIMAL_MARK = {",": ".", ";": ",", "\t": None}
"""By what stands between the cells."""

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t])"?\n', re.IGNORECASE)
_LINE_WITH_WORDS = re.compile(r"^.*\w.*$", re.MULTILINE)


class _Line(NamedTuple):
    number: int
    """As a spreadsheet counts rows."""
    cells: list[str]

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class _Heading(NamedTuple):
    place: int
    text: str
    column: Column
    unit: Unit | None


def read_table(
    path: Path, columns: Sequence[Column], mistakes: Mistakes, time_zone: str = "UTC"
) -> Table:
    """Read every cell that can be read, and note what is wrong with the others."""
    with mistakes.noting(path):
        delimiter, (header, *lines) = _split(path)
        found_before = len(mistakes)
        headings = _headings(header, columns, Row(path, header.number, mistakes))
        legible = len(mistakes) == found_before
        notation = _notation(lines, headings, delimiter)
        rows = []
        for line in lines:
            row = Row(path, line.number, mistakes, sound=legible)
            _refuse_stray_cells(row, line, header)
            _fill(row, line, headings, Cell("", notation, time_zone))
            rows.append(row)
        return Table(path, tuple(rows), legible)
    return Table(path, legible=False)


def has_columns(path: Path, columns: Sequence[Column]) -> bool:
    """Whether the file can be read as a table, and names every column that is required."""
    try:
        written = set(map(_plain, _split(path)[1][0].cells))
    except InputError:
        return False
    return all(written & column.headings().keys() for column in columns if column.required)


def _split(path: Path) -> tuple[str, list[_Line]]:
    """The delimiter, and the lines that are not empty."""
    text = read_text(path)
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        first = _LINE_WITH_WORDS.search(text)
        delimiter = max(_USUAL_DECIMAL_MARK, key=(first[0] if first else "").count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    lines: list[_Line] = []
    try:
        for number, cells in enumerate(reader, start=1):
            lines.append(_Line(number, [cell.strip() for cell in cells]))
    except csv.Error:
        cause = "a quoted cell does not end where it should. Look for a stray quotation mark."
        raise refusal(path, cause, len(lines) + 1) from None
    filled = [line for line in lines if any(line.cells)]
    if not filled:
        raise refusal(path, "the file is empty. Its first row must name the columns.")
    return delimiter, filled


def _headings(header: _Line, columns: Sequence[Column], row: Row) -> list[_Heading]:
    known = {text: (each, unit) for each in columns for text, unit in each.headings().items()}
    written = [_plain(cell) for cell in header.cells]
    required = [next(iter(column.headings())) for column in columns if column.required]
    if not any(text in known for text in written):
        cause = f"the first row must name the columns, among them {listed(required)}."
        raise refusal(row.file, cause, row.number)
    found: dict[str, _Heading] = {}
    for index, text in enumerate(written):
        if text in known:
            heading = _Heading(index, text, *known[text])
            earlier = found.setdefault(heading.column.name, heading)
            if earlier is not heading:
                row.refuse(f"columns {listed((earlier.text, text))} say the same. Keep one.")
        elif header.cells[index] and text != NOTE:
            row.refuse(_why_unknown(header.cells[index], columns))
    for column in columns:
        if column.required and column.name not in found and column.name not in written:
            row.refuse(f"there is no column {listed(column.headings(), 'or')}. Add it.")
    return list(found.values())


def _plain(heading: str) -> str:
    """`Speed (km/h)` is `speed_kmh`."""
    return "_".join(re.findall(r"[^\W_]+", heading.casefold().replace("/", "")))


def _why_unknown(heading: str, columns: Sequence[Column]) -> str:
    for column in columns:
        if column.name == _plain(heading):
            return f"column {quoted(heading)} needs its unit: {listed(column.headings(), 'or')}."
    known = [text for column in columns for text in column.headings()]
    return f"{quoted(heading)} is not a column here.{suggestion(_plain(heading), [*known, NOTE])}"


def _notation(lines: Sequence[_Line], headings: Sequence[_Heading], delimiter: str) -> Notation:
    numeric = [heading.place for heading in headings if heading.column.read in NUMERIC]
    cells = {line.at(index) for line in lines for index in numeric}
    numbers = {part.strip() for cell in cells for part in cell.split(LIST_MARK)}
    return notation_of(numbers, _USUAL_DECIMAL_MARK[delimiter])


def _refuse_stray_cells(row: Row, line: _Line, header: _Line) -> None:
    stray = [cell for index, cell in enumerate(line.cells) if cell and not header.at(index)]
    if stray:
        row.refuse(
            f"{quoted(stray[0])} stands under no heading. If a cell holds a comma or a "
            "semicolon, put it in quotation marks."
        )


def _fill(row: Row, line: _Line, headings: Sequence[_Heading], blank: Cell) -> None:
    for index, heading, column, unit in headings:
        text = unguarded(line.at(index))
        parts = text.split(LIST_MARK) if column.many else [text]
        size = unit.size if unit else Fraction(1)
        row.fill(column, heading, (blank._replace(text=p.strip(), unit_size=size) for p in parts))
