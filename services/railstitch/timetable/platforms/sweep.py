"""Platforms for holds, in one pass through time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from railstitch.timetable.platforms.visits import Hold

Choice = dict[Hold, str]

MOST_STATES = 50_000
"""Above the 40,320 ways to fill eight platforms."""

_WORD = 62

_Numbers = NDArray[np.int64]


class TooWideError(Exception):
    """There are too many ways to fill the platforms to keep them all."""


def first_choices(holds: Sequence[Hold]) -> Choice | None:
    """Gives each, in time order, a free platform among its cheapest. None if one finds none.

    Where any platform will do, that fails only if there are more trains at once than platforms.
    """
    free_from: dict[str, int] = {}
    choice = {}
    for hold in holds:
        least = min(hold.costs.values(), default=0)
        for platform, cost in hold.costs.items():
            if cost == least and free_from.get(platform, hold.start) <= hold.start:
                choice[hold], free_from[platform] = platform, hold.end
                break
        else:
            return None
    return choice


def outnumber_their_platforms(holds: Sequence[Hold]) -> bool:
    """Whether at some moment the trains present have fewer platforms than that between them."""
    present: list[Hold] = []
    for hold in holds:
        present = [hold, *(each for each in present if each.end > hold.start)]
        if len(present) > len({platform for each in present for platform in each.costs}):
            return True
    return False


def cheapest(holds: Sequence[Hold]) -> Choice | None:
    """A dynamic programme over every way in which the trains present can stand. In time order."""
    platforms = list(dict.fromkeys(platform for hold in holds for platform in hold.costs))
    states = _States(len(platforms))
    steps = []
    for hold in holds:
        numbers = {platforms.index(platform): cost for platform, cost in hold.costs.items()}
        parents, taken = states.add(hold, numbers)
        if not len(parents):
            return None
        steps.append((parents.astype(np.int32), taken.astype(np.int8)))
    choice, state = {}, int(states.costs.argmin())
    for hold, (came_from, took) in zip(reversed(holds), reversed(steps), strict=True):
        choice[hold], state = platforms[took[state]], int(came_from[state])
    return choice


class _States:
    """Each train present has a field of bits in a state's code, for the number of its platform."""

    def __init__(self, platforms: int) -> None:
        if platforms > _WORD:
            raise TooWideError
        self._bits = max(1, (platforms - 1).bit_length())
        self._fields: dict[Hold, int] = {}
        self._codes: _Numbers = np.zeros(1, np.int64)
        self._occupied: _Numbers = np.zeros(1, np.int64)
        self.costs: _Numbers = np.zeros(1, np.int64)

    def add(self, hold: Hold, costs: dict[int, int]) -> tuple[_Numbers, _Numbers]:
        """For each new state, the one that it came from and the platform that was taken."""
        kept = self._release(hold.start)
        platforms = np.fromiter(costs, np.int64)
        rows, columns = np.nonzero(self._occupied[kept, None] & (1 << platforms) == 0)
        shift = min(set(range(len(self._fields) + 1)) - {*self._fields.values()})
        if len(rows) > MOST_STATES or (shift + 1) * self._bits > _WORD:
            raise TooWideError
        parents, taken = kept[rows], platforms[columns]
        self._fields[hold] = shift
        self._codes = self._codes[parents] | taken << shift * self._bits
        self._occupied = self._occupied[parents] | 1 << taken
        self.costs = self.costs[parents] + np.fromiter(costs.values(), np.int64)[columns]
        return parents, taken

    def _release(self, time: int) -> _Numbers:
        """Lets trains go, and gives the cheapest of each set of states that are then alike."""
        gone = [hold for hold in self._fields if hold.end <= time]
        if not gone:
            return np.arange(len(self._codes))
        mask = (1 << self._bits) - 1
        for hold in gone:
            shift = self._fields.pop(hold) * self._bits
            self._occupied &= ~(1 << (self._codes >> shift & mask))
            self._codes &= ~(mask << shift)
        order = np.argsort(self._codes, kind="stable")
        codes = self._codes[order]
        starts = np.flatnonzero(np.concatenate(([True], codes[1:] != codes[:-1])))
        best = np.minimum.reduceat(self.costs[order] * len(order) + order, starts)
        return np.asarray(best % len(order))
