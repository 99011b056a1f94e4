"""The one reader of tables, however a spreadsheet or an editor saved them."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise
from pathlib import Path

from railstitch.formats import cells
from railstitch.formats.cells import LIST_MARK, NUMERIC, Cell
from railstitch.formats.dates import Dating, orders_of
from railstitch.formats.files import read_text
from railstitch.formats.habits import Habits
from railstitch.formats.headings import Heading, Headings, why_stray
from railstitch.formats.limits import (
    LARGEST_GRID,
    LARGEST_TABLE,
    MOST_CELLS,
    MOST_FAULTY_ROWS,
    MOST_ROWS,
    too_much,
)
from railstitch.formats.lines import DELIMITERS, MOST_TITLE_ROWS, Line, split_lines
from railstitch.formats.mistakes import Mistakes, quoted, refusal
from railstitch.formats.numbers import Notation, notation_of
from railstitch.formats.rows import Column, Row, Table
from railstitch.formats.sheets import unguarded
from railstitch.formats.sources import Source, path_of
from railstitch.formats.typed import Typed, Unusable
from railstitch.model.errors import InputError

WORKBOOK_SUFFIX = ".xlsx"

_USUAL_DECIMAL_MARK = {",": ".", ";": ","}
"""By what stands between the cells."""
_POINT = Notation(".", proven=True)
_WITH_A_COMMA = re.compile(r"-?\d+,\d+", re.ASCII)


def read_table(
    source: Source,
    columns: Sequence[Column],
    mistakes: Mistakes,
    time_zone: str = "UTC",
    habits: Habits | None = None,
) -> Table:
    """Read every cell that can be read, and note what is wrong with the others."""
    path, known, habits = path_of(source), Headings(columns), habits or Habits()
    with mistakes.noting(path):
        delimiter, filled = _split(source, known, habits)
        top, below = known.take_header(filled, path)
        lines, header = list(below), Row(path, top[-1].number, mistakes)
        headings = known.read(top, header, others_allowed=False)
        if delimiter == ",":
            _refuse_split_numbers(lines, top[-1], header)
        notation, dating = _notation(lines, headings, delimiter), _dating(lines, headings, habits)
        blank = Cell("", notation, time_zone, dating=dating)
        return Table(path, tuple(_rows(lines, top[-1], headings, header, blank)), header.sound)
    return Table(path, legible=False)


def has_columns(path: Path, columns: Sequence[Column]) -> bool:
    """Whether the file begins as a table, and names every column that is required."""
    known = Headings(columns)
    return known.are_among(_head(path, known))


def has_most_columns(path: Path, columns: Sequence[Column]) -> bool:
    """Whether the file is meant as such a table, though a heading may have a slip."""
    known = Headings(columns)
    return known.are_nearly_among(_head(path, known))


def _head(path: Path, known: Headings) -> list[Line]:
    """The lines that may hold the header, as far as they can be read."""
    head: list[Line] = []
    with suppress(InputError):
        # Headings are ASCII, so a code page that is in doubt must not hide them.
        _, lines = _split(path, known, Habits()._replace(encoding="latin-1"))
        head.extend(islice(lines, MOST_TITLE_ROWS + 1))
    return head


def _split(source: Source, known: Headings, habits: Habits) -> tuple[str, Iterator[Line]]:
    """The delimiter, which a workbook does not have, and the lines that are not empty."""
    path = path_of(source)
    if isinstance(source, Path) and path.suffix.lower() == WORKBOOK_SUFFIX:
        from railstitch.formats.workbooks import read_workbook

        return "", iter(read_workbook(path, known))
    text = read_text(source, LARGEST_TABLE, habits)
    if text.count("\n") > MOST_ROWS or max(map(text.count, DELIMITERS)) > MOST_CELLS:
        raise too_much(path, LARGEST_GRID)
    return split_lines(io.StringIO(text), path, known.likeness)


def _rows(
    lines: Sequence[Line], top: Line, headings: Sequence[Heading], header: Row, blank: Cell
) -> Iterator[Row]:
    faulty = 0
    for line in lines:
        row, found_before = Row(header.file, line.number, header.mistakes), len(header.mistakes)
        _refuse_stray_cells(row, line, top)
        for heading in headings:
            _fill(row, line.at(heading.place), heading, blank)
        row.sound = row.sound and header.sound
        yield row
        if (faulty := faulty + (len(header.mistakes) > found_before)) >= MOST_FAULTY_ROWS:
            cause = f"{faulty:,} rows have mistakes, so the rest is not read. Mend those first."
            raise refusal(header.file, cause)


def _notation(lines: Sequence[Line], headings: Sequence[Heading], delimiter: str) -> Notation:
    numeric = [each for each in headings if each.unit or each.column.read in NUMERIC]
    return notation_of(_texts(lines, numeric), _USUAL_DECIMAL_MARK.get(delimiter))


def _dating(lines: Sequence[Line], headings: Sequence[Heading], habits: Habits) -> Dating:
    if habits.date_order is not None:
        return habits.dating
    texts = _texts(lines, [heading for heading in headings if heading.column.read is cells.time])
    return habits.dating._replace(orders=orders_of(texts))


def _texts(lines: Sequence[Line], headings: Sequence[Heading]) -> set[str]:
    """The values as someone typed them, which a workbook's numbers and dates are not."""
    found = (line.at(heading.place) for line in lines for heading in headings)
    typed_in = {cell for cell in found if type(cell) is str}
    return {part.strip() for cell in typed_in for part in cell.split(LIST_MARK)}


def _refuse_stray_cells(row: Row, line: Line, header: Line) -> None:
    stray = [cell for index, cell in enumerate(line.cells) if cell and not header.at(index)]
    if stray:
        row.refuse(why_stray(stray[0]))


def _refuse_split_numbers(lines: Sequence[Line], top: Line, header: Row) -> None:
    """The comma in 2,5 makes two cells, which nothing else shows if the row ends in blanks."""
    width = len(top.cells)
    wider = [line for line in lines if len(line.cells) > width and not any(line.cells[width:])]
    if len(wider) > sum(len(line.cells) == width for line in lines):
        return  # This file's writer does not count its commas.
    for line in wider[:MOST_FAULTY_ROWS]:
        texts = map(",".join, pairwise(line.cells))
        if number := next(filter(_WITH_A_COMMA.fullmatch, texts), None):
            cause = (
                f"the row has more cells than the others, so {quoted(number)} may be one number. "
                "If it is, put it in quotation marks. If not, take off the row's last comma."
            )
            header.mistakes.add(header.file, cause, line.number)


def _fill(row: Row, text: str, heading: Heading, blank: Cell) -> None:
    column = heading.column
    blank = blank._replace(unit_size=heading.unit.size if heading.unit else Fraction(1))
    if isinstance(text, Unusable):
        row.refuse(f"{heading.text} {text.cause}")
    elif isinstance(text, Typed):
        row.fill(column, heading.text, [blank._replace(text=text, notation=_POINT)])
    else:
        parts = unguarded(text).split(LIST_MARK) if column.many else [unguarded(text)]
        row.fill(column, heading.text, (blank._replace(text=part.strip()) for part in parts))
