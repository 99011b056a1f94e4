"""A table's header: where it stands, and which column each heading names."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.limits import MOST_COLUMNS
from railstitch.formats.lines import MOST_TITLE_ROWS, Line
from railstitch.formats.mistakes import listed, quoted, refusal, suggestion
from railstitch.formats.quantities import Unit
from railstitch.formats.rows import Column, Row

NOTE = "note"
"""Every table may have this column, for its keeper's own remarks."""

_NO_LETTER = re.compile(r"[\W_]+")
_SECONDS_SET_OFF = re.compile(r"([\W_][sS]|[a-z]S)[\W_]*$")


class Heading(NamedTuple):
    place: int
    text: str
    column: Column
    unit: Unit | None


def bare(heading: str) -> str:
    """`Speed (km/h)`, `SpeedKmh` and `speed_kmh` are all `speedkmh`."""
    return _NO_LETTER.sub("", heading.casefold())


def why_stray(cell: str) -> str:
    return (
        f"{quoted(cell)} stands under no heading. If a cell holds a comma or a semicolon, put it "
        "in quotation marks."
    )


class Headings:
    """Those that one kind of table may have."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._required = [column for column in columns if column.required]
        self._known = {
            bare(text): (text, column, unit)
            for column in columns
            for text, unit in column.headings().items()
        }

    def likeness(self, cells: Sequence[str]) -> int:
        """How many of the columns these cells name."""
        return len(self._known.keys() & map(bare, cells))

    def are_among(self, lines: Sequence[Line]) -> bool:
        """Whether one of the first lines names every column that is required."""
        return any(
            self.likeness(line.cells) and not self._missing(self._named(line))
            for line in lines[: MOST_TITLE_ROWS + 1]
        )

    def are_nearly_among(self, lines: Sequence[Line]) -> bool:
        """Whether one of the first lines names more than half of the columns that are required."""
        return any(
            2 * len(self._missing(self._named(line))) < len(self._required)
            for line in lines[: MOST_TITLE_ROWS + 1]
        )

    def take_header(self, lines: Iterator[Line], path: Path) -> tuple[list[Line], Iterator[Line]]:
        """The lines down to the header, which is the last of them, and those below it."""
        head = list(islice(lines, MOST_TITLE_ROWS + 1))
        if not head:
            raise refusal(path, "the file is empty. Its first row must name the columns.")
        header = max(head, key=lambda line: self.likeness(line.cells[:MOST_COLUMNS]))
        if len(header.cells) > MOST_COLUMNS:
            cause = f"there are more columns than the limit of {MOST_COLUMNS:,}. Take some out."
            raise refusal(path, cause, header.number)
        if not self.likeness(header.cells):
            wanted = listed(next(iter(each.headings())) for each in self._required or self._columns)
            cause = f"the first row must name the columns, among them {wanted}."
            raise refusal(path, cause, header.number)
        end = head.index(header) + 1
        return head[:end], chain(head[end:], lines)

    def read(self, top: Sequence[Line], row: Row, *, others_allowed: bool) -> list[Heading]:
        """The headings in the last of the lines. What is wrong with them is put on the row."""
        *titles, header = top
        found: dict[str, Heading] = {}
        for heading in self._named(header):
            if (earlier := found.setdefault(heading.column.name, heading)) is not heading:
                both = listed((earlier.text, heading.text))
                row.refuse(f"columns {both} say the same. Keep one.")
            elif _is_plural(written := header.cells[heading.place], heading.column):
                row.refuse(_why_no_unit(written, heading.column))
        for text in () if others_allowed else filter(None, header.cells):
            if bare(text) not in self._known and bare(text) != NOTE:
                row.refuse(self._why_unknown(text))
        for column in self._missing(list(found.values())):
            if others_allowed or bare(column.name) not in map(bare, header.cells):
                row.refuse(f"there is no column {listed(column.headings(), 'or')}. Add it.")
        _refuse_rows_above(titles, list(found.values()), row)
        return list(found.values())

    def _named(self, line: Line) -> list[Heading]:
        texts = enumerate(map(bare, line.cells))
        return [Heading(place, *self._known[text]) for place, text in texts if text in self._known]

    def _missing(self, found: Sequence[Heading]) -> list[Column]:
        names = {heading.column.name for heading in found}
        return [column for column in self._required if column.name not in names]

    def _why_unknown(self, heading: str) -> str:
        for column in self._columns:
            if bare(column.name) == bare(heading):
                return _why_no_unit(heading, column)
        known = [*(text for text, _, _ in self._known.values()), NOTE]
        plain = _NO_LETTER.sub("_", heading.replace("/", "")).strip("_")
        return f"{quoted(heading)} is not a column here.{suggestion(plain, known)}"


def _is_plural(heading: str, column: Column) -> bool:
    """`Headways` has the letters of `headway_s`, but does not say that it counts in seconds."""
    return bare(heading) == f"{bare(column.name)}s" and not _SECONDS_SET_OFF.search(heading)


def _why_no_unit(heading: str, column: Column) -> str:
    return f"column {quoted(heading)} needs its unit: {listed(column.headings(), 'or')}."


def _refuse_rows_above(titles: Sequence[Line], headings: Sequence[Heading], row: Row) -> None:
    """Sorting a sheet can move its header down, and the rows above must not pass for a title."""
    places = [heading.place for heading in headings if heading.column.required]
    for line in titles:
        if sum(map(bool, line.cells)) > 1 and places and all(map(line.at, places)):
            cause = (
                f"this looks like a row of the table, but the headings are in row {row.number}. "
                "Move it below them, or if it is a title, put it in one cell."
            )
            row.mistakes.add(row.file, cause, line.number)
