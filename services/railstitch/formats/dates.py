"""Dates as people write them. Countries put day, month and year in different orders."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from railstitch.formats.mistakes import Misread, quoted

_YEARS = range(1900, 2200)
_CENTURY = 2000
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_DOTTED = r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})"
_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")


class DateOrder(StrEnum):
    DAY_FIRST = "day_first"
    MONTH_FIRST = "month_first"
    YEAR_FIRST = "year_first"


_DAY_FIRST, _MONTH_FIRST, _YEAR_FIRST = DateOrder
_PLACES = {_DAY_FIRST: (2, 1, 0), _MONTH_FIRST: (2, 0, 1), _YEAR_FIRST: (0, 1, 2)}
"""Of year, month and day, among the three parts as written."""

_SPELLINGS = {
    re.compile(pattern, re.ASCII): orders
    for pattern, orders in (
        (r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?", (_YEAR_FIRST,)),
        (r"(\d{4})(\d\d)(\d\d)", (_YEAR_FIRST,)),
        (rf"(\d{{4}})[ -]{_MONTH}[ -](\d\d?)", (_YEAR_FIRST,)),
        (_DOTTED, (_DAY_FIRST,)),
        (rf"{_DAY}\.?[ /-]?{_MONTH},?[ /-]?(\d{{4}})", (_DAY_FIRST,)),
        (rf"{_MONTH} {_DAY},? (\d{{4}})", (_MONTH_FIRST,)),
        (r"(\d\d?)[-/](\d\d?)[-/](\d{4})", (_DAY_FIRST, _MONTH_FIRST)),
        (r"(\d\d?)[-/.](\d\d?)[-/.](\d\d)", tuple(DateOrder)),
        (rf"(\d\d?)[ /-]{_MONTH}[ /-](\d\d)", (_DAY_FIRST, _YEAR_FIRST)),
    )
}
"""With the orders in which each is in use."""


class Dating(NamedTuple):
    """What a file tells of the order in its dates, which decides what 03/04/2026 means."""

    orders: frozenset[DateOrder] = frozenset(DateOrder)
    is_declared: bool = False
    settings: str | None = None
    """The name of the file where the order can be declared, if there is one."""


class WrittenDate(NamedTuple):
    text: str
    readings: dict[DateOrder, date]
    """The real dates that it could be."""
    shows_order: bool
    """Its spelling is in use in one order only."""
    rest: str

    def day(self, dating: Dating) -> date:
        if not self.readings:
            raise Misread(
                f"{quoted(self.text)} is not a real date. Look at its day, month and year."
            )
        fitting = dating.orders & self.readings.keys()
        days = {self.readings[order] for order in fitting or self.readings}
        if not fitting and not self.shows_order:
            order = next(iter(dating.orders)).replace("_", " ")
            cause = f"is not a real date with the {order}. Write the year first, in full."
            raise Misread(f"{quoted(self.text)} {cause}")
        # Else a slip such as 31/04/26 would pass for a day in 2031.
        if fitting == {_YEAR_FIRST} and not (self.shows_order or dating.is_declared):
            raise Misread(f"{quoted(self.text)} {_why_not_year_first(dating)}")
        if len(days) > 1:
            raise Misread(f"{quoted(self.text)} {_why_ambiguous(self.readings, dating)}")
        return days.pop()


NO_DATING = Dating()


def date_at_start(text: str, dating: Dating = NO_DATING) -> WrittenDate | None:
    """The date with which the text begins, and what follows it, in small letters."""
    plain = " ".join(text.lower().split())
    start = weekday.end() if (weekday := _WEEKDAY.match(plain)) else 0
    for spelling, orders in _SPELLINGS.items():
        found = spelling.match(plain, start)
        if found and not plain[found.end() : found.end() + 1].isdigit():
            if spelling.pattern == _DOTTED and dating.is_declared and _MONTH_FIRST in dating.orders:
                orders = (_MONTH_FIRST,)
            readings = _readings(found.groups(), orders)
            return WrittenDate(text, readings, len(orders) == 1, plain[found.end() :])
    return None


def parse_date(text: str, dating: Dating = NO_DATING) -> date:
    written = date_at_start(text, dating)
    if written is None or written.rest:
        raise Misread(f"{quoted(text)} is not a date. Write it as 2026-02-04.")
    return written.day(dating)


def orders_of(texts: Iterable[str]) -> frozenset[DateOrder]:
    """Those that make a real date of each of a table's dates. If none does, it tells nothing."""
    orders = frozenset(DateOrder)
    for written in filter(None, map(date_at_start, texts)):
        if written.readings and not written.shows_order:
            orders = orders.intersection(written.readings)
    return orders or frozenset(DateOrder)


def _readings(parts: tuple[str, ...], orders: Iterable[DateOrder]) -> dict[DateOrder, date]:
    readings = {}
    for order in orders:
        year, month, day = (parts[place] for place in _PLACES[order])
        full_year = int(year) + (_CENTURY if len(year) == 2 else 0)
        number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
        with suppress(ValueError):
            if full_year in _YEARS:
                readings[order] = date(full_year, number, int(day))
    return readings


def _why_not_year_first(dating: Dating) -> str:
    declare = f', or set date_order = "{_YEAR_FIRST}" in {dating.settings}'
    return (
        "is in doubt: the dates here are all real only with the year first. Look for a day that "
        f"its month does not have, or write the year in full{declare if dating.settings else ''}."
    )


def _why_ambiguous(readings: dict[DateOrder, date], dating: Dating) -> str:
    days = dict.fromkeys(f"{day.day} {day:%B %Y}" for day in readings.values())
    remedy = "Write the year first, in full"
    if dating.settings:
        choices = " or ".join(f'"{order}"' for order in readings)
        remedy += f", or set date_order = {choices} in {dating.settings}"
    return (
        "is ambiguous: countries put day, month and year in different orders, so it could be "
        f"{' or '.join(days)}. {remedy}."
    )
