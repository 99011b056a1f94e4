"""Sets of trains that are solved apart until their runs collide."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from railstitch.engine.exact.conflicts import Conflicts
from railstitch.engine.exact.runs import Runs


@dataclass(eq=False)
class Group:
    trains: tuple[int, ...]
    bound: int = 0
    """The trains cost at least this, even with the railway to themselves."""
    runs: Runs = field(default_factory=dict)
    """Once it is solved, free of conflicts among themselves."""
    conflicts: Conflicts = field(default_factory=Conflicts)
    """Those that its model knows."""
    parts: tuple["Group", ...] = ()
    is_hard: bool = False
    """Conflicts that happen have come in too slowly, for it or for a part of it."""
    choices: int = 0
    """How many its conflicts came to in its last model."""


def merge(parts: Sequence[Group]) -> Group:
    merged = Group(
        trains=tuple(sorted(train for part in parts for train in part.trains)),
        bound=sum(part.bound for part in parts),
        parts=tuple(parts),
        is_hard=any(part.is_hard for part in parts),
        choices=sum(part.choices for part in parts),
    )
    for part in parts:
        merged.runs |= part.runs
        merged.conflicts.add(part.conflicts)
    return merged


def colliding(groups: Sequence[Group], conflicts: Conflicts) -> list[tuple[Group, Group]]:
    """Disjoint pairs of groups to merge next. Small ones go first: they raise the bound cheaply."""
    place = {train: index for index, group in enumerate(groups) for train in group.trains}
    meetings = Counter(
        (min(place[one], place[other]), max(place[one], place[other]))
        for one, other in conflicts.meetings()
        if place[one] != place[other]
    )

    def size(pair: tuple[int, int]) -> int:
        return sum(len(groups[index].trains) for index in pair)

    ranked = sorted(meetings, key=lambda pair: (size(pair), -meetings[pair]))
    taken: set[int] = set()
    pairs = []
    for one, other in ranked:
        if taken.isdisjoint((one, other)) and size((one, other)) < 2 * size(ranked[0]):
            taken |= {one, other}
            pairs.append((groups[one], groups[other]))
    return pairs
