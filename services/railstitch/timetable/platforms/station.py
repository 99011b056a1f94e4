"""The cheapest allocation at one station, by the quickest method that settles it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railstitch.timetable.platforms.keeping import keep_where_free, kept_by_count
from railstitch.timetable.platforms.sidings import Sidings
from railstitch.timetable.platforms.sweep import (
    Choice,
    TooWideError,
    cheapest,
    first_choices,
    outnumber_their_platforms,
)
from railstitch.timetable.platforms.visits import Hold, Visit, busy_spells
from railstitch.timetable.program import Program


class UndecidedError(Exception):
    """Time ran out with neither an allocation nor a proof that there is none."""


@dataclass
class Allocator:
    sidings: Sidings
    deadline: float
    proven: bool = True
    """Every allocation so far was the cheapest."""

    def allocate(self, spell: Sequence[Visit]) -> Choice | None:
        """Each visit has its whole hold in the choice, or else those that it has apart."""
        choice = first_choices(kept_by_count(spell)) or self._stabling_freely(spell)
        if choice is None:
            return None
        choice = keep_where_free(spell, choice)
        if any(self.sidings.shortages(each for each in spell if each.whole not in choice)):
            choice = self._by_program(spell)
        return choice and keep_where_free(spell, choice)

    def has_room(self, spell: Sequence[Visit]) -> bool:
        """Quicker than `allocate`, since any platform that is allowed will do."""
        return self.allocate([_indifferent(visit) for visit in spell]) is not None

    def _stabling_freely(self, spell: Sequence[Visit]) -> Choice | None:
        """With sidings to spare, no allocation gains by a rake's keeping its platform."""
        parts = busy_spells(hold for visit in spell for hold in visit.apart)
        if any(map(outnumber_their_platforms, parts)):
            return None
        choice: Choice = {}
        for holds in parts:
            try:
                found = first_choices(holds) or cheapest(holds)
            except TooWideError:
                found = self._by_program([Visit(hold, (hold,)) for hold in holds])
            if found is None:
                return None
            choice |= found
        return choice

    def _by_program(self, visits: Sequence[Visit]) -> Choice | None:
        shortages = list(self.sidings.shortages(visits))
        may_keep = {visit for there, _ in shortages for visit in there}
        holds = [hold for visit in visits for hold in visit.apart]
        holds += [visit.whole for visit in visits if visit in may_keep]
        options = [(hold, platform) for hold in holds for platform in hold.costs]
        index = {option: place for place, option in enumerate(options)}

        def takes(*these: Hold) -> dict[int, int]:
            return {index[hold, platform]: 1 for hold in these for platform in hold.costs}

        program = Program(1 for _ in options)
        for visit in visits:
            for hold in visit.apart:
                program.require(
                    takes(hold, visit.whole) if visit in may_keep else takes(hold), 1, 1
                )
        for platform, rivals in _rivals(options):
            program.require({index[hold, platform]: 1 for hold in rivals}, 0, 1)
        for there, room in shortages:
            program.require(takes(*(each.whole for each in there)), len(there) - room, len(there))
        costs = {place: hold.costs[platform] for (hold, platform), place in index.items()}
        values, proven = program.minimise(costs, self.deadline)
        if values is None and not proven:
            raise UndecidedError
        self.proven &= proven
        if values is None:
            return None
        return dict(option for option, value in zip(options, values, strict=True) if value)


def _indifferent(visit: Visit) -> Visit:
    free = {
        hold: Hold(hold.calls, hold.start, hold.end, dict.fromkeys(hold.costs, 0))
        for hold in (visit.whole, *visit.apart)
    }
    return Visit(free[visit.whole], tuple(free[hold] for hold in visit.apart), visit.stabled)


def _rivals(options: Sequence[tuple[Hold, str]]) -> Iterator[tuple[str, list[Hold]]]:
    """For each platform, the largest sets of holds that would all have it at one moment."""
    present: dict[str, list[Hold]] = defaultdict(list)
    for hold, platform in sorted(options, key=lambda option: option[0].start):
        staying = [each for each in present[platform] if each.end > hold.start]
        if len(staying) < len(present[platform]):
            yield platform, present[platform]
        present[platform] = [*staying, hold]
    yield from present.items()
