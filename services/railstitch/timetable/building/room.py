"""Making room for services that have no free slot, or proving that there is none.

The set that may move grows. If it cannot run even alone, that is a proof. If it can, those that
its way of running would meet join it.
"""

from collections.abc import Sequence

from railstitch.engine.exact.watch import Watch
from railstitch.timetable.building.group import Placements, fit, improve
from railstitch.timetable.building.proofs import (
    Proof,
    rough_proof,
    with_fewest_places,
    with_fewest_services,
)
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.sheet import Sheet


def make_room(
    sheet: Sheet, names: Sequence[str], watch: Watch, seed: int, polish: float
) -> Proof | None:
    """Place them all and keep all that are placed. If that fails, the sheet is as it was.

    Up to `polish` seconds then go to making the change small.
    """
    proof = room_or_rough_proof(sheet, names, watch, seed, polish)
    if proof is None:
        return None
    proof = with_fewest_services(sheet.day, proof, watch, seed)
    return with_fewest_places(sheet.day, proof, watch, seed)


def room_or_rough_proof(
    sheet: Sheet, names: Sequence[str], watch: Watch, seed: int, polish: float
) -> Proof | None:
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
            return rough_proof(sheet.day, free)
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
