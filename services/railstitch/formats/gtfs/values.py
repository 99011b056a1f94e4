"""The kinds of value in a feed's cells, read and written."""

import re
from collections.abc import Callable, Container, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from railstitch.formats import cells
from railstitch.formats.cells import LIST_MARK, Cell
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.numbers import Notation
from railstitch.model.units import HOUR, MINUTE

CELL = Cell("", Notation(), "UTC")
LAST_HOUR = 24 * 7
"""No service of one day runs later than this."""

_FOR_LIST_MARK = "\N{BROKEN BAR}"
"""A feed's ids may hold the mark that our tables put between names, so this stands in for it."""

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_DATE = re.compile(r"\d{8}", re.ASCII)
_WHOLE = re.compile(r"\d{1,12}", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_MOST_LATITUDE, _MOST_LONGITUDE = 90, 180
_IDS_REMEMBERED = 1 << 16


def identifier(cell: Cell) -> str:
    return cells.name(cell._replace(text=cell.text.replace(LIST_MARK, _FOR_LIST_MARK)))


def among(known: Container[str], column: int = 0) -> Callable[[Sequence[str]], bool]:
    """Keeps the rows that have one of these ids in a column."""

    @lru_cache(maxsize=_IDS_REMEMBERED)
    def is_known(text: str) -> bool:
        try:
            return identifier(CELL._replace(text=text)) in known
        except Misread:
            return False

    return lambda texts: is_known(texts[column])


def identifier_text(name: str) -> str:
    return name.replace(_FOR_LIST_MARK, LIST_MARK)


def clock(cell: Cell) -> int:
    found = _CLOCK.fullmatch(cell.text)
    if found is None or int(found[1]) >= LAST_HOUR:
        raise Misread(f"{quoted(cell.text)} is not a time. Write it like 08:05:00 or 25:10:00.")
    return int(found[1]) * HOUR + int(found[2]) * MINUTE + int(found[3] or 0)


def clock_text(time: int) -> str:
    return f"{time // HOUR:02}:{time % HOUR // MINUTE:02}:{time % MINUTE:02}"


def day(cell: Cell) -> date:
    try:
        return date.fromisoformat(cell.text if _DATE.fullmatch(cell.text) else "")
    except ValueError:
        raise Misread(f"{quoted(cell.text)} is not a date. Write it like 20260302.") from None


def day_text(day: date) -> str:
    return day.isoformat().replace("-", "")


def whole(cell: Cell) -> int:
    if not _WHOLE.fullmatch(cell.text):
        raise Misread(f"{quoted(cell.text)} must be a whole number, 0 or more.")
    return int(cell.text)


def code(least: int, most: int) -> Callable[[Cell], int]:
    def read(cell: Cell) -> int:
        if not _WHOLE.fullmatch(cell.text) or not least <= int(cell.text) <= most:
            raise Misread(f"{quoted(cell.text)} must be a number from {least} to {most}.")
        return int(cell.text)

    return read


def decimal(cell: Cell) -> float:
    text = cell.text.replace(",", ".")
    if not _DECIMAL.fullmatch(text):
        raise Misread(f"{quoted(cell.text)} is not a number.")
    return float(text)


def latitude(cell: Cell) -> float:
    return _degrees(cell, _MOST_LATITUDE)


def longitude(cell: Cell) -> float:
    return _degrees(cell, _MOST_LONGITUDE)


def degrees_of(position: tuple[float, float] | None) -> tuple[Decimal | None, Decimal | None]:
    if position is None:
        return None, None
    return Decimal(repr(position[0])), Decimal(repr(position[1]))


def position_of(latitude: float | None, longitude: float | None) -> tuple[float, float] | None:
    return None if latitude is None or longitude is None else (latitude, longitude)


def _degrees(cell: Cell, most: int) -> float:
    degrees = decimal(cell)
    if abs(degrees) > most:
        raise Misread(f"{quoted(cell.text)} must be from -{most} to {most} degrees.")
    return degrees
