"""Making room for services that have no free slot, or proving that there is none.

The set that may move grows. If it cannot run even alone, that is a proof. If it can, those that
its way of running would meet join it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from railstitch.engine.exact.watch import Watch
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.group import Placements, fit, improve
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.shapes import Place
from railstitch.timetable.building.sheet import Sheet

Item = TypeVar("Item")


class Proof(NamedTuple):
    """These services cannot all keep the rules of these places."""

    services: list[str]
    places: list[Place]
    smallest: bool


def make_room(
    sheet: Sheet, names: Sequence[str], watch: Watch, seed: int, polish: float
) -> Proof | None:
    """Place them all and keep all that are placed. If that fails, the sheet is as it was.

    Up to `polish` seconds then go to making the change small.
    """
    free = list(names)
    while not watch.is_over():
        before = sheet.lift(free)
        found = fit(sheet, free, before, watch, seed).placements
        if found is not None:
            sheet.put_all(found)
            _polish(sheet, free, watch, seed, watch.seconds() + polish)
            return None
        alone = fit(Sheet(sheet.day.part(free)), free, before, watch, seed)
        in_the_way = _met_by(sheet, alone.placements) if alone.placements else []
        sheet.put_all(before)
        if alone.placements is None and alone.proven:
            return _narrowed(sheet.day, free, watch, seed)
        if not in_the_way:
            break
        free += in_the_way
    return None


def _polish(sheet: Sheet, names: list[str], watch: Watch, seed: int, until: float) -> None:
    with watch.until(lambda: watch.seconds() > until):
        improve(sheet, names, watch, seed)


def _met_by(sheet: Sheet, placements: Placements) -> list[str]:
    """If they meet nobody, what stops them is a turn that was cut off."""
    day = sheet.day
    for name, (times, platforms, kept) in placements.items():
        usual = day.runs[name].on_best_platforms(times).platforms
        sheet.put(name, Placement(times, {**usual, **platforms}, kept))
    for name in placements:
        sheet.change_taken_platforms(name)
    met = {other for name in placements for other in sheet.in_the_way(name)}
    sheet.lift(placements)
    tied = {other for name in placements for other, _ in day.calls(name) if other in sheet.placed}
    return sorted(met - placements.keys() or tied)


def _narrowed(day: Day, names: list[str], watch: Watch, seed: int) -> Proof:
    def fails(part: Day) -> bool:
        if watch.is_over():
            return False
        outcome = fit(Sheet(part), list(part.runs), {}, watch, seed)
        return outcome.placements is None and outcome.proven

    needed = _needed(names, lambda some: fails(day.part(some)))
    smallest = not watch.is_over()
    places = _needed(places_of(day.part(needed)), lambda some: fails(day.part(needed, set(some))))
    return Proof(needed, places, smallest)


def places_of(day: Day) -> list[Place]:
    """Those where two of its services could meet, in the order that they come to them."""
    met: list[tuple[int, Place]] = []
    for name, run in day.runs.items():
        start, shape = run.wanted[0], run.shape
        others = [day.runs[other].shape.uses for other in day.rivals(name)]
        shared = (place for place in shape.uses if any(place in uses for uses in others))
        met += ((start + shape.uses[place][0].enter, place) for place in shared)
        met += ((start + stand.depart.offset + 1, stand.place) for stand in shape.stands.values())
        met += ((start, tie.place) for tie in day.ties[name])
    return list(dict.fromkeys(place for _, place in sorted(met)))


def _needed(items: list[Item], fails: Callable[[list[Item]], bool]) -> list[Item]:
    """As few as still fail, such that each is needed. Later ones are the first to be dropped."""
    kept: list[Item] = []
    waiting = [items]
    while waiting:
        chunk = waiting.pop()
        rest = [item for each in waiting for item in each] + kept
        if rest and fails(rest):
            continue
        if len(chunk) > 1:
            waiting += (chunk[: len(chunk) // 2], chunk[len(chunk) // 2 :])
        else:
            kept = chunk + kept
    return kept
