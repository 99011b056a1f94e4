"""The kinds of value that only a suburban timetable has."""

import re
from collections.abc import Callable
from datetime import date
from fractions import Fraction

from railstitch.formats.cells import Cell
from railstitch.formats.dates import parse_date
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.numbers import parse_number
from railstitch.formats.quantities import Unit
from railstitch.model.suburban.clock import DAY
from railstitch.model.units import HOUR, MINUTE, Units

DURATIONS = (Unit("s", Fraction(1), Units.METRIC), Unit("min", Fraction(MINUTE), Units.METRIC))

_LONGEST_DAYS = 7
_CLOCK = re.compile(r"(-?)(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_DEGREES = re.compile(r"[+-]?\d{1,3}([.,]\d*)?([eE]-\d{1,3})?", re.ASCII)


def parse_clock(text: str) -> int:
    """Seconds from the start of the service day."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        raise Misread(
            f"{quoted(text)} is not a time of day. Write 08:05 or 08:05:30, and 24:10 for ten "
            "past the midnight that ends the day."
        )
    time = int(match[2]) * HOUR + int(match[3]) * MINUTE + int(match[4] or 0)
    return -time if match[1] else time


def clock(cell: Cell) -> int:
    return parse_clock(cell.text)


def duration(cell: Cell) -> int:
    seconds = parse_number(cell.text, cell.notation) * cell.unit_size
    if not 0 <= seconds <= _LONGEST_DAYS * DAY:
        raise Misread(f"{quoted(cell.text)} must be from 0 to {_LONGEST_DAYS} days.")
    return round(seconds)


def whole_number(most: int) -> Callable[[Cell], int]:
    def read(cell: Cell) -> int:
        number = parse_number(cell.text, cell.notation)
        if number.denominator != 1 or not 0 <= number <= most:
            raise Misread(f"{quoted(cell.text)} must be a whole number from 0 to {most:,}.")
        return int(number)

    return read


def degrees(most: int) -> Callable[[Cell], float]:
    """Either mark is a decimal mark here, as no angle has thousands."""

    def read(cell: Cell) -> float:
        if _DEGREES.fullmatch(cell.text):
            angle = float(cell.text.replace(",", "."))
            if abs(angle) <= most:
                return angle
        raise Misread(f"{quoted(cell.text)} must be decimal degrees from -{most} to {most}.")

    return read


def day(cell: Cell) -> date:
    return parse_date(cell.text, cell.dating)
