"""Text as lines of cells, whatever stands between them."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from railstitch.formats.limits import LONGEST_LINE, MOST_COLUMNS
from railstitch.formats.mistakes import refusal

DELIMITERS = (",", ";", "\t")
MOST_TITLE_ROWS = 20
"""So many filled rows may stand above the header."""

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t])"?[,;\t]*\n', re.IGNORECASE)
_WORD = re.compile(r"\w")
_MOST_LOOKED_AT = 10_000
_QUOTED_AND_SPACES = re.compile(r'("(?:[^"]|"")*+") *+(?=[,;\t\n]|\Z)|("(?:[^"]|"")*+")')
_UNSEEN = "\ufeff\u200b\u200e\u200f\u2060\x1a"
"""Marks that editors and web pages leave at the ends of a cell."""


class Line(NamedTuple):
    number: int
    """As a spreadsheet counts rows."""
    cells: list[str]

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def trimmed(cell: str) -> str:
    return cell.strip().strip(_UNSEEN).strip()


def split_lines(
    texts: Iterator[str], path: Path, likeness: Callable[[Sequence[str]], int]
) -> tuple[str, Iterator[Line]]:
    """The delimiter, and the lines that are not empty. `likeness` rates cells as the header."""
    head = _head(texts)
    if head and (declared := _DECLARED_DELIMITER.fullmatch(head[0])):
        delimiter, head = declared[1], head[1:]
    else:
        filled = list(filter(_WORD.search, head))
        delimiter = max(DELIMITERS, key=lambda each: _fitness(each, filled, likeness))
    return delimiter, _lines(chain(head, texts), delimiter, path)


def _head(texts: Iterator[str]) -> list[str]:
    """Enough lines to hold the header."""
    head: list[str] = []
    filled = size = 0
    for text in texts:
        head.append(text if head else text.lstrip("\ufeff"))
        filled += bool(_WORD.search(text))
        size += len(text)
        if filled > MOST_TITLE_ROWS or len(head) > _MOST_LOOKED_AT or size > LONGEST_LINE:
            break
    return head


def _fitness(
    delimiter: str, texts: Sequence[str], likeness: Callable[[Sequence[str]], int]
) -> tuple[int, int]:
    rated = ((likeness(text.split(delimiter, MOST_COLUMNS)), text) for text in texts)
    best, header = max(rated, key=lambda pair: pair[0], default=(0, ""))
    return best, header.count(delimiter)


def _lines(texts: Iterable[str], delimiter: str, path: Path) -> Iterator[Line]:
    fed = 0

    def feed() -> Iterator[str]:
        nonlocal fed
        for text in texts:
            if (fed := fed + len(text)) > LONGEST_LINE:
                cause = f"the row is longer than the limit of {LONGEST_LINE:,} characters."
                raise refusal(path, f"{cause} See that it is the right file.", number + 1)
            # The csv module allows spaces before a quoted cell, but none after it.
            yield _QUOTED_AND_SPACES.sub(r"\1\2", text) if '" ' in text else text

    number = 0
    reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, raw in enumerate(reader, start=1):
            fed, joined = 0, "".join(raw)
            is_plain = joined.isascii() and "\x1a" not in joined
            if any(cells := list(map(str.strip if is_plain else trimmed, raw))):
                yield Line(number, cells)
    except csv.Error as error:
        cause = "a quoted cell does not end where it should."
        if "field limit" in str(error):
            cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters."
        raise refusal(path, f"{cause} Look for a stray quotation mark.", number + 1) from None
