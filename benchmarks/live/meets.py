"""Meets, read from the order in which opposing trains use each track."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.plan import Plan

Pair = tuple[str, str]


class Turn(NamedTuple):
    """Which of two trains has a track first, and when it enters."""

    first: str
    time: int


Turns = dict[Pair, dict[tuple[str, str], Turn]]
"""By pair of opposing trains, then by area and track."""


def turns_of(areas: Mapping[str, Area], plan: Plan) -> Turns:
    directions = {(id, leg.train): leg.direction for id, area in areas.items() for leg in area.legs}
    users: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for movement in plan.movements:
        for passage in movement.passages:
            users[movement.area, passage.track].setdefault(movement.train, passage.enter)
    turns: Turns = defaultdict(dict)
    for (area, track), times in users.items():
        for one, other in combinations(sorted(times), 2):
            if directions[area, one] is not directions[area, other]:
                first = min(one, other, key=times.__getitem__)
                turns[one, other][area, track] = Turn(first, times[first])
    return turns


def meets_in(turns: Turns) -> int:
    """Two trains meet if each has some track before the other."""
    return sum(len({turn.first for turn in tracks.values()}) == 2 for tracks in turns.values())


def moved_meets(before: Turns, after: Turns) -> list[int]:
    """For each pair that now has some track in the other order: when either plan first uses it."""
    moved = []
    for pair in before.keys() & after.keys():
        both = ((old, after[pair].get(track, old)) for track, old in before[pair].items())
        if times := [min(old.time, new.time) for old, new in both if old.first != new.first]:
            moved.append(min(times))
    return moved
