"""Where a territory has single track, sidings and double track. Lengths are in tenths of a mile."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate, pairwise
from random import Random

from railstitch.synthetic.survey import SWITCH_LENGTH

_SIDING_LENGTHS = (13, 16, 20, 20, 21, 22, 23)
"""The two shortest do not hold the longest trains."""
_SIDING_SPACING = 125
_SPACING_SPREAD = 0.12
DOUBLE_AT_BOUNDARY = (60, 100)
_DOUBLE_IN_THE_MIDDLE = (140, 200)
_ROOM_FOR_DOUBLE = 900


class SectionKind(Enum):
    SINGLE = auto()
    SIDING = auto()
    DOUBLE = auto()


@dataclass(frozen=True)
class Section:
    kind: SectionKind
    length: int


def plan_sections(
    random: Random, length: int, double_west: bool, double_east: bool
) -> list[Section]:
    """Places to pass, with single track between them and wherever an end has one track."""

    def at_boundary(double: bool) -> list[Section]:
        most = min(random.randint(*DOUBLE_AT_BOUNDARY), length // 4)
        return [Section(SectionKind.DOUBLE, most)] if double else []

    first, last = at_boundary(double_west), at_boundary(double_east)
    middle = []
    if length >= _ROOM_FOR_DOUBLE:
        middle.append(Section(SectionKind.DOUBLE, random.randint(*_DOUBLE_IN_THE_MIDDLE)))
    room = length - sum(section.length for section in first + middle + last)
    gaps_beside_double = len(middle) + (len(first) + len(last)) / 2
    passing = [
        Section(SectionKind.SIDING, random.choice(_SIDING_LENGTHS) + 2 * SWITCH_LENGTH)
        for _ in range(max(1, round(room / _SIDING_SPACING - gaps_beside_double)))
    ]
    room -= sum(section.length for section in passing)
    place = random.randint(len(passing) // 3, 2 * len(passing) // 3)
    passing[place:place] = middle

    weights = [1 + random.uniform(-_SPACING_SPREAD, _SPACING_SPREAD) for _ in range(len(passing))]
    weights = [weights[0] if first else 0.5, *weights[1:], 1 if last else 0.5]
    singles = [Section(SectionKind.SINGLE, share) for share in _divide(room, weights)]
    between = [section for pair in zip(passing, singles[1:], strict=True) for section in pair]
    return [*first, singles[0], *between, *last]


def _divide(length: int, weights: Sequence[float]) -> list[int]:
    marks = [round(length * part / sum(weights)) for part in accumulate(weights, initial=0.0)]
    return [after - before for before, after in pairwise(marks)]
