"""The kinds of value that a cell or a setting may hold, each read into the model's units."""

import re
import unicodedata
from collections.abc import Callable
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, TypeVar

from railstitch.formats.code_pages import parse_encoding
from railstitch.formats.dates import NO_DATING, Dating
from railstitch.formats.mistakes import Misread, quoted, suggestion
from railstitch.formats.numbers import Notation, parse_number
from railstitch.formats.times import parse_time, parse_time_zone
from railstitch.formats.typed import Typed
from railstitch.model.limits import FASTEST_KMH, LEAST_FACTOR, MOST_FACTOR, SLOWEST_KMH
from railstitch.model.units import CENTS, KILOMETRE, MINUTE

LIST_MARK = "|"
"""Stands between the names in a cell that holds several."""

_LONGEST_NAME = 200
_LONGEST_KM = 100_000
_MOST_MINUTES = 100_000
_HIGHEST_COST = 100_000_000
_LOWEST_PRIORITY = 1_000_000
_MOST_BLOCKS = 1000
_MOST_TONS = 100_000
_PLAIN_SPACES = str.maketrans(dict.fromkeys("\n\t\N{NO-BREAK SPACE}", " "))
_YES = re.compile(r"y|yes|t|true|on|1([.,]0+)?|ja|wahr|oui|vrai|s[ií]|verdadero")
_NO = re.compile(r"n|no|f|false|off|0([.,]0+)?|nein?|nee|nej|falsch|non|faux|falso")

_Choice = TypeVar("_Choice", bound=StrEnum)


class Cell(NamedTuple):
    """Trimmed text that is not empty, and what its file and column say about reading it."""

    text: str
    notation: Notation
    time_zone: str
    unit_size: Fraction = Fraction(1)
    dating: Dating = NO_DATING


def words(cell: Cell) -> str:
    """Text that looks the same is the same, whichever way its spaces and accents were saved."""
    if isinstance(cell.text, Typed):
        cell = cell._replace(text=cell.text.as_name())
    if cell.text.isascii() and cell.text.isprintable():
        return cell.text
    text = unicodedata.normalize("NFC", cell.text).translate(_PLAIN_SPACES)
    if any(unicodedata.category(character) == "Cc" for character in text):
        raise Misread(f"{quoted(text)} holds a control character. Type it again.")
    return text


def name(cell: Cell) -> str:
    """What other rows know a thing by. It is never taken for a number or for yes or no."""
    if LIST_MARK in cell.text:
        raise Misread(f'{quoted(cell.text)} must be one name, with no "{LIST_MARK}" in it.')
    if len(cell.text) > _LONGEST_NAME:
        raise Misread(f"{quoted(cell.text)} is longer than {_LONGEST_NAME} characters.")
    return words(cell)


def yes_or_no(cell: Cell) -> bool:
    plain = cell.text.casefold()
    if not (_YES.fullmatch(plain) or _NO.fullmatch(plain)):
        raise Misread(f"{quoted(cell.text)} must be yes or no.")
    return bool(_YES.fullmatch(plain))


def one_of(choices: type[_Choice]) -> Callable[[Cell], _Choice]:
    def read(cell: Cell) -> _Choice:
        plain = "_".join(cell.text.casefold().replace("-", " ").split())
        if plain not in list(choices):
            raise Misread(f"{quoted(cell.text)} is not a choice here.{suggestion(plain, choices)}")
        return choices(plain)

    return read


def time(cell: Cell) -> int:
    return parse_time(cell.text, cell.time_zone, cell.dating)


def time_zone(cell: Cell) -> str:
    return parse_time_zone(cell.text)


def encoding(cell: Cell) -> str:
    return parse_encoding(cell.text)


def milepost(cell: Cell) -> int:
    millimetres = round(_amount(cell))
    _expect(abs(millimetres) <= _LONGEST_KM * KILOMETRE, cell, f"within {_LONGEST_KM:,} km")
    return millimetres


def distance(cell: Cell) -> int:
    millimetres = milepost(cell)
    _expect(millimetres >= 0, cell, "0 or more")
    return millimetres


def length(cell: Cell) -> int:
    millimetres = milepost(cell)
    _expect(millimetres > 0, cell, "more than 0")
    return millimetres


def speed(cell: Cell) -> float:
    kmh = float(_amount(cell))
    _expect(kmh > 0, cell, "more than 0")
    _expect(SLOWEST_KMH <= kmh <= FASTEST_KMH, cell, f"{SLOWEST_KMH} to {FASTEST_KMH} km/h")
    return kmh


def minutes(cell: Cell) -> int:
    amount = _amount(cell)
    _expect(0 <= amount <= _MOST_MINUTES, cell, f"from 0 to {_MOST_MINUTES:,}")
    return round(amount * MINUTE)


def money(cell: Cell) -> int:
    amount = _amount(cell)
    _expect(0 <= amount <= _HIGHEST_COST, cell, f"from 0 to {_HIGHEST_COST:,}")
    return round(amount * CENTS)


def priority(cell: Cell) -> int:
    rank = _amount(cell)
    _expect(rank.denominator == 1 and 1 <= rank <= _LOWEST_PRIORITY, cell, "1, 2, 3 or so on")
    return int(rank)


def blocks(cell: Cell) -> int:
    count = _amount(cell)
    is_count = count.denominator == 1 and 1 <= count <= _MOST_BLOCKS
    _expect(is_count, cell, f"a whole number from 1 to {_MOST_BLOCKS:,}")
    return int(count)


def factor(cell: Cell) -> float:
    share = float(_amount(cell))
    _expect(LEAST_FACTOR <= share <= MOST_FACTOR, cell, f"from {LEAST_FACTOR} to {MOST_FACTOR}")
    return share


def tons(cell: Cell) -> float:
    amount = _amount(cell)
    _expect(0 <= amount <= _MOST_TONS, cell, f"from 0 to {_MOST_TONS:,}")
    return float(amount)


NUMERIC = (milepost, distance, length, speed, minutes, money, priority, blocks, factor, tons)
"""Their cells show which decimal mark a table uses, as do those of any column with a unit."""


def _amount(cell: Cell) -> Fraction:
    return parse_number(cell.text, cell.notation) * cell.unit_size


def _expect(holds: bool, cell: Cell, wanted: str) -> None:
    if not holds:
        raise Misread(f"{quoted(cell.text)} must be {wanted}.")
