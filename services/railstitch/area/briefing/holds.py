"""Joining the areas' accounts into holds, each followed to its first cause."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from railstitch.model.account import ROUNDING, Blocker, LegAccount, Stand
from railstitch.model.holds import Cause, Hold

_LEAST_SHARE = 0.25
"""Another train's stop is blamed for a hold only if it lasted this much of the hold."""


@dataclass(eq=False)
class _Spell:
    """A stand for a train's own duties, or the part of a hold that one cause answers for."""

    leg: LegAccount
    stand: Stand
    start: int
    end: int
    blocker: Blocker | None = None
    behind: "_Spell | None" = field(default=None, repr=False)
    """The stop of the blocking train that is to blame."""

    @property
    def because(self) -> "_Spell | None":
        return None if self.behind is None or self.behind.stand.duties else self.behind


def holds_of(journeys: Iterable[Sequence[LegAccount]]) -> tuple[Hold, ...]:
    spells = {legs[0].train: list(_spells(legs)) for legs in journeys}
    held = [each for own in spells.values() for each in own if not each.stand.duties]
    held.sort(key=lambda each: (each.start, each.leg.train))
    for spell in held:
        if spell.blocker is not None and spell.blocker.train:
            blame = _made_late if spell.blocker.cause is Cause.FORMATION else _to_blame
            spell.behind = blame(spell, spell.blocker, spells[spell.blocker.train])
    firsts = _first_causes(held)
    numbers = {spell: number for number, spell in enumerate(held, start=1)}
    return tuple(_hold(spell, numbers, firsts[spell]) for spell in held)


def _spells(legs: Sequence[LegAccount]) -> Iterator[_Spell]:
    for index, leg in enumerate(legs):
        for stand in leg.stands:
            if stand.duties:
                yield _Spell(leg, stand, stand.start, stand.end)
            else:
                yield from _by_cause(leg, stand, _blockers(stand, legs[index + 1 :]))


def _blockers(hold: Stand, onward: Sequence[LegAccount]) -> Iterable[Blocker]:
    """What was in the way, over as many boundaries as it takes to find what the train waited for.

    What it did not have to wait for counts beyond a boundary only if it was there while it
    is blamed, and further on only if it is fixed as well. A train that was in the way in two
    places counts where it was so for longest.
    """
    found: list[Blocker] = []
    for way in chain([hold.ahead], (leg.way_in for leg in onward)):
        present = [each for each in way.blockers if each.since < hold.end - each.margin]
        if not _explains(found):
            near = way.blockers if way is hold.ahead or _explains(way.blockers) else present
            found += (each for each in near if each.is_near)
        found += (each for each in present if each.is_fixed)
        if not way.runs_on:
            break
    found.sort(key=lambda each: -each.margin)
    return {each.train or each: each for each in found}.values()


def _explains(blockers: Iterable[Blocker]) -> bool:
    return any(each.margin <= ROUNDING for each in blockers)


def _by_cause(leg: LegAccount, hold: Stand, blockers: Iterable[Blocker]) -> Iterator[_Spell]:
    """Each moment goes to the longest-lasting blocker that is there, or else the next to come.

    But until the timetable lets the train go, nothing else is to blame. And with nothing in its
    way, a train that would only have stood at its next call waits for the timetable too.
    """

    def clear(blocker: Blocker) -> int:
        return hold.end if blocker.margin <= ROUNDING else hold.end - blocker.margin

    start, found = hold.start, sorted(blockers, key=lambda each: each.since)
    left = [each for each in found if each.cause is not Cause.TIMETABLE]
    times = [each for each in found if each.cause is Cause.TIMETABLE]
    binding = max((each for each in times if each.is_fixed), key=clear, default=None)
    if binding is not None and clear(binding) > start:
        yield _Spell(leg, hold, start, clear(binding), binding)
        start = clear(binding)
    while left := [each for each in left if clear(each) > start]:
        blocker = max((each for each in left if each.since <= start), key=clear, default=left[0])
        yield _Spell(leg, hold, start, clear(blocker), blocker)
        start = clear(blocker)
    if start < hold.end:
        yield _Spell(leg, hold, start, hold.end, next((e for e in times if not e.is_fixed), None))


def _to_blame(spell: _Spell, blocker: Blocker, theirs: Sequence[_Spell]) -> _Spell | None:
    """The other train's stop that did most to keep it in the way, if any did enough.

    It made the stop during the hold, or at the place, or else it is its last before those.
    """
    made = bisect_left(theirs, blocker.until, key=lambda each: each.start)
    weights: dict[_Spell, int] = {}
    last_before = None
    for other in reversed(theirs[:made]):
        in_the_way = other.end > blocker.since
        if not in_the_way and other.stand.end <= spell.start:
            last_before = last_before or other.stand
            if other.stand is not last_before:
                break
        if other.stand.duties and not in_the_way:
            weights[other] = min(other.end, spell.end) - max(other.start, spell.start)
        else:
            weights[other] = other.end - other.start
    return _weightiest(spell, weights)


def _made_late(spell: _Spell, blocker: Blocker, theirs: Sequence[_Spell]) -> _Spell | None:
    """The longest hold of a train that this one is formed with, if that was long enough."""
    holds = (each for each in theirs if not each.stand.duties and each.start < blocker.until)
    delays = (each for each in holds if each.blocker is None or each.blocker.cause.is_delay)
    return _weightiest(spell, {each: each.end - each.start for each in delays})


def _weightiest(spell: _Spell, weights: dict[_Spell, int]) -> _Spell | None:
    worst = max(weights, key=weights.__getitem__, default=None)
    enough = worst is not None and weights[worst] >= _LEAST_SHARE * (spell.end - spell.start)
    return worst if enough else None


def _first_causes(held: Iterable[_Spell]) -> dict[_Spell, _Spell]:
    """Also opens any ring of holds that blame each other, so that every chain ends."""
    firsts: dict[_Spell, _Spell] = {}
    for spell in held:
        followed = {spell}
        while spell not in firsts and (earlier := spell.because) is not None:
            if earlier in followed:
                spell.behind = None
            else:
                followed.add(spell := earlier)
        firsts.update(dict.fromkeys(followed, firsts.get(spell, spell)))
    return firsts


def _hold(spell: _Spell, numbers: dict[_Spell, int], first: _Spell) -> Hold:
    blocker = spell.blocker or Blocker(cause=Cause.SLACK, area="", margin=0)
    cause, area, place, detail = blocker.cause, blocker.area, blocker.place, blocker.detail
    if spell.behind is not None and (work := spell.behind.stand).duties:
        cause, area, detail = Cause.WORK, spell.behind.leg.area, work.duties
        place = f"track {work.track} ({work.place})"
    return Hold(
        number=numbers[spell],
        train=spell.leg.train,
        area=spell.leg.area,
        place=spell.stand.place,
        track=spell.stand.track,
        start=spell.start,
        end=spell.end,
        cause=cause,
        by_train=blocker.train,
        cause_area=area,
        cause_place=place,
        detail=detail,
        because=None if spell.because is None else numbers[spell.because],
        first=numbers[first],
    )
