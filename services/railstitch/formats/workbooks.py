"""A table in an .xlsx workbook. openpyxl is slow to import, so import this only for one."""

import re
import warnings
from bisect import bisect
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string

from railstitch.formats.archives import is_archive, open_archive
from railstitch.formats.headings import Headings, bare
from railstitch.formats.limits import (
    LARGEST_GRID,
    LARGEST_TABLE,
    MOST_CELLS,
    MOST_ROWS,
    MOST_WORKBOOK_TAGS,
    too_much,
)
from railstitch.formats.lines import MOST_TITLE_ROWS, Line, trimmed
from railstitch.formats.mistakes import listed, quoted, refusal
from railstitch.formats.sources import Member, read_bytes, refusing_unreadable
from railstitch.formats.typed import Typed, Unusable, typed
from railstitch.model.errors import InputError

_FORMULA, _ERROR, _EMPTY_TEXT = "f", "e", "str"
"""Some of openpyxl's kinds of cell."""
_NO_VALUE = Unusable(
    "=", "is a formula without a saved value. Open the workbook in a spreadsheet, and save it."
)
_LONGEST_CELL = 32_767
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
_ESCAPED = re.compile(r"_x(000[9AD])_", re.IGNORECASE)
_SAVE_AGAIN = "Save it again as an Excel workbook (.xlsx) without a password, or as CSV."


def read_workbook(path: Path, headings: Headings) -> list[Line]:
    """The filled rows of the sheet that holds the table."""
    with refusing_unreadable(path):
        path.open("rb").close()
    if not is_archive(path):
        raise refusal(path, f"this is not an .xlsx workbook, or it is locked. {_SAVE_AGAIN}")
    with open_archive(path, LARGEST_TABLE) as parts:
        _check_parts(parts, path)
        with _refusing_damage(path):
            with closing(
                load_workbook(path, read_only=True, data_only=True, keep_links=False)
            ) as book:
                sheet = _sheet_with_table(book, path, headings)
                lines = {line.number: line for line in _lines(sheet, path)}
            # openpyxl gives a formula's value or says that it is one, but not both at once.
            markup = read_bytes(parts[sheet._worksheet_path], LARGEST_TABLE)
            if re.search(rb"[<:]f[\s/>]", markup):
                _mark_formulas_without_values(lines, path, sheet.title)
            _fill_merged_cells(lines, markup)
    return [line for _, line in sorted(lines.items()) if any(line.cells)]


def _check_parts(parts: Mapping[str, Member], path: Path) -> None:
    """Parsed XML takes many times its size, and a document type can make it grow without end."""
    tags = 0
    for name, part in parts.items():
        if name.lower().endswith((".xml", ".rels")):
            markup = read_bytes(part, LARGEST_TABLE).replace(b"\0", b"")
            if b"<!DOCTYPE" in markup:
                raise refusal(path, f"no spreadsheet wrote this workbook. {_SAVE_AGAIN}")
            if (tags := tags + markup.count(b"<")) > MOST_WORKBOOK_TAGS:
                raise too_much(path, f"{MOST_WORKBOOK_TAGS:,} XML tags")


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own: damage surfaces as any kind.
        raise refusal(path, f"this workbook is damaged. {_SAVE_AGAIN}") from None


def _sheet_with_table(book: Any, path: Path, headings: Headings) -> Any:
    """The one named as the file is, slips and all, or else the only one with the columns."""
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    heads = {sheet: _head(sheet, path) for sheet in sheets or book.worksheets}
    fitting = [sheet for sheet, head in heads.items() if headings.are_among(head)]
    named = (sheet for sheet in heads if bare(sheet.title) == bare(path.stem))
    fitting = [sheet for sheet in named if headings.are_nearly_among(heads[sheet])] or fitting
    if len(fitting) > 1:
        raise refusal(
            path,
            f"sheets {listed(sheet.title for sheet in fitting)} each hold such a table. Name "
            f"the one to read {quoted(path.stem)}, or put all rows on one sheet.",
        )

    def likeness(sheet: Any) -> int:
        return max((headings.likeness(line.cells) for line in heads[sheet]), default=-1)

    return fitting[0] if fitting else max(heads, key=likeness)


def _head(sheet: Any, path: Path) -> list[Line]:
    head = []
    for line in _lines(sheet, path):
        head += [line] if any(line.cells) else []
        if len(head) > MOST_TITLE_ROWS:
            break
    return head


def _rows(sheet: Any, path: Path) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), start=1):
        cells += len(row)
        if number > MOST_ROWS or cells > MOST_CELLS:
            raise too_much(path, LARGEST_GRID)
        if row:
            yield number, row


def _lines(sheet: Any, path: Path) -> Iterator[Line]:
    return (Line(number, list(map(_text, row))) for number, row in _rows(sheet, path))


def _text(cell: Any) -> str:
    if cell.value is None:
        return Typed("") if cell.data_type == _EMPTY_TEXT else ""
    if cell.data_type == _ERROR:
        return Unusable(cell.value, f"holds the error {quoted(cell.value)}. Mend its formula.")
    if isinstance(cell.value, str):
        if len(cell.value) > _LONGEST_CELL:
            return Unusable("...", f"is longer than {_LONGEST_CELL:,} characters. Shorten it.")
        text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), cell.value)
        return trimmed(text.replace("\r\n", "\n").replace("\r", "\n"))
    return typed(cell.value, cell.number_format)


def _mark_formulas_without_values(lines: Mapping[int, Line], path: Path, title: str) -> None:
    with closing(load_workbook(path, read_only=True, keep_links=False)) as book:
        for number, row in _rows(book[title], path):
            cells = lines[number].cells
            for place, cell in enumerate(row):
                is_blank = not cells[place] and not isinstance(cells[place], Typed)
                if cell.data_type == _FORMULA and is_blank:
                    cells[place] = _NO_VALUE


def _fill_merged_cells(lines: Mapping[int, Line], markup: bytes) -> None:
    """A cell that is merged over several rows counts in each of them."""
    numbers = sorted(lines)
    for merged in _MERGED.finditer(markup):
        place = column_index_from_string(merged[1].decode()) - 1
        top, bottom = int(merged[2]), int(merged[3])
        value = lines[top].at(place) if top in lines else ""
        for index in range(bisect(numbers, top), bisect(numbers, bottom)) if value else ():
            if lines[number := numbers[index]].at(place):
                break
            if any(cells := lines[number].cells):
                cells += [""] * (place + 1 - len(cells))
                cells[place] = value
