"""A workbook's cells that hold something other than text, as the text that they stand for."""

import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Self

from railstitch.formats.mistakes import Misread, quoted
from railstitch.model.units import HOUR, MINUTE

_SIGNIFICANT_DIGITS = 15
"""All that a spreadsheet keeps. Beyond them lies the noise of binary fractions."""
_PLAIN_FORMATS = ("general", "@", "#")
_LITERAL = r'(?:"[^"]*"|\\.)*'
_PADDED = re.compile(rf"({_LITERAL})#*(0{{1,30}})(?:\.(0{{1,10}}))?({_LITERAL})")
_NOT_FORMAT = re.compile(r'"[^"]*"|\\.|\[\$[^\]]*\]')
_DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
"""By the year in which a workbook's days begin."""
_AS_TEXT = "Format the column as Text, and type it again."


class Typed(str):
    """A number with a decimal point, a date with the year first, or a time as in `25:30:00`."""

    number_format: str | None
    """None for a date or a time."""

    def __new__(cls, text: str, number_format: str | None = None) -> Self:
        typed = super().__new__(cls, text)
        typed.number_format = number_format
        return typed

    def as_name(self) -> str:
        """What the sheet shows: train 7 under the format 000 is 007."""
        if self.number_format is None:
            raise Misread(f"{quoted(self)} is a date or a time, where a name belongs. {_AS_TEXT}")
        is_exact = "e" not in self and len(self) <= _SIGNIFICANT_DIGITS
        if is_exact and self.number_format.lower() in _PLAIN_FORMATS:
            return str(self)
        if is_exact and self[0] != "-" and (padded := _PADDED.fullmatch(self.number_format)):
            return _padded(Decimal(self), *padded.groups(""))
        raise Misread(
            f"{quoted(self)} is a number in the format {quoted(self.number_format)}, so the name "
            f"is unclear. {_AS_TEXT}"
        )


class Unusable(str):
    """A cell that has no value. That matters only in a column that is read."""

    cause: str

    def __new__(cls, text: str, cause: str) -> Self:
        unusable = super().__new__(cls, text)
        unusable.cause = cause
        return unusable


def typed(value: object, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Typed(f"{value:.{_SIGNIFICANT_DIGITS}g}", number_format)
    if isinstance(value, datetime):
        return Typed(_moment(value, number_format))
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    return Typed(_duration(value) if isinstance(value, timedelta) else str(value))


def _padded(number: Decimal, before: str, digits: str, decimals: str, after: str) -> str:
    rounded = number.quantize(Decimal(1).scaleb(-len(decimals)), ROUND_HALF_UP)
    whole, point, fraction = f"{rounded:f}".partition(".")
    before, after = (re.sub(r'"([^"]*)"|\\(.)', r"\1\2", each) for each in (before, after))
    return f"{before}{whole.zfill(len(digits))}{point}{fraction}{after}".strip()


def _moment(moment: datetime, number_format: str) -> str:
    """A date that shows no time is not taken for midnight, nor 25:10 under hh:mm for a date."""
    shown = _NOT_FORMAT.sub("", number_format).lower()
    if "d" not in shown and "y" not in shown and moment.year in _DAY_ZERO:
        return _duration(moment - _DAY_ZERO[moment.year])
    if "h" not in shown and moment.time() == time.min:
        return moment.date().isoformat()
    return (moment + timedelta(seconds=0.5)).isoformat("T", "seconds")


def _duration(duration: timedelta) -> str:
    seconds = round(duration.total_seconds())
    hours, rest = divmod(abs(seconds), HOUR)
    return f"{'-' if seconds < 0 else ''}{hours:02}:{rest // MINUTE:02}:{rest % MINUTE:02}"
