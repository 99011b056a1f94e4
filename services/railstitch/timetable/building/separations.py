"""How far apart services of two patterns must keep."""

from collections.abc import Iterator
from typing import NamedTuple

from railstitch.timetable.building.shapes import Place, Shape


class Separation(NamedTuple):
    """The other's stage time less one's own is at most `ahead`, or else at least `behind`."""

    stage: int
    other_stage: int
    ahead: int
    behind: int


def separations_by_place(shape: Shape, other: Shape) -> Iterator[tuple[Place, Separation]]:
    for place, uses in shape.uses.items():
        for its in other.uses.get(place, ()):
            for own in uses:
                ahead = min(own.enter - its.clear_to_enter, own.leave - its.clear_to_leave)
                behind = max(own.clear_to_enter - its.enter, own.clear_to_leave - its.leave)
                if behind - ahead > 1 and (own.side is None or own.side != its.side):
                    yield place, Separation(own.stage, its.stage, ahead, behind)


def separations(shape: Shape, other: Shape) -> tuple[Separation, ...]:
    """Those that overlap are made one, so a stage over ten lines has one order and not ten."""
    merged: list[Separation] = []
    for each in sorted({separation for _, separation in separations_by_place(shape, other)}):
        if merged and merged[-1][:2] == each[:2] and each.ahead < merged[-1].behind:
            merged[-1] = Separation(*merged[-1][:3], max(each.behind, merged[-1].behind))
        else:
            merged.append(each)
    return tuple(merged)
