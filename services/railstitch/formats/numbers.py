"""Numbers as spreadsheets write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from railstitch.formats.mistakes import Misread, quoted

_LONGEST = 40
_MINUS_SIGN = "\N{MINUS SIGN}"
_GAPS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
_OTHER_MARK = {".": ",", ",": "."}
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d?\d?([{other}{_GAPS}]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][+-]?\d\d?)?",
        re.ASCII,
    )
    for mark, other in _OTHER_MARK.items()
}


class Notation(NamedTuple):
    """What a file tells of its decimal mark, which decides what 1,250 or 1.250 means."""

    mark: str | None = None
    proven: bool = False
    """Some number in the file can be read in no other way."""


def notation_of(numbers: Iterable[str], usual_mark: str | None) -> Notation:
    shown = {mark for each in map(_readings, numbers) if len(each) == 1 for mark in each}
    if len(shown) == 1:
        return Notation(shown.pop(), proven=True)
    return Notation(None if shown else usual_mark)


def parse_number(text: str, notation: Notation) -> Fraction:
    readings = _readings(text)
    if not readings:
        raise Misread(f"{quoted(text)} is not a number. Write the figure alone, with no unit.")
    if len(set(readings.values())) == 1:
        return readings.popitem()[1]
    if notation.mark is not None and (notation.proven or notation.mark in text):
        return readings[notation.mark]
    raise Misread(
        f"{quoted(text)} is ambiguous: the mark could set off thousands or decimals. "
        f"Write {max(readings.values(), key=abs)} or {text}0."
    )


def _readings(text: str) -> dict[str, Fraction]:
    """The number's value under each decimal mark that makes sense of it."""
    text = text.replace(_MINUS_SIGN, "-")
    return {
        mark: Fraction(re.sub(f"[{_OTHER_MARK[mark]}{_GAPS}]", "", text).replace(mark, "."))
        for mark, spelling in _SPELLINGS.items()
        if len(text) <= _LONGEST and spelling.fullmatch(text)
    }
