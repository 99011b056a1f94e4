"""Conflicts as a model sees them: if some trains take some operations, one must give way."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import permutations
from typing import NamedTuple

from railstitch.engine.exact.conflicts import Conflicts, Crowd
from railstitch.engine.exact.occupations import Precedence, precedence


class Choice(NamedTuple):
    """If each train uses any of its operations, at least one of the precedences holds."""

    users: tuple[tuple[int, frozenset[int]], ...]
    ways: tuple[Precedence, ...]


def choices_of(conflicts: Conflicts) -> list[Choice]:
    """Two routes that share many circuits make one choice, with the longest lag each way."""
    alike: dict[Hashable, list[Choice]] = defaultdict(list)
    for crowd in conflicts.crowds:
        choice = _choice([crowd])
        known = alike[choice.users, *(way[:4] for way in choice.ways)]
        for place, other in enumerate(known):
            if both := _as_one(choice, other):
                known[place] = both
                break
        else:
            known.append(choice)
    return [*(each for known in alike.values() for each in known), *map(_choice, conflicts.tangles)]


def _choice(crowds: Sequence[Crowd]) -> Choice:
    pairs = (pair for crowd in crowds for pair in permutations(crowd, 2))
    return Choice(
        tuple([(each.train, each.operations) for crowd in crowds for each in crowd]),
        tuple([way for pair in pairs if (way := precedence(*pair))]),
    )


def _as_one(one: Choice, other: Choice) -> Choice | None:
    """Of two choices between the same starts, if no train can go first in one and not the other."""
    if one == other:
        return one
    if len(one.users) == len(one.ways) == 2:
        (there, back), (other_there, other_back) = one.ways, other.ways
        if there.lag + other_back.lag > 0 and other_there.lag + back.lag > 0:
            return Choice(one.users, (max(there, other_there), max(back, other_back)))
    return None
