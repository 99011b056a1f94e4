"""The first-come-first-served dispatcher's look-ahead against deadlock. It knows no times."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import count
from operator import or_

from railstitch.model.displib import Displib

OUTSIDE = -1
"""Where a train is before its first operation."""


class LookAhead:
    """Pictures each train at the end of its route. A set of resources is a number's bits."""

    def __init__(self, problem: Displib) -> None:
        self._trains = problem.trains
        numbers: dict[str, int] = defaultdict(count().__next__)
        self.needs = [
            [sum({1 << numbers[use.resource] for use in each.resources}) for each in train]
            for train in problem.trains
        ]
        """By train and operation."""
        self._places: dict[int, int] = {}
        """Of the trains that are on some resource."""
        self._stuck: set[int] = set()
        self._ways_out: dict[tuple[int, int], int] = {}
        self._walls: dict[tuple[int, int], list[int]] = {}

    def successors(self, train: int, index: int) -> Sequence[int]:
        return (0,) if index == OUTSIDE else self._trains[train][index].successors

    def is_safe(self, train: int, index: int) -> bool:
        """Whether the train may be sent there: it gets nobody stuck, and if it is, frees some."""
        stuck = self._stuck_among(self._with(train, index))
        return stuck < self._stuck if train in self._stuck else stuck <= self._stuck

    def send(self, train: int, index: int) -> None:
        was_safe = not self._stuck and train in self._places
        self._places = self._with(train, index)
        if not was_safe:
            self._stuck = self._stuck_among(self._places)

    def _with(self, train: int, index: int) -> dict[int, int]:
        places = self._places | {train: index}
        if not self.needs[train][index]:
            del places[train]
        return places

    def _stuck_among(self, places: Mapping[int, int]) -> set[int]:
        """Let out, one after another, each train that can get round those that still stand."""
        taken = reduce(or_, (self.needs[train][index] for train, index in places.items()), 0)
        left = {train for train, index in places.items() if self.successors(train, index)}
        while True:
            before = len(left)
            for train in sorted(left):
                by_others = taken & ~self.needs[train][places[train]]
                if self._gets_out(train, places[train], by_others):
                    left.remove(train)
                    taken = by_others
            if len(left) == before:
                return left

    def _gets_out(self, train: int, start: int, taken: int) -> bool:
        """The way out that was last found from here, or what last barred all, mostly still does."""
        key = train, start
        if key in self._ways_out and not self._ways_out[key] & taken:
            return True
        if key in self._walls and all(needs & taken for needs in self._walls[key]):
            return False
        ways, seen, wall = [(start, 0)], {start}, []
        while ways:
            index, way = ways.pop()
            if not (successors := self.successors(train, index)):
                self._ways_out[key] = way
                return True
            for following in set(successors) - seen:
                seen.add(following)
                if (needs := self.needs[train][following]) & taken:
                    wall.append(needs)
                else:
                    ways.append((following, way | needs))
        self._walls[key] = wall
        return False
