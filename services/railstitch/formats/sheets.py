"""Writing a table that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from railstitch.formats.files import write_whole

Value = str | int | Decimal | None

_FORMULA = re.compile(r"'*\s*[=+\-@]")
"""What a spreadsheet would run, and what would be mistaken for such text after guarding."""
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    text = buffer.getvalue()
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    write_whole(path, text if text.isascii() else "\ufeff" + text)


def unguarded(cell: str) -> str:
    """The text that a written cell stands for."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else kept_as_text(cell)


def kept_as_text(cell: str) -> str:
    """Other programs write ="007", so that a spreadsheet keeps the zeros."""
    return kept[1].strip() if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    return "" if value is None else format(Decimal(value), "f")
