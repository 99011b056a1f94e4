"""The smallest set of trains that cannot all have a platform."""

import time
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from railstitch.timetable.platforms.station import Allocator, UndecidedError
from railstitch.timetable.platforms.visits import Hold, Visit, busy_spells, overlap

MOST_SETS = 20_000
MOST_TRIALS = 500
"""Of sets looked at and of those allocated, in the search for a smaller clash than the first."""


def smallest_clash(
    visits: Sequence[Visit], spell: Sequence[Visit], allocator: Allocator
) -> tuple[list[Visit], bool]:
    """`spell` is known to clash. Also says whether no clash among the visits has fewer."""
    search = _Search(visits, spell, allocator)
    with suppress(UndecidedError):
        search.pare(spell)
        search.look_for_smaller()
        return search.best, True
    return search.best, False


class _Search:
    def __init__(self, visits: Sequence[Visit], spell: Sequence[Visit], allocator: Allocator):
        self.best = list(spell)
        self._visits, self._allocator = visits, allocator
        self._sets = self._trials = 0
        self._may_lack_a_siding = {
            visit for there, _ in allocator.sidings.shortages(visits) for visit in there
        }
        self._near: dict[Visit, list[Visit]] = {visit: [] for visit in visits}
        for place, visit in enumerate(visits):
            end = bisect_left(visits, visit.end, lo=place + 1, key=lambda each: each.start)
            for other in visits[place + 1 : end]:
                self._near[visit].append(other)
                self._near[other].append(visit)

    def pare(self, clash: Sequence[Visit]) -> None:
        """To a clash from which no train can be left out."""
        rest = self._core(clash, len(clash))
        needed: list[Visit] = []
        while not self._clashes(needed):
            # The last of the shortest run that clashes is needed, and those after it are not.
            last = bisect_left(
                range(len(rest) - 1), True, key=lambda n: self._clashes(needed + rest[: n + 1])
            )
            needed.append(rest[last])
            rest = rest[:last][::-1] if len(needed) == 1 else rest[:last]
            self.best = min(self.best, needed + rest, key=len)
        self.best = min(self.best, needed, key=len)

    def look_for_smaller(self) -> None:
        size = 1
        while size < len(self.best):
            for pool in busy_spells(self._core(self._visits, size)):
                if len(pool) >= size and self._clashes(pool):
                    self.pare(pool)
                    if len(self.best) <= size or self._finds(pool, size):
                        return
            size += 1

    def _finds(self, pool: Sequence[Visit], size: int) -> bool:
        allowed = set(pool)
        for first in pool:
            allowed.remove(first)
            near = [each for each in self._near[first] if each in allowed]
            for trial in self._connected([first], near, allowed.difference(near), size):
                self._sets += 1
                if self._sets > MOST_SETS or self._trials > MOST_TRIALS:
                    raise UndecidedError
                if not any(self._is_sure_of_room(each, trial, size) for each in trial):
                    self._trials += 1
                    if self._clashes(trial):
                        self.best = trial
                        return True
        return False

    def _connected(
        self, chosen: list[Visit], near: list[Visit], far: set[Visit], size: int
    ) -> Iterator[list[Visit]]:
        """Once each, the sets that hang together in time and begin with those chosen."""
        if len(chosen) == size:
            yield chosen
            return
        for place, visit in enumerate(near):
            new = [each for each in self._near[visit] if each in far]
            rest = near[place + 1 :] + new
            yield from self._connected([*chosen, visit], rest, far.difference(new), size)

    def _core(self, visits: Sequence[Visit], size: int) -> list[Visit]:
        """Those that could be needed in a clash of this size."""
        core, doubtful = set(visits), list(visits)
        while doubtful:
            visit = doubtful.pop()
            if visit in core and self._is_sure_of_room(visit, core, size):
                core.remove(visit)
                doubtful.extend(self._near[visit])
        return [visit for visit in visits if visit in core]

    def _is_sure_of_room(self, visit: Visit, among: Collection[Visit], size: int) -> bool:
        """Whether it has more platforms than the others of any set of this size could take."""
        others = [each for each in self._near[visit] if each in among]
        holds = (visit.whole,) if visit in self._may_lack_a_siding else visit.apart
        return all(
            sum(sorted((self._takes(each, hold) for each in others), reverse=True)[: size - 1])
            < len(hold.costs)
            for hold in holds
        )

    def _takes(self, visit: Visit, hold: Hold) -> int:
        """The most platforms that a visit could take from a hold."""
        apart = sum(_competes(own, hold) for own in visit.apart)
        return max(apart, visit in self._may_lack_a_siding and _competes(visit.whole, hold))

    def _clashes(self, visits: Sequence[Visit]) -> bool:
        if time.monotonic() > self._allocator.deadline:
            raise UndecidedError
        return any(not self._allocator.has_room(spell) for spell in busy_spells(visits))


def _competes(one: Hold, other: Hold) -> bool:
    return overlap(one, other) and not one.costs.keys().isdisjoint(other.costs)
